-- What value sources cost a sign: frames, pauses, memory and wake-ups.
local core = require "vfd.core"
local bench = require "support.bench"
local process = require "support.process"

local SECONDS = 10

--- The times of a marquee's frames are noted by a zone beside it, which is drawn with each. A frame drawn twice counts once.
local MARQUEE = [[
local noted = assert(io.open(%q, "w"))
noted:setvbuf("line")
local last
local function note(_, seconds)
  local frame = math.floor(seconds * 30 + 1e-3)
  if frame ~= last then noted:write(require "vfd.core".now(), "\n") end
  last = frame
end
local file, values = %q, {}
%s
return {
  { zones = { { marquee = "Fresh bread {v1} every morning", speed = 30 }, { draw = note, fps = 30 } }, seconds = 600 },
  values = values,
}]]

local FIFTY = [[for i = 1, 50 do
  values["v" .. i] = ({ { file = file }, { command = { "cat", file } }, { read = function() return i end } })[i % 3 + 1]
  values["v" .. i].every = 1
end]]

local function play(source)
  local player = process.start("vfdlua play --log -m gp1212a02a -d file:/dev/null " .. process.file("list.lua", source))
  player:says("slide 1")
  process.sleep(3)
  return player
end

local value = process.file("value", "7")

local function measure(declarations)
  local noted = process.path("frames")
  local player <close> = play(MARQUEE:format(noted, value, declarations))
  local start, before = core.now(), bench.status(player, "VmRSS")
  process.sleep(SECONDS)
  local frames, pause, last = 0, 0, start
  for line in io.lines(noted) do
    local time = tonumber(line)
    if time > start and time <= start + SECONDS then
      frames, pause, last = frames + 1, math.max(pause, time - last), time
    end
  end
  return { rate = frames / SECONDS, pause = pause, before = before, after = bench.status(player, "VmRSS") }
end

local alone, fifty = measure "", measure(FIFTY)
bench.report(
  fifty.rate >= alone.rate * 0.95 and fifty.after <= fifty.before * 1.05,
  "a marquee: %.1f frames a second alone, %.1f with 50 sources read each second; %d kB, then %d kB",
  alone.rate,
  fifty.rate,
  fifty.before,
  fifty.after
)
local slow = measure 'values.v1 = function() os.execute "sleep 3" return 1 end'
bench.report(slow.pause < 0.1, "the longest gap between frames: %.0f ms alone, %.0f ms with a 3 s source", alone.pause * 1000, slow.pause * 1000)

do
  local source = 'return { "{a} {b} {c}", seconds = 600, values = { a = { file = %q }, b = { command = { "echo" } }, c = function() return 1 end } }'
  local idle <close> = play(source:format(value))
  process.sleep(3)
  local before = bench.status(idle, "voluntary_ctxt_switches")
  process.sleep(2 * SECONDS)
  local rate, size = (bench.status(idle, "voluntary_ctxt_switches") - before) / (2 * SECONDS), bench.status(idle, "VmRSS")
  bench.report(rate <= 1 and size < 8192, "an idle sign with three sources: %.2f wake-ups a second, %d kB", rate, size)
end
bench.finish()
