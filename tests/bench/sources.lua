-- What value sources and LCDproc's clients cost a sign: frames, pauses, memory and wake-ups.
local uv = require "luv"
local core = require "vfd.core"
local bench = require "support.bench"
local lcdproc = require "support.lcdproc"
local process = require "support.process"

local SECONDS = 10
local MODULE = "-m gp1212a02a -d file:/dev/null "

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
  local player = process.start("vfdlua play --log " .. MODULE .. process.file("list.lua", source))
  player:says("slide 1")
  process.sleep(3)
  return player
end

--- Clients that each wait for a turn with one screen. The result has them all change two widgets, and gives
--- the number of replies that have come.
local function steady_clients(port, count)
  local peers, round, replies = {}, 0, 0
  for i = 1, count do
    peers[i] = lcdproc.connect(port)
    peers[i]:ask("hello\nscreen_add s\nwidget_add s a string\nwidget_add s b hbar")
  end
  return function()
    round = round + 1
    for _, peer in ipairs(peers) do
      replies = replies + select(2, peer.heard:gsub("success\n", ""))
      peer.heard = ""
      peer:send(("widget_set s a 1 1 {Round %d}\nwidget_set s b 1 2 %d\n"):format(round, round % 100))
    end
    return replies
  end
end

--- Clients that send as fast as the sign takes it, and never read.
local function flooding_clients(port, count)
  local peers, flood = {}, ("widget_set s a 1 1 {Grüße}\nnonsense\n"):rep(20000)
  for i = 1, count do
    peers[i] = lcdproc.connect(port, true):send("hello\nscreen_add s\nwidget_add s a string\n")
  end
  return function()
    for _, peer in ipairs(peers) do
      if peer.tcp:get_write_queue_size() == 0 then peer:send(flood) end
    end
    return 0
  end
end

--- Has the clients act eight times a second, and returns what they last gave.
local function pass(seconds, act)
  local start, result = core.now(), nil
  for round = 1, seconds * 8 do
    result = act()
    process.sleep(math.max(start + round / 8 - core.now(), 0))
    uv.run("nowait")
  end
  return result
end

local value = process.file("value", "7")

local function measure(declarations, clients, count)
  local noted = process.path("frames")
  local player <close> = lcdproc.serve(MODULE .. process.file("list.lua", MARQUEE:format(noted, value, declarations)))
  local act = (clients or steady_clients)(player.port, count or 0)
  local earlier = pass(SECONDS, act)
  local start, before = core.now(), bench.status(player, "VmRSS")
  local replies = pass(SECONDS, act) - earlier
  local frames, pause, last = 0, 0, start
  for line in io.lines(noted) do
    local time = tonumber(line)
    if time > start and time <= start + SECONDS then
      frames, pause, last = frames + 1, math.max(pause, time - last), time
    end
  end
  local after = bench.status(player, "VmRSS")
  return { rate = frames / SECONDS, pause = pause, before = before, after = after, replies = replies / SECONDS }
end

local alone, fifty = measure "", measure(FIFTY, steady_clients, 50)
bench.report(
  fifty.rate >= alone.rate * 0.95 and fifty.after <= fifty.before * 1.05 and fifty.replies >= 800 * 0.95,
  "a marquee: %.1f frames a second alone, %.1f with 50 sources and 50 clients (%.0f replies a second); %d kB, then %d kB",
  alone.rate,
  fifty.rate,
  fifty.replies,
  fifty.before,
  fifty.after
)
local flooded = measure("", flooding_clients, 10)
bench.report(
  flooded.rate >= alone.rate * 0.95 and flooded.after <= flooded.before * 1.05,
  "with 10 clients that flood it and never read: %.1f frames a second, the longest gap %.0f ms; %d kB, then %d kB",
  flooded.rate,
  flooded.pause * 1000,
  flooded.before,
  flooded.after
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
