-- Decides what is on the sign at each moment. It never sleeps and never reads a clock: `step` is
-- given the time and says when to come back, so real and virtual time are the same to it.
local errors = require "vfd.errors"
local alerts = require "vfd.live.alerts"
local scenes = require "vfd.playlist.scenes"
local scroller = require "vfd.playlist.scroller"
local surface = require "vfd.playlist.surface"
local values = require "vfd.playlist.values"
local when = require "vfd.playlist.when"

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

---@class vfd.Player
---@field playlist vfd.Playlist
---@field values vfd.Values
---@field alerts vfd.Alerts
---@field wanted table what the module should show, as vfd.Output takes it
---@field current? vfd.Showing
---@field finished? boolean
local Player = {}
Player.__index = Player

local player = {}

local DRIFT = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } }
local LEAST_GAP, RETRY_SECONDS, EPSILON = 1 / 60, 5, 1e-6

---@param playlist vfd.Playlist
---@param model vfd.Model
---@param options vfd.PlayerOptions
---@return vfd.Player
function player.new(playlist, model, options)
  local self = setmetatable({ options = options, alerts = alerts.new(), wanted = {}, now = 0 }, Player)
  self.scrolls = model.commands.scroll_start ~= nil and not options.plain
  self.values = values.new(playlist.values, options.log)
  self.stage = {
    model = model,
    surface = surface.of(model),
    expand = function(template) return values.expand(template,
      function(name) return self.values:get(name, self.now) end) end,
    wall = function() return self.wall end,
    speed = self.scrolls and scroller.speed,
  }
  self.dark = self.stage.surface.blank(model.width, model.height)
  self:load(playlist)
  return self
end

--- Starts another playlist from its first slide. Values and alerts stay.
---@param playlist vfd.Playlist
function Player:load(playlist)
  self.playlist, self.index, self.current, self.reported, self.broken, self.idle_until = playlist, 0, nil, {}, {}, nil
  self.values:declare(playlist.values)
end

--- Logs a slide's fault once. A missing file may turn up later, but broken code stays broken.
---@param slide vfd.Slide
---@param fault any
---@param for_good? boolean
function Player:skip(slide, fault, for_good)
  if errors.is(fault) and fault.code == "interrupted" then error(fault, 0) end
  if not self.reported[slide] then self.options.log(("%s is skipped: %s"):format(slide.label, fault)) end
  self.reported[slide], self.broken[slide] = true, for_good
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
  if self.scrolls and slide.marquee and not values.first_name(slide.marquee) and not self.options.frames_only then
    native, pass = scroller.plan(slide, stage, scene)
  end
  local length = math.max(slide.seconds or pass or scene.seconds, scene.least or 0)
  if (slide.transition or "cut") ~= "cut" and not slide.marquee then
    scene = scenes.transition(scene, slide.transition, self.shown or self.dark, stage, length)
  end
  return { slide = slide, scene = scene, start = start, finish = start + length, native = native }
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
    if self.current then
      -- A slide that would be over already starts afresh; any other keeps its place in the schedule.
      local late = self.current.finish <= self.now and self.now - start or 0
      self.current.index, self.current.start, self.current.finish = self.index, start + late, self.current.finish + late
      if before and before.slide == slide and before.native and not slide.seconds then
        self.current.native = before.native
      end
      if self.options.on_slide then self.options.on_slide(self.index, self.wall - (self.now - self.current.start)) end
      return
    end
  end
  self.index, self.finished = 0, self.options.once
  self.idle_until = self.now + (next(self.reported) and RETRY_SECONDS or math.huge)
end

--- The picture for now, and when it next changes. A slide that raises is skipped.
---@param showing vfd.Showing
---@return vfd.Picture?
---@return number?
function Player:frame(showing)
  if showing.native then return self.dark, showing.finish end
  local ok, picture, due = pcall(showing.scene.frame, self.now - showing.start)
  if not ok then return self:skip(showing.slide, picture, true) end
  local gap = self.options.least_gap or LEAST_GAP
  return picture, math.min(due and math.max(showing.start + due, self.now + gap) or math.huge, showing.finish)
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

--- An alert stops the playlist's clock, so the slide goes on afterwards from where it was.
---@param elapsed number
---@return vfd.Picture?
---@return number?
function Player:play_alert(elapsed)
  if self.alert and self.current then
    self.current.start, self.current.finish = self.current.start + elapsed, self.current.finish + elapsed
  end
  if self.alert then self.alerts:spend(self.alert.entry, elapsed) end
  local entry = self.alerts:first()
  if entry and not (self.alert and self.alert.entry == entry) then
    local slide = { kind = "text", label = "an alert", text = entry.text:gsub("[{}]", "%0%0"), seconds = entry.left,
      font = self.playlist.font }
    self.alert = self:prepare(slide, self.now)
    self.alert.entry, entry.left = entry, self.alert.finish - self.now
  end
  self.alert = entry and self.alert
  if self.alert then return self:frame(self.alert) end
end

--- Works out `wanted` for this moment, and returns when to call again.
---@param now number seconds on a clock that never jumps
---@param wall number seconds since the epoch
---@return number
function Player:step(now, wall)
  local elapsed, playlist, wanted = now - self.now, self.playlist, self.wanted
  self.now, self.wall = now, wall + EPSILON
  local local_time = os.date("*t", math.floor(self.wall))
  local wake = math.min(self.values:refresh(now), now + 60 - self.wall % 60 + EPSILON)
  local picture, due = self:play_alert(elapsed)
  wanted.on = picture ~= nil or not (playlist.off and when.first_open(playlist.off, local_time))
  if not wanted.on then self.current, self.index, self.finished = nil, 0, self.options.once end
  if wanted.on and not picture then picture, due = self:play_slides(local_time) end
  self.shown = picture or self.dark
  wanted.picture, wanted.native = self.shown, not self.alert and self.current and self.current.native or nil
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
