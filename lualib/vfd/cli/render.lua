-- vfdlua render: a script, playlist, program or capture, run in virtual time, as a picture file.
local vfd = require "vfd"
local core = require "vfd.core"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local files = require "vfd.files"
local options = require "vfd.cli.options"
local picture = require "vfd.cli.picture"
local program = require "vfd.program"
local run = require "vfd.cli.run"

local render = {}

local CPU_SECONDS, MOST_FRAMES, LAST_FRAME_SECONDS, SLICE = 20, 5000, 1, 0.02
local ENOUGH = {}

--- Collects a GIF's frames. Times are rounded from their sum, so the GIF keeps time.
---@class vfd.Film
---@field frames table[] each a canvas, its brightness, and hundredths of a second
---@field seconds number
local Film = {}
Film.__index = Film

---@param module vfd.Display|vfd.Emulator
---@param seconds number
function Film:add(module, seconds)
  local screen, percent, last = module:screen(), module:glass(), self.frames[#self.frames]
  local hundredths = math.floor((self.seconds + seconds) * 100 + 0.5) - math.floor(self.seconds * 100 + 0.5)
  self.seconds = self.seconds + seconds
  if last and ((last[1] == screen and last[2] == percent) or last[3] < 2) then
    last[1], last[2], last[3] = screen, percent, last[3] + hundredths
  else
    self.frames[#self.frames + 1] = { screen, percent, hundredths }
  end
end

--- The last screen is added unless it has been held, so that it can be seen.
---@param module vfd.Display|vfd.Emulator
---@param file vfd.PictureFile
function Film:save(module, file)
  local last = self.frames[#self.frames]
  if not last or (not self.whole and last[1] ~= module:screen()) then self:add(module, LAST_FRAME_SECONDS) end
  core.write_file(file.path, core.gif(self.frames, file.scale))
end

---@param path string
---@param bytes string
---@param given table
---@return "program"|"capture"|"text"|"script"
local function kind_of(path, bytes, given)
  local extension = files.extension(path)
  if bytes:find("^VFDM") or extension == "vfdm" then return "program" end
  if given.hex or given.binary or given.hid then return "capture" end
  if extension == "lua" or bytes:find("^#!") then return "script" end
  if extension == "txt" then return "text" end
  return (extension == "" and not bytes:find("[\0-\8\14-\31]") and load(bytes)) and "script" or "capture"
end

--- A capture goes to a bare emulator, as it went to a module that had just been switched on.
---@param model vfd.Model
---@param bytes string
---@param given table
---@param film vfd.Film
---@return vfd.Emulator
local function play_capture(model, bytes, given, film)
  local module = vfd.emulator(model.name)
  ---@param seconds number
  local function pass(seconds)
    while film and seconds > SLICE and #film.frames < MOST_FRAMES and select(2, module:glass()) do
      film:add(module, SLICE)
      module:wait(SLICE)
      seconds = seconds - SLICE
    end
    if film and seconds > 0 then film:add(module, seconds) end
    module:wait(math.max(seconds, 0))
  end
  for _, entry in ipairs(vfd.decode(model.name, require "vfd.cli.decode".bytes(bytes, given))) do
    module:feed(entry.bytes)
    local now, idle = module:timing()
    pass(idle - now)
  end
  pass(given["for"] and options.span(given["for"]) - module:timing() or 0)
  for _, line in ipairs(module:diagnostics()) do cli.say("vfdlua: ignored at " .. line) end
  return module
end

---@param display vfd.Display
---@param stored vfd.Program
---@param given table
---@param span number?
---@param watch function
local function play_program(display, stored, given, span, watch)
  if given.slot and not stored.macros[given.slot] then options.misuse("the program has no slot %s", given.slot) end
  display:upload(stored)
  local seconds = program.target(stored.model).run(display, stored, math.tointeger(given.slot))
  watch()
  display:wait(span or seconds or 0)
end

---@param display vfd.Display
---@param spec table?
---@param given table
---@param span number?
local function play_playlist(display, spec, given, span)
  local list = require "vfd.playlist".from(spec, given[1], { encoding = given.encoding, needs_files = true })
  local player = require "vfd.playlist.player".new(list, vfd.models[display.model],
    { once = not span, plain = given.plain,
    log = function(message) cli.say("vfdlua: " .. message) end })
  require "vfd.playlist.virtual"(player, display, options.moment(given.at), span or math.huge)
end

--- Runs a script or playlist until it ends, or until there is enough of it.
---@param display vfd.Display
---@param source string? nil for a text file
---@param given table
---@param span number?
---@return boolean is_playlist
local function play_source(display, source, given, span)
  local is_playlist = not source
  rawset(_G, "arg", table.move(given, 1, #given, 0, {}))
  rawset(os, "exit", function(status) error((status or 0) == 0 and status ~= false and ENOUGH or "the script failed",
    0) end)
  run.set_globals(display, given[1])
  local ok, err, endless = core.within(CPU_SECONDS, function()
    local result = source and files.chunk(source, given[1], given.encoding)(table.unpack(given, 2))
    is_playlist = is_playlist or run.is_playlist(result)
    if is_playlist then play_playlist(display, result, given, span) end
    display:raw("") -- which waits out a scroll or a pause
    if span and span > display:time() then display:wait(span - display:time()) end
  end)
  if not ok and endless then
    errors.raise_at(given[1], "timeout", "it does not end: say how much to draw with --for")
  end
  if not ok and err ~= ENOUGH then error(err, 0) end
  return is_playlist
end

---@param given table
function render.render(given)
  local file = picture.file(given.output or options.misuse("render needs -o OUT"), given)
  local bytes, span = core.read_file(given[1]), given["for"] and options.span(given["for"])
  local kind, film = kind_of(given[1], bytes, given),
    file.format == "gif" and setmetatable({ frames = {}, seconds = 0 }, Film)
  local stored = kind == "program" and program.parse(bytes, files.name(given[1]))
  local model = options.model_of(given, stored and stored.model)
  local module = kind == "capture" and play_capture(model, bytes, given, film)
    or options.try_open(given, model, "emu", "virtual")
  local close = core.methods[model.name].close -- the screen must outlast a script that closes it
  core.methods[model.name].close = function(display) return display ~= module and close(display) or nil end

  --- Stops the run, by an error, once there is enough.
  local function watch()
    local start = module:time()
    module:listen("watch", (film or span) and function(_, held)
      local left = span and start + span - module:time() or math.huge
      if film and held and held > 0 then film:add(module, math.min(held, left)) end
      if film and #film.frames >= MOST_FRAMES then
        cli.say(("vfdlua: stopped at the limit of %d frames"):format(MOST_FRAMES))
      end
      if held and held > left + 1e-6 or film and #film.frames >= MOST_FRAMES then error(ENOUGH, 0) end
    end or nil)
  end
  if stored then
    local ok, err = pcall(play_program, module, stored, given, span, watch)
    if not ok and err ~= ENOUGH then error(err, 0) end
  elseif kind ~= "capture" then
    watch()
    local is_playlist = play_source(module, kind == "script" and bytes or nil, given, span)
    if film then film.whole = is_playlist or span end
  end
  if film then film:save(module, file) else picture.save_module(file, module) end
end

return render
