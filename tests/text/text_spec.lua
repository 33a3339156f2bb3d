local vfd = require "vfd"
local core = require "vfd.core"
local h = require "support.helper"

local function encoded(model, s)
  return h.hex(vfd.encode(model, "text", s))
end

--- The text that a display sends, as its decoder reads it.
local function typed(model, s, prepare)
  local d, sent = h.open(model)
  if prepare then prepare(d) end
  d:text(s)
  local parts, bytes = {}, sent()
  for _, entry in ipairs(vfd.decode(model, bytes)) do
    parts[#parts + 1] = entry.name == "text" and entry.args[1] or nil
  end
  assert.same({}, d:diagnostics())
  return table.concat(parts), bytes, d
end

describe("text", function()
  it("never becomes a command", function()
    local controls = {}
    for code = 0, 0x9F do
      controls[#controls + 1] = (code < 0x20 and code ~= 10 or code >= 0x7F) and utf8.char(code) or nil
    end
    for _, model in ipairs(h.models) do
      local plain, sent = h.open(model)
      local expected = plain:text("a b") and sent()
      assert.equal(expected, select(2, typed(model, "a" .. table.concat(controls) .. "b")))
      assert.equal("61 20 62", encoded(model, "a\n\27b"))
    end
    assert.equal("0B 00 01 61 62 02", h.hex(vfd.encode("m202md12ba", "scroll", 0, 0.1, "a\2\3\1b")))
  end)

  it("never becomes a terminal escape in an error that quotes it", function()
    local d = h.open("gu126x32f")
    h.raises("argument", 'got "?[2J??2J"', d.font, d, "\27[2J\u{9B}2J")
  end)

  it("takes readable stand-ins, and ? as the last resort", function()
    assert.equal([["It's" - 1... EUR e AE ss ? 1/2]], (typed("gu126x32f", "“It’s” – 1… EUR\u{A0}é Æ ß 漢 ½")))
    assert.equal("ｶﾞｷﾊﾟ ABC äöüß e EUR", (typed("m202md12ba", "ガきパ ＡＢＣ äöüß é €")))
    assert.equal("ABC", (typed("gu126x32f", "abç", function(d) d:font("mini") end)))
  end)

  it("treats decomposed accents as composed ones", function()
    for _, model in ipairs(h.models) do
      assert.equal(
        select(2, typed(model, "äÖéйが한")),
        select(2, typed(model, "a\u{308}O\u{308}e\u{301}и\u{306}か\u{3099}\u{1112}\u{1161}\u{11AB}"))
      )
    end
  end)

  it(
    "minds that 5Ch is a yen sign on the Futaba modules",
    function()
      assert.same({ "5C", "5C", "81 5F", "2F" }, {
        encoded("gp1212a02a", "¥"),
        encoded("m202md12ba", "¥"),
        encoded("gp1212a02a", "\\"),
        encoded("m202md12ba", "\\"),
      })
    end
  )

  it("is refused, whole, when invalid or under strict", function()
    local d, sent = h.open("gu140x16g", { strict = true })
    h.raises("text", 'has no character "☃" (U+2603)', d.text, d, "ok ☃")
    h.raises("text", "control character U+0007", d.text, d, "ok\a")
    for _, bad in ipairs { "ab\xFF", "ab\xC0\x80", "ab\xED\xA0\x80", "ab\xE2\x82", "ab\xF4\x90\x80\x80" } do
      h.raises("text", "invalid UTF-8 at byte offset 2", d.text, d, bad)
    end
    h.raises("limit", "at most 1048576 bytes", d.text, d, ("x"):rep(1048577))
    assert.equal("", sent())
  end)

  it("starts the next row at a newline, even after a full one", function()
    assert.same({ "a" .. (" "):rep(19), "b" .. (" "):rep(19) }, select(3, typed("m202md12ba", "a\r\nb")):lines())
    assert.same({ ("a"):rep(20), "b" .. (" "):rep(19) }, select(3, typed("m202md12ba", ("a"):rep(20) .. "\nb")):lines())
    assert.equal("1 17 5 14", h.ink(select(3, typed("gp1212a02a", "\nH", function(d) d:font_size(16) end))))
    assert.equal("0 8 5 7", h.ink(select(3, typed("gu126x32f", " \nH"))))
    assert.equal("1 9 5 7", h.ink(select(3, typed("gu140x16g", (" "):rep(20) .. "\nH"))))
    assert.equal(
      "0 8 5 7",
      h.ink(select(3, typed("gp1212a02a", " \nH", function(d) d:textbox_define(1, 0, 0, 8, 5, 2):textbox_select(1) end)))
    )
  end)

  it("borrows the GP1212A02A's 16-dot font for two-byte characters", function()
    local text, bytes = typed("gp1212a02a", "表示")
    assert.equal("表示", text)
    assert.truthy(h.hex(bytes):find("1B 4A 46 31 .*95 5C 8E A6 1B 4A 46 30$"))
  end)

  describe("on the GU140X16G", function()
    it("switches code page and national set within a string", function()
      local text, bytes = typed("gu140x16g", "é Привет ł € ｱ → ₩ \\")
      assert.equal("é Привет ł € ｱ → ₩ \\", text)
      h.holds("1B 74 11 8F E0 A8 A2 A5 E2", h.hex(bytes))
      assert.falsy(h.hex(bytes):find("1F 28 67 01 02"))
      assert.equal("[Ä]", (typed("gu140x16g", "[Ä]", function(d) d:national_set("germany") end)))
    end)

    it("keeps track, so that a page is not set twice", function()
      local d, sent = h.open("gu140x16g")
      d:text("Ж")
      sent()
      d:text("Ж")
      assert.equal("86", h.hex(sent()))
    end)

    it("draws a string that needs a two-byte set whole in the 16-dot font, from the top row", function()
      for text, code in pairs {
        ["a日本語"] = "93 FA 96 7B 8C EA",
        ["a한글"] = "C7 D1 B1 DB",
        ["a们é汉"] = "C3 C7",
        ["a們嗎"] = "AD CC",
      } do
        local shown, bytes = typed("gu140x16g", text, function(d) d:cursor(14, 8) end)
        assert.equal(text, shown)
        assert.truthy(h.hex(bytes):find("1F 28 67 01 02 1F 24 0E 00 00 00 61 .*" .. code), text)
      end
    end)
  end)
end)

describe("a text file", function()
  local function decoded(bytes, encoding) return core.decode_text(bytes, "f.txt", encoding) end
  local function utf16(text, order)
    return (text:gsub(utf8.charpattern, function(c) return string.pack(order .. "I2", utf8.codepoint(c)) end))
  end

  it("reads the same however it was saved", function()
    for _, bytes in ipairs {
      "Café €\nb",
      "\u{FEFF}Café €\r\nb",
      "Café €\rb\26",
      "Caf\xE9 \x80\r\nb",
      utf16("\u{FEFF}Café €\r\nb", "<"),
      utf16("\u{FEFF}Café €\nb", ">"),
      utf16("Café €\nb", "<"),
    } do
      assert.equal("Café €\nb", decoded(bytes))
    end
    assert.equal("表示", decoded("\x95\x5C\x8E\xA6", "Shift_JIS"))
    assert.equal("a\\n~", decoded("a\\n~", "Shift_JIS"))
  end)

  it("is refused, with the line, when its encoding cannot be told", function()
    h.raises("text", "f.txt: line 2 is neither UTF-8 nor Windows-1252", decoded, "a\n\x93\xFA\x96\x7B\x8C\xEA\x82\xCC")
    h.raises("text", "line 1 is neither", decoded, "\xCF\xF0\xE8\xE2\xE5\xF2")
    h.raises("text", "line 1 is neither", decoded, "é and \xE9")
    h.raises("text", "line 2 is not valid UTF-8", decoded, "\u{FEFF}a\n\xFF")
    h.raises("argument", 'unknown encoding "klingon"', decoded, "a", "klingon")
  end)
end)
