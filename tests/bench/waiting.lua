-- How long an application, a sign and a viewer wait for the wire, on each graphic module at its default rate.
-- An argument picks one model, and a second one measure.
local core = require "vfd.core"
local host = require "vfd.host"
local uv = require "luv"
local bench = require "support.bench"
local process = require "support.process"

local NOISE = "\x95\xA5\xAB\xAD\xB5\xD5" -- bytes that no letter or command has eight of in a row
local HID_PAYLOAD = 63
local TEXT = "No {n} to the till, please. Fresh today: rye, spelt and pretzels"
local SLIDES = '"Fresh bread", "Open until six", "Coffee {n}", "Soup of the day", values = { n = 100 }'

local function noise(model)
  local bytes = ("."):rep(model.width * model.height // 8):gsub(".", function() return string.char(NOISE:byte(math.random(#NOISE))) end)
  return vfd.canvas(model.width, model.height, bytes)
end

--- A module on a pseudo-terminal. Each byte takes effect when the baud rate and the busy times let it.
local Module = {}
Module.__index = Module

local function plug(model)
  local master, port, slave = host.pty(model.baud)
  local emulator = vfd.emulator(model.name, { baud = model.baud })
  local self = { master = master, slave = slave, port = port, emulator = emulator, origin = core.now() }
  self.screen, self.changes, self.at, self.run = emulator:screen(), {}, 0, 0
  return setmetatable(self, Module)
end

function Module:now()
  return core.now() - self.origin
end

function Module:take(byte, now)
  local reply = self.emulator:feed(byte, now)
  if reply ~= "" then host.write(self.master, reply) end
  if now > self.at + 0.1 then self.burst_at = now end
  self.at = math.max(now, (select(2, self.emulator:timing())))
  self.run = NOISE:find(byte, 1, true) and self.run + 1 or 0
  if self.run >= 8 then self.noise_at = self.at end
  local screen = self.emulator:screen()
  if screen ~= self.screen then table.insert(self.changes, { at = self.at, burst_at = self.burst_at, screen = screen }) end
  self.screen = screen
end

--- Serves for some seconds, or until `fd` is readable.
function Module:serve(seconds, fd)
  local stop = self:now() + seconds
  repeat
    local ready = host.poll({ [self.master] = "r", [fd or self.master] = "r" }, math.max(stop - self:now(), 0))
    if fd and ready[fd] then return end
    local now = self:now()
    for byte in (host.read(self.master) or ""):gmatch(".") do
      self:take(byte, now)
    end
  until self:now() >= stop
end

--- Sends a line to the sign, and returns how long the reply took.
function Module:ask(line)
  local start = self:now()
  host.write(self.socket, line .. "\n")
  self:serve(10, self.socket)
  assert(host.read(self.socket):find("^ok"))
  return self:now() - start
end

function Module:unplug()
  host.close(self.master)
  host.close(self.slave)
end

function Module:__close()
  self.player:signal("KILL"):wait()
  self:unplug()
end

--- A module on which a playlist has just begun.
local function playing(model, source)
  local self, socket = plug(model), process.path("control")
  local list = process.file("list.lua", source)
  self.player = process.start(("vfdlua play -m %s -d %s --flow none --control %s %s"):format(model.name, self.port, socket, list))
  self.socket = process.await("the socket", function() return host.connect(socket) end)
  self:ask("status")
  return self
end

--- The changes after the first `seconds`, in runs that have less than `gap` between them.
local function runs_of(module, seconds, gap)
  local runs, last = {}, -math.huge
  for _, change in ipairs(module.changes) do
    if change.at > seconds then
      if change.at - last > gap then table.insert(runs, {}) end
      table.insert(runs[#runs], change)
      last = change.at
    end
  end
  return runs
end

local function report(model, met, format, ...)
  bench.report(met, "%-11s" .. format, model.name, ...)
end

local function has_spare_memory(model)
  return model.name ~= "gu126x32f"
end

local function new_slides(model)
  local module <close> = playing(model, ("return { %s }"):format(SLIDES))
  module:serve(17)
  local runs, longest = runs_of(module, 4.5, 1.5), 0
  for _, run in ipairs(runs) do
    longest = math.max(longest, run[#run].at - run[1].burst_at)
  end
  local met = #runs == 3 and (longest <= 0.05 or not has_spare_memory(model))
  report(model, met, "a new slide, from its first byte to the whole picture: %.0f ms", longest * 1000)
end

local function transitions(model)
  local source = 'return { "Fresh bread", { text = "Open now", transition = "wipe" }, { text = "Coffee", transition = "slide" } }'
  local module <close> = playing(model, source)
  module:serve(12.5)
  local runs = runs_of(module, 4, 1.5)
  for i, kind in ipairs { "wipe", "slide" } do
    -- Changes less than 15 ms apart are one frame, and a frame that changes nothing is not counted.
    local run, frames, last = runs[i], 0, -math.huge
    for _, change in ipairs(run) do
      if change.at - last > 0.015 then frames = frames + 1 end
      last = change.at
    end
    local rate = (frames - 1) / math.max(run[#run].at - run[1].at, 0.001)
    report(model, rate >= 25 or not has_spare_memory(model), "a %s: %.1f frames a second", kind, rate)
  end
end

local function application(model)
  local module = plug(model)
  local d = assert(vfd.open(model.name, module.port, { background = true, reconnect = true, flow = "none" }))
  local function longest_calls()
    local timer, show, poll, count = uv.new_timer(), 0, 0, 0
    timer:start(0, 40, function()
      show = math.max(show, bench.seconds(d.show, d, noise(model)))
      poll = math.max(poll, bench.seconds(d.poll, d, 0))
      if d:connected() then host.read(module.master) end
      count = count + 1
      if count == 50 then timer:close() end
    end)
    uv.run()
    return show, poll
  end
  local show = longest_calls()
  report(model, show <= 0.002, "the longest show in a luv application: %.2f ms", show * 1000)
  module:unplug()
  process.await("the outage", function() return not d:show(noise(model)):connected() end)
  local away = math.max(longest_calls())
  report(model, away <= 0.002, "the longest poll(0) or show while unplugged: %.2f ms", away * 1000)
  pcall(d.close, d)
end

local function busy_sign(model)
  local source = [[return { { seconds = 600, fps = 20, draw = function(c)
    local bytes = ("."):rep(c.width * c.height // 8):gsub(".", function() return string.char((%q):byte(math.random(6))) end)
    c:blit(require "vfd".canvas(c.width, c.height, bytes))
  end } }]]
  local module <close> = playing(model, source:format(NOISE))
  local status, alert = 0, 0
  for _ = 1, 4 do
    for _ = 1, 10 do
      module:serve(0.05 + math.random() / 50)
      status = math.max(status, module:ask("status"))
    end
    local start = module:now()
    module:ask("alert seconds=2.5 Fire")
    module:serve(2.4)
    alert = math.max(alert, module.noise_at - start)
    module:serve(0.2)
  end
  report(model, status <= 0.02, "the longest status while frames go out: %.1f ms", status * 1000)
  report(model, alert <= 0.1, "the longest from an alert to its first byte: %.0f ms", alert * 1000)
end

--- By its bytes, how far each whole frame of the marquee has moved, for each number that it will show.
local function marquee_frames(model)
  local positions = {}
  for n = 100, 108 do
    local list = require "vfd.signage.playlist".from({ { marquee = TEXT, speed = 50 }, values = { n = n } }, "list.lua", {})
    local player = require "vfd.signage.player".new(list, model, { log = error })
    for position = 0, 450 do
      player:step(position / 50, 0)
      positions[player.wanted.picture:bytes()] = position
    end
  end
  return positions
end

--- After the first 3 s: the dots moved a second, how often a dot's frame was never whole, and the longest pause.
local function smoothness(module, positions)
  local first, last, jumps, pause = nil, nil, 0, 0
  for _, change in ipairs(module.changes) do
    change.position = change.at > 3 and positions[change.screen:bytes()]
    if change.position and not (last and last.position == change.position) then
      first, last = first or change, last or change
      jumps = jumps + (change.position > last.position + 1 and 1 or 0)
      pause = math.max(pause, change.at - last.at)
      last = change
    end
  end
  return (last.position - first.position) / (module.changes[#module.changes].at - first.at), jumps, pause
end

local function marquee(model)
  local positions = marquee_frames(model)
  local function measure(speed, text, values, each_second)
    local source = ("return { { marquee = %q, speed = %d }, values = { %s } }"):format(text, speed, values)
    local module <close> = playing(model, source)
    for second = 1, 8 do
      module:serve(1)
      if each_second then module:ask("set n " .. 100 + second) end
    end
    return smoothness(module, positions)
  end
  local function compare(speed, link_keeps_up)
    local fixed = require "vfd.modules".of(model.name).marquee and speed or measure(speed, TEXT:gsub("{n}", "100"), "")
    local rate, jumps, pause = measure(speed, TEXT, "n = 100", true)
    local line = "a marquee with a value, set to %d: %.1f dots a second (%.1f without), %d jumps, longest pause %.0f ms"
    report(model, jumps == 0 and (rate >= fixed * 0.9 or not link_keeps_up), line, speed, rate, fixed, jumps, pause * 1000)
    return pause
  end
  compare(25, true)
  local pause = compare(50, model.name ~= "gp1212a02a") -- at 9600 baud, which limits.md shows to allow 36
  local slow = 'n = { default = 100, every = 1, read = function() os.execute("sleep 3") return 100 end }'
  local _, _, paused = measure(50, TEXT, slow)
  report(model, paused < pause + 0.1, "its longest pause beside a 3 s source: %.0f ms", paused * 1000)
end

--- On USB each command starts a report, so the reports follow from the commands.
local function hid_reports(model)
  local d <close> = assert(vfd.open(model.name, "emu", { clock = "virtual" }))
  local count = 0
  d:listen("tap", function(bytes)
    for _, command in ipairs(vfd.decode(model.name, bytes)) do
      count = count + math.ceil(#command.bytes / HID_PAYLOAD)
    end
  end)
  local function reports(method, picture)
    count = 0
    d[method](d, picture)
    return count
  end
  local picture, strip = noise(model), d:canvas()
  d:show(noise(model))
  local whole, ahead, flip = reports("show", noise(model)), reports("preload", picture), reports("show", picture)
  local frames = {}
  for x = 1, 200 do
    frames[x] = reports("show", strip:clear():text(model.width - x, 16, TEXT, { size = 32 }))
  end
  local line = "HID reports: %d for a whole picture, %d to preload one, %d to flip to it, and %d for a marquee's frame"
  report(model, flip < whole / 4, line, whole, ahead, flip, bench.median(frames))
end

local MEASURES =
  { new_slides = new_slides, transitions = transitions, application = application, busy_sign = busy_sign, marquee = marquee }

for _, model in ipairs(core.models) do
  if model.capabilities.graphics and (arg[1] or model.name) == model.name then
    math.randomseed(1)
    for _, name in ipairs(arg[2] and { arg[2] } or { "new_slides", "transitions", "application", "busy_sign", "marquee" }) do
      MEASURES[name](model)
    end
    if model.name == "gp1212a02a" then hid_reports(model) end
  end
end
bench.finish()
