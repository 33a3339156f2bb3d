-- A script, playlist, program or capture, run in virtual time, as a picture file.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local picture = require "vfd.support.picture"
local modules = require "vfd.modules"
local program = require "vfd.programs.program"
local script = require "vfd.programs.script"
local upload = require "vfd.programs.upload"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local virtual = require "vfd.signage.virtual"
local capture = require "vfd.bringup.capture"
local gif = require "vfd.bringup.gif"
local wire = require "vfd.bringup.wire"
local wired = require "vfd.bringup.wired"

---@class vfd.Rendering
---@field path string
---@field args string[] for a script
---@field bytes string the file's
---@field span? number how many seconds to draw
---@field slot? number which macro of a program to run
---@field encoding? string
---@field plain? boolean
---@field strict? boolean a slide that cannot be shown as it is written is an error
---@field assume? string[]
---@field form {hex: boolean?, binary: boolean?, hid: boolean?} any of these says that the file is a capture
---@field model fun(): vfd.Model for a capture
---@field open fun(own: string?): vfd.Display an emulator in virtual time; `own` is the model that a program names
---@field start fun(): integer the time of day at which a playlist starts
---@field link? {baud: integer?, parity: string?, assume: string[]?} to draw at its true speed
---@field wired? vfd.Wired
---@field gif? vfd.Gif the frames so far, if the output is animated

local render = {}

local CPU_SECONDS = 20 -- a script that computes for longer is taken to be endless
local FRAME_SECONDS = 0.02 -- between frames of a picture that moves by itself
local ENOUGH = {} -- raised to stop a run

--- A display that outlasts a script which closes it.
---@param job vfd.Rendering
---@param own? string the model that a program names
---@return vfd.Display
local function open(job, own)
  local display = job.open(own)
  local methods = core.methods[display.model]
  local close = methods.close
  ---@param other vfd.Display
  function methods.close(other)
    if other ~= display then close(other) end
  end
  return display
end

--- A function that takes each frame from the time `start` on, and stops the run once there is enough.
---@param job vfd.Rendering
---@param start number
---@return fun(module: vfd.Display|vfd.Wire, now: number, held: number?)
local function camera(job, start)
  local stop = start + (job.span or math.huge)
  return function(module, now, held)
    local left = stop - now
    if job.gif and held and held > 0 then job.gif:add(module, math.min(held, left)) end
    if job.gif and job.gif:is_full() then
      console.note(("stopped at the limit of %d frames"):format(gif.most_frames))
      error(ENOUGH, 0)
    end
    if held and held > left + 1e-6 then error(ENOUGH, 0) end
  end
end

---@param job vfd.Rendering
---@param display vfd.Display
local function watch(job, display)
  if not (job.gif or job.span) then return end
  local take = camera(job, display:time())
  display:listen("watch", function(_, held) take(display, display:time(), held) end)
end

--- The same, as the display's bytes arrive over the link.
---@param job vfd.Rendering
---@param display vfd.Display
local function watch_wire(job, display)
  local take = camera(job, 0)
  local link = wire.new(models.by_name[display.model], job.link)
  job.wired = wired.join(display, link, function(_, held) take(link, link.now, held) end)
end

