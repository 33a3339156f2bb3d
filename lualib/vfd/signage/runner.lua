-- Keeps a sign playing in real time: signals, reloading, systemd, and the ways that live data comes in.
local core = require "vfd.core"
local host = require "vfd.host"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local playlist = require "vfd.signage.playlist"
local loop = require "vfd.live.loop"
local steering = require "vfd.live.steering"

---@class vfd.RunnerSettings
---@field path? string the playlist's
---@field stamp? integer its file's, when it was read
---@field encoding? string
---@field stdin? boolean read values from standard input
---@field socket? string where to serve the control socket
---@field broker? vfd.Broker
---@field lcdproc? vfd.Address where to serve LCDproc's clients

-- A tick is a little over a second, so that a still slide costs less than one wake-up in each.
local TICK_SECONDS = 1.25
local PREVIEW_SECONDS = 0.04 -- between looks at a picture that moves by itself
local FIRST_READINGS = 0.1 -- seconds that the first slide waits for its values
local PLAIN_HOLD = 0.5 -- a picture held for less is not printed to what is no terminal

--- A function that tells systemd something, if it is listening.
---@return fun(state: string)
local function notifier()
  local path = environment.variable("NOTIFY_SOCKET")
  local fd = path and host.connect(path, true)
  return function(state)
    if fd then host.write(fd, state) end
  end
end

---@param sign vfd.Sign
---@param events vfd.Loop
local function read_stdin(sign, events)
  local protocol = require "vfd.live.protocol"
  local last_refusal
  local malformed = ("a line must be name=value, of at most %d bytes"):format(protocol.longest_line)
  ---@param line string?
  local function take(line)
    if line and not line:find("%S") then return end
    local name, value = (line or ""):match("^%s*([^=%s]*)%s*=%s*(.*)$")
    local refusal = malformed
    if name then refusal = select(2, sign.player.values:set(name, value, sign.now())) end
    if refusal and refusal ~= last_refusal then sign.log("standard input: " .. refusal) end
    last_refusal = refusal or last_refusal
  end
  events:read(0, protocol.splitter(take))
end

--- A function that loads the playlist again if it has been saved, or in any case if forced.
---@param sign vfd.Sign
---@param settings vfd.RunnerSettings
---@return fun(forced: boolean): boolean
local function reloader(sign, settings)
  local path, stamp = settings.path, settings.stamp
  return function(forced)
    if not path then return false end
    local info = host.stat(path)
    if path == "-" or (info and info.type ~= "file") then return false end -- a pipe can be read only once
    if not forced and (not info or info.stamp == stamp) then return false end
    stamp = info and info.stamp
    local ok, list = pcall(playlist.load, path, { encoding = settings.encoding })
    if ok then
      sign.log("reloaded " .. path)
      sign.player:load(list)
    else
      sign.log(errors.text(list) .. "\nthe playlist is not reloaded, and the old one plays on")
    end
    return ok
  end
end

--- Draws the emulator's picture, and returns when to wake. Only still pictures go to what is no terminal.
---@param sign vfd.Sign
---@param now number
---@param wake number
---@return number
local function show_preview(sign, now, wake)
  local view, display = sign.preview, sign.output.display
  local _, moving = display:glass()
  if view.terminal or (not moving and wake - now > PLAIN_HOLD) then view:draw(display) end
  return moving and view.terminal and math.min(wake, now + PREVIEW_SECONDS) or wake
end

--- A function that, once the display is open, has its keys and outages wake the loop.
---@param sign vfd.Sign
---@param events vfd.Loop
---@return fun()
local function display_watcher(sign, events)
  local fd
  local function take_events()
    local display = sign.output.display
    for event in function() return display:poll(0) end do
      if event.type == "disconnected" then sign.output:forget() end
      steering.take_event(sign, event)
      if sign.on_event then sign.on_event(event) end
    end
  end
  return function()
    local display = sign.output.display
    if fd or not (display and display.background) then return end
    fd = display:fd()
    events:watch(fd, take_events)
  end
end

--- Plays until SIGTERM or Ctrl-C.
---@param sign vfd.Sign
---@param settings vfd.RunnerSettings
return function(sign, settings)
  local events = loop.new()
  local notify = notifier()
  local reload = reloader(sign, settings)
  local running, hung_up, tick_at = true, false, 0
  local watchdog = (tonumber(os.getenv("WATCHDOG_USEC")) or math.huge) / 1e6
  local tick = math.min(TICK_SECONDS, watchdog / 2)
  function sign.now() return events:now() end
  events:read(host.signal_pipe(), function(signals)
    if signals:find("T") then running = false end
    if signals:find("H") then hung_up = true end
  end)
  if settings.stdin then read_stdin(sign, events) end
  local socket, broker = settings.socket, settings.broker
  local _ <close> = socket and require "vfd.live.control".serve(socket, sign, events)
  local fleet <close> = broker and require "vfd.live.mqtt".join(broker, sign, events)
  local clients = settings.lcdproc and require "vfd.live.lcdproc".serve(settings.lcdproc, sign, events)
  local watch_display = display_watcher(sign, events)
  sign.player.values:run_apart(FIRST_READINGS)
  notify("READY=1")
  while running do
    -- A wake-up that comes anyway does the tick's work too.
    if hung_up or events:now() >= tick_at - tick / 2 then
      if reload(hung_up) and fleet then fleet:announce() end
      notify("WATCHDOG=1")
      hung_up = false
      tick_at = events:now() + tick
    end
    local now = events:now()
    local wake = math.min(sign.output:step(now, core.wall_time()), tick_at)
    watch_display()
    if clients then wake = math.min(wake, clients:step(now)) end
    if fleet then fleet:report() end
    if sign.preview then wake = show_preview(sign, now, wake) end
    events:wait(wake)
  end
  notify("STOPPING=1")
  sign.player.values:close()
  if sign.output.display then pcall(sign.output.display.close, sign.output.display) end
end
