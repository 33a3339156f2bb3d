-- vfdlua play: a playlist, for as long as it is left running.
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local files = require "vfd.files"
local options = require "vfd.cli.options"
local output = require "vfd.playlist.output"
local player = require "vfd.playlist.player"
local playlist = require "vfd.playlist"

local play = {}

-- A little over a second, so that a still slide costs less than one wake-up in each.
local TICK_SECONDS, PREVIEW_SECONDS, MOST_VIRTUAL_FRAMES = 1.25, 0.04, 20000

---@param index integer
---@param wall number
local function log_slide(index, wall)
  cli.write(("%s slide %d\n"):format(os.date("%Y-%m-%dT%H:%M:%S", math.floor(wall + 1e-3)), index))
end

---@param list vfd.Playlist
---@param model vfd.Model
local function check(list, model)
  local trial = player.new(list, model,
    { log = function(message) cli.say(("%s: warning: %s"):format(list.path, message)) end })
  trial.wall = os.time()
  for _, slide in ipairs(list.slides) do
    local showing = trial:prepare(slide, 0)
    if showing then trial:frame(showing) end
  end
  if next(trial.broken) then errors.raise_at(list.path, "playlist", "a slide raises an error") end
  cli.write(("%s: %d slide%s, no mistakes\n"):format(errors.printable(list.path), #list.slides, #list.slides == 1 and ""
    or "s"))
end

---@param sign vfd.Player
---@param given table
---@param device string
local function play_virtual(sign, given, device)
  local span = given["for"] and options.span(given["for"]) or options.misuse("--at needs --for, to say when to stop")
  local start = options.moment(given.at)
  local display <close>, message = options.try_open(given, sign.stage.model, device, "virtual")
  if not display then errors.raise_at(false, "io", "%s", message) end
  -- Nobody sees the frames between, so a long run leaves most of them out.
  sign.options.least_gap = device == "emu" and math.max(span / MOST_VIRTUAL_FRAMES, 1 / 60) or nil
  require "vfd.playlist.virtual"(sign, display, start, span)
  if device == "emu" and not given.log then require "vfd.cli.preview".new(sign.stage.model):draw(display) end
end

--- A function that tells systemd something, if it is listening.
---@return fun(state: string)
local function notifier()
  local fd = options.variable("NOTIFY_SOCKET") and host.connect(os.getenv("NOTIFY_SOCKET"), true)
  return function(state)
    if fd then host.write(fd, state) end
  end
end

---@param sign vfd.Sign
---@param events vfd.Loop
local function read_stdin(sign, events)
  local protocol, complaint = require "vfd.live.protocol", nil
  events:read(0, protocol.splitter(function(line)
    local name, value = (line or ""):match("^%s*([^=%s]*)%s*=%s*(.*)$")
    local ok, refusal = line and not line:find("%S"),
      ("a line must be name=value, of at most %d bytes"):format(protocol.longest_line)
    if name then ok, refusal = sign.player.values:set(name, value, sign.now()) end
    if not ok and refusal ~= complaint then sign.log("standard input: " .. refusal) end
    complaint = not ok and refusal or complaint
  end))
end

--- A function that loads the playlist again if it has been saved, or in any case if forced.
---@param sign vfd.Sign
---@param given table
---@param stamp integer? the file's, when it was read
---@return fun(forced: boolean): boolean
local function reloader(sign, given, stamp)
  return function(forced)
    local info = given[1] ~= "-" and host.stat(given[1])
    if given[1] == "-" or not (forced or info and info.stamp ~= stamp) then return false end
    stamp = info and info.stamp
    local ok, list = pcall(playlist.load, given[1], { encoding = given.encoding })
    sign.log(ok and "reloaded " .. given[1]
      or ("%s\nthe playlist is not reloaded, and the old one plays on"):format(list))
    if ok then sign.player:load(list) end
    return ok
  end
end

---@param sign vfd.Sign
---@param given table
---@param broker table?
---@param stamp integer?
local function play_live(sign, given, broker, stamp)
  local events, notify, reload = require "vfd.live.loop".new(), notifier(), reloader(sign, given, stamp)
  local running, hung_up, tick_at = true, false, 0
  local tick = math.min(TICK_SECONDS, (tonumber(os.getenv("WATCHDOG_USEC")) or math.huge) / 2e6)
  function sign.now() return events:now() end
  events:read(host.signal_pipe(), function(signals)
    running, hung_up = running and not signals:find("T"), hung_up or signals:find("H") ~= nil
  end)
  if given.stdin then read_stdin(sign, events) end
  local path = given.control or options.variable("VFD_CONTROL")
  local _ <close> = path and require "vfd.live.control".serve(path, sign, events)
  local fleet <close> = broker and require "vfd.live.mqtt".join(broker, sign, events)
  notify("READY=1")
  while running do
    -- A wake-up that comes anyway does the tick's work too.
    if hung_up or events:now() >= tick_at - tick / 2 then
      if reload(hung_up) and fleet then fleet:announce() end
      notify("WATCHDOG=1")
      hung_up, tick_at = false, events:now() + tick
    end
    local now = events:now()
    local wake = math.min(sign.player:step(now, host.wall_time()), tick_at)
    wake = math.min(wake, sign.output:sync(now, sign.player.stage.model, sign.player.playlist.redraw))
    if fleet then fleet:report() end
    if sign.preview then
      local moving = select(2, sign.output.display:glass())
      if sign.preview.terminal or not moving and wake - now > 0.5 then sign.preview:draw(sign.output.display) end
      wake = moving and sign.preview.terminal and math.min(wake, now + PREVIEW_SECONDS) or wake
    end
    events:wait(wake)
  end
  notify("STOPPING=1")
  if sign.output.display then pcall(sign.output.display.close, sign.output.display) end
end

---@param given table
function play.play(given)
  local device = options.device_of(given)
  local model = options.model_of(given, nil, not given.check and device or nil)
  local broker = given.mqtt and require "vfd.live.mqtt".settings(given)
  if given.stdin and given[1] == "-" then options.misuse("--stdin cannot go with a playlist on standard input") end
  package.path = files.search_path(given[1])
  local stamp = (host.stat(given[1]) or {}).stamp
  local list = playlist.load(given[1], { encoding = given.encoding, needs_files = given.check })
  if given.check then return check(list, model) end

  local sign = { preview = device == "emu" and not given.log and require "vfd.cli.preview".new(model) }
  function sign.log(message)
    if sign.preview then sign.preview:keep() end
    cli.say("vfdlua: " .. message)
  end
  sign.player = player.new(list, model, { log = sign.log, on_slide = given.log and log_slide, plain = given.plain })
  if given.at or given["for"] then return play_virtual(sign.player, given, device) end
  given.reconnect = true
  sign.output = output.new(function() return options.try_open(given, model, device) end, sign.log)
  sign.output.wanted = sign.player.wanted
  play_live(sign, given, broker, stamp)
end

return play
