-- A scene is a slide made ready for an area of one module.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local clock = require "vfd.signage.clock"
local marquee = require "vfd.signage.marquee"
local steps = require "vfd.signage.steps"
local surfaces = require "vfd.signage.surface"

---@class vfd.Scene
---@field seconds number how long it needs, if the slide does not say
---@field strip? vfd.Picture a marquee's text on one line
---@field least? number how long it needs, whatever the slide says
---@field frame fun(t: number): vfd.Picture, number? the picture at `t`, and when that next changes
---@field next_page? fun(): vfd.Picture, number what follows the last frame's page, and when
---@field close? fun(): number? asks it to end: the `t` at which it did, or nil while it has more to show

---@class vfd.Stage what scenes need of the player
---@field model vfd.Model
---@field surface vfd.Surface
---@field expand fun(template: string): string
---@field wall fun(): number
---@field dark vfd.Picture
---@field gap number the least seconds between frames
---@field paced? boolean the frames go over a wire, which may not keep up
---@field drift? number seconds between moves of the picture
---@field plan? function the module's way to scroll a marquee by itself, if that may be used
---@field speed? fun(wanted: number): number the nearest that a whole-screen marquee can have

local scenes = {}

local SECONDS = 5 -- for a slide that does not say
local PAGE_SECONDS = 3 -- for each page of a text, if the slide does not say
local SHORTEST_PAGE = 1 -- and at least this, whatever it says
local FPS = 10 -- of a drawing that does not say
local DRAW_SECONDS = 1 -- of processor time, for one frame
local LOWEST_ZONE = 5 -- dots: the mini font's height
local LARGEST_QR = 200 -- dots: room for a code of any version
local WIDEST_QR_BORDER = 4 -- modules: the quiet zone that the standard asks for
local EPSILON = steps.epsilon
local CLOCK_LEAD = 1e-4 -- the same for the wall clock, whose large readings are less exact

--- Calls `make` only when its argument is not the one before.
---@param make function
---@return function
local function remembering(make)
  local key, results
  return function(argument)
    if not results or argument ~= key then
      results = table.pack(make(argument))
      key = argument -- only now, since `make` may raise
    end
    return table.unpack(results, 1, results.n)
  end
end

--- Makes the scene for one kind of slide, or returns nil and what the module cannot show.
---@alias vfd.SceneMaker fun(slide: vfd.Slide, stage: vfd.Stage, w: integer, h: integer): vfd.Scene?, string?

---@type table<string, vfd.SceneMaker>
local kinds = {}

--- Text that does not fit is paged, or scrolled if there is room for only one line.
---@param source fun(): string
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene
local function still_text(source, slide, stage, w, h)
  local surface = stage.surface
  local pages_of = remembering(function(text)
    local lines, per_page, style = surface.lay_out(text, slide, w, h)
    local draw_page = remembering(function(page)
      local first = page * per_page + 1
      return surface.write(tables.slice(lines, first, first + per_page - 1), style, w, h)
    end)
    return math.max((#lines + per_page - 1) // per_page, 1), draw_page, per_page
  end)
  local pages, _, per_page = pages_of(source())
  if pages > 1 and per_page == 1 and not source():find("\n") then
    local scene = marquee.new(source, slide, stage, w, h)
    scene.least = scene.seconds
    scene.owes = "first"
    return scene
  end
  local scene = { seconds = math.max(SECONDS, pages * PAGE_SECONDS) }
  if pages > 1 then scene.least = pages * SHORTEST_PAGE end
  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local count, page = pages_of(source())
    local length = math.max(slide.seconds or scene.seconds, count * SHORTEST_PAGE)
    local step, due = steps.at(t, count / length)
    if count > 1 then
      function scene.next_page() return page((step + 1) % count), due end
    end
    return page(step % count), count > 1 and due or nil
  end
  return scene
end

---@type vfd.SceneMaker
function kinds.text(slide, stage, w, h)
  return still_text(function() return stage.expand(slide.text) end, slide, stage, w, h)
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
  return still_text(function() return text end, slide, stage, w, h)
end

---@type vfd.SceneMaker
function kinds.clock(slide, stage, w, h)
  local function wall() return stage.wall() + CLOCK_LEAD end
  local function source() return clock.text(slide, math.floor(wall()), stage.expand) end
  local scene = still_text(source, slide, stage, w, h)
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
  local fitting = { width = w, height = h, enlarge = false, dither = slide.dither, invert = slide.invert }
  local frames = core.animation(files.regular(slide.image), fitting)
  local length = 0
  for _, frame in ipairs(frames) do
    length = length + frame.seconds
  end
  return {
    seconds = math.max(SECONDS, length),
    frame = function(t)
      if #frames == 1 then return surfaces.centred(frames[1].canvas, w, h) end
      local due = (t + EPSILON) // length * length
      for i, frame in ipairs(frames) do
        due = due + frame.seconds
        if due > t + EPSILON or i == #frames then return surfaces.centred(frame.canvas, w, h), due end
      end
    end,
  }
end

---@type vfd.SceneMaker
function kinds.qr(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "a QR code" end
  local picture_of = remembering(function(text)
    if text == "" then return core.canvas(w, h) end
    local _, _, side = core.canvas(LARGEST_QR, LARGEST_QR):qr(0, 0, text, { border = 0, invert = true }):bounds()
    local scale = math.min(w, h) // (side + 2)
    if scale == 0 then return nil, side + 2 end
    local border = math.min((math.min(w, h) // scale - side) // 2, WIDEST_QR_BORDER)
    local size = (side + 2 * border) * scale
    local code = core.canvas(size, size):qr(0, 0, text, { scale = scale, border = border, invert = slide.invert })
    return surfaces.centred(code, w, h)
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
---@param parts {scene: vfd.Scene}[]
---@return number?
local function close_all(parts)
  local latest = 0
  for _, part in ipairs(parts) do
    local ended = not part.scene.close and 0 or part.scene.close()
    latest = latest and ended and math.max(latest, ended)
  end
  return latest
end

---@type vfd.SceneMaker
function kinds.zones(slide, stage, w, h)
  local parts = {}
  local scene = { seconds = SECONDS, least = 0 }
  local inner = setmetatable({ speed = false }, { __index = stage })
  for i, zone in ipairs(slide.zones) do
    local x, y, width, height = place(zone, i, #slide.zones, stage, w, h)
    if width < 1 or height < (stage.surface.graphic and LOWEST_ZONE or 1) then return nil, "so many zones" end
    local part, lack = scenes.make(setmetatable({ seconds = slide.seconds }, { __index = zone }), inner, width, height)
    if not part then return nil, lack end
    parts[i] = { scene = part, x = x, y = y }
    scene.seconds = math.max(scene.seconds, part.seconds)
    scene.least = math.max(scene.least, part.least or 0)
  end
  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local picture = stage.surface.blank(w, h)
    local soonest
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

--- The slide's scene, or its `alt` text's; or nil and what the module cannot show.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene?
---@return string?
function scenes.make(slide, stage, w, h)
  local scene, lack = kinds[slide.kind](slide, stage, w, h)
  if scene or not slide.alt then return scene, lack end
  return still_text(function() return stage.expand(slide.alt) end, slide, stage, w, h)
end

return scenes
