-- Throughput over a pseudo-terminal, against the least time that the baud rate and busy times allow.
local bench = require "support.bench"
local process = require "support.process"

local function frame(d, i)
  if not vfd.models[d.model].capabilities.graphics then return { ("%d"):format(i % 10):rep(20), ("%d"):format(i % 7):rep(20) } end
  local bytes = ("."):rep(d.width * d.height // 8):gsub(".", function() return string.char(math.random(0, 255)) end)
  return vfd.canvas(d.width, d.height, bytes)
end

local LEAST_BACKLOG = 0.02 -- seconds

local function spin()
  for _ = 1, 1e4 do
    math.random()
  end
end

local function measure(model, baud, busy)
  math.randomseed(1)
  local module <close> = process.emulate(model.name, nil, "--baud " .. baud)
  local d <close> = assert(vfd.open(model.name, module.link, { baud = baud, flow = "none", background = busy }))
  local sent, count = {}, 0
  d:listen("tap", function(bytes) sent[#sent + 1] = bytes end)
  d:raw(model.name == "gu126x32f" and "\x1B\x42" or ""):show(frame(d, 0)):wait(0.2)
  local prelude, start = table.concat(sent), d:time()
  sent = {}
  repeat
    count = count + 1
    d:show(frame(d, count))
    while busy and d:backlog() > LEAST_BACKLOG do
      spin()
    end
  until d:time() - start > 1.5
  local taken, bytes = d:flush():time() - start, table.concat(sent)
  -- Given all the time it likes, the timing model takes each byte as soon as there is room for it.
  local ideal = vfd.emulator(model.name, { baud = baud })
  ideal:feed(prelude, 0, 100)
  local begun = select(2, ideal:timing())
  ideal:feed(bytes, begun, 100)
  local least = select(2, ideal:timing()) - begun
  d:wait(0.1)
  local overruns = select(2, module:errors():gsub("overrun", ""))
  bench.report(
    overruns == 0 and least / taken >= 0.95,
    "%-11s %6d baud%s: %5.0f bytes/s, %5.1f %% of the most, %d overruns",
    model.name,
    baud,
    busy and ", in the background of a busy Lua" or "",
    #bytes / taken,
    100 * least / taken,
    overruns
  )
end

for _, model in ipairs(require "vfd.core".models) do
  for _, baud in ipairs(model.bauds) do
    measure(model, baud, false)
  end
  measure(model, model.bauds[1], true)
end
bench.finish()
