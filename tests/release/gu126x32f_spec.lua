-- The GU126x32F's commands: names, order of arguments, choices, defaults and ranges.
local vfd = require "vfd"
local h = require "release.helper"

local COMMANDS = {
  { "41 7F", "text", "A€" },
  { "01", "macro_run", 1 },
  { "07", "macro_run", 7 },
  { "08", "backspace" },
  { "09", "tab" },
  { "0A", "line_feed" },
  { "0B", "home" },
  { "0C", "line_up" },
  { "0D", "carriage_return" },
  { "0E", "clear_line" },
  { "0F", "self_test" },
  { "10 7D 1F", "cursor", 125, 31 },
  { "11 01 02 0A 06", "area_fill", 1, 2, 10, 5 },
  { "12 01 02 0A 06", "area_clear", 1, 2, 10, 5 },
  { "13 01 02 0A 06", "area_invert", 1, 2, 10, 5 },
  { "14 01 02 0A 06", "outline_set", 1, 2, 10, 5 },
  { "15 01 02 0A 06", "outline_clear", 1, 2, 10, 5 },
  { "16", "pixel_set" },
  { "17", "pixel_clear" },
  { "18 02 60 FF", "graphic_write", "\x60\xFF" },
  { "19", "reset" },
  { "1A 00", "write_mode", { data = "horizontal", move = "horizontal", backwards = false, cursor = "off", pen = "overwrite" } },
  { "1A 81", "write_mode", { data = "vertical", pen = "and" } },
  { "1A 52", "write_mode", { move = "vertical", cursor = "on", pen = "or" } },
  { "1A 3B", "write_mode", { backwards = true, cursor = "blink", pen = "xor" } },
  { "1B 00 02 61 62", "macro_define", 0, "ab" },
  { "1B 07 01 61", "macro_define", 7, "a" },
  { "1B F8", "dimming", 0 },
  { "1B FF", "dimming", 7 },
  { "1B 4D", "macro_erase" },
  { "1B 4C", "eeprom_lock", true },
  { "1B 55", "eeprom_lock", false },
  { "1B 43", "checksum", alone = true },
  { "1B 50", "power", true },
  { "1B 46", "power", false },
  { "1B 48", "hex_mode", true },
  { "1B 42", "hex_mode", false },
  { "1B 49 00", "serial_setup", { baud = 4800, parity = "none" } },
  { "1B 49 05", "serial_setup", { baud = 9600, parity = "even" } },
  { "1B 49 82", "serial_setup", { auto_send = true } },
  { "1B 49 03", "serial_setup", { baud = 38400 } },
  { "1B 44 F0", "port_direction", 0xF0 },
  { "1B 4F 0F", "port_write", 0x0F },
  { "1B 52", "port_read", alone = true },
  { "1B 4B", "key_scan" },
  { "1C", "font", "mini" },
  { "1D", "font", "5x7" },
  { "1E", "font", "10x14" },
  { "1F 01 02 08 09 61*8", "area_write", 1, 2, 8, 8, ("a"):rep(8) },
}

local REFUSED = { { "macro_run", 0 }, { "cursor", 126, 0 }, { "area_fill", 0, 0, 0, 1 }, { "dimming", 8 }, { "font", "huge" } }

describe("release: the GU126x32F", function()
  for _, case in ipairs(COMMANDS) do
    it(("sends %s as %s"):format(case[2], case[1]), function() h.check_command("gu126x32f", case) end)
  end

  it("refuses what is out of range", function()
    for _, call in ipairs(REFUSED) do
      assert.equal("argument", h.code(vfd.encode, "gu126x32f", table.unpack(call)), call[1])
    end
  end)
end)
