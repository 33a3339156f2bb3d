-- Ten times the input should cost about ten times as much.
local bench = require "support.bench"
local process = require "support.process"

-- Each makes its input, and returns the work to time.
local CASES = {
  {
    "playlist slides",
    1000,
    function(n)
      local path = process.file("a.lua", "return {" .. ('{ text = "a {b}", when = { days = "mon-fri" } },'):rep(n) .. "}")
      return function() require "vfd.signage.playlist".load(path, {}) end
    end,
  },
  {
    "canvas columns",
    3000,
    function(n)
      return function() vfd.canvas(n, 512):fill():invert():scroll(1, 1):bounds() end
    end,
  },
  {
    "image rows",
    400,
    function(n)
      local path = process.file("a.pbm", ("P4\n2048 %d\n"):format(n) .. ("\x5A"):rep(256 * n))
      return function() vfd.image(path, { width = 256, height = 64, dither = true }) end
    end,
  },
  {
    "words to wrap",
    10000,
    function(n)
      return function() vfd.measure(("word "):rep(n), { width = 256, wrap = true }) end
    end,
  },
  {
    "words to send",
    10000,
    function(n)
      return function() vfd.open("m202md12ba"):text(("Grüße "):rep(n)) end
    end,
  },
  {
    "calls to compile",
    500,
    function(n)
      return function()
        vfd.compile("gp1212a02a", function(d)
          for i = 1, n do
            d:text(i % 10 .. ""):wait(0.1)
          end
        end)
      end
    end,
  },
  {
    "bytes of hex dump",
    20000,
    function(n)
      return function() require "vfd.bringup.capture".parse_hex(("1B 4A 43 44\n"):rep(n // 4)) end
    end,
  },
}

for _, case in ipairs(CASES) do
  local times = {}
  for i, size in ipairs { case[2], 10 * case[2] } do
    local work = case[3](size)
    times[i] = math.huge
    for _ = 1, 5 do
      collectgarbage()
      times[i] = math.min(times[i], bench.seconds(work))
    end
  end
  bench.report(
    times[2] < 15 * times[1],
    "%-18s %6d: %6.1f ms, %6d: %6.1f ms",
    case[1],
    case[2],
    times[1] * 1000,
    10 * case[2],
    times[2] * 1000
  )
end
bench.finish()
