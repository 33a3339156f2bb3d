-- A scene is a slide made ready for an area of one module.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.errors"
local files = require "vfd.files"

---@class vfd.Scene
---@field seconds number how long it needs, if the slide does not say
---@field least? number how long it needs, whatever the slide says
---@field frame fun(t: number): vfd.Picture, number? the picture at `t`, and when that next changes

---@class vfd.Stage what scenes need of the player
---@field model vfd.Model
---@field surface vfd.Surface
---@field expand fun(template: string): string
---@field wall fun(): number
---@field speed? fun(wanted: number): number the nearest that a whole-screen marquee can have

local scenes = {}

local SECONDS, PAGE_SECONDS, SHORTEST_PAGE, SPEED, FPS, DRAW_SECONDS = 5, 3, 1, 30, 10, 1
local TALLEST_MARQUEE = { [64] = 32, [32] = 16 }

--- The step that `t` is in, when there are `rate` a second, and when the next one starts.
---@param t number
---@param rate number
---@return integer
---@return number
local function step_at(t, rate)
  local step = math.floor(t * rate + 1e-6)
  return step, (step + 1) / rate
end

--- Calls `make` only when its argument is not the one before.
---@param make function
---@return function
local function remembering(make)
  local key, results
  return function(argument)
    if not results or argument ~= key then key, results = argument, table.pack(make(argument)) end
    return table.unpack(results, 1, results.n)
  end
end

---@type table<string, fun(slide: vfd.Slide, stage: vfd.Stage, w: integer, h: integer): vfd.Scene?, string?>
local kinds = {}

---@param h integer
---@return integer
function scenes.marquee_height(h)
  return TALLEST_MARQUEE[h] or h
end

