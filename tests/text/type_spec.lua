local vfd = require "vfd"
local h = require "support.helper"

local MISC = "/usr/share/fonts/X11/misc/"

local function laid(s, options)
  return (select(3, vfd.measure(s, options)))
end

local function drawn(s, options)
  return vfd.canvas(256, 64):text(0, 0, s, options)
end

--- The lit part alone, as rows of # and dots.
local function shape(s, options)
  local c = drawn(s, options)
  return h.rows(c:copy(c:bounds()))
end

local function shown(s)
  local d = h.open("m202md12ba")
  return (d:text(s):lines()[1]:gsub(" +$", ""))
end

describe("text for a module", function()
  it("is spelt in Latin letters where the module lacks Cyrillic or Greek", function()
    assert.equal("Privet, mir", shown("Привет, мир"))
    assert.equal("BORSHCH Shchi", shown("БОРЩ Щи"))
    assert.equal("Kalimera, efcharisto", shown("Καλημέρα, ευχαριστώ"))
    assert.equal("ouzo me 5 Ω", shown("ούζο με 5 Ω"))
    assert.equal("αβγ", shown("αβγ"))
  end)

  it("loses a terminal's escapes whole", function()
    assert.equal("Fresh bread", shown("Fresh \27[1;38;5;32mbread\27(B\27[m\27[K"))
    assert.equal("a link", shown("a \27]8;;https://example.org\27\\link\27]8;;\a"))
    assert.equal(drawn("Fresh bread"), drawn("Fresh \27[32mbread\27[0m"))
  end)

  it("has a shape for each character of each code page", function()
    local function cell(bytes)
      local emulator <close> = vfd.emulator("gu140x16g")
      emulator:feed(bytes)
      return emulator:screen():bytes()
    end
    local box = cell("\27t\16\x81") -- which Windows-1252 leaves empty
    local blank = cell("")
    for _, page in ipairs { 0, 2, 3, 4, 5, 16, 17, 18, 19 } do
      for code = page == 16 and 0xA1 or 0x80, 0xFE do
        local dots = cell("\27t" .. string.char(page, code))
        assert(dots ~= box and dots ~= blank, ("page %d lacks %02Xh"):format(page, code))
      end
    end
  end)
end)

describe("the built-in font", function()
  it("tells each accented capital from its small letter", function()
    local pairs = "ÀàÁáÂâÃãÄäÅåÇçÉéÑñÒòÓóÔôÕõÖöÚúÜüĆćČčŐőŚśŞşŠšŹźŻżŽžЙйЎўЁё"
    for capital, small in pairs:gmatch(("(%s)"):format(utf8.charpattern):rep(2)) do
      assert(drawn(capital) ~= drawn(small), capital)
      assert.equal(6, (vfd.measure(capital)))
    end
  end)

  it("reports its stand-ins, and refuses them under strict", function()
    assert.same({ ["™"] = "TM", ["\u{10FFFD}"] = "?" }, laid("a™ \u{10FFFD}").standins)
    assert.same({}, laid("plain", { strict = true }).standins)
    h.raises("text", 'has no character "™"', drawn, "a™", { strict = true })
  end)

  it("reports what is clipped, and how many rows a box holds", function()
    assert.is_false(laid("Hi", { width = 11, height = 7 }).clipped)
    assert.is_true(laid("Hi", { width = 10 }).clipped)
    assert.is_true(laid("Hi", { height = 6 }).clipped)
    assert.is_false(laid("", { font = "sign", height = 16, valign = "bottom" }).clipped)
    assert.equal(3, laid("Hi", { height = 31 }).rows)
  end)
end)

describe("wrapping", function()
  local function lines(s, width, wrap) return laid(s, { font = "cells", width = width, wrap = wrap }).lines end

  it("can prefer even lines", function()
    assert.same({ "Fresh bread every", "day" }, lines("Fresh bread every day", 20, true))
    assert.same({ "Fresh bread", "every day" }, lines("Fresh bread every day", 20, "even"))
    h.raises("argument", "even", lines, "a", 20, "odd")
  end)

  it("then keeps a number with its word, while there is room", function()
    assert.same({ "Potatoes", "25 kilos" }, lines("Potatoes 25 kilos", 12, "even"))
    assert.same({ "Go to", "platform 9" }, lines("Go to platform 9", 14, "even"))
    assert.same({ "Soup is", "€ 4,50 today" }, lines("Soup is € 4,50 today", 12, "even"))
    assert.same({ "platform", "12" }, lines("platform 12", 9, "even"))
  end)

  it("never breaks at a no-break space", function()
    assert.same({ "a", "b\u{A0}c" }, laid("a b\u{A0}c", { width = 24, wrap = true }).lines)
  end)

  it("keeps Korean words whole", function() assert.same({ "a", "한글" }, lines("a 한글", 3, true)) end)

  if not vfd.features.unibreak then return end

  it("follows Unicode's rules", function()
    assert.same({ "Oh", "oui !" }, lines("Oh oui !", 7, true))
    assert.same({ "coffee/", "tea" }, lines("coffee/tea", 8, true))
  end)
end)

