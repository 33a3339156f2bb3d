local h = require "support.helper"

local function fed(source)
  return h.fed("gu140x16g", source)
end
local function same(a, b)
  assert.equal(tostring(fed(b):screen()), tostring(fed(a):screen()))
end
local DOT, REVERSE = "1F 28 66 11 01 00 01 00 01 80 ", "1F 72 01 "

describe("the GU140X16G", function()
  it("spaces characters by its width mode, with the blank row between the lines", function()
    assert.same({ "1 0 12 7", "0 0 11 7", "1 9 5 7" }, { h.ink(fed '"HH"'), h.ink(fed '1F 28 67 03 00 "HH"'), h.ink(fed '0A "H"') })
    assert.equal("0 0 3 8", h.ink(fed(REVERSE .. '1F 28 67 03 02 " "')))
    assert.equal("0 0 28 16", h.ink(fed(REVERSE .. '1F 28 67 40 04 02 " "')))
    assert.equal("0 0 24 16", h.ink(fed(REVERSE .. '1F 28 67 01 02 1F 28 67 02 01 " " A1 A1')))
  end)

  it("gives each character its proportional width", function()
    local narrow = { "!i|", " ',.:;", '"()1I[]l`', "<>jk{}" }
    for code = 0x20, 0x7E do
      local width = 5
      for dots, characters in ipairs(narrow) do
        if characters:find(string.char(code), 1, true) then width = dots end
      end
      local cell = fed(REVERSE .. ("1F 28 67 03 02 %02X"):format(code))
      assert.equal(("0 0 %d 8"):format(width + 1), h.ink(cell), string.char(code))
    end
    local d = h.open("gu140x16g")
    local _, y, _, height = d:char_width("proportional1"):text("Piña Colada £10/€12/¥1300"):screen():bounds()
    assert.is_true(y + height <= 8)
  end)

  it("wraps to the top in overwrite mode", function()
    same('78*40 "y"', '78*40 0B "y"')
    same('"a" 0A 0A "b"', '"b"')
    same('0A 08 "z"', '1F 24 85 00 00 00 "z"')
    same('08 09 "a" 0D "b"', '"ba"')
  end)

  it("scrolls up in vertical mode", function()
    assert.equal(
      fed "0A 79*20":screen():scroll(0, -8):blit(fed '0A "z"':screen(), 0, 0, { pen = "or" }),
      fed '1F 02 78*20 79*20 "z"':screen()
    )
    assert.equal("0 0 0 0", h.ink(fed '1F 02 "a" 0A 0A'))
  end)

  it("scrolls left in horizontal mode, taking time if it has a speed", function()
    same('1F 03 "a" 78*19 0A "z"', '78*19 "z"')
    local module = fed "1F 03 1F 73 02 78*21"
    assert.are_not.equal(fed "78*20":screen(), module:wait(0.03):screen())
    assert.equal(fed "78*20":screen(), module:wait(0.1):screen())
  end)

  it("draws images column by column at the cursor, which stays, and mixes them", function()
    assert.equal("6 8 1 1", h.ink(fed "1F 24 05 00 00 00 1F 28 66 11 02 00 02 00 01 00 00 00 80"))
    for mix, result in pairs { ["00"] = "3C", ["01"] = "FC", ["02"] = "30", ["03"] = "CC" } do
      local module = fed("1F 28 66 11 01 00 01 00 01 F0 1F 77 " .. mix .. " 1F 28 66 11 01 00 01 00 01 3C")
      assert.equal(result, h.hex(module:screen():bytes():sub(1, 1)))
    end
  end)

  it("takes an invalid image's data as text, and ignores a cursor out of range", function()
    same('1F 28 66 11 01 00 03 00 01 "abc" 1F 24 00 02 00 00 "d"', '"abcd"')
  end)

  it("keeps to the shown or the hidden part, unless in all-screen mode", function()
    local line, turn = "1F 24 8B 00 00 00 1F 28 66 11 02 00 01 00 01 80 80 ", "1F 28 61 10 18 01 01 00 00"
    assert.same({ "0 0 0 0", "0 0 1 1" }, { h.ink(fed(line .. turn)), h.ink(fed("1F 28 77 10 01 " .. line .. turn)) })
    assert.equal("0 0 1 1", h.ink(fed("1F 24 8C 00 00 00 " .. DOT .. "1F 24 00 00 00 00 0C " .. turn)))
  end)

  it("turns its ring of memory over time, and holds input meanwhile", function()
    local module = fed("1F 24 0A 00 00 00 " .. DOT .. "1F 28 61 10 02 00 05 00 02")
    assert.equal("8 0 1 1", h.ink(module:wait(0.06)))
    h.feed(module, "0B")
    assert.same({ "5 0 1 1", 0.14 }, { h.ink(module), (module:timing()) })
    assert.equal("0 0 1 1", h.ink(fed(DOT .. "1F 28 61 10 02 00 00 02 00")))
  end)

  it("confines text and clearing to a window", function()
    local window = "1F 28 77 02 01 01 07 00 01 00 0E 00 01 00 "
    same(window .. '11 "abc"', '0A " cb"')
    same('0A "wxyz" ' .. window .. "1F 28 77 01 01 0C", '0A "w  z"')
    same(window .. '11 1F 28 77 02 01 00 "a" 12 "b"', '"ab"')
  end)

  it("uses defined characters only when they are enabled", function()
    local glyphs = "1B 26 01 41 42 05 FF*5 07 FF*7 "
    same(glyphs .. '"A"', '"A"')
    assert.same({ "1 0 5 7", "0 0 7 8" }, { h.ink(fed(glyphs .. '1B 25 01 "A"')), h.ink(fed(glyphs .. '1B 25 01 "B"')) })
    same(glyphs .. '1B 25 01 1B 3F 01 41 "A"', '"A"')
  end)

  it("blinks, saves the screen until the next byte, and shows a cursor", function()
    local module = fed(DOT .. "1F 28 61 11 02 01 02 00")
    assert.same({ "0 0 1 1", "0 0 140 16", "0 0 1 1" }, { h.ink(module), h.ink(module:wait(0.015)), h.ink(module:wait(0.028)) })
    assert.equal("0 0 1 1", h.ink(fed(DOT .. "1F 28 61 11 01 01 01 02"):wait(0.075)))
    assert.same({ "0 0 140 16", "0 0 0 0" }, { h.ink(fed "1F 28 61 40 03"), h.ink(fed "1F 28 61 40 03 0B") })
    assert.equal("0 0 140 16", h.ink(fed "1F 28 61 40 04":wait(2.1)))
    assert.equal("0 0 1 8", h.ink(fed "1F 43 01"))
  end)

  it("writes flash in re-write mode, and shows an error for a wrong sum", function()
    local write = '1C 7C 4D D0 "MODEIN" 42 BD 01 80 00*32767 53 AC 00 00 00 '
    assert.equal("0 0 1 1", h.ink(fed(write .. "80 00 45 BA 1F 28 66 10 01 00 80 00 02 00 04 00 02 00 01")))
    same(write .. "81 00", '"SUM ERROR"')
  end)
end)
