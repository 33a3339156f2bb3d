-- The delay of a live value, a flood of them, and a fleet.
local core = require "vfd.core"
local host = require "vfd.host"
local bench = require "support.bench"
local process = require "support.process"

local list, socket = process.file("list.txt", "<{n}>"), process.path("control")
do
  local master, port = host.pty()
  local player <close> = process.start(("vfdlua play -m m202md12ba -d %s --control %s %s"):format(port, socket, list))
  local fd, delays, glass = process.await("the socket", function() return host.connect(socket) end), {}, vfd.emulator("m202md12ba")
  local function drain(seconds)
    process.sleep(seconds)
    glass:feed(host.read(master))
    while #(host.read(fd) or "") > 0 do
    end
  end
  for i = 1, 101 do
    drain(i == 1 and 1 or 0.05)
    delays[i] = bench.seconds(function()
      host.write(fd, ("set n %d\n"):format(i))
      host.poll({ [master] = "r" }, 5)
    end)
  end
  bench.report(bench.median(delays) < 0.02, "from set to the first byte: %.2f ms at the median", bench.median(delays) * 1000)

  local sizes, count, start = {}, 0, core.now()
  for tick = 1, 1000 do
    local lines = ("set n @\n"):rep(100):gsub("@", function()
      count = count + 1
      return count
    end)
    while lines ~= "" do
      lines = lines:sub(host.write(fd, lines) + 1)
      drain(0)
    end
    drain(math.max(start + tick / 100 - core.now(), 0))
    sizes[tick] = tick % 100 == 0 and bench.status(player, "VmRSS") or nil
  end
  local rate = count / (core.now() - start)
  drain(0.5)
  bench.report(
    rate > 9900 and sizes[1000] <= sizes[200] * 1.05 and glass:lines()[1]:find("<" .. count .. ">"),
    "%.0f updates a second: %d kB after 2 s, %d kB after 10 s, and %s on the glass",
    rate,
    sizes[200],
    sizes[1000],
    glass:lines()[1]:match("%S+")
  )
end

local port, signs = process.free_port(), {}
local broker = process
  .start("/usr/sbin/mosquitto -c " .. process.file("broker.conf", ("listener %d 127.0.0.1\nallow_anonymous true\n"):format(port)))
  :says("running")
for i = 1, 200 do
  signs[i] = process.start(("vfdlua play -m m202md12ba %s --mqtt mqtt://127.0.0.1:%d --name s%d --group all"):format(list, port, i))
end
local ok, taken = pcall(function()
  for _, sign in ipairs(signs) do
    sign:says("connected to")
  end
  process.sleep(1)
  return bench.seconds(function()
    process.ok(("mosquitto_pub -h 127.0.0.1 -p %d -t vfd/group/all/alert -m Fire"):format(port))
    for _, sign in ipairs(signs) do
      sign:says("Fire")
    end
  end)
end)
for _, sign in ipairs(signs) do
  sign:signal("TERM"):wait()
end
broker:signal("TERM"):wait()
bench.report(ok, "200 signs on one broker all show a group alert: %s", ok and ("%.2f s"):format(taken) or taken)
bench.finish()
