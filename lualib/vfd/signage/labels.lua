-- Which parts of a picture are text in the module's own font. The canvas has our likeness of that text, so
-- whatever knows nothing of labels, such as a transition, still gets a whole picture.
local labels = {}

---@class vfd.PlacedLabel
---@field x integer
---@field y integer
---@field w integer
---@field h integer
---@field text string
---@field size integer
---@field step integer the module can place it only where y is a multiple of this

---@type table<vfd.Picture, vfd.PlacedLabel[]>
local on = setmetatable({}, { __mode = "k" })

local NONE = {}

--- Says that a canvas is one label.
---@param canvas vfd.Canvas
---@param text string
---@param font vfd.RomFont
---@return vfd.Canvas
function labels.mark(canvas, text, font)
  local w, h = canvas.width, canvas.height
  on[canvas] = { { x = 0, y = 0, w = w, h = h, text = text, size = font.size, step = font.step } }
  return canvas
end

---@param label vfd.PlacedLabel
---@param x integer
---@param y integer
---@param picture vfd.Canvas
---@return boolean
local function is_under(label, x, y, picture)
  local shares_columns = label.x < x + picture.width and x < label.x + label.w
  return shares_columns and label.y < y + picture.height and y < label.y + label.h
end

--- Follows a paste. A label that is cut or covered stays as dots.
---@param onto vfd.Canvas
---@param picture vfd.Canvas
---@param x integer
---@param y integer
function labels.paste(onto, picture, x, y)
  if not on[onto] and not on[picture] then return end
  local list = {}
  for _, label in ipairs(on[onto] or NONE) do
    if not is_under(label, x, y, picture) then table.insert(list, label) end
  end
  for _, label in ipairs(on[picture] or NONE) do
    local moved = setmetatable({ x = label.x + x, y = label.y + y }, { __index = label })
    local fits = moved.x + moved.w <= onto.width and moved.y + moved.h <= onto.height
    if fits and moved.x >= 0 and moved.y >= 0 then table.insert(list, moved) end
  end
  on[onto] = list
end

--- Those that the module can place.
---@param picture vfd.Picture
---@return vfd.PlacedLabel[]
function labels.of(picture)
  local list = {}
  for _, label in ipairs(on[picture] or NONE) do
    if label.y % label.step == 0 then table.insert(list, label) end
  end
  return list
end

return labels
