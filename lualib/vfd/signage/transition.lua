-- Brings a scene in over the picture before it.
local scenes = require "vfd.signage.scenes"

local SECONDS = 0.5 -- or half of a slide that is shorter than twice this
local FPS = 30
local EPSILON = 1e-6

---@param scene vfd.Scene
---@param kind "wipe"|"slide"
---@param before vfd.Picture
---@param stage vfd.Stage
---@param length number the slide's
---@return vfd.Scene
return function(scene, kind, before, stage, length)
  local surface, w, h = stage.surface, stage.model.width, stage.model.height
  local seconds = math.min(SECONDS, length / 2)
  local entering = setmetatable({}, { __index = scene })
  ---@param t number
  ---@return vfd.Picture, number?
  function entering.frame(t)
    local picture, due = scene.frame(t)
    if t >= seconds - EPSILON then return picture, due end
    local step, next_step = scenes.step_at(t, FPS)
    local progress = math.min((step + 1) / FPS / seconds, 1)
    local edge = math.max(math.floor(w * progress), 1)
    local mixed = surface.paste(surface.blank(w, h), before, kind == "slide" and -edge or 0, 0)
    local part = surface.paste(surface.blank(edge, h), picture, 0, 0)
    return surface.paste(mixed, part, kind == "slide" and w - edge or 0, 0), math.min(next_step, seconds)
  end
  return entering
end
