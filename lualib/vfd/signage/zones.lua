-- Several slides on one screen, in sizes that belong together.
local tables = require "vfd.support.tables"
local pages = require "vfd.signage.pages"

---@class vfd.Part a zone as it is shown
---@field zone vfd.Slide
---@field scene vfd.Scene
---@field x integer
---@field y integer
---@field w integer
---@field h integer
---@field most? integer the limit that its scene was last given

local LOWEST_ZONE = 5 -- dots: the mini font's height
local GUTTER = 3 -- dots that words keep from a zone beside them
local CONTRAST = 2 -- sizes that differ by more than this factor look meant, and nearer ones look like a slip
local PICTURES = tables.set("image qr draw")

---@param value string|number dots, or a share such as "50%"
---@param whole integer
---@return number
local function measure(value, whole)
  return type(value) == "string" and tonumber(value:match("[%d.]+")) * whole / 100 or value
end

--- A zone's edges. Dots mean nothing among cells, so there, as when no place is given, zones stack.
---@param zone vfd.Slide
---@param index integer
---@param count integer
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return integer, integer, integer, integer
local function place(zone, index, count, stage, w, h)
  local x, y = 0, (index - 1) * h / count
  local right, bottom = w, index * h / count
  local in_dots = tables.holds({ type(zone.x), type(zone.y), type(zone.w), type(zone.h) }, "number")
  if (zone.x or zone.y or zone.w or zone.h) and (stage.surface.graphic or not in_dots) then
    x, y = measure(zone.x or 0, w), measure(zone.y or 0, h)
    right, bottom = x + measure(zone.w or w, w), y + measure(zone.h or h, h)
  end
  x, y = math.floor(x + 0.5), math.floor(y + 0.5)
  return x, y, math.min(math.floor(right + 0.5), w) - x, math.min(math.floor(bottom + 0.5), h) - y
end

--- When the last of some zones ended, or nil while any goes on. Each is asked, so that none starts another pass.
---@param parts vfd.Part[]
---@return number?
local function close_all(parts)
  local latest = 0
  for _, part in ipairs(parts) do
    local ended = not part.scene.close and 0 or part.scene.close()
    latest = latest and ended and math.max(latest, ended)
  end
  return latest
end

--- The 5x7 font grows only by whole steps and has its own margins, so its zones are left as they are.
---@param zone vfd.Slide
---@return boolean
local function is_typeset(zone)
  return not PICTURES[zone.kind] and zone.font ~= "5x7"
end

--- Narrows each zone of words on the sides where it touches another.
---@param parts vfd.Part[]
local function add_gutters(parts)
  local lefts, rights = {}, {}
  for _, left in ipairs(parts) do
    for _, right in ipairs(parts) do
      if left.x + left.w == right.x and left.y < right.y + right.h and right.y < left.y + left.h then
        rights[left] = GUTTER
        lefts[right] = GUTTER
      end
    end
  end
  for _, part in ipairs(parts) do
    local left, right = lefts[part] or 0, rights[part] or 0
    if is_typeset(part.zone) and part.w > 2 * (left + right) then
      part.x = part.x + left
      part.w = part.w - left - right
    end
  end
end

--- Zones of one height take the size of the one with the most to say. Only a row that could be far larger than that
--- stays larger, as a heading.
---@param part vfd.Part
---@param sizes table<vfd.Part, integer> what each would take alone
---@return integer
local function size_among(part, sizes)
  local in_row, elsewhere = sizes[part], math.huge
  for other, size in pairs(sizes) do
    local is_peer = other ~= part and math.abs(other.h - part.h) <= 1
    if is_peer and other.y == part.y then in_row = math.min(in_row, size, part.h, other.h) end
    if is_peer and other.y ~= part.y then elsewhere = math.min(elsewhere, size, part.h, other.h) end
  end
  if in_row > elsewhere * CONTRAST then return elsewhere * CONTRAST end
  return math.min(in_row, elsewhere)
end

---@param parts vfd.Part[]
local function match_sizes(parts)
  local sizes = {}
  for _, part in ipairs(parts) do
    if part.scene.size and is_typeset(part.zone) and not part.zone.size then sizes[part] = part.scene.size() end
  end
  for part in pairs(sizes) do
    local most = size_among(part, sizes)
    if most ~= part.most then part.scene.limit(most) end
    part.most = most
  end
end

---@param parts vfd.Part[]
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene
local function scene_of(parts, stage, w, h)
  local scene = { seconds = pages.usual_seconds, least = 0, parts = parts }
  if stage.surface.graphic then match_sizes(parts) end
  for _, part in ipairs(parts) do
    scene.seconds = math.max(scene.seconds, part.scene.seconds)
    scene.least = math.max(scene.least, part.scene.least or 0)
  end
  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local picture = stage.surface.blank(w, h)
    local soonest
    if stage.surface.graphic then match_sizes(parts) end
    for _, part in ipairs(parts) do
      local piece, due = part.scene.frame(t)
      stage.surface.paste(picture, piece, part.x, part.y)
      if due then soonest = math.min(soonest or due, due) end
    end
    return picture, soonest
  end
  function scene.close() return close_all(parts) end
  return scene
end

---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@param make vfd.SceneMaker for one zone
---@return vfd.Scene?
---@return string?
return function(slide, stage, w, h, make)
  local parts = {}
  for i, zone in ipairs(slide.zones) do
    local x, y, width, height = place(zone, i, #slide.zones, stage, w, h)
    if x >= w or y >= h then return nil, ("zone %d, which starts outside its %d by %d"):format(i, w, h) end
    if width < 1 or height < (stage.surface.graphic and LOWEST_ZONE or 1) then return nil, "so many zones" end
    parts[i] = { zone = zone, x = x, y = y, w = width, h = height }
  end
  if stage.surface.graphic then add_gutters(parts) end
  local inner = setmetatable({ speed = false }, { __index = stage })
  for _, part in ipairs(parts) do
    local scene, lack = make(setmetatable({ seconds = slide.seconds }, { __index = part.zone }), inner, part.w, part.h)
    if not scene then return nil, lack end
    part.scene = scene
  end
  return scene_of(parts, stage, w, h)
end
