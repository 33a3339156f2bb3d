-- A scene is a slide made ready for an area of one module.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local clock = require "vfd.signage.clock"
local gauge = require "vfd.signage.gauge"
local list = require "vfd.signage.list"
local marquee = require "vfd.signage.marquee"
local pages = require "vfd.signage.pages"
local steps = require "vfd.signage.steps"
local surfaces = require "vfd.signage.surface"
local zones = require "vfd.signage.zones"

---@class vfd.Scene
---@field seconds number how long it needs, if the slide does not say
---@field strip? vfd.Picture a marquee's text on one line
---@field least? number how long it needs, whatever the slide says
---@field frame fun(t: number): vfd.Picture, number? the picture at `t`, and when that next changes
---@field next_page? fun(): vfd.Picture, number what follows the last frame's page, and when
---@field close? fun(): number? asks it to end: the `t` at which it did, or nil while it has more to show
---@field size? fun(): integer the size that its letters would take now, if it were alone
---@field limit? fun(most: integer) keeps them to a size
---@field parts? vfd.Part[] its zones

---@class vfd.Stage what scenes need of the player
---@field model vfd.Model
---@field surface vfd.Surface
---@field expand fun(template: string): string
---@field number fun(name: string): number?
---@field rows fun(name: string): string[][]
---@field wall fun(): number
---@field dark vfd.Picture
---@field gap number the least seconds between frames
---@field paced? boolean the frames go over a wire, which may not keep up
---@field drift? number seconds between moves of the picture
---@field plan? function the module's way to scroll a marquee by itself, if that may be used
---@field speed? fun(wanted: number): number the nearest that a whole-screen marquee can have

local scenes = {}

local SECONDS = pages.usual_seconds
local BLINK_SECONDS = 1 -- for `blink = true`
local BLINK_LIT = 0.6 -- of each blink; over half, since a slow link takes longer to paint than to clear
local FPS = 10 -- of a drawing that does not say
local DRAW_SECONDS = 1 -- of processor time, for one frame
local LARGEST_QR = 200 -- dots: room for a code of any version
local WIDEST_QR_BORDER = 4 -- modules: the quiet zone that the standard asks for
local EPSILON = steps.epsilon
local CLOCK_LEAD = 1e-4 -- the same for the wall clock, whose large readings are less exact

--- Makes the scene for one kind of slide, or returns nil and what the module cannot show.
---@alias vfd.SceneMaker fun(slide: vfd.Slide, stage: vfd.Stage, w: integer, h: integer): vfd.Scene?, string?

---@type table<string, vfd.SceneMaker>
local kinds = { list = list, bar = gauge }

---@type vfd.SceneMaker
function kinds.text(slide, stage, w, h)
  return pages.of_text(function() return stage.expand(slide.text) end, slide, stage, w, h)
end

---@type vfd.SceneMaker
function kinds.marquee(slide, stage, w, h)
  local scene = marquee.new(function() return stage.expand(slide.marquee) end, slide, stage, w, h)
  scene.owes = marquee.owed_by(slide)
  return scene
end

--- The file is read each time that its slide comes up. It is data, so braces in it are just braces.
---@type vfd.SceneMaker
function kinds.file(slide, stage, w, h)
  local text = words.trim(files.read_text(files.regular(slide.file), slide.encoding, core.text_limit))
  return pages.of_text(function() return text end, slide, stage, w, h)
end

---@type vfd.SceneMaker
function kinds.clock(slide, stage, w, h)
  local function wall() return stage.wall() + CLOCK_LEAD end
  local function source() return clock.text(slide, math.floor(wall()), stage.expand) end
  local scene = pages.of_text(source, slide, stage, w, h)
  local frame = scene.frame
  local unit = clock.unit(slide)
  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local picture, due = frame(t)
    return picture, math.min(due or math.huge, t + unit - wall() % unit + CLOCK_LEAD)
  end
  return scene
end

---@type vfd.SceneMaker
function kinds.image(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "an image" end
  local frames = core.animation(files.regular(slide.image), surfaces.fitting(slide, w, h))
  local length = 0
  for _, frame in ipairs(frames) do
    length = length + frame.seconds
  end
  return {
    seconds = math.max(SECONDS, length),
    frame = function(t)
      if #frames == 1 then return surfaces.placed(frames[1].canvas, slide, w, h) end
      local due = (t + EPSILON) // length * length
      for i, frame in ipairs(frames) do
        due = due + frame.seconds
        if due > t + EPSILON or i == #frames then return surfaces.placed(frame.canvas, slide, w, h), due end
      end
    end,
  }
end

---@type vfd.SceneMaker
function kinds.qr(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "a QR code" end
  local picture_of = pages.remembering(function(text)
    if text == "" then return core.canvas(w, h) end
    local _, _, side = core.canvas(LARGEST_QR, LARGEST_QR):qr(0, 0, text, { border = 0, invert = true }):bounds()
    local scale = math.min(w, h) // (side + 2)
    if scale == 0 then return nil, side + 2 end
    local border = math.min((math.min(w, h) // scale - side) // 2, WIDEST_QR_BORDER)
    local size = (side + 2 * border) * scale
    local code = core.canvas(size, size):qr(0, 0, text, { scale = scale, border = border, invert = slide.invert })
    return surfaces.placed(code, slide, w, h)
  end)
  local fits, needs = picture_of(stage.expand(slide.qr))
  if not fits then return nil, ("a QR code %d dots high"):format(needs) end
  return { seconds = SECONDS, frame = function() return picture_of(stage.expand(slide.qr)) or core.canvas(w, h) end }
end

---@type vfd.SceneMaker
function kinds.draw(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "a drawing" end
  return {
    seconds = SECONDS,
    frame = function(t)
      local canvas = core.canvas(w, h)
      local fps = slide.fps or FPS
      local step, due = steps.at(t, fps)
      local ok, err, endless = core.within(DRAW_SECONDS, slide.draw, canvas, step / fps)
      if not ok and endless then errors.fail("timeout", "draw ran for over %d s without returning", DRAW_SECONDS) end
      if not ok then error(err, 0) end
      return canvas:clip(), due
    end,
  }
end

---@type vfd.SceneMaker
function kinds.zones(slide, stage, w, h)
  return zones(slide, stage, w, h, scenes.make)
end

--- Makes a scene go dark for the end of every `period`.
---@param scene vfd.Scene
---@param period number
---@param dark vfd.Picture
local function blink(scene, period, dark)
  local frame = scene.frame
  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local picture, due = frame(t)
    local _, ends = steps.at(t, 1 / period)
    local darkens = ends - (1 - BLINK_LIT) * period
    if t + EPSILON < darkens then return picture, math.min(due or darkens, darkens) end
    return dark, math.min(due or ends, ends)
  end
end

--- The slide's scene, or its `alt` text's; or nil and what the module cannot show.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene?
---@return string?
function scenes.make(slide, stage, w, h)
  if stage.surface.strict then slide = setmetatable({ strict = true }, { __index = slide }) end
  local scene, lack = kinds[slide.kind](slide, stage, w, h)
  if not scene and not slide.alt then return nil, lack end
  scene = scene or pages.of_text(function() return stage.expand(slide.alt) end, slide, stage, w, h)
  if slide.blink then blink(scene, slide.blink == true and BLINK_SECONDS or slide.blink, stage.surface.blank(w, h)) end
  return scene
end

return scenes
