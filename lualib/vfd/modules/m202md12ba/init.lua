-- The Futaba M202MD12BA: two rows of 20 characters. It stores nothing.

---@param display vfd.Display
---@return string|false
local function ask_name(display)
  return display:id() == "M202MD12BA" and "it gives its name"
end

---@type vfd.Module
return {
  experiments = require "vfd.modules.m202md12ba.experiments",
  probe = { ask = ask_name, order = 2 },
  patterns = {
    fonts = { draw = function(d) d:clear():text("ABCDEFGHIJKLMNOPQRST\nabcdefghij0123456789") end },
    ["bit order"] = {
      looks = "the digits 0 to 9 twice, above the letters A to T",
      draw = function(d) d:show { ("0123456789"):rep(2), "ABCDEFGHIJKLMNOPQRST" } end,
    },
  },
  method_help = {
    show = "Send what differs from a canvas, or on the 20x2 module from a list of rows.",
    lines = "The same as rows: text on the 20x2 module, and # and . on the others.",
  },
  clock_argument = { calendar = 2 },
}
