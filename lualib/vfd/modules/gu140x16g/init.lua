-- The Noritake GU140X16G: 140 by 16 dots, with flash for images. It has no macros, and never replies.

---@param d vfd.Display
local function draw_fonts(d)
  d:clear():text("5x7 ABC\nabc ")
  d:cursor(56, 0):font_size(16):text("8x16 日本")
end

---@type vfd.Module
return {
  storage = require "vfd.modules.gu140x16g.storage",
  experiments = require "vfd.modules.gu140x16g.experiments",
  patterns = { fonts = { draw = draw_fonts } },
  method_help = {
    use = "Say which program a GU140X16G holds, for image.",
    image = "Draw an image from a GU140X16G's flash.",
  },
  option_help = { force = "write a GU140X16G's flash without a busy line" },
  exclusive_mode = { enter = "flash_begin", leave = "flash_end" },
}