---@param source fun(): string
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene
local function moving_text(source, slide, stage, w, h)
  local surface = stage.surface
  local height = surface.graphic and math.min(slide.size and (slide.size + 7) // 8 * 8 or scenes.marquee_height(h), h)
    or 1
  local strip_of = remembering(function(text) return surface.strip(text:gsub("%s*\n%s*", "   "), slide, height) end)
  local rate = (stage.speed or tonumber)(slide.speed or SPEED) / surface.dots_per_step
  return {
    seconds = (w + surface.width(strip_of(source()))) / rate,
    strip = strip_of(source()),
    frame = function(t)
      local strip, step, due = strip_of(source()), step_at(t, rate)
      return surface.paste(surface.blank(w, h), strip, w - step % (w + surface.width(strip)), (h - height) // 2), due
    end,
  }
end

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
    return math.max((#lines + per_page - 1) // per_page, 1), remembering(function(page)
      return surface.write(table.move(lines, page * per_page + 1, math.min((page + 1) * per_page, #lines), 1, {}),
        style, w, h)
    end), per_page
  end)
  local pages, _, per_page = pages_of(source())
  if pages > 1 and per_page == 1 and not source():find("\n") then
    local scene = moving_text(source, slide, stage, w, h)
    scene.least, scene.strip = scene.seconds, nil
    return scene
  end
  local scene = { seconds = math.max(SECONDS, pages * PAGE_SECONDS), least = pages > 1 and pages * SHORTEST_PAGE
    or nil }
  function scene.frame(t)
    local count, page = pages_of(source())
    local step, due = step_at(t, count / math.max(slide.seconds or scene.seconds, count * SHORTEST_PAGE))
    return page(step % count), count > 1 and due or nil
  end
  return scene
end

function kinds.text(slide, stage, w, h)
  return still_text(function() return stage.expand(slide.text) end, slide, stage, w, h)
end

function kinds.marquee(slide, stage, w, h)
  return moving_text(function() return stage.expand(slide.marquee) end, slide, stage, w, h)
end

--- The file is read each time that its slide comes up. It is data, so braces in it are just braces.
function kinds.file(slide, stage, w, h)
  local text = files.read_text(slide.file, slide.encoding, core.text_limit)
  text = text:match("%S.*%S") or text:match("%S") or ""
  return still_text(function() return text end, slide, stage, w, h)
end

function kinds.clock(slide, stage, w, h)
  local scene = still_text(function() return os.date(slide.clock, math.floor(stage.wall() + 1e-4)) end, slide, stage, w,
    h)
  local frame, unit = scene.frame, slide.clock:gsub("%%%%", ""):find("%%[EO]?[STXcr]") and 1 or 60
  function scene.frame(t)
    local picture, due = frame(t)
    return picture, math.min(due or math.huge, t + unit - (stage.wall() + 1e-4) % unit + 1e-4)
  end
  return scene
end

function kinds.image(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "an image" end
  local frames = vfd.animation(slide.image,
    { width = w, height = h, enlarge = false, dither = slide.dither, invert = slide.invert })
  local length = 0
  for _, frame in ipairs(frames) do length = length + frame.seconds end
  return {
    seconds = math.max(SECONDS, length),
    frame = function(t)
      local index, due = 1, #frames > 1 and (t + 1e-6) // length * length + frames[1].seconds or nil
      while due and due <= t + 1e-6 and index < #frames do index, due = index + 1, due + frames[index + 1].seconds end
      local canvas = frames[index].canvas
      return vfd.canvas(w, h):blit(canvas, (w - canvas.width) // 2, (h - canvas.height) // 2), due
    end,
  }
end

function kinds.qr(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "a QR code" end
  local picture_of = remembering(function(text)
    if text == "" then return vfd.canvas(w, h) end
    local _, _, side = vfd.canvas(200, 200):qr(0, 0, text, { border = 0, invert = true }):bounds()
    local scale = math.min(w, h) // (side + 2)
    if scale == 0 then return nil, side + 2 end
    local border = math.min((math.min(w, h) // scale - side) // 2, 4)
    local size = (side + 2 * border) * scale
    return vfd.canvas(w, h):qr((w - size) // 2, (h - size) // 2, text,
      { scale = scale, border = border, invert = slide.invert })
  end)
  local fits, needs = picture_of(stage.expand(slide.qr))
  if not fits then return nil, ("a QR code %d dots high"):format(needs) end
  return { seconds = SECONDS, frame = function() return picture_of(stage.expand(slide.qr)) or vfd.canvas(w, h) end }
end

function kinds.draw(slide, stage, w, h)
  if not stage.surface.graphic then return nil, "a drawing" end
  return {
    seconds = SECONDS,
    frame = function(t)
      local canvas, step, due = vfd.canvas(w, h), step_at(t, slide.fps or FPS)
      local ok, err, endless = core.within(DRAW_SECONDS, slide.draw, canvas, step / (slide.fps or FPS))
      if not ok and endless then
        errors.raise_at(false, "timeout", "draw ran for over %d s without returning", DRAW_SECONDS)
      end
      if not ok then error(err, 0) end
      return canvas:clip(), due
    end,
  }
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
  local given, usable = false, true
  ---@param value string|number|nil
  ---@param whole integer
  ---@return number?
  local function measure(value, whole)
    given, usable = given or value ~= nil, usable and (stage.surface.graphic or type(value) ~= "number")
    return type(value) == "string" and tonumber(value:match("[%d.]+")) * whole / 100 or value
  end
  local x, y = measure(zone.x, w) or 0, measure(zone.y, h) or 0
  local right, bottom = x + (measure(zone.w, w) or w), y + (measure(zone.h, h) or h)
  if not (given and usable) then x, y, right, bottom = 0, (index - 1) * h / count, w, index * h / count end
  x, y = math.floor(x + 0.5), math.floor(y + 0.5)
  return x, y, math.min(math.floor(right + 0.5), w) - x, math.min(math.floor(bottom + 0.5), h) - y
end

function kinds.zones(slide, stage, w, h)
  local parts, scene = {}, { seconds = SECONDS, least = 0 }
  local inner = setmetatable({ speed = false }, { __index = stage })
  for i, zone in ipairs(slide.zones) do
    local x, y, width, height = place(zone, i, #slide.zones, stage, w, h)
    if width < 1 or height < (stage.surface.graphic and 5 or 1) then return nil, "so many zones" end
    local part, lack = scenes.make(setmetatable({ seconds = slide.seconds }, { __index = zone }), inner, width, height)
    if not part then return nil, lack end
    parts[i] = { scene = part, x = x, y = y }
    scene.seconds, scene.least = math.max(scene.seconds, part.seconds), math.max(scene.least, part.least or 0)
  end
  function scene.frame(t)
    local picture, soonest = stage.surface.blank(w, h), nil
    for _, part in ipairs(parts) do
      local piece, due = part.scene.frame(t)
      stage.surface.paste(picture, piece, part.x, part.y)
      soonest = due and math.min(soonest or due, due) or soonest
    end
    return picture, soonest
  end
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

local TRANSITION_SECONDS, TRANSITION_FPS = 0.5, 30

--- The scene, coming in over the picture before it.
---@param scene vfd.Scene
---@param kind "wipe"|"slide"
---@param before vfd.Picture
---@param stage vfd.Stage
---@param length number the slide's
---@return vfd.Scene
function scenes.transition(scene, kind, before, stage, length)
  local surface, w, h = stage.surface, stage.model.width, stage.model.height
  local seconds = math.min(TRANSITION_SECONDS, length / 2)
  return setmetatable({ frame = function(t)
    local picture, due = scene.frame(t)
    if t >= seconds - 1e-6 then return picture, due end
    local step, next_step = step_at(t, TRANSITION_FPS)
    local edge = math.max(math.floor(w * math.min((step + 1) / TRANSITION_FPS / seconds, 1)), 1)
    local mixed = surface.paste(surface.blank(w, h), before, kind == "slide" and -edge or 0, 0)
    local part = surface.paste(surface.blank(edge, h), picture, 0, 0)
    return surface.paste(mixed, part, kind == "slide" and w - edge or 0, 0), math.min(next_step, seconds)
  end }, { __index = scene })
end

return scenes
