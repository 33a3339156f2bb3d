-- A menu for the GU126x32F. The host sends one byte to draw it, and one to point at an item:
--   display:macro_run(1):macro_run(3)
-- vfdlua upload -m gu126x32f macros/menu_template.lua
local ITEMS = { "Start job", "Settings", "Shut down" }
local ROW = 10

local function point_at(d, row)
  d:area_clear(3, 2, 6, 28):label(3, 2 + (row - 1) * ROW, ">")
end

-- The module's own letters cost a byte each, far less than their dots would.
macro(1, function(d)
  local c = d:canvas()
  c:polygon({ 106, 12, 113, 3, 120, 12 }, { fill = true }):polygon({ 106, 19, 113, 28, 120, 19 }, { fill = true })
  d:show(c):outline_set(0, 0, 100, 32)
  for row, item in ipairs(ITEMS) do
    d:label(12, 2 + (row - 1) * ROW, item)
  end
  point_at(d, 1)
end)

for row = 1, #ITEMS do
  macro(1 + row, function(d) point_at(d, row) end)
end
