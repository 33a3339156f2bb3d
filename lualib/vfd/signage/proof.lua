-- Draws a slide from start to end, as a module would show it, and says what is wrong with its pictures.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"
local scenes = require "vfd.signage.scenes"

---@class vfd.Proof
---@field player vfd.Player
---@field warn fun(message: string)
---@field standins table<string, string> of the slide being drawn
---@field clipped boolean
local Proof = {}
Proof.__index = Proof

---@class vfd.Sighting what all the frames of a scene were like
---@field lit? boolean one had something on it
---@field shaped? boolean one had more than a solid block

local proof = {}

local MOST_FRAMES = 40 -- of one slide
local SOLID = 0.99 -- the share of its dots that a picture has lit, when nothing can be made out in it
local MOST_NAMED = 8 -- characters with stand-ins
-- Twelve such steps pass through every month and day of the week, and both halves of the day.
local CLOCK_STEP = 30 * calendar.day_seconds + 11 * 3600
local CLOCK_TRIALS = 14

local BITS = { [0] = 0 }
for byte = 1, 255 do
  BITS[byte] = BITS[byte >> 1] + (byte & 1)
end

---@param canvas vfd.Canvas
---@return integer
local function count_lit(canvas)
  local count = 0
  for byte in canvas:bytes():gmatch("[^\0]") do
    count = count + BITS[byte:byte()]
  end
  return count
end

--- An image is centred, so a solid one may leave dark margins.
---@param sighting vfd.Sighting
---@param slide vfd.Slide
---@param picture vfd.Picture
local function look_at(sighting, slide, picture)
  if type(picture) == "table" then
    sighting.lit = sighting.lit or table.concat(picture):find("%S") ~= nil
    sighting.shaped = sighting.lit
  elseif not sighting.shaped then
    local lit = count_lit(picture)
    if lit == 0 then return end
    local _, _, w, h = picture:bounds()
    local area = slide.image and w * h or picture.width * picture.height
    sighting.lit = true
    sighting.shaped = lit < area * SOLID
  end
end

---@param player vfd.Player
---@param warn fun(message: string)
---@return vfd.Proof
function proof.new(player, warn)
  return setmetatable({ player = player, warn = warn }, Proof)
end

--- What a module's own font shows for each character of a text that it lacks. An accent goes with its letter.
---@param model vfd.Model
---@param text string
---@return table<string, string>
local function standins_on(model, text)
  local standins = {}
  local marked = text:gsub("\27%[[0-?]*[ -/]*[@-~]", ""):gsub("[^\x80-\xBF\xCC\xCD]", "\n%0")
  for character in marked:gmatch("[^\0-\31\127]+") do
    if not pcall(core.fit_text, model.name, character, true) then
      standins[character] = core.fit_text(model.name, character)
    end
  end
  return standins
end

--- Takes a text that is being drawn, and how it was laid out unless it is in the module's own font.
---@param text string
---@param laid? {standins: table<string, string>?, clipped: boolean?}
function Proof:hear(text, laid)
  laid = laid or { standins = standins_on(self.player.stage.model, text) }
  for character, standin in pairs(laid.standins or {}) do
    if standin ~= " " then self.standins[character] = standin end
  end
  self.clipped = self.clipped or laid.clipped
end

---@param slide vfd.Slide
---@return vfd.Scene?
---@return string?
function Proof:scene_of(slide)
  local stage = self.player.stage
  return scenes.make(slide, stage, stage.model.width, stage.model.height)
end

--- Draws frames from all through a scene. `progress.t` is the time of the one that is being drawn.
---@param scene vfd.Scene
---@param seconds number
---@param progress {t: number}
---@param each fun(picture: vfd.Picture)
local function sample(scene, seconds, progress, each)
  progress.t = 0
  while progress.t < seconds do
    local picture, due = scene.frame(progress.t)
    each(picture)
    progress.t = math.max(due or seconds, progress.t + seconds / MOST_FRAMES)
  end
end

---@param slide vfd.Slide
---@return boolean
local function waits_for_value(slide)
  for _, window in ipairs(slide.when or {}) do
    if not window.value then return false end
  end
  return slide.when ~= nil
end

--- One that comes up only once a value has arrived may well be blank without it.
---@param part vfd.Slide the slide, or one of its zones
---@param slide vfd.Slide
---@param sighting vfd.Sighting
function Proof:judge(part, slide, sighting)
  if sighting.lit then
    local may_be_solid = part.bar or (part ~= slide and part.draw)
    local advice = part.image and ": try another threshold, or dither" or ""
    if not (sighting.shaped or may_be_solid) then self.warn(part.label .. " is all lit" .. advice) end
  elseif not part.live then
    self.warn(part.label .. " is blank")
  elseif not waits_for_value(slide) then
    self.warn(("%s is blank until {%s} has a value"):format(part.label, part.live))
  end
end

--- Not for a zone, where too large a size is the way to ask for the largest that fits.
---@param slide vfd.Slide
function Proof:check_size(slide)
  local stage = self.player.stage
  if not (stage.surface.graphic and slide.size and slide.size > stage.model.height) then return end
  local cause = ("would be clipped at size %d, as the glass is %d dots high"):format(slide.size, stage.model.height)
  self.warn(("%s %s, so it is drawn smaller"):format(slide.label, cause))
end

