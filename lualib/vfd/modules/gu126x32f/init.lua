-- The Noritake GU126x32F: 126 by 32 dots, with eight small macros, a keypad and a port.

local SUM_OF_REQUEST = 0x1B + 0x43

--- Reading the checksum clears it, so a second reading is the sum of its own request.
---@param display vfd.Display
---@return string|false
local function ask_checksum(display)
  display:checksum()
  return display:checksum() == SUM_OF_REQUEST and "it answers checksum requests"
end

---@param d vfd.Display
local function draw_fonts(d)
  d:clear():font("mini"):home():text("MINI")
  d:font("5x7"):cursor(0, 15):text("5x7 ABC abc")
  d:font("10x14"):cursor(0, 31):text("10x14")
end

---@type vfd.Module
return {
  storage = require "vfd.modules.gu126x32f.storage",
  experiments = require "vfd.modules.gu126x32f.experiments",
  replay = require "vfd.modules.gu126x32f.replay",
  -- It goes first, as its EEPROM commands are the shortest and the easiest for another's probe to hit by chance.
  probe = { ask = ask_checksum, order = 1 },
  patterns = { fonts = { draw = draw_fonts } },
  method_help = {
    press_key = "Press a key on an emulated GU126x32F.",
    drive_port = "Set the levels on an emulated GU126x32F's inputs.",
  },
  option_help = {
    firmware = "3 lets show use the GU126x32F's area_write",
    slot = "the GU126x32F slot, 1 to 7",
  },
}
