-- The scene of a `bar`.
local align = require "vfd.signage.align"
local pages = require "vfd.signage.pages"
local convert = require "vfd.live.convert"

local UNKNOWN = "--"
local THINNEST = 5 -- dots

--- The number, or else the words that stand in its place. A value's format does not round it.
---@param template string
---@param stage vfd.Stage
---@return number|string
local function reading_of(template, stage)
  local name = template:match("^{([^{}]+)}$")
  local text = stage.expand(template)
  local number = name and stage.number(name) or convert.number((text:gsub("%s*%%$", "")))
  return number or text:find("%S") and text or UNKNOWN
end

--- A lying bar leaves some of its area's height dark, to stand clear of what is above and below.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return integer
local function height_of(slide, stage, w, h)
  if not stage.surface.graphic then return 1 end
  if h > w then return h end
  return math.min(slide.size or math.max(h * 3 // 4, THINNEST), h)
end

--- Without a number it shows words, since an empty bar would read as the least.
---@type vfd.SceneMaker
return function(slide, stage, w, h)
  local surface = stage.surface
  local height = height_of(slide, stage, w, h)
  local picture_of = pages.remembering(function(reading)
    if type(reading) == "string" then return surface.lay_out(reading, slide, w, h).draw(1) end
    local fraction = math.min(math.max((reading + 0.0 - slide.min) / (slide.max - slide.min), 0), 1)
    local top = align.offset(slide.valign, h - height)
    return surface.paste(surface.blank(w, h), surface.gauge(fraction, w, height), 0, top)
  end)
  return { seconds = pages.usual_seconds, frame = function() return picture_of(reading_of(slide.bar, stage)) end }
end
