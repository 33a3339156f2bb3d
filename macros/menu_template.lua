-- A menu for the GU126x32F. The host sends one byte for the frame, and one to move the highlight:
--   display:macro_run(1):cursor(4, 9):text("Start"):macro_run(2)
-- vfdlua upload -m gu126x32f macros/menu_template.lua
local ROW = 10

macro(1, function(d)
  local c = d:canvas()
  c:polygon({ 106, 12, 113, 3, 120, 12 }, { fill = true }):polygon({ 106, 19, 113, 28, 120, 19 }, { fill = true })
  d:show(c):outline_set(0, 0, 100, 32):write_mode {}:font("5x7")
end)

-- Running one of these again takes its highlight away.
for row = 0, 2 do
  macro(2 + row, function(d) d:area_invert(2, 1 + row * ROW, 96, ROW) end)
end
