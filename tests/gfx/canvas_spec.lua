local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

describe("a canvas", function()
  it("draws dots, lines, rectangles, circles and polygons", function()
    local c = vfd.canvas(5, 5)
    assert.same({ true, false, false }, { c:set(1, 2):get(1, 2), c:set(1, 2, false):get(1, 2), c:get(-1, 99) })
    assert.equal("#.... .##.. ...## ..... .....", h.rows(c:clear():line(0, 0, 4, 2)))
    assert.equal("####. #..#. ####. ..... .....", h.rows(c:clear():rect(0, 0, 4, 3)))
    assert.equal(".###. #...# #...# #...# .###.", h.rows(c:clear():circle(2, 2, 2)))
    assert.equal(".###. ##### ##### ##### .###.", h.rows(c:clear():circle(2, 2, 2.2, { fill = true })))
    assert.equal("##### ####. ###.. ##... #....", h.rows(c:clear():polygon({ { 0, 0 }, { 4, 0 }, { 0, 4 } }, { fill = true })))
    assert.equal("##### ...#. ..#.. .#... #....", h.rows(c:clear():polygon({ 0, 0, 4, 0, 0, 4 }, { open = true })))
  end)

  it("clips, so that a small canvas shows just its part of a large one", function()
    math.randomseed(9)
    local r = math.random
    for _ = 1, 400 do
      local small, large, n = vfd.canvas(21, 13), vfd.canvas(221, 213), {}
      for i = 1, 6 do
        n[i] = r(-30, 50)
      end
      local options, source = { fill = r(2) == 1, pen = h.pick { "set", "xor" } }, vfd.canvas(20, 11, h.noise(40))
      local draw = h.pick {
        function(c, o) c:line(n[1] + o, n[2] + o, n[3] + o, n[4] + o) end,
        function(c, o) c:rect(n[1] + o, n[2] + o, n[3], n[4], options) end,
        function(c, o) c:circle(n[1] + o, n[2] + o, n[3], options) end,
        function(c, o) c:polygon({ n[1] + o, n[2] + o, n[3] + o, n[4] + o, n[5] + o, n[6] + o }, options) end,
        function(c, o) c:blit(source, n[1] + o, n[2] + o, { scale = n[3] % 2 + 1 }) end,
        function(c, o) c:text(n[1] + o, n[2] + o, "Clip\nping", { size = 16 }) end,
      }
      draw(small, 0)
      draw(large, 100)
      assert.equal(large:copy(100, 100, 21, 13), small)
    end
  end)

  it("takes huge shapes in its stride", function()
    local c = vfd.canvas(4, 2)
    assert.equal("#### ####", h.rows(c:circle(0, 0, 1e18, { fill = true })))
    assert.equal("#### ....", h.rows(c:line(-math.huge, 1, math.huge, 1, { pen = "clear" })))
    assert.equal("#### ####", h.rows(c:polygon({ -1e9, -1e9, 1e9, -1e9, 0, 1e9 }, { fill = true })))
    h.raises("argument", "x must be a number", c.set, c, 0 / 0, 0)
  end)

  it("touches each dot of a shape once, so that XOR draws what set does", function()
    for radius = 0, 20 do
      assert.equal(
        vfd.canvas(50, 50):circle(25, 25, radius):rect(0, 0, radius % 4, 2),
        vfd.canvas(50, 50):circle(25, 25, radius, { pen = "xor" }):rect(0, 0, radius % 4, 2, { pen = "xor" })
      )
    end
  end)

  it("blits with each pen, scrolls, inverts and clips", function()
    local source = vfd.canvas(4, 1):fill(1, 0, 2, 1)
    for pen, result in pairs { overwrite = ".##.", ["or"] = "###.", ["and"] = ".#..", xor = "#.#.", clear = "#..." } do
      assert.equal(result, h.rows(vfd.canvas(4, 1):fill(0, 0, 2, 1):blit(source, 0, 0, { pen = pen })))
    end
    assert.equal("..##", h.rows(source:blit(source, 1, 0)))
    assert.equal("#.##", h.rows(source:clip(0, 0, 1, 1):invert():clip()))
    math.randomseed(10)
    for _ = 1, 100 do
      local c, dx, dy = vfd.canvas(20, 24, h.noise(60)), math.random(-12, 12), math.random(-12, 12)
      local expected = c:copy():blit(vfd.canvas(11, 15):blit(c:copy(3, 5, 11, 15), dx, dy), 3, 5)
      assert.equal(expected, c:clip(3, 5, 11, 15):scroll(dx, dy))
    end
  end)

  it("draws bars and sparklines", function()
    assert.equal("######## #......# #.##...# #......# ########", h.rows(vfd.canvas(8, 5):bar(0, 0, 8, 5, 0.5)))
    assert.equal(". . . #", h.rows(vfd.canvas(1, 4):bar(0, 0, 1, 4, 0.25, { vertical = true })))
    assert.equal("..#.. .#.#. #...#", h.rows(vfd.canvas(5, 3):sparkline(0, 0, 5, 3, { 1, 9, 1 })))
    assert.equal("... ### ###", h.rows(vfd.canvas(3, 3):sparkline(0, 0, 3, 3, { 5, 5 }, { min = 0, max = 10, fill = true })))
  end)

  it("draws a QR code that a scanner reads", function()
    local c, path = vfd.canvas(120, 120), process.path("qr.pbm")
    if not vfd.features.qrencode then return h.raises("unsupported", "libqrencode-dev", c.qr, c, 0, 0, "x") end
    c:qr(0, 0, "https://example.org/menu", { scale = 3, border = 4, level = "M" }):save(path)
    assert.equal("https://example.org/menu\n", (process.ok("zbarimg -q --raw --nodbus " .. path)))
    h.raises("limit", "too many for a QR code", c.qr, c, 0, 0, ("x"):rep(4000))
  end)

  it("refuses bad sizes, options and files", function()
    h.raises("limit", "1 to 32768", vfd.canvas, 1e9, 1)
    h.raises("limit", "at most 67108864 dots", vfd.canvas, 32768, 32768)
    h.raises("argument", "w must be a whole number from 1", vfd.canvas, 0, 1)
    h.raises("argument", "bytes must be 2 long", vfd.canvas, 2, 8, "x")
    local c = vfd.canvas(2, 2)
    h.raises("argument", 'got "filled"', c.rect, c, 0, 0, 1, 1, { filled = true })
    h.raises("argument", ".png, .gif, .pbm or .txt", c.save, c, "x.jpg")
    h.raises("not_found", "cannot write", c.save, c, "/no/such/folder/x.txt")
  end)
end)

