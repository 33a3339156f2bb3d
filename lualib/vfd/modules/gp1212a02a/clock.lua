-- The GP1212A02A's own clock, for a compiled clock slide.
local CELL_WIDTHS = require "vfd.modules.gp1212a02a.cell_widths"

local clock = {}

local BAND = 8 -- the clock's top is a multiple of this

---@type vfd.ClockFormat[]
clock.formats = {
  { name = "24h", length = #"12:34", patterns = { "%H:%M", "%R" } },
  { name = "24h_day", length = #"Wed. 12:34", patterns = { "%a. %H:%M", "%a %H:%M", "%a. %R", "%a %R" } },
  { name = "12h", length = #"PM 00:34", patterns = { "%p %I:%M" } },
  { name = "12h_day", length = #"Wed. PM 00:34", patterns = { "%a. %p %I:%M", "%a %p %I:%M" } },
}

--- Starts the clock in the largest font that fits the area, up to the slide's size.
---@param display vfd.Display
---@param format vfd.ClockFormat
---@param area {x: integer, y: integer, w: integer, h: integer}
---@param slide {size: integer?, align: string?}
---@return string? refusal
function clock.show(display, format, area, slide)
  local top = (area.y + BAND - 1) // BAND * BAND
  local room = area.y + area.h - top
  for height = 32, BAND, -BAND do
    local spare = area.w - format.length * CELL_WIDTHS[height]
    if height <= math.min(room, math.max(slide.size or height, BAND)) and spare >= 0 then
      local x = area.x + (({ left = 0, right = spare })[slide.align] or spare // 2)
      display:clock_show(x, top + (room - height) // 2 // BAND * BAND, height, format.name)
      return nil
    end
  end
  local needs = "the module's own clock needs %d by %d dots, at a y that is a multiple of %d"
  return needs:format(format.length * CELL_WIDTHS[BAND], BAND, BAND)
end

return clock
