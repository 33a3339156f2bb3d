-- What a player costs while it shows a still slide, and over a month.
local bench = require "support.bench"
local process = require "support.process"

--- Of all its threads.
local function wake_ups(child)
  local total = 0
  for count in process.ok(("cat /proc/%d/task/*/status"):format(child.pid)):gmatch("\nvoluntary_ctxt_switches:%s*(%d+)") do
    total = total + tonumber(count)
  end
  return total
end

do
  local out = process.path("bytes")
  local module <close> = process.emulate("m202md12ba")
  local player <close> = process.start(
    ("vfdlua play -m gp1212a02a -d file:%s %s"):format(out, process.file("a.lua", 'return { { text = "Open today", seconds = 3600 } }'))
  )
  local lcdd <close> = process.start(
    "/usr/sbin/LCDd -f -c "
      .. process.file(
        "LCDd.conf",
        ("[server]\nDriverPath=%s/\nDriver=serialVFD\nBind=127.0.0.1\nPort=%d\nUser=%s\n[serialVFD]\nType=3\nSize=20x2\nDevice=%s\n"):format(
          process.ok("dirname $(find /usr/lib -name serialVFD.so)"):sub(1, -2),
          process.free_port(),
          process.ok("id -un"):sub(1, -2),
          module.link
        )
      )
  )
  process.sleep(2)
  local size, ours, theirs = #process.read(out), wake_ups(player), wake_ups(lcdd)
  process.sleep(10)
  ours, theirs = (wake_ups(player) - ours) / 10, (wake_ups(lcdd) - theirs) / 10
  bench.report(
    ours <= 1 and #process.read(out) == size,
    "a still slide: %.1f wake-ups a second (LCDd: %.1f), and %d bytes in 10 s",
    ours,
    theirs,
    #process.read(out) - size
  )
  bench.report(
    bench.status(player, "VmRSS") < 8000,
    "resident: %d kB (LCDd: %d kB)",
    bench.status(player, "VmRSS"),
    bench.status(lcdd, "VmRSS")
  )
end

-- A source that is read daily prints the player's own size.
local out = process.ok("vfdlua play -m gu140x16g --log --for 30d " .. process.file(
  "month.lua",
  [[return {
  "Open", { clock = "%H:%M" }, { marquee = "Fresh bread {size}" }, seconds = 60, drift = true,
  values = { size = { every = 86400, read = function()
    local status <close> = io.open("/proc/self/status")
    print(status:read("a"):match("VmRSS:%s*%d+"))
    return 1
  end } } }]]
) .. " | grep VmRSS")
local days = {}
for size in out:gmatch("%d+") do
  days[#days + 1] = tonumber(size)
end
bench.report(days[30] <= days[2] * 1.05, "30 virtual days: %d kB on the second, %d kB on the last", days[2], days[30])
bench.finish()