describe("text on a canvas", function()
  local function lines(s, options) return select(3, vfd.measure(s, options)).lines end

  it("is measured and aligned", function()
    assert.same({ 18, 16 }, { table.unpack({ vfd.measure("abc\nd") }, 1, 2) })
    local function ink(options) return h.ink(vfd.canvas(41, 24):text(0, 0, "HH", options)) end
    assert.equal("0 0 11 7", ink())
    assert.equal("15 8 11 7", ink { width = 41, height = 24, align = "center", valign = "middle" })
    assert.equal("30 16 11 7", ink { width = 41, height = 24, align = "right", valign = "bottom" })
    assert.equal("0 0 22 14", ink { font = "10x14" })
    assert.equal("0 0 7 5", ink { font = "mini" })
    assert.equal("9 0 11 7", h.ink(vfd.canvas(41, 8):text(20, 0, "HH", { align = "right" })))
  end)

  it(
    "wraps at spaces and hyphens, and breaks a word only if it must",
    function()
      assert.same(
        { "one two", "three", "", "well-", "known", "abcdefg", "hij" },
        lines("one two three\n\nwell-known abcdefghij", { width = 41, wrap = true })
      )
    end
  )

  it("shrinks to fit", function()
    for text, size in pairs { Hi = 32, ["Hello there"] = 16, ["A much longer line of it"] = 8 } do
      local w, height, laid = vfd.measure(text, { width = 126, height = 32, wrap = true, fit = true })
      assert.same({ size, true, true }, { laid.size, laid.fits, w <= 130 and height <= 32 })
    end
    assert.is_false(select(3, vfd.measure(("word "):rep(50), { width = 126, height = 32, wrap = true, fit = true })).fits)
  end)

  it("has a different built-in glyph for each ASCII, Greek, Cyrillic, accented and kana letter", function()
    for _, letters in ipairs {
      { 33, 126 },
      { 0x3B1, 0x3C9 },
      { 0x410, 0x42F },
      { 0x430, 0x44F },
      { 0xE0, 0xEF },
      { 0xFF66, 0xFF9D },
    } do
      local seen = { [vfd.canvas(6, 8):bytes()] = "blank" }
      for code = letters[1], letters[2] do
        local char = utf8.char(code)
        local bytes = vfd.canvas(6, 8):text(0, 0, char):bytes()
        assert.same({ nil, 6, 8 }, { seen[bytes], table.unpack({ vfd.measure(char) }, 1, 2) })
        seen[bytes] = char
      end
    end
  end)

  if not vfd.features.fontconfig then
    return it("names the package that fonts need", function() h.raises("unsupported", "install lib", vfd.font, "DejaVu Sans") end)
  end

  it("falls back to Unifont, and wraps between ideographs", function()
    local unknown = vfd.canvas(16, 16):text(0, 0, "?")
    for char in ("日한们"):gmatch(utf8.charpattern) do
      assert.same({ 16, 16 }, { table.unpack({ vfd.measure(char) }, 1, 2) })
      assert.is_true(h.count_lit(vfd.canvas(16, 16):text(0, 0, char, { font = "DejaVu Sans", size = 12 })) > 2 * h.count_lit(unknown))
    end
    assert.same({ "日本", "語で", "す。" }, lines("日本語です。", { width = 32, wrap = true }))
    assert.equal(vfd.canvas(16, 16):text(0, 0, "한"), vfd.canvas(16, 16):text(0, 0, "\u{1112}\u{1161}\u{11AB}"))
  end)

  it("loads BDF, PCF and TrueType fonts", function()
    local bdf = process.file(
      "one.bdf",
      table.concat({
        "STARTFONT 2.1",
        "FONT -x-one-medium-r-normal--4-40-75-75-c-40-ISO10646-1",
        "SIZE 4 75 75",
        "FONTBOUNDINGBOX 3 3 0 0",
        "STARTPROPERTIES 4",
        "FONT_ASCENT 3",
        "FONT_DESCENT 1",
        'CHARSET_REGISTRY "ISO10646"',
        'CHARSET_ENCODING "1"',
        "ENDPROPERTIES",
        "CHARS 1",
        "STARTCHAR A",
        "ENCODING 65",
        "SWIDTH 1000 0",
        "DWIDTH 4 0",
        "BBX 3 3 0 0",
        "BITMAP",
        "40",
        "E0",
        "A0",
        "ENDCHAR",
        "ENDFONT",
        "",
      }, "\n")
    )
    assert.equal(".#...#. ###.### #.#.#.#", h.rows(vfd.canvas(7, 3):text(0, 0, "AA", { font = bdf })))
    assert.equal("0 0 6 6", h.ink(vfd.canvas(9, 9):text(0, 0, "A", { font = vfd.font(bdf, 8) })))
    assert.same({ 18, 13 }, { table.unpack({ vfd.measure("abc", { font = "/usr/share/fonts/X11/misc/6x13.pcf.gz" }) }, 1, 2) })
    local w, height = vfd.measure("Fresh bread", { font = "DejaVu Sans:bold", width = 126, height = 32, fit = true })
    assert.is_true(w > 110 and w <= 126 and height <= 32)
    h.raises("not_found", 'no font is named "Dejavoo"', vfd.font, "Dejavoo")
    h.raises("format", "not a readable", vfd.font, process.file("bad.ttf", "hello"))
  end)
end)
