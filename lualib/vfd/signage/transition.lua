-- Brings a picture in over the one before it.
local steps = require "vfd.signage.steps"

local transition = {}

local SECONDS = 0.5 -- or half of a slide that is shorter than twice this
local FPS = 30

---@class vfd.Transition
---@field kind "wipe"|"slide"
---@field before vfd.Picture
---@field seconds number

--- How a slide comes in; nil for a cut.
---@param slide vfd.Slide
---@param before vfd.Picture
---@param length number the slide's
---@return vfd.Transition?
function transition.of(slide, before, length)
  if (slide.transition or "cut") == "cut" or slide.marquee then return nil end
  return { kind = slide.transition, before = before, seconds = math.min(SECONDS, length / 2) }
end

--- The two pictures mixed as they are `t` into the transition, and when that next changes.
---@param entry vfd.Transition
---@param picture vfd.Picture
---@param t number
---@param stage vfd.Stage
---@return vfd.Picture
---@return number
function transition.mix(entry, picture, t, stage)
  local surface, w, h = stage.surface, stage.model.width, stage.model.height
  local slides = entry.kind == "slide"
  local step, next_step = steps.at(t, FPS)
  local progress = math.min((step + 1) / FPS / entry.seconds, 1)
  local edge = math.max(math.floor(w * progress), 1)
  local mixed = surface.paste(surface.blank(w, h), entry.before, slides and -edge or 0, 0)
  local part = surface.paste(surface.blank(edge, h), picture, 0, 0)
  return surface.paste(mixed, part, slides and w - edge or 0, 0), math.min(next_step, entry.seconds)
end

return transition
