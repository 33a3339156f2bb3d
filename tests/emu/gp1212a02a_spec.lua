local h = require "support.helper"

local function fed(source)
  return h.fed("gp1212a02a", source)
end

describe("the GP1212A02A", function()
  it("puts bit 7 on top, and runs down a column into the next", function()
    local screen = fed "1B 4A 30 07 00 30 02 00 01 80":screen()
    assert.same({ true, true, 2 }, { screen:get(0, 63), screen:get(1, 0), h.count_lit(screen) })
  end)

  it("steps along a row in the X direction, and overwrites the last address with the rest", function()
    assert.equal("0 8 3 1", h.ink(fed "1B 4A 30 01 00 31 03 00 80 80 80"))
    local module = fed "1B 4A 30 F8 07 31 03 00 80 40 20"
    assert.equal("255 2 1 1", h.ink(module))
    assert.equal(1, #module:diagnostics())
  end)

  it("fills a BMP box column by column, from the host or from Data memory", function()
    local box = "1B 5C 42 31 11 00 02 02 1B 5C 48 31 "
    assert.equal("3 16 1 1", h.ink(fed(box .. "1B 5C 5D 04 00 00 00 00 80")))
    assert.equal("3 23 1 1", h.ink(fed(box .. "1B 5C 5D 05 00 00 00 00 80 01")))
    local module = fed(box .. "1B 4A 31 1E 02 30 01 00 FF")
    assert.equal("0 0 0 0", h.ink(module))
    h.feed(module, "1B 4A 43 44 1B 5C 44 15 02") -- a clear keeps Data memory
    assert.equal("3 16 1 8", h.ink(module))
    h.feed(module, "1B 5C 32 4A")
    assert.equal("0 0 0 0", h.ink(module))
  end)

  it("reverses and blinks a BMP box until it is deselected", function()
    local module = fed "1B 5C 42 31 00 00 04 01 1B 5C 48 31 1B 5C 4D 31"
    assert.equal("0 0 4 8", h.ink(module))
    h.feed(module, "1B 5C 5D 01 00 FF 1B 6A 42 30 1B 5C 4D 32")
    assert.same({ "0 0 1 8", "0 0 0 0", "0 0 1 8" }, { h.ink(module), h.ink(module:wait(0.3)), h.ink(module:wait(0.25)) })
    h.feed(module:wait(0.25), "1B 5C 48 30")
    assert.same({ 100, false }, { module:glass() })
  end)

  it("has exact cells in each font, and enlarges them", function()
    for code, size in pairs { ["30"] = "6 8", ["31"] = "8 16", ["32"] = "12 24", ["33"] = "16 32" } do
      assert.equal("0 0 " .. size, h.ink(fed("1B 4A 46 " .. code .. ' 1B 4A 6D 31 30 " "')))
    end
    assert.equal("0 0 24 24", h.ink(fed "1B 4A 46 32 1B 4A 6D 31 30 81 40"))
    assert.equal("0 0 12 8", h.ink(fed '1B 4A 6D 31 31 " "'))
    assert.equal("0 0 24 16", h.ink(fed '1B 4A 6D 31 32 "  "'))
  end)

  it("overwrites the character at the right end", function()
    assert.equal(fed '1B 4A 57 30 D0 07 "B"':screen(), fed '1B 4A 57 30 D0 07 "AAB"':screen())
  end)

  it("writes text to Data memory unseen", function()
    local module = fed '1B 4A 57 31 00 40 "A"'
    assert.equal("0 0 0 0", h.ink(module))
    h.feed(module, "1B 5C 42 31 00 00 06 01 1B 5C 48 31 1B 5C 44 00 40")
    assert.equal(fed '"A"':screen(), module:screen())
  end)

  describe("in a text box", function()
    local box = "1B 5B 54 31 00 00 30 30 04 02 1B 5B 48 31 "
    local function same(a, b) assert.equal(tostring(fed(b):screen()), tostring(fed(box .. a):screen())) end

    it("moves the cursor", function()
      same('"AB" 08 "C"', '"AC"')
      same('08 "AB" 0D "C"', '"CB"')
      same('"A" 0A "B"', '"A" 1B 4A 57 30 31 00 "B"')
      same('1B 5B "9;99H" "Z" 1B 5B 48 27 "A"', '"A" 1B 4A 57 30 91 00 "Z"')
    end)

    it("scrolls at the bottom, and clears", function()
      same('"A" 0D 0A "B" 0A', '"B"')
      same('"ABC" 1B 5B "1;2H" 1B 5B 30 4B', '"A"')
      same('"AB" 1B 5B 32 4A "C"', '"  C"')
    end)

    it("shifts by four dots, widens and blinks", function()
      assert.equal("0 12 6 8", h.ink(fed '1B 5B 54 31 01 00 31 30 04 01 1B 5B 48 31 1B 5B 4D 31 30 " "'))
      assert.equal("0 0 12 8", h.ink(fed(box .. '1B 5B 4D 31 31 " "')))
      local module = fed(box .. '"A" 1B 5B 4D 32 30 "B"')
      assert.equal(fed '"AB"':screen(), module:screen())
      assert.equal(fed '"A"':screen(), module:wait(0.6):screen())
    end)

    it("needs one to be selected", function() h.holds("no defined text box", fed "0A":diagnostics()[1]) end)
  end)

  it("scrolls a picture a dot every 20 ms, for its count, over anything written", function()
    local module = fed "1B 4A 31 00 00 30 01 00 FF 1B 5D 53 00 00 0A 01 1B 5D 44 00 00 01 00 1B 5D 3E 31 02 30 00"
    assert.same({ "9 0 1 8", "5 0 1 8" }, { h.ink(module:wait(0.02)), h.ink(module:wait(0.08)) })
    h.feed(module, "1B 4A 30 00 00 30 01 00 FF")
    assert.equal("5 0 1 8", h.ink(module))
    assert.equal("5 0 1 8", h.ink(module:wait(0.22)))
    assert.same({ 100, false }, { module:wait(1):glass() })
  end)

  it("scrolls text, and stops", function()
    local module = fed '1B 5D 53 00 00 06 01 1B 5D 42 30 01 1B 5D 43 01 01 "A" 1B 5D 3E 30 00 32 00':wait(0.36)
    h.feed(module, "1B 5D 3D 58")
    assert.equal(fed '"A"':screen(), module:wait(5):screen())
  end)

  it("runs a clock, once it is set, and moves it to fit", function()
    assert.equal("0 0 0 0", h.ink(fed "1B 6B 55 00 00 00 30"))
    local module = fed "1B 6B 53 06 17 3B 1B 6B 55 11 00 00 30"
    assert.equal(fed '"Sat. PM 11:59"':screen(), module:screen())
    assert.equal(fed '"Sun. AM 00:00"':screen(), module:wait(60):screen())
    h.feed(module, "1B 6B 55 00 F8 07 30")
    assert.equal(fed '1B 4A 57 30 10 07 "00:00"':screen(), module:screen())
    h.feed(module, "1B 6B 3D 58")
    assert.equal("0 0 0 0", h.ink(module))
  end)

  it("keeps flash through a power cut, and can only clear its bits", function()
    local module = fed "1B 6A 53 34 03 00 00 F0 0F":power_cycle()
    h.feed(module, "1B 5C 42 31 00 00 03 01 1B 5C 48 31 1B 5C 46 34 01 00 01")
    assert.equal("F0 0F FF", h.hex(module:screen():copy(0, 0, 3, 8):bytes()))
    h.feed(module, "1B 6A 53 34 02 00 00 3C 1B 6A 55 00 00 01 01 34 01 00 01 1B 5C 44 00 00")
    assert.equal("30", h.hex(module:screen():copy(0, 0, 1, 8):bytes()))
    h.holds("not erased", module:diagnostics()[1])
    h.feed(module, "1B 6A 41 34 1B 5C 46 34 00 00 01")
    assert.equal("0 0 3 8", h.ink(module))
  end)

  it("holds 16 glyphs of a size, and stores them", function()
    local module = fed '1B 6A 47 30 41 FF*6 "A" 1B 6A 45 30'
    assert.equal("0 0 6 8", h.ink(module))
    h.feed(module, '1B 4A 52 53 "A" 1B 6A 45 31 "A"')
    assert.equal(fed '"A" 1B 4A 6D 31 30 " "':screen(), module:screen())
    for code = 0x50, 0x5F do
      h.feed(module, ("1B 6A 47 30 %02X 00*6"):format(code))
    end
    h.feed(module, '1B 4A 43 44 1B 4A 57 30 00 00 "AP" 1B 6A 45 32 1B 6A 45 31 "P"')
    assert.equal(fed '"A P"':screen(), module:screen())
  end)

  it("runs a macro once, deaf to all but stop, and then sends its ID", function()
    local module = fed '1B 6A 6D 30 06 00 "A" 1B 6A 77 0A "B" 1B 6A 64 31 "X"'
    assert.equal(fed '"A"':screen(), module:wait(0.99):screen())
    assert.equal("02 30 30 2E 31 30 03", h.hex(module:wait(0.01):feed()))
    assert.equal(fed '"AB"':screen(), module:screen())
    h.holds("ignored while the macro runs", module:diagnostics()[1])
  end)

  it("shows its version at power-up, and then repeats a boot macro", function()
    local module = fed '1B 6A 6D 31 05 00 "A" 1B 6A 77 0A':power_cycle()
    assert.equal(fed '1B 4A 46 31 "00.10"':screen(), module:screen())
    assert.equal(fed '"AAA"':screen(), module:wait(2.6):screen())
    h.feed(module, '1B 6A 64 32 "B" 1B 6A 64 30')
    assert.equal(fed '"AAAB"':screen(), module:wait(5):screen())
    assert.equal("0 0 0 0", h.ink(module:power_cycle():wait(1)))
  end)

  it("goes dark but keeps its picture, and minds the 10 s between power changes", function()
    local module = fed '"A" 1B 4A 42 30'
    assert.same({ "0 0 0 0", 0 }, { h.ink(module), (module:glass()) })
    h.feed(module, "1B 4A 42 31 1B 4A 44 31")
    assert.same({ "0 0 5 7", 32 }, { h.ink(module), (module:glass()) })
    h.holds("within 10 seconds", module:diagnostics()[1])
  end)
end)
