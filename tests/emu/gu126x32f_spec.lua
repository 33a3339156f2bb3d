local h = require "support.helper"

local function fed(source)
  return h.fed("gu126x32f", source)
end
local FULL = "11 00 00 7D 1F "

describe("the GU126x32F", function()
  it("starts in hex mode, also inside arguments and data", function()
    assert.equal("63 1 1 1", h.ink(fed '"`10`3F`01" 16'))
    assert.equal("96 7 1 1", h.ink(fed "10 60 60 07 16"))
    assert.equal("96 7 1 1", h.ink(fed "1B 42 10 60 07 16"))
    h.holds("swallowed", fed "10 60 07 16":diagnostics()[1])
  end)

  it("puts text above the cursor, advancing 6 or 11 dots, and does not wrap", function()
    assert.equal("0 0 11 7", h.ink(fed '"HH"'))
    assert.equal("0 0 21 14", h.ink(fed '1E 0B "HH"'))
    assert.equal("0 0 125 7", h.ink(fed "48*30"))
  end)

  it("has the mini font's widths", function()
    for chars, width in pairs { ["!.:"] = 1, ["&(),;[]"] = 2, ["GQ"] = 4, ["@MNW"] = 5, ["A0?"] = 3 } do
      for char in chars:gmatch(".") do
        local screen = fed(FULL .. '1C 0B "' .. char .. '"'):screen():invert()
        assert.equal(width + 1, select(1, screen:bounds()) + select(3, screen:bounds()))
      end
    end
    assert.equal(1, #fed '1C "a"':diagnostics())
  end)

  it("moves the cursor by the font, but not off the screen", function()
    assert.equal("6 15 1 1", h.ink(fed "08 09 09 08 0A 0A 0C 16"))
    assert.equal("0 31 1 1", h.ink(fed "09 0A*9 0D 16"))
    assert.equal("0 7 1 1", h.ink(fed "0C 16"))
    assert.equal(fed '"A"':screen(), fed '"ABC" 08 08 0E':screen())
  end)

  it("draws vertical bytes from any row, and horizontal ones downward", function()
    assert.equal("#. .. .. .. .. .. .. .#", h.rows(fed "1A 80 10 04 03 18 02 80 01":screen(), 4, 3, 2, 8))
    assert.equal("#....... .......#", h.rows(fed "1A 40 10 04 03 18 02 80 01":screen(), 4, 3, 8, 2))
    assert.equal("3 0 2 8", h.ink(fed "1A A0 10 04 00 18 02 FF FF"))
    assert.equal("0 0 16 1", h.ink(fed "10 00 00 18 02 FF FF"))
  end)

  it("combines dots by its pen", function()
    for pen, result in pairs { ["80"] = "3C", ["81"] = "30", ["82"] = "FC", ["83"] = "CC" } do
      assert.equal(result, h.hex(fed("11 00 00 00 03 1A " .. pen .. " 10 00 00 18 01 3C"):screen():bytes():sub(1, 1)))
    end
  end)

  it("has the area commands, and masks area_write's unused bits", function()
    assert.equal("### #.# ###", h.rows(fed "14 01 01 03 03":screen(), 1, 1, 3, 3))
    assert.equal("... .#. ...", h.rows(fed(FULL .. "15 01 01 03 03"):screen(), 1, 1, 3, 3))
    assert.equal("#..#.", h.rows(fed "11 00 00 04 00 12 01 00 03 00 13 03 00 04 00":screen(), 0, 0, 5, 1))
    assert.equal("2 3 2 10", h.ink(fed "1A 80 1F 02 03 03 0C FF*4"))
    assert.equal("0 0 0 0", h.ink(fed "11 05 00 04 00 11 7E 00 7F 00 16 17"))
  end)

  it("clips an area that passes the edge", function()
    assert.equal("0 0 0 0", h.ink(fed(FULL .. "12 00 00 7E 20")))
    for _, command in ipairs { "11", "13", "14" } do
      assert.equal("120 30 6 2", h.ink(fed(command .. " 78 1E FF FF")))
    end
    assert.equal("### #.. #..", h.rows(fed "14 7B 1D 7E 20":screen(), 123, 29, 3, 3))
    assert.equal("124 24 2 8", h.ink(fed "1A 80 1F 7C 18 7F 1F FF*4"))
  end)

  it("shows an underscore cursor, and a self-test until the next byte", function()
    assert.equal("0 7 5 1", h.ink(fed "1A 10"))
    assert.equal("0 0 0 0", h.ink(fed "1A 18":wait(0.6)))
    assert.same({ "0 0 126 32", "0 0 0 0" }, { h.ink(fed "0F"), h.ink(fed "0F 0B") })
  end)

  it("sums the bytes for its checksum", function()
    local module = fed ""
    assert.equal("5E", h.hex(h.feed(module, "1B 43")))
    assert.equal("0D", h.hex(h.feed(module, "19 31 32 33 1B 43")))
  end)

  it("draws an icon macro at the caller's cursor", function()
    local module = fed "1B 01 0C 1A 40 18 08 1C 5C 48 3E 1D 1D 14 36 10 20 04 01"
    assert.equal("...###.. .#.###..", h.rows(module:screen(), 32, 4, 8, 2))
  end)

  it("runs macro 0 at power-up only, shares 480 bytes, and obeys its lock", function()
    local module = fed '1B 00 01 "A" 19'
    assert.same({ "0 0 0 0", "0 0 5 7" }, { h.ink(module), h.ink(module:power_cycle()) })
    h.feed(module, "1B 01 FF 0B*255 1B 02 E1 0B*225 1B 4C 1B 4D")
    assert.equal(2, #module:diagnostics())
    assert.equal("0 0 5 7", h.ink(module:power_cycle()))
    h.feed(module, "1B 55 1B 4D")
    assert.equal("0 0 0 0", h.ink(module:power_cycle()))
  end)

  it("survives a macro that runs itself", function() h.holds("nest too deeply", fed "1B 01 02 01 01 01":diagnostics()[1]) end)

  it("reads its port, and sends changes and keys once that is stored", function()
    local module = fed "1B 44 80 1B 4F 80 1B 49 82"
    assert.equal("80", h.hex(h.feed(module, "1B 52")))
    assert.equal("00", h.hex(h.feed(module:drive_port(0), "1B 52")))
    assert.equal("80", h.hex(module:power_cycle():drive_port(0x80):feed()))
    h.feed(module, "1B 4B")
    assert.equal("03", h.hex(module:press_key(3):feed()))
  end)
end)
