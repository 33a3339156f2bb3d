-- Decides what is on the sign at each moment. It never sleeps and never reads a clock: `step` is
-- given the time and says when to come back, so real and virtual time are the same to it.
local errors = require "vfd.support.errors"
local modules = require "vfd.modules"
local scenes = require "vfd.signage.scenes"
local surface = require "vfd.signage.surface"
local transition = require "vfd.signage.transition"
local when = require "vfd.signage.when"
local alerts = require "vfd.live.alerts"
local values = require "vfd.live.values"

---@class vfd.PlayerOptions
---@field log fun(message: string)
---@field on_slide? fun(index: integer, wall: number)
---@field once? boolean stop after the last slide
---@field plain? boolean
---@field frames_only? boolean marquees are frames at the module's own speeds, for a compiler to find
---@field least_gap? number between the frames of one slide

---@class vfd.Showing a slide or an alert that is up
---@field index? integer
---@field slide vfd.Slide
---@field scene vfd.Scene
---@field start number
---@field finish number
---@field native? function
---@field entry? vfd.Alert

---@class vfd.Player
---@field playlist vfd.Playlist
---@field values vfd.Values
---@field alerts vfd.Alerts
---@field wanted table what the module should show, as vfd.Output takes it
---@field marquee? vfd.Marquee|false the module's own scrolling, if it may be used
---@field current? vfd.Showing
---@field finished? boolean
local Player = {}
Player.__index = Player

local player = {}

-- The offsets that the picture moves through, so that still text does not burn in.
local DRIFT = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } }
local LEAST_GAP = 1 / 60 -- seconds between frames
local RETRY_SECONDS = 5 -- before skipped slides are tried again, when no other can be shown
local EPSILON = 1e-6 -- seconds, so that a wake-up on an edge falls after it

---@param playlist vfd.Playlist
---@param model vfd.Model
---@param options vfd.PlayerOptions
---@return vfd.Player
function player.new(playlist, model, options)
  local self = setmetatable({ options = options, alerts = alerts.new(), wanted = {}, now = 0 }, Player)
  self.marquee = not options.plain and modules.of(model.name).marquee
  self.values = values.new(playlist.values, options.log)
  ---@param name string
  ---@return string
  local function value_of(name) return self.values:get(name, self.now) end
  self.stage = {
    model = model,
    surface = surface.of(model),
    expand = function(template) return values.expand(template, value_of) end,
    wall = function() return self.wall end,
    speed = self.marquee and self.marquee.speed,
  }
  self.dark = self.stage.surface.blank(model.width, model.height)
  self:load(playlist)
  return self
end

--- Draws the first frame of every slide of a playlist, and raises if the code of one does.
---@param playlist vfd.Playlist
---@param model vfd.Model
---@param warn fun(message: string)
function player.check(playlist, model, warn)
  local trial = player.new(playlist, model, { log = warn })
  if not trial:rehearse(os.time()) then errors.raise_at(playlist.path, "playlist", "a slide raises an error") end
end

--- Starts another playlist from its first slide. Values and alerts stay.
---@param playlist vfd.Playlist
function Player:load(playlist)
  self.playlist = playlist
  self.index = 0
  self.current = nil
  self.idle_until = nil
  self.reported = {}
  self.broken = {}
  self.values:declare(playlist.values)
end

---@param slide vfd.Slide
---@return boolean
local function has_code(slide)
  for _, part in ipairs(slide.zones or { slide }) do
    if part.draw then return true end
  end
  return false
end

--- Logs a slide's fault once. A file or a value may be better later, but broken code stays broken.
---@param slide vfd.Slide
---@param fault any
---@param for_good? boolean
function Player:skip(slide, fault, for_good)
  errors.pass_interrupt(fault)
  if not self.reported[slide] then self.options.log(slide.label .. " is skipped: " .. errors.text(fault)) end
  self.reported[slide] = true
  self.broken[slide] = for_good or nil
end

---@param slide vfd.Slide
---@param start number
---@return vfd.Showing?
function Player:prepare(slide, start)
  local stage, model = self.stage, self.stage.model
  local ok, scene, lack = pcall(scenes.make, slide, stage, model.width, model.height)
  if not ok then return self:skip(slide, scene) end
  if not scene then
    return self:skip(slide, ("the %s cannot show %s, and the slide has no alt text"):format(model.part, lack))
  end
  local native, pass
  -- The module cannot change what it is scrolling, so a marquee with live values is moved from here.
  if self.marquee and slide.marquee and not values.first_name(slide.marquee) and not self.options.frames_only then
    native, pass = self.marquee.plan(scenes.marquee_request(slide, stage, scene))
  end
  local length = math.max(slide.seconds or pass or scene.seconds, scene.least or 0)
  if (slide.transition or "cut") ~= "cut" and not slide.marquee then
    scene = transition(scene, slide.transition, self.shown or self.dark, stage, length)
  end
  return { slide = slide, scene = scene, start = start, finish = start + length, native = native }
end

---@param showing vfd.Showing
---@param seconds number
local function postpone(showing, seconds)
  showing.start = showing.start + seconds
  showing.finish = showing.finish + seconds
end

