local core = require "vfd.core"
local helper = require "support.helper"
local process = require "support.process"

describe("the library's own date and time", function()
  it("format as os.date does, and refuse the same conversions", function()
    for _, when in ipairs { -86401, 0, 951782400, 1774573200, 2147483647 } do
      assert.same(os.date("*t", when), core.date("*t", when))
      assert.same(os.date("!*t", when), core.date("!*t", when))
      for _, start in ipairs { "%", "!a\0%E", "é%O" } do
        for byte = 0, 127 do
          local format = start .. string.char(byte) .. "."
          local ok, text = pcall(os.date, format, when)
          local our_ok, ours = pcall(core.date, format, when)
          assert.same({ format, ok, ok and text }, { format, our_ok, our_ok and ours })
        end
        assert.is_false((pcall(core.date, start, when)))
      end
    end
  end)

  it("count seconds and normalise the table as os.time does", function()
    for day = -40, 400, 7 do
      local theirs = { year = 2024, month = day % 15, day = day, min = day }
      local ours = { year = 2024, month = day % 15, day = day, min = day }
      assert.equal(os.time(theirs), core.time(ours))
      assert.same(theirs, ours)
    end
  end)

  it("follow summer time after 2038", function()
    local script = "local core = require 'vfd.core' print(core.time { year = 2040, month = 7, day = 1 }, core.date('%H %Z', 2224749600))"
    assert.equal("2224749600\t12 CEST\n", (process.ok("TZ=CET-1CEST,M3.5.0,M10.5.0/3 vfdlua -m m202md12ba -", script)))
  end)

  it("name what is wrong with a date", function()
    helper.holds("has no day", select(2, pcall(core.time, { year = 2040, month = 1 })))
    helper.holds("year must be a whole number", select(2, pcall(core.time, { year = 1 << 40, month = 1, day = 1 })))
    helper.holds("too far away", select(2, pcall(core.date, "%c", math.maxinteger)))
  end)
end)
