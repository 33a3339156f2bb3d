-- Icons for the GU126x32F, each drawn at the caller's cursor:
--   display:cursor(100, 0):macro_run(1)
-- vfdlua upload -m gu126x32f macros/icon_set.lua
local function icon(slot, draw)
  local c = vfd.canvas(8, 8)
  draw(c)
  macro(slot, function(d) d:write_mode { data = "vertical" }:graphic_write(c:bytes()) end)
end

icon(1, function(c) c:rect(0, 1, 7, 6):rect(1, 2, 3, 4, { fill = true }):line(7, 3, 7, 4) end) -- battery
icon(2, function(c) c:polygon({ 1, 0, 7, 3, 7, 4, 1, 7 }, { fill = true }) end) -- play
icon(3, function(c) c:fill(1, 0, 2, 8):fill(5, 0, 2, 8) end) -- pause
icon(4, function(c) c:polygon({ 0, 4, 2, 6, 7, 1 }, { open = true }) end) -- tick
icon(5, function(c) -- signal
  for bar = 0, 3 do
    c:line(2 * bar, 7, 2 * bar, 6 - 2 * bar)
  end
end)