--- A slide that would be over already starts afresh; any other keeps its place in the schedule. A marquee
--- that follows itself goes on scrolling.
---@param showing vfd.Showing
---@param before vfd.Showing?
function Player:begin(showing, before)
  showing.index = self.index
  if showing.finish <= self.now then postpone(showing, self.now - showing.start) end
  if before and before.slide == showing.slide and before.native and not showing.slide.seconds then
    showing.native = before.native
  end
  if self.options.on_slide then self.options.on_slide(self.index, self.wall - (self.now - showing.start)) end
end

--- Moves on to the next slide that is due and can be shown.
---@param start number
---@param local_time osdate
function Player:advance(start, local_time)
  local slides, before = self.playlist.slides, self.current
  self.current = nil
  for _ = 1, #slides do
    if self.options.once and self.index == #slides then break end
    self.index = self.index % #slides + 1
    local slide = slides[self.index]
    if not self.broken[slide] and (not slide.when or when.first_open(slide.when, local_time)) then
      self.current = self:prepare(slide, start)
    end
    if self.current then return self:begin(self.current, before) end
  end
  self.index = 0
  self.finished = self.options.once
  self.idle_until = self.now + (next(self.reported) and RETRY_SECONDS or math.huge)
end

--- The picture for now, and when it next changes. A slide that raises is skipped.
---@param showing vfd.Showing
---@return vfd.Picture?
---@return number?
function Player:frame(showing)
  if showing.native then return self.dark, showing.finish end
  local ok, picture, due = pcall(showing.scene.frame, self.now - showing.start)
  if not ok then return self:skip(showing.slide, picture, has_code(showing.slide)) end
  local gap = self.options.least_gap or LEAST_GAP
  if not due then return picture, showing.finish end
  local next_frame = math.max(showing.start + due, self.now + gap)
  return picture, math.min(next_frame, showing.finish)
end

---@param local_time osdate
---@return vfd.Picture?
---@return number
function Player:play_slides(local_time)
  local minute = self.wall // 60
  for _ = 0, #self.playlist.slides do
    local current = self.current
    local over = current and self.now >= current.finish - EPSILON
    local closed = current and current.slide.when and not when.first_open(current.slide.when, local_time)
    local woken = not current and not (self.idle_minute == minute and self.now < (self.idle_until or 0))
    if over or closed or woken then self:advance(over and current.finish or self.now, local_time) end
    self.idle_minute = minute
    if not self.current then break end
    local picture, due = self:frame(self.current)
    if picture then return picture, due end
    self.current.finish = self.now
  end
  return nil, self.idle_until or self.now
end

--- Draws the first frame of every slide. False if the code of one raises.
---@param wall number
---@return boolean
function Player:rehearse(wall)
  self.wall = wall
  for _, slide in ipairs(self.playlist.slides) do
    local showing = self:prepare(slide, 0)
    if showing then self:frame(showing) end
  end
  return next(self.broken) == nil
end

--- Long text stretches an alert, so that all of it can be read.
---@param entry vfd.Alert
---@return vfd.Showing?
function Player:prepare_alert(entry)
  local text = entry.text:gsub("[{}]", "%0%0")
  local slide = { kind = "text", label = "an alert", text = text, seconds = entry.left, font = self.playlist.font }
  local showing = self:prepare(slide, self.now)
  if not showing then return self.alerts:spend(entry, entry.left) end
  showing.entry = entry
  entry.left = showing.finish - self.now
  return showing
end

--- An alert stops the playlist's clock, so the slide goes on afterwards from where it was.
---@param elapsed number
---@return vfd.Picture?
---@return number?
function Player:play_alert(elapsed)
  if self.alert then
    if self.current then postpone(self.current, elapsed) end
    self.alerts:spend(self.alert.entry, elapsed)
  end
  local entry = self.alerts:first()
  if not (self.alert and self.alert.entry == entry) then self.alert = entry and self:prepare_alert(entry) end
  if self.alert then return self:frame(self.alert) end
end

--- Works out `wanted` for this moment, and returns when to call again.
---@param now number seconds on a clock that never jumps
---@param wall number seconds since the epoch
---@return number
function Player:step(now, wall)
  local elapsed = now - self.now
  local playlist = self.playlist
  local wanted = self.wanted
  self.now = now
  self.wall = wall + EPSILON
  local local_time = os.date("*t", math.floor(self.wall))
  local next_minute = now + 60 - self.wall % 60 + EPSILON -- when a schedule may next change
  local wake = math.min(self.values:refresh(now), next_minute)
  local picture, due = self:play_alert(elapsed)
  wanted.on = picture ~= nil or not (playlist.off and when.first_open(playlist.off, local_time))
  if not wanted.on then
    self.current = nil
    self.index = 0
    self.finished = self.options.once
  elseif not picture then
    picture, due = self:play_slides(local_time)
  end
  self.shown = picture or self.dark
  wanted.picture = self.shown
  wanted.native = not self.alert and self.current and self.current.native or nil
  local dimmed = playlist.brightness and when.first_open(playlist.brightness, local_time)
  wanted.percent = dimmed and dimmed.percent or 100
  if self.alert and wanted.percent == 0 then wanted.percent = 100 end
  if playlist.drift and picture and self.stage.surface.graphic then
    local step = math.floor((now + EPSILON) / playlist.drift)
    wanted.picture = self.dark:copy():blit(picture, table.unpack(DRIFT[step % #DRIFT + 1]))
    wake = math.min(wake, (step + 1) * playlist.drift)
  end
  return math.min(wake, due or math.huge)
end

return player