describe("the font named sign", function()
  it("never loses a dot when it is fitted", function()
    for _, box in ipairs { { 256, 64 }, { 126, 32 }, { 140, 16 }, { 60, 11 } } do
      for _, text in ipairs { "jiffy", "ÄÖÉ gypsy", "17:34", "Spaghetti 8,90" } do
        local options = { font = "sign", width = box[1], height = box[2], fit = true, wrap = "even", valign = "middle" }
        if laid(text, options).fits then
          local whole = vfd.canvas(300, 100):text(20, 20, text, options)
          assert.equal(h.count_lit(whole), h.count_lit(whole:copy(20, 20, box[1], box[2])), text)
          assert.is_false(laid(text, options).clipped)
        else
          assert.equal(60, box[1])
        end
      end
    end
  end)

  if not vfd.features.freetype then
    return it("is the built-in font without FreeType", function()
      assert.equal(drawn("Hi", { size = 16 }), drawn("Hi", { font = "sign", size = 16 }))
    end)
  end

  it("is proportional, with descenders and digits of one width, at every size", function()
    for size = 6, 64 do
      local options = { font = "sign", size = size }
      local function bottom(s)
        local _, y, _, height = drawn(s, options):bounds()
        return y + height
      end
      assert.equal(size, select(2, vfd.measure("Hdg", options)))
      assert(bottom("p") > bottom("H"), size)
      assert(vfd.measure("iiii", options) < vfd.measure("mmmm", options) or size == 6, size)
      for digit = 1, 9 do
        assert.equal(vfd.measure("000", options), (vfd.measure("0" .. digit .. "0", options)), size)
      end
    end
  end)
end)

if not (vfd.features.shaping and vfd.features.fontconfig) then return end

describe("text in any language", function()
  local sign = { font = "sign", size = 32 }

  it("runs from right to left, with numbers and brackets the right way round", function()
    local LTR = "\u{202D}"
    for _, options in ipairs { {}, sign } do
      assert.equal(shape(LTR .. "(12) בא", options), shape("אב (12)", options))
    end
    assert.same({ "rtl", "ltr" }, { laid("12 שלום OK").direction, laid("OK שלום").direction })
    assert.same({ "אב", "גד" }, laid("אב גד", { width = 20, wrap = true }).lines)
  end)

  it("joins Arabic", function()
    for _, options in ipairs { {}, sign } do
      assert.equal(shape("\u{FE91}\u{FEDC}\u{FEE2}", options), shape("بكم", options))
    end
    assert.not_equal(shape("بكم", sign), shape("ب\u{200C}كم", sign))
  end)

  it("puts marks on their letters, in the right order", function()
    assert.equal(vfd.measure("นน", sign), (vfd.measure("นี้น", sign)))
    assert.same({}, laid("ยินดี हिन्दी", sign).standins)
    -- The vowel is typed after its consonant and drawn before it, so these begin alike.
    assert.equal(drawn("हि", sign):copy(0, 16, 6, 16), drawn("कि", sign):copy(0, 16, 6, 16))
    assert.not_equal(drawn("ह", sign):copy(0, 16, 6, 16), drawn("क", sign):copy(0, 16, 6, 16))
  end)

  it("draws a word in one face", function() assert.equal(shape("Phở", { font = "Unifont" }), shape("Phở")) end)

  it("draws emoji", function()
    assert.same({ 16, 16 }, { table.unpack({ vfd.measure("🍕", { strict = true }) }, 1, 2) })
    assert.equal(shape("👍", sign), shape("👍🏽\u{FE0F}", sign))
    assert.same({}, laid("🍕", sign).standins)
  end)

  it("takes the plain form of a letter that a module lacks", function() assert.equal("Hot IV", shown("𝐇𝐨𝐭 Ⅳ")) end)

  it("reads fonts in legacy encodings", function()
    assert.equal(shape("Łžő", { font = MISC .. "6x13.pcf.gz" }), shape("Łžő", { font = MISC .. "6x13-ISO8859-2.pcf.gz" }))
    assert.equal(shape("Жя", { font = MISC .. "6x13.pcf.gz" }), shape("Жя", { font = MISC .. "6x13-KOI8-R.pcf.gz" }))
    assert.is_true(select(4, drawn("一", { font = MISC .. "k14.pcf.gz" }):bounds()) <= 2)
    assert.equal(14, (vfd.measure("一", { font = MISC .. "k14.pcf.gz" })))
  end)

  it("finds fonts by the names that people type", function()
    for _, name in ipairs { "DejaVu Sans Bold", "dejavu sans bold", "DejaVuSans-Bold" } do
      assert.equal(drawn("Hi", { font = "DejaVu Sans:bold" }), drawn("Hi", { font = name }))
    end
    h.raises("not_found", 'the nearest is "DejaVu Sans Bold"', vfd.font, "Dejavoo Sans Bold")
  end)
end)