--- Whether two zones light the same dots, or use the same cells.
---@param a {picture: vfd.Picture, x: integer, y: integer}
---@param b {picture: vfd.Picture, x: integer, y: integer}
---@return boolean
function Proof:collide(a, b)
  local stage = self.player.stage
  local function alone(part)
    return stage.surface.paste(stage.surface.blank(stage.model.width, stage.model.height), part.picture, part.x, part.y)
  end
  local function ink(picture)
    return type(picture) == "table" and utf8.len((table.concat(picture):gsub(" ", ""))) or count_lit(picture)
  end
  return ink(stage.surface.paste(alone(a), b.picture, b.x, b.y)) < ink(alone(a)) + ink(alone(b))
end

---@param zone vfd.Slide
---@param model vfd.Model
---@return boolean
local function runs_off(zone, model)
  local function dots(value, whole)
    return type(value) == "string" and tonumber(value:match("[%d.]+")) * whole // 100 or value or 0
  end
  local across = dots(zone.x, model.width) + dots(zone.w, model.width)
  return across > model.width or dots(zone.y, model.height) + dots(zone.h, model.height) > model.height
end

--- Each zone by itself, and then how they lie together.
---@param slide vfd.Slide
---@param seconds number
function Proof:check_zones(slide, seconds)
  local model = self.player.stage.model
  local parts = self:scene_of(slide).parts or {} -- none if it shows its alt text
  for i, part in ipairs(parts) do
    local zone, sighting = slide.zones[i], {}
    sample(part.scene, seconds, {}, function(picture)
      if not sighting.lit then part.picture = picture end
      look_at(sighting, zone, picture)
    end)
    self:judge(zone, slide, sighting)
    if model.capabilities.graphics and runs_off(zone, model) then
      local glass = ("%d x %d dots"):format(model.width, model.height)
      self.warn(("%s is clipped by the edge of the glass, which has %s"):format(zone.label, glass))
    end
    for j = 1, i - 1 do
      local is_backdrop = slide.zones[j].image or slide.zones[j].draw or slide.zones[j].bar
      local covers = not is_backdrop and self:collide(parts[j], part)
      if covers then self.warn(("%s covers some of zone %d"):format(zone.label, j)) end
    end
  end
end

--- The name of some other day or month may be the one that cannot be shown.
---@param slide vfd.Slide
function Proof:try_other_days(slide)
  local player, has_clock = self.player, false
  for _, part in ipairs(slide.zones or { slide }) do
    has_clock = has_clock or part.clock
  end
  if not has_clock then return end
  local wall = player.wall
  local _ <close> = errors.finally(function() player.wall = wall end)
  for trial = 1, CLOCK_TRIALS do
    player.wall = wall + trial * CLOCK_STEP
    self:scene_of(slide).frame(0)
  end
end

--- '"TM" for "™"', for the first few. One that no font has may be unreadable in a terminal too, so it has its code.
---@param standins table<string, string>
---@return string
local function standins_in_words(standins)
  local characters, items = tables.keys(standins), {}
  for i, character in ipairs(tables.slice(characters, 1, MOST_NAMED)) do
    local code = standins[character]:find("^%??$") and (" (U+%04X)"):format(utf8.codepoint(character)) or ""
    items[i] = ("%s for %s%s"):format(words.show(standins[character]), words.show(character), code)
  end
  if #characters > MOST_NAMED then table.insert(items, ("%d more"):format(#characters - MOST_NAMED)) end
  return words.list(items, "and")
end

---@param slide vfd.Slide
---@param progress {t: number?}
function Proof:draw(slide, progress)
  local scene, lack = self:scene_of(slide)
  if not scene then
    local cause = ("the %s cannot show %s"):format(self.player.stage.model.part, lack)
    return self.warn(("%s is skipped: %s, and the slide has no alt text"):format(slide.label, cause))
  end
  local sighting, seconds = {}, math.max(slide.seconds or scene.seconds, scene.least or 0)
  sample(scene, seconds, progress, function(picture) look_at(sighting, slide, picture) end)
  progress.t = nil
  self:judge(slide, slide, sighting)
  self:check_size(slide)
  if slide.zones and sighting.shaped then self:check_zones(slide, seconds) end
  self:try_other_days(slide)
  if self.clipped then self.warn(slide.label .. " is clipped: give it a smaller size, more room or less text") end
  if next(self.standins) then self.warn(slide.label .. " has stand-ins: " .. standins_in_words(self.standins)) end
end

--- False if the slide's own code raises at its first frame, or it raises at all for a strict player.
---@param slide vfd.Slide
---@return boolean
function Proof:check(slide)
  local progress = {}
  self.standins = {}
  self.clipped = false
  for _, part in ipairs { slide, table.unpack(slide.zones or {}) } do
    function part.on_text(text, laid) self:hear(text, laid) end
  end
  local ok, fault = pcall(self.draw, self, slide, progress)
  if ok then return true end
  errors.pass_interrupt(fault)
  local moment = (progress.t or 0) > 0 and (" after %.1f s"):format(progress.t) or ""
  self.warn(("%s is skipped%s: %s"):format(slide.label, moment, errors.text(fault)))
  for _, part in ipairs(slide.zones or { slide }) do
    if part.draw and progress.t == 0 then return false end
  end
  return not self.player.options.strict
end

return proof
