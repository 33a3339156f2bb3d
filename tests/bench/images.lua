-- The most memory that a process holds while it fits a 48-megapixel colour JPEG to the glass.
local bench = require "support.bench"
local process = require "support.process"

local MAKE = [[
import sys
from PIL import Image
grain = Image.effect_noise((1000, 750), 40)
picture = Image.merge("RGB", [grain, grain.rotate(180), grain]).resize((8000, 6000))
picture.save(sys.argv[1], progressive=sys.argv[2] == "progressive")
]]
local READ = [[
vfd.image(%q, { mode = "auto", width = 256, height = 64 })
print(io.open("/proc/self/status"):read("a"):match("VmHWM:%%s*(%%d+)"))
]]
local TARGET_MB = 20

for _, kind in ipairs { "baseline", "progressive" } do
  local path = process.path(kind .. ".jpg")
  process.ok(("/usr/bin/python3 - %s %s"):format(path, kind), MAKE)
  local script = process.file("read.lua", READ:format(path))
  local megabytes = process.ok("vfdlua -m gp1212a02a -d file:/dev/null " .. script) / 1024
  bench.report(megabytes <= TARGET_MB, "a %s JPEG of 48 megapixels: %.1f MB at most", kind, megabytes)
end
bench.finish()
