-- The Futaba GP1212A02A: 256 by 64 dots, with one macro, flash for images, and its own scrolling.

---@param display vfd.Display
---@return string?
local function ask_version(display)
  local version = display:id()
  return version:find("^%d+%.%d+$") and "its firmware is " .. version
end

---@param d vfd.Display
local function draw_fonts(d)
  d:clear():font_size(8):text("6x8 ABC abc\n")
  d:font_size(16):text("8x16 日本語\n")
  d:font_size(32):text("16x32")
end

---@type vfd.Module
return {
  storage = require "vfd.modules.gp1212a02a.storage",
  marquee = require "vfd.modules.gp1212a02a.marquee",
  experiments = require "vfd.modules.gp1212a02a.experiments",
  replay = require "vfd.modules.gp1212a02a.replay",
  probe = { ask = ask_version, order = 3 },
  patterns = { fonts = { draw = draw_fonts } },
  option_help = { sectors = "the GP1212A02A flash sectors that it may use, such as 1,2 or 3-4, or none" },
  sent_unasked = { macro_stop = true }, -- before drawing
}
