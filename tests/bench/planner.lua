-- Shows a file of frames, each as canvas:bytes() gives it. Prints the bytes sent, the processor time
-- of one show, and the seconds that the link would take at the default baud rate. Each frame is
-- checked under every reading that the assumption, if one is given, leaves.
local readings = require "vfd.support.readings"

local model, path, assume = ...
local spec, frames, file = vfd.models[model], {}, assert(io.open(path, "rb"))
for bytes in file:lines(spec.width * spec.height // 8) do
  frames[#frames + 1] = vfd.canvas(spec.width, spec.height, bytes)
end

local d <close> = assert(vfd.open(model, "emu", { assume = assume }))
local modules = {}
for i, names in ipairs(readings.possible(model, assume)) do
  modules[i] = vfd.emulator(model, { baud = spec.baud, assume = names })
  modules[i]:feed(model == "gu126x32f" and "\x1BB" or "")
end
d:listen("tap", function(bytes)
  for _, module in ipairs(modules) do
    module:feed(bytes, 0)
  end
end)
for i, frame in ipairs(frames) do
  d:show(frame)
  for _, module in ipairs(modules) do
    assert(module:screen() == frame, "frame " .. i .. " is wrong")
  end
end

local quickest = math.huge
for _ = 1, 7 do
  local timed <close> = assert(vfd.open(model, "emu", { assume = assume }))
  local start = os.clock()
  for _, frame in ipairs(frames) do
    timed:show(frame)
  end
  quickest = math.min(quickest, os.clock() - start)
end
print(d:stats().bytes, quickest / #frames, (select(2, modules[1]:timing())))
