-- The GU140X16G's commands: names, order of arguments, choices, defaults and ranges.
local vfd = require "vfd"
local h = require "release.helper"

local COMMANDS = {
  { "48 69", "text", "Hi" },
  { "08", "backspace" },
  { "09", "tab" },
  { "0A", "line_feed" },
  { "0B", "home" },
  { "0C", "clear" },
  { "0D", "carriage_return" },
  { "1F 24 2C 01 01 00", "cursor", 300, 8 },
  { "1B 40", "reset" },
  { "1F 28 67 01 01", "font_size", 8 },
  { "1F 28 67 01 02", "font_size", 16 },
  { "1B 26 01 41 42 05 61*5 07 62*7", "glyph_define", 0x41, ("a"):rep(5), ("b"):rep(7) },
  { "1B 3F 01 41", "glyph_delete", 0x41 },
  { "1B 52 0D", "national_set", 13 },
  { "1B 74 13", "code_page", 19 },
  { "1F 73 1F", "scroll_speed", 31 },
  { "1F 58 01", "dimming", 1 },
  { "1F 58 08", "dimming", 8 },
  { "1F 28 61 01 FF", "pause", 127.5 },
  { "1F 28 61 10 02 00 2C 01 03", "scroll", 2, 300, 3 },
  { "1F 28 61 11 00 00 00 00", "blink", "normal", 0, 0, 0 },
  { "1F 28 61 11 01 04 05 06", "blink", "blank", 4, 5, 6 },
  { "1F 28 61 11 02 04 05 06", "blink", "reverse", 4, 5, 6 },
  { "1F 28 66 11 03 00 02 00 01 61*6", "image_write", 3, 16, ("a"):rep(6) },
  { "1F 28 66 10 01 45 23 01 04 00 14 00 02 00 01", "image_flash", 0x12345, 32, 20, 16 },
  { "1F 28 67 40 04 02", "magnify", 4, 2 },
  { "1F 28 77 01 04", "window_select", 4 },
  { "1F 28 77 02 02 01 2C 01 01 00 14 00 01 00", "window_define", 2, 300, 8, 20, 8 },
  { "1F 28 77 02 02 00", "window_cancel", 2 },
  { "13", "window_switch", 3 },
  { "1C 7C 4D D0 4D 4F 44 45 49 4E", "flash_begin", alone = true },
  { "42 BD 0F 61 62 FF*32766", "flash_write", 15, "ab", alone = true },
  { "53 AC 01 02 03 04 00", "flash_check", 0x01020304, alone = true },
  { "45 BA", "flash_end", alone = true },
}

-- Commands whose last byte counts up through their choices.
local function choices(name, prefix, first, list)
  for i, choice in ipairs(list) do
    COMMANDS[#COMMANDS + 1] = { ("%s %02X"):format(prefix, first + i - 1), name, choice }
  end
end

choices("cursor_style", "1F 43", 0, { "off", "on" })
choices("multibyte", "1F 28 67 02", 0, { false, true })
choices("multibyte_charset", "1F 28 67 0F", 0, { "japanese", "korean", "simplified", "traditional" })
choices("glyph_enable", "1B 25", 0, { false, true })
choices("national_set", "1B 52", 0, { "america", "france", "germany", "england", "denmark1", "sweden", "italy" })
choices("national_set", "1B 52", 7, { "spain1", "japan", "norway", "denmark2", "spain2", "latin_america", "korea" })
choices("code_page", "1B 74", 0, { "cp437", "katakana", "cp850", "cp860", "cp863", "cp865" })
choices("code_page", "1B 74", 16, { "cp1252", "cp866", "cp852", "cp858" })
choices("text_mode", "1F", 1, { "overwrite", "vertical", "horizontal" })
choices("reverse", "1F 72", 0, { false, true })
choices("mix", "1F 77", 0, { "overwrite", "or", "and", "xor" })
choices("power", "1F 28 61 40", 0, { false, true })
choices("screen_saver", "1F 28 61 40", 2, { "dark", "lit", "blink" })
choices("char_width", "1F 28 67 03", 0, { "fixed1", "fixed2", "proportional1", "proportional2" })
choices("screen_mode", "1F 28 77 10", 0, { "display", "all" })

local REFUSED = { { "cursor", 0, 4 }, { "dimming", 0 }, { "code_page", 6 }, { "magnify", 1, 3 }, { "window_cancel", 0 } }

describe("release: the GU140X16G", function()
  for _, case in ipairs(COMMANDS) do
    it(("sends %s as %s"):format(case[2], case[1]), function() h.check_command("gu140x16g", case) end)
  end

  it("refuses what is out of range", function()
    for _, call in ipairs(REFUSED) do
      assert.equal("argument", h.code(vfd.encode, "gu140x16g", table.unpack(call)), call[1])
    end
  end)
end)
