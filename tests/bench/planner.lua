-- Shows a file of frames, each as canvas:bytes() gives it. Prints the bytes sent, the processor time
-- of one show, and the seconds that the link would take at the default baud rate.
local model, path = ...
local spec, frames, file = vfd.models[model], {}, assert(io.open(path, "rb"))
for bytes in file:lines(spec.width * spec.height // 8) do
  frames[#frames + 1] = vfd.canvas(spec.width, spec.height, bytes)
end

local d <close> = assert(vfd.open(model))
local module = vfd.emulator(model, { baud = spec.baud })
d:listen("tap", function(bytes) module:feed(bytes, 0) end)
module:feed(model == "gu126x32f" and "\x1BB" or "")
for i, frame in ipairs(frames) do
  d:show(frame)
  assert(module:screen() == frame, "frame " .. i .. " is wrong")
end

local quickest = math.huge
for _ = 1, 7 do
  local timed <close> = assert(vfd.open(model))
  local start = os.clock()
  for _, frame in ipairs(frames) do
    timed:show(frame)
  end
  quickest = math.min(quickest, os.clock() - start)
end
print(d:stats().bytes, quickest / #frames, (select(2, module:timing())))
