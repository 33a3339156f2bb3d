-- The M202MD12BA's commands: names, order of arguments, choices, defaults and ranges.
local vfd = require "vfd"
local h = require "release.helper"

local COMMANDS = {
  { "48 69", "text", "Hi" },
  { "04 00", "dimming", 0 },
  { "04 20", "dimming", 1 },
  { "04 40", "dimming", 2 },
  { "04 60", "dimming", 3 },
  { "04 80", "dimming", 4 },
  { "04 FF", "dimming", 5 },
  { "08", "backspace" },
  { "09", "tab" },
  { "0D", "clear" },
  { "10 17", "cursor", 3, 1 },
  { "17 00", "cursor_style", "off" },
  { "17 FF", "cursor_style", "on" },
  { "17 88", "cursor_style", "blink" },
  { "0F", "all_on" },
  { "0A 17 85", "blink", 3, 1, 5 },
  { "0A 17 05", "blink", 3, 1, 5, false },
  { "0B 01 05 48 69 02", "scroll", 1, 0.5, "Hi" },
  { "0B 00 7F 41 01 14 03 42 02", "scroll", 0, 12.7, { "A", { pause = 2 }, { clear = true }, "B" } },
  { "0B 00 01 41*60", "scroll", 0, 0.1, ("A"):rep(60) },
  { "0C 14 20 26 03 27 13 45 59", "calendar", 1, { year = 2026, month = 3, day = 27, hour = 13, min = 45, sec = 59 } },
  { "0C 00 20 26 03 27 13 45 59", "calendar", 0, os.time { year = 2026, month = 3, day = 27, hour = 13, min = 45, sec = 59 } },
  { "18 14", "mark_on", 0 },
  { "19 27", "mark_off", 19 },
  { "1E 16", "mark_blink", 2 },
  { "1A", "marks_off" },
  { "1F", "reset" },
  { "1B 5B 63", "id", alone = true },
}

local REFUSED = { { "dimming", 6 }, { "cursor", 20, 0 }, { "cursor", 0, 2 }, { "scroll", 0, 12.8, "a" }, { "mark_on", 20 } }

describe("release: the M202MD12BA", function()
  for _, case in ipairs(COMMANDS) do
    it(("sends %s as %s"):format(case[2], case[1]), function() h.check_command("m202md12ba", case) end)
  end

  it("refuses what is out of range", function()
    for _, call in ipairs(REFUSED) do
      assert.equal("argument", h.code(vfd.encode, "m202md12ba", table.unpack(call)), call[1])
    end
  end)
end)