--- A capture goes to a bare emulator, as it went to a module that had just been switched on.
---@param job vfd.Rendering
---@return vfd.Emulator
local function play_capture(job)
  local model = job.model().name
  local module = core.emulator(model, job.link or { assume = job.assume })
  ---@param seconds number
  local function pass(seconds)
    while job.gif and seconds > FRAME_SECONDS and not job.gif:is_full() and select(2, module:glass()) do
      job.gif:add(module, FRAME_SECONDS)
      module:wait(FRAME_SECONDS)
      seconds = seconds - FRAME_SECONDS
    end
    if job.gif and seconds > 0 then job.gif:add(module, seconds) end
    module:wait(math.max(seconds, 0))
  end
  local replay = modules.of(model).replay
  local prelude = job.form.midstream and replay and replay.opened or ""
  module:feed(prelude)
  for _, entry in ipairs(models.decode(model, capture.module_bytes(job.bytes, job.path, job.form))) do
    module:feed(entry.bytes)
    local now, idle = module:timing()
    pass(idle - now)
  end
  if job.span then pass(job.span - module:timing()) end
  -- A capture has no timing, so nothing in it can be said to have come too soon.
  for _, line in ipairs(module:diagnostics()) do
    local offset, remark = line:match("^byte (%d+): (.*)")
    if not remark:find("too soon") then console.note(("at byte %d: %s"):format(offset - #prelude, remark)) end
  end
  return module
end

---@param job vfd.Rendering
---@return vfd.Display
local function play_program(job)
  local stored = program.parse(job.bytes, files.name(job.path))
  local slot = job.slot
  if job.link then errors.fail("usage", "a program runs inside the module, so --wire does not apply to it") end
  if slot and not stored.macros[slot] then errors.fail("usage", "the program has no slot %s", slot) end
  local display = upload.upload(open(job, stored.model), stored)
  local seconds = program.storage(stored.model).run(display, stored, math.tointeger(slot))
  watch(job, display)
  local ok, err = pcall(display.wait, display, job.span or seconds or 0)
  if not ok and err ~= ENOUGH then error(err, 0) end
  return display
end

---@param job vfd.Rendering
---@param display vfd.Display
---@param spec table? nil for a text file
local function play_playlist(job, display, spec)
  local list = playlist.from(spec, job.path, { encoding = job.encoding, needs_files = true })
  local settings = { once = not job.span, plain = job.plain, strict = job.strict, rotate = display.rotate }
  ---@param message string
  function settings.log(message)
    local refusal, skipped = message:gsub(" is skipped:", ":", 1)
    if job.strict and skipped > 0 then errors.raise_at(job.path, "playlist", "%s", refusal) end
    console.note(message)
  end
  if job.gif then job.gif.whole = true end
  local sign = player.new(list, models.by_name[display.model], settings)
  virtual(sign, job.wired and job.wired:in_background() or display, job.start(), job.span or math.huge)
end

--- In place of os.exit, which would end the rendering too.
---@param status boolean|integer|nil
local function exit(status)
  error((status == nil or status == true or status == 0) and ENOUGH or "the script failed", 0)
end

--- Runs a script or playlist until it ends, or until there is enough of it.
---@param job vfd.Rendering
---@return vfd.Display|vfd.Wire
local function play_source(job)
  local path = job.path
  local display = open(job)
  rawset(_G, "arg", table.move(job.args, 1, #job.args, 1, { [0] = path }))
  rawset(os, "exit", exit)
  script.set_globals(display, path)
  if job.link then
    watch_wire(job, display)
  else
    watch(job, display)
  end
  if job.gif and job.span then job.gif.whole = true end
  local ok, err, endless = core.within(CPU_SECONDS, function()
    local result
    if not playlist.is_text(path) then
      result = files.chunk(job.bytes, path, job.encoding)(table.unpack(job.args))
    end
    if playlist.is_text(path) or playlist.is_spec(result) then play_playlist(job, display, result) end
    display:raw("") -- which waits out a scroll or a pause
    if job.span then display:wait(math.max(job.span - display:time(), 0)) end
  end)
  if not ok and endless then errors.raise_at(path, "timeout", "it does not end: say how much to draw with --for") end
  if not ok and err ~= ENOUGH then error(err, 0) end
  return job.wired and job.wired.wire or display
end

local PLAYERS = { program = play_program, capture = play_capture, source = play_source }

--- What a file is, judged by its name and then by its bytes.
---@param path string
---@param bytes string
---@param form table what the user has said of a capture
---@return "program"|"capture"|"source"
function render.kind(path, bytes, form)
  local extension = files.extension(path)
  if program.is_file(path, bytes) then return "program" end
  if form.hex or form.binary or form.hid or form.midstream then return "capture" end
  if extension == "txt" and capture.is_dump(bytes) then return "capture" end
  if extension == "lua" or extension == "txt" or bytes:find("^#!") then return "source" end
  local reads_as_lua = extension == "" and not bytes:find("[\0-\8\14-\31]") and load(bytes)
  return reads_as_lua and "source" or "capture"
end

---@param job vfd.Rendering
---@param file vfd.PictureFile
function render.to_file(job, file)
  if file.format == "gif" then job.gif = gif.new() end
  local play = PLAYERS[render.kind(job.path, job.bytes, job.form)]
  local module = play(job)
  if job.gif then
    job.gif:save(module, file)
  else
    picture.save_module(file, module)
  end
end

return render
