-- Changes a playlist's slides so that a module can show them by itself: clocks become its own clock, and
-- marquees take its speeds and the lengths that it can scroll.
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local marquee = require "vfd.signage.marquee"

---@class vfd.Train a marquee's text as several pictures, with an empty screen between each and the next
---@field width integer
---@field parts {x: integer, picture: vfd.Canvas}[]

local hostless = {}

local LONGEST_WORD = 64 -- bytes
local SELDOM = 0.01 -- frames a second

---@param model vfd.Model
---@param slide vfd.Slide
---@return vfd.ClockFormat?
local function own_format(model, slide)
  for _, format in ipairs(modules.storage_field(model, "clocks") or {}) do
    if tables.holds(format.patterns, slide.clock) then return format end
  end
end

--- Why a clock slide needs a host, if it does.
---@param model vfd.Model
---@param slide vfd.Slide
---@return string?
function hostless.clock_need(model, slide)
  local formats = modules.storage_field(model, "clocks")
  if not formats then return "clock needs the time of day" end
  if slide.timezone then return "clock needs a time zone" end
  if slide.blink then return "clock needs a blink" end
  if own_format(model, slide) then return nil end
  local patterns = {}
  for i, format in ipairs(formats) do
    patterns[i] = words.show(format.patterns[1])
  end
  return ("clock needs a format other than the module's own (%s)"):format(words.list(patterns))
end

--- Leaves each clock's area empty, and gives what scrolls in a zone one of the module's speeds.
---@param model vfd.Model
---@param slide vfd.Slide
---@param speed_of? fun(wanted: number): number
local function adapt_slide(model, slide, speed_of)
  for _, zone in ipairs(slide.zones or {}) do
    if speed_of then zone.speed = speed_of(zone.speed or marquee.usual_speed) end
    adapt_slide(model, zone, speed_of)
  end
  if not slide.clock then return end
  slide.own_clock = own_format(model, slide)
  slide.kind, slide.clock, slide.fps = "draw", nil, SELDOM
  function slide.draw() end
end

--- The zone of a slide that has the module's clock, or the whole screen.
---@param model vfd.Model
---@param shown vfd.Showing
---@return vfd.Part?
function hostless.clock_of(model, shown)
  local whole = { zone = shown.slide, x = 0, y = 0, w = model.width, h = model.height }
  local found
  for _, part in ipairs(shown.scene.parts or { whole }) do
    if part.zone.own_clock and found then errors.fail("compile", "the module has only one clock") end
    found = part.zone.own_clock and part or found
  end
  return found
end

---@param sign vfd.Player
---@param display vfd.Display
---@param part vfd.Part
function hostless.show_clock(sign, display, part)
  if sign:is_rotated() then errors.fail("compile", "the module's own clock cannot be rotated") end
  local refusal = modules.storage_field(sign.stage.model, "show_clock")(display, part.zone.own_clock, part, part.zone)
  if refusal then errors.fail("compile", "%s", refusal) end
end

--- The seconds between the steps of a slide's marquee, if it is in a zone.
---@param shown vfd.Showing
---@return number?
function hostless.step_of(shown)
  for _, part in ipairs(shown.scene.parts or {}) do
    if part.scene.strip then return 1 / part.scene.rate end
  end
end

--- The most words from `first` on whose picture is no wider than `longest`; at least one.
---@param list string[]
---@param first integer
---@param longest integer
---@param draw fun(text: string): vfd.Canvas
---@return integer last
---@return vfd.Canvas
local function words_that_fit(list, first, longest, draw)
  local fits, picture = first, draw(list[first])
  local beyond = #list + 1
  while beyond - fits > 1 do
    local trial = math.min(first + 2 * (fits - first) + 1, (fits + beyond) // 2)
    local longer = draw(table.concat(list, "", first, trial))
    if longer.width <= longest then
      fits, picture = trial, longer
    else
      beyond = trial
    end
  end
  return fits, picture
end

--- Words with the spaces after them. A script that has no spaces may be cut after any character.
---@param text string
---@return string[]
local function split(text)
  local list = {}
  for word in text:gmatch("[^ ]* *") do
    for part in word:gmatch(#word > LONGEST_WORD and utf8.charpattern or ".+") do
      table.insert(list, part)
    end
  end
  return list
end

--- A surface whose marquees are cut between words into lengths that the module can scroll. Its scroll starts from an
--- empty box, so each length leaves before the next comes.
---@param model vfd.Model
---@param dots vfd.Surface
---@return vfd.Surface
local function cutting_surface(model, dots)
  local longest_strip = modules.storage_field(model, "longest_strip")
  if not longest_strip then return dots end
  local surface = setmetatable({}, { __index = dots })
  function surface.strip(text, style, h)
    local whole, laid = dots.strip(text, style, h)
    if whole.width <= longest_strip(h) or laid.direction == "rtl" then return whole, laid end
    local function draw(part) return (dots.strip(part, style, h)) end
    local train, list, first = { parts = {}, width = -model.width }, split(text), 1
    while first <= #list do
      local last, picture = words_that_fit(list, first, longest_strip(h), draw)
      table.insert(train.parts, { x = train.width + model.width, picture = picture })
      train.width = train.width + model.width + picture.width
      first = last + 1
    end
    return train, laid
  end
  function surface.paste(onto, picture, x, y)
    if type(picture) ~= "table" then return dots.paste(onto, picture, x, y) end
    for _, part in ipairs(picture.parts) do
      dots.paste(onto, part.picture, x + part.x, y)
    end
    return onto
  end
  return surface
end

--- Before the player's first step.
---@param sign vfd.Player
function hostless.adapt(sign)
  local stage = sign.stage
  stage.surface = cutting_surface(stage.model, stage.surface)
  for _, slide in ipairs(sign.playlist.slides) do
    adapt_slide(stage.model, slide, stage.speed)
  end
end

return hostless
