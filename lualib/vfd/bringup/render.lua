-- vfdlua render: a script, playlist, program or capture, run in virtual time, as a picture file.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local program = require "vfd.programs.program"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local virtual = require "vfd.signage.virtual"
local film = require "vfd.bringup.gif"
local decode = require "vfd.cli.decode"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local picture = require "vfd.cli.options.picture"
local times = require "vfd.cli.options.times"
local run = require "vfd.cli.run"

---@class vfd.Rendering
---@field given vfd.Given
---@field bytes string the file's
---@field span? number how many seconds to draw
---@field film? vfd.Film

local render = {}

local CPU_SECONDS, SLICE = 20, 0.02
local ENOUGH = {} -- raised to stop a run

--- A display that outlasts a script which closes it.
---@param job vfd.Rendering
---@param own? string the model that a program names
---@return vfd.Display
local function open(job, own)
  local display = connect.to(job.given, connect.model(job.given, own), "emu", "virtual")
  local methods = core.methods[display.model]
  local close = methods.close
  function methods.close(other)
    if other ~= display then close(other) end
  end
  return display
end

--- Films the display from now on, and stops the run once there is enough.
---@param job vfd.Rendering
---@param display vfd.Display
local function watch(job, display)
  if not (job.film or job.span) then return end
  local stop = display:time() + (job.span or math.huge)
  display:listen("watch", function(_, held)
    local left = stop - display:time()
    if job.film and held and held > 0 then job.film:add(display, math.min(held, left)) end
    if job.film and job.film:is_full() then
      console.note(("stopped at the limit of %d frames"):format(film.most_frames))
      error(ENOUGH, 0)
    end
    if held and held > left + 1e-6 then error(ENOUGH, 0) end
  end)
end

--- A capture goes to a bare emulator, as it went to a module that had just been switched on.
---@param job vfd.Rendering
---@return vfd.Emulator
local function play_capture(job)
  local model = connect.model(job.given).name
  local module = core.emulator(model)
  ---@param seconds number
  local function pass(seconds)
    while job.film and seconds > SLICE and not job.film:is_full() and select(2, module:glass()) do
      job.film:add(module, SLICE)
      module:wait(SLICE)
      seconds = seconds - SLICE
    end
    if job.film and seconds > 0 then job.film:add(module, seconds) end
    module:wait(math.max(seconds, 0))
  end
  for _, entry in ipairs(models.decode(model, decode.bytes(job.bytes, job.given))) do
    module:feed(entry.bytes)
    local now, idle = module:timing()
    pass(idle - now)
  end
  if job.span then pass(job.span - module:timing()) end
  for _, line in ipairs(module:diagnostics()) do
    console.note("ignored at " .. line)
  end
  return module
end

---@param job vfd.Rendering
---@return vfd.Display
local function play_program(job)
  local stored, slot = program.parse(job.bytes, files.name(job.given[1])), job.given.slot
  if slot and not stored.macros[slot] then options.misuse("the program has no slot %s", slot) end
  local display = open(job, stored.model):upload(stored)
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
  local given = job.given
  local list = playlist.from(spec, given[1], { encoding = given.encoding, needs_files = true })
  local settings = { once = not job.span, plain = given.plain, log = console.note }
  if job.film then job.film.whole = true end
  virtual(
    player.new(list, models.by_name[display.model], settings),
    display,
    times.moment(given.at),
    job.span or math.huge
  )
end

--- In place of os.exit, which would end the rendering too.
---@param status boolean|integer|nil
local function exit(status)
  error((status == nil or status == true or status == 0) and ENOUGH or "the script failed", 0)
end

--- Runs a script or playlist until it ends, or until there is enough of it.
---@param job vfd.Rendering
---@return vfd.Display
local function play_source(job)
  local given, display = job.given, open(job)
  local path = given[1]
  rawset(_G, "arg", table.move(given, 1, #given, 0, {}))
  rawset(os, "exit", exit)
  run.set_globals(display, path)
  watch(job, display)
  if job.film and job.span then job.film.whole = true end
  local ok, err, endless = core.within(CPU_SECONDS, function()
    local result
    if not playlist.is_text(path) then
      result = files.chunk(job.bytes, path, given.encoding)(table.unpack(given, 2))
    end
    if playlist.is_text(path) or playlist.is_spec(result) then play_playlist(job, display, result) end
    display:raw("") -- which waits out a scroll or a pause
    if job.span then display:wait(math.max(job.span - display:time(), 0)) end
  end)
  if not ok and endless then errors.raise_at(path, "timeout", "it does not end: say how much to draw with --for") end
  if not ok and err ~= ENOUGH then error(err, 0) end
  return display
end

--- How to play the file, judged by its name and then by its bytes.
---@param job vfd.Rendering
---@return fun(job: vfd.Rendering): vfd.Display|vfd.Emulator
local function player_for(job)
  local given, bytes = job.given, job.bytes
  local extension = files.extension(given[1])
  if program.is_file(given[1], bytes) then return play_program end
  if given.hex or given.binary or given.hid then return play_capture end
  if extension == "lua" or extension == "txt" or bytes:find("^#!") then return play_source end
  local reads_as_lua = extension == "" and not bytes:find("[\0-\8\14-\31]") and load(bytes)
  return reads_as_lua and play_source or play_capture
end

---@param given vfd.Given
function render.render(given)
  local file = picture.file(given.output or options.misuse("render needs -o OUT"), given)
  local job = { given = given, bytes = core.read_file(given[1]), span = times.span(given["for"]) }
  if file.format == "gif" then job.film = film.new() end
  local module = player_for(job)(job)
  if job.film then
    job.film:save(module, file)
  else
    picture.save_module(file, module)
  end
end

return render
