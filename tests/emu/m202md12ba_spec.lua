local h = require "support.helper"

local function fed(source)
  return h.fed("m202md12ba", source)
end
local function text(module)
  return (table.concat(module:lines(), "|"):gsub(" +%f[|\0]", ""))
end

describe("the M202MD12BA", function()
  it("wipes the screen at the character after the last cell", function()
    assert.equal(("x"):rep(20) .. "|" .. ("x"):rep(20), text(fed "78*40"))
    assert.equal("y|", text(fed '78*40 "y"'))
    assert.equal("y" .. ("x"):rep(19) .. "|" .. ("x"):rep(20), text(fed '78*40 10 00 "y"'))
  end)

  it("erases with backspace and wraps with tab", function()
    assert.equal("a|", text(fed '"ab" 08'))
    assert.equal("|" .. (" "):rep(19) .. "z", text(fed '08 "z"'))
    assert.equal("zb|", text(fed '"ab" 10 27 09 "z"'))
  end)

  it("cancels a command at its bad byte", function()
    local module = fed '04 41 10 28 0A 28 "A" 1B 5B 64 "B"'
    assert.same({ "AB|", 100, 4 }, { text(module), module:glass(), #module:diagnostics() })
  end)

  it("formats the calendar, and moves to the other row", function()
    assert.equal("1996  2/ 2 10:00 30|x", text(fed '0C 00 19 96 02 02 10 00 30 "x"'))
    assert.equal("2026 12/31 00: 5  9|", text(fed "0C 00 20 26 12 31 00 05 09"))
    assert.equal("|", text(fed "0C 00 19 96 02 30 10 00 30"))
  end)

  it("blinks cells until told not to", function()
    local module = fed '"abc" 0A 01 81'
    assert.same({ "abc|", "a c|" }, { text(module), text(module:wait(0.6)) })
    h.feed(module, "0A 01 01")
    assert.equal("abc|", text(module:wait(0.6)))
  end)

  it("puts the cursor in place of a character", function()
    assert.equal(fed '"_b"':screen(), fed '"ab" 10 00 17 FF':screen())
    assert.equal(fed '"ab"':screen(), fed '"ab" 10 00 17 88':wait(0.31):screen())
  end)

  it("scrolls a message with pauses, keeps writing to the other row, and ignores the rest", function()
    local module = fed '04 20 0B 00 01 "AB" 01 0A 03 02 04 00 10 00 "x"'
    assert.same({ (" "):rep(18) .. "AB|x", 100 }, { text(module:wait(0.2)), (module:glass()) })
    assert.equal((" "):rep(18) .. "AB|x", text(module:wait(1.05)))
    assert.equal("|x", text(module:wait(0.1)))
    h.feed(module, '78*19 "y"')
    assert.equal("|y", text(module))
    h.feed(module, "0D")
    assert.equal("|", text(module:wait(2)))
  end)

  it("lights marks", function()
    assert.equal("115 18 3 2", h.ink(fed "18 27 18 14 19 14"))
    assert.equal("0 0 0 0", h.ink(fed "18 27 1A"))
    assert.equal("0 0 0 0", h.ink(fed "1E 14":wait(0.6)))
  end)

  it("stays all on until reset, and gives its name", function()
    local module = fed '0F 0D "a"'
    assert.equal(("█"):rep(20), module:lines()[2])
    assert.equal("\2M202MD12BA\3", h.feed(module, "1F 1B 5B 63"))
    assert.equal("|", text(module))
  end)
end)
