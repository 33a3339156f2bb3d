-- The size of the examples against -O0, and whether a long animation fits.
local bench = require "support.bench"

local product, count = 1, 0
for path in io.popen("ls macros/*.lua"):lines() do
  local command = io.open(path):read("a"):match("%-%- vfdlua [^\n]*")
  local model, boot = command:match("%-m (%S+)"), command:find("--boot", 1, true) ~= nil
  local small = vfd.compile(model, path, { boot = boot }):size()
  local large = vfd.compile(model, path, { boot = boot, optimise = false }):size()
  print(("%-28s %-11s %7d bytes, %7d with -O0"):format(path, model, small, large))
  product, count = product * large / small, count + 1
end
bench.report(product ^ (1 / count) >= 2, "geometric mean: %.1f times smaller", product ^ (1 / count))

math.randomseed(1)
local frames = {}
for i = 1, 20 do
  frames[i] = vfd.canvas(256, 64, (("."):rep(2048):gsub(".", function() return string.char(math.random(0, 255)) end)))
end
local program = vfd.compile("gp1212a02a", function(d)
  for i = 0, 199 do
    d:show(frames[i % 20 + 1]):wait(0.1)
  end
end, { boot = true })
bench.report(
  #program.macros[1] <= 65535,
  "200 frames, 20 of them distinct: a macro of %d bytes, and %d of flash",
  #program.macros[1],
  program:size() - #program.macros[1]
)
bench.finish()
