-- What the benchmarks share.
local core = require "vfd.core"
local process = require "support.process"

local bench = { missed = 0 }

--- Prints a figure, and notes whether it meets its target.
function bench.report(met, format, ...)
  print(format:format(...) .. (met and "" or "   MISSED"))
  bench.missed = bench.missed + (met and 0 or 1)
end

function bench.finish()
  os.exit(bench.missed == 0)
end

function bench.seconds(f, ...)
  local start = core.now()
  f(...)
  return core.now() - start
end

function bench.median(list)
  table.sort(list)
  return list[(#list + 1) // 2]
end

--- A number from /proc/PID/status.
function bench.status(child, key)
  return tonumber(process.read(("/proc/%d/status"):format(child.pid)):match("\n" .. key .. ":%s*(%d+)"))
end

return bench
