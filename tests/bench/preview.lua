-- From saving a playlist to the preview serving its new picture, with all the modules shown.
local bench = require "support.bench"
local preview = require "support.preview"
local process = require "support.process"

local PART = "picture gp1212a02a"
local SIGN = 'return { seconds = 900, "Fresh bread %d", { clock = "%%H:%%M" }, { marquee = "Rye and spelt" } }'

local function measure()
  local sign <close> = preview.start("sign.lua", SIGN:format(0))
  local times = {}
  for i = 1, 9 do
    process.sleep(1)
    local before = sign:part(PART).dots
    times[i] = bench.seconds(function()
      sign:save(SIGN:format(i)):part(PART, function(picture) return picture.dots ~= before end)
    end)
  end
  return bench.median(times)
end

local seconds = measure()
bench.report(seconds <= 0.5, "a save shows in the preview after %.2f s", seconds)
bench.finish()
