-- vfdlua play: checks a playlist, plays it in virtual time, or leaves it running.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local preview = require "vfd.bringup.preview"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local times = require "vfd.cli.options.times"

local MOST_VIRTUAL_FRAMES = 20000
local FRAME_SECONDS = 1 / 60
local STAND_IN_SECONDS = 3600
local SILENT = "the module does not answer, as on a cable with no return wire; if its picture is wrong, cycle its power"
local INTERRUPTED = {
  command = "the last program was stopped in the middle of a command",
  storage = "the last program was stopped in the middle of an upload: run that upload again",
}

---@param index integer
---@param wall number
local function log_slide(index, wall)
  console.write(("%s slide %d\n"):format(core.date("%Y-%m-%dT%H:%M:%S", math.floor(wall + 1e-3)), index))
end

---@param sign vfd.Sign
---@param given vfd.Given
---@param device string
local function play_virtual(sign, given, device)
  local span = times.span(given["for"]) or options.misuse("--at needs --for, to say when to stop")
  local start = times.moment(given.at)
  local display <close> = connect.to(given, sign.player.stage.model, device, "virtual")
  -- Nobody sees the frames between, so a long run leaves most of them out.
  if device == "emu" then sign.player.options.least_gap = math.max(span / MOST_VIRTUAL_FRAMES, FRAME_SECONDS) end
  require "vfd.signage.virtual"(sign.player, display, start, span)
  if sign.preview then sign.preview:draw(display) end
end

--- Opens the module, and ends any command that a killed program left it in.
---@param given vfd.Given
---@param model vfd.Model
---@param device string
---@param log fun(message: string)
---@return vfd.Display?, string?, string?
local function open(given, model, device, log)
  local display, message, code = connect.try(given, model, device)
  if not display or device == "emu" or device:find("^file:") then return display, message, code end
  local interrupted = display:stats().interrupted
  if interrupted then log(INTERRUPTED[interrupted]) end
  local ok, answered = pcall(display.resync, display)
  if not ok then
    errors.pass_interrupt(answered)
    log(errors.text(answered))
  elseif answered == false then
    log(SILENT)
  end
  return display
end

--- Where to serve LCDproc's clients, if anywhere.
---@param given vfd.Given
---@return vfd.Address?
local function lcdproc_address(given)
  if not given[1] and (given.check or not given.lcdproc) then
    options.misuse("play takes PLAYLIST (see vfdlua play --help)")
  end
  if not given.lcdproc then return nil end
  if given.at or given["for"] then options.misuse("--lcdproc needs real time, so it cannot go with --at or --for") end
  return require "vfd.cli.options.address"("--lcdproc", given.lcdproc)
end

--- With no playlist, a clock stands in until a client has something to show.
---@param given vfd.Given
---@return vfd.Playlist
local function load_playlist(given)
  local path = given[1]
  if path then
    package.path = files.search_path(path)
    return playlist.load(path, { encoding = given.encoding, needs_files = given.check })
  end
  local list = playlist.from({ { clock = "%H:%M", seconds = STAND_IN_SECONDS } }, "none", {})
  list.stands_in = true
  return list
end

---@type vfd.Main
return function(given)
  local path = given[1]
  local lcdproc = lcdproc_address(given)
  local device = connect.device(given)
  local model = connect.model(given, nil, not given.check and device or nil)
  local broker = given.mqtt and require "vfd.cli.options.broker"(given)
  if given.stdin and path == "-" then options.misuse("--stdin cannot go with a playlist on standard input") end
  local stamp = path and (host.stat(path) or {}).stamp
  local list = load_playlist(given)
  if given.check then
    return require "vfd.signage.check".report(list, model, { wall = times.moment(given.at), strict = given.strict })
  end

  local sign = { preview = device == "emu" and not given.log and preview.new(model) }
  ---@param message string
  function sign.log(message)
    if sign.preview then sign.preview:keep() end
    console.note(message)
  end
  local on_slide = given.log and log_slide
  sign.player =
    player.new(list, model, {
    log = sign.log,
    on_slide = on_slide,
    plain = given.plain,
    strict = given.strict,
    rotate = given.rotate,
  })
  if given.at or given["for"] then return play_virtual(sign, given, device) end
  given.reconnect = true
  given.background = device ~= "emu"
  sign.output = output.new(function() return open(given, model, device, sign.log) end, sign.player)
  require "vfd.signage.runner"(sign, {
    path = path,
    stamp = stamp,
    encoding = given.encoding,
    stdin = given.stdin,
    socket = connect.socket(given),
    broker = broker,
    lcdproc = lcdproc,
  })
end
