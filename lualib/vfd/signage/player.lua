-- Decides what is on the sign at each moment. It never sleeps and never reads a clock: `step` is
-- given the time and says when to come back, so real and virtual time are the same to it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local ahead = require "vfd.signage.ahead"
local guests = require "vfd.signage.guests"
local showing = require "vfd.signage.showing"
local steps = require "vfd.signage.steps"
local surface = require "vfd.signage.surface"
local when = require "vfd.signage.when"
local alerts = require "vfd.live.alerts"
local values = require "vfd.live.values"

---@class vfd.PlayerOptions
---@field log fun(message: string)
---@field on_slide? fun(index: integer, wall: number)
---@field once? boolean stop after the last slide
---@field plain? boolean
---@field strict? boolean a slide whose text needs a stand-in is skipped
---@field frames_only? boolean marquees but those in font "rom" are frames, for a compiler to find
---@field rotate? integer as the display was opened
---@field least_gap? number between the frames of one slide

---@class vfd.Wanted what the module should show
---@field picture vfd.Picture
---@field native? vfd.Native
---@field percent number
---@field on boolean
---@field ahead? vfd.Ahead

---@class vfd.Player
---@field playlist vfd.Playlist
---@field values vfd.Values
---@field alerts vfd.Alerts
---@field guests vfd.Guests
---@field stage vfd.Stage
---@field wanted vfd.Wanted
---@field overrides {percent: number?, on: boolean?} what holds in place of the playlist's schedule
---@field looks_ahead? boolean `wanted.ahead` is of use
---@field turn? {from: integer, by: integer} where it has been steered to
---@field press? fun(key: string): boolean?, string? hands a key to the guests' programs
---@field displaced? integer the slide that a guest of a higher rank cut short
---@field current? vfd.Showing
---@field finished? boolean
local Player = {}
Player.__index = Player

local player = {}

local LEAST_GAP = 1 / 60 -- seconds between frames
local RETRY_SECONDS = 5 -- before skipped slides are tried again, when no other can be shown
local SHORTEST_ALERT = 0.001 -- seconds that an alert keeps until all its text has passed
local EPSILON = steps.epsilon

---@param playlist vfd.Playlist
---@param model vfd.Model
---@param options vfd.PlayerOptions
---@return vfd.Player
function player.new(playlist, model, options)
  local self = setmetatable({ options = options, alerts = alerts.new(), wanted = {}, now = 0 }, Player)
  local scrolling = not options.plain and modules.of(model.name).marquee
  self.overrides = {}
  self.guests = guests.new()
  self.backlog = 0
  self.values = values.new(playlist.values, options.log)
  ---@param name string
  ---@return string
  local function value_of(name) return self.values:get(name, self.now) end
  self.stage = {
    model = model,
    surface = surface.of(model, options),
    expand = function(template) return values.expand(template, value_of) end,
    number = function(name) return self.values:number(name, self.now) end,
    rows = function(name) return self.values:rows(name, self.now) end,
    wall = function() return self.wall end,
    gap = LEAST_GAP,
    speed = scrolling and scrolling.speed,
    plan = scrolling and function(request) return self:plan(scrolling, request) end,
  }
  self.stage.dark = self.stage.surface.blank(model.width, model.height)
  self:load(playlist)
  return self
end

---@return boolean
function Player:is_rotated()
  return self.playlist.rotate == 180 or self.options.rotate == 180
end

--- The module's own scrolling cannot be turned.
---@param scrolling vfd.Marquee
---@param request vfd.MarqueeRequest
---@return vfd.StartMarquee?, number?, function[]?
function Player:plan(scrolling, request)
  if self:is_rotated() or (self.options.frames_only and not request.own_size) then return nil end
  if self.options.frames_only then request.strip = nil end
  return scrolling.plan(request)
end

--- Starts another playlist from its first slide. Values and alerts stay.
---@param playlist vfd.Playlist
function Player:load(playlist)
  if playlist.rotate == 180 and not self.stage.surface.graphic then
    errors.fail("playlist", "the %s shows only characters, which cannot be rotated", self.stage.model.part)
  end

  self.playlist = playlist
  self.index = 0
  self.current = nil
  self.turn = nil
  self.displaced = nil
  self.idle_until = nil
  self.stage.drift = self.stage.surface.graphic and playlist.drift or nil
  self.reported = {}
  self.broken = {}
  self.values:declare(playlist.values)
  for _, warning in ipairs(playlist.warnings or {}) do
    self.options.log(warning)
  end
end

--- How many slides there are, with the guests.
---@return integer
function Player:count()
  return #self.playlist.slides + #self.guests
end

---@param index integer
---@return vfd.Slide
function Player:slide_at(index)
  local slides = self.playlist.slides
  return slides[index] or self.guests[index - #slides]
end

---@param guest vfd.Guest
function Player:add_guest(guest)
  table.insert(self.guests, guest)
  self:rank_guest(guest, guest.rank)
end

---@param guest vfd.Guest
---@param rank integer?
function Player:rank_guest(guest, rank)
  guest.rank = rank
  self.guests:elect()
  self.idle_until = nil
end

--- The rotation keeps its place, though the numbers after the guest's move down.
---@param guest vfd.Guest
function Player:remove_guest(guest)
  local index = #self.playlist.slides + self.guests:remove(guest)
  if self.index >= index then self.index = self.index - 1 end
  if self.current then self.current.index = self.index end
  self.reported[guest] = nil
  self.idle_until = nil
end

--- Goes on to the next slide that is due. Like all steering, it takes effect at the next step.
function Player:next()
  self.turn = { from = self:steered_index(), by = 1 }
end

function Player:previous()
  self.turn = { from = math.max(self:steered_index(), 1), by = -1 }
end

--- The slide that is up, or that steering since the last step has chosen.
---@return integer
function Player:steered_index()
  local turn = self.turn
  return turn and self:following(turn.from, turn.by, core.date("*t", math.floor(self.wall or 0))) or self.index
end

--- Goes to a slide or, if that one is not due, to the next that is.
---@param index any
---@return boolean? ok
---@return string? refusal
function Player:go_to(index)
  local count = self:count()
  if math.type(index) ~= "integer" or index < 1 or index > count then
    return nil, ("a slide's number must be 1 to %d, got %s"):format(count, words.show(index))
  end
  self.turn = { from = index - 1, by = 1 }
  return true
end

--- Whether a slide has windows, and all were closed at the last step.
---@param index integer
---@return boolean
function Player:is_closed(index)
  local slide = self.playlist.slides[index]
  if not (slide and slide.when) then return false end
  return not when.first_open(slide.when, core.date("*t", math.floor(self.wall or 0)), self.values, self.now)
end

--- Ends the first alert. False if there is none.
---@return boolean
function Player:dismiss()
  local entry = self.alerts:first()
  if entry then self.alerts:spend(entry, math.huge) end
  return entry ~= nil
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
  local ok, made, lack = pcall(showing.new, slide, self.stage, start, self.wanted.picture or self.stage.dark)
  if not ok then return self:skip(slide, made) end
  if made then return made end
  self:skip(slide, ("the %s cannot show %s, and the slide has no alt text"):format(self.stage.model.part, lack))
end

--- A slide that would be over already starts afresh; any other keeps its place in the schedule. A marquee
--- that follows itself goes on scrolling.
---@param current vfd.Showing
---@param before vfd.Showing?
function Player:begin(current, before)
  current.index = self.index
  if current.finish <= self.now then current:postpone(self.now - current.start) end
  if before and before.slide == current.slide and before.native and not current.slide.seconds then
    current.native = before.native
  end
  if self.options.on_slide then self.options.on_slide(self.index, self.wall - (self.now - current.start)) end
end

---@param local_time osdate
---@return boolean
function Player:playlist_is_due(local_time)
  for _, slide in ipairs(self.playlist.slides) do
    if self:is_due(slide, local_time) then return true end
  end
  return false
end

---@param slide vfd.Slide|vfd.Guest
---@param local_time osdate
---@return any
function Player:is_due(slide, local_time)
  if slide.make_scene then
    return self.guests:admit(slide) and (slide.rank >= 0 or not self:playlist_is_due(local_time))
  end
  if self.broken[slide] or self.guests:displace(self.playlist) then return false end
  return not slide.when or when.first_open(slide.when, local_time, self.values, self.now)
end

--- The order of the rotation: the first slide after `index` that is due, going forwards (1) or back (-1).
---@param index integer
---@param by integer
---@param local_time osdate
---@param most? integer how many slides to try, if not all
---@return integer? index
---@return integer? tried
function Player:following(index, by, local_time, most)
  local count = self:count()
  for tried = 1, most or count do
    if self.options.once and index == count then return nil end
    index = (index - 1 + by) % count + 1
    if self:is_due(self:slide_at(index), local_time) then return index, tried end
  end
end

--- Where the rotation goes on from. Once guests of a higher rank have left, the slide that they cut short
--- comes again.
---@return {from: integer, by: integer}
function Player:take_turn()
  local turn, displaced = self.turn, self.displaced
  self.turn = nil
  if self.guests:displace(self.playlist) then
    if self.playlist.slides[self.index] then self.displaced = displaced or self.index end
    return turn or { from = self.index, by = 1 }
  end
  self.displaced = nil
  return turn or { from = displaced and displaced - 1 or self.index, by = 1 }
end

--- Moves on to the next slide that is due and can be shown.
---@param start number
---@param local_time osdate
function Player:advance(start, local_time)
  local before = self.current
  local turn = self:take_turn()
  local untried = self:count()
  self.current = nil
  self.index = turn.from
  while true do
    local index, tried = self:following(self.index, turn.by, local_time, untried)
    if not index then break end
    self.index = index
    self.current = self:prepare(self:slide_at(index), start)
    if self.current then return self:begin(self.current, before) end
    untried = untried - tried
  end
  self.index = 0
  self.finished = self.options.once
  self.idle_until = self.now + (next(self.reported) and RETRY_SECONDS or math.huge)
end

--- The picture for now, and when it next changes. A slide that raises is skipped.
---@param shown vfd.Showing
---@return vfd.Picture?
---@return number?
function Player:frame(shown)
  local ok, picture, due = pcall(shown.frame, shown, self.now, self.backlog)
  if ok then return picture, due end
  self:skip(shown.slide, picture, has_code(shown.slide))
  shown.failed = true
end

--- When a slide or an alert ended, or nil if it goes on.
---@param shown vfd.Showing
---@return number?
function Player:ended(shown)
  if shown.failed then return self.now end
  local ok, ended = pcall(shown.ended, shown, self.now, self.backlog)
  if ok then return ended end
  self:skip(shown.slide, ended, has_code(shown.slide))
  return self.now
end

---@param local_time osdate
---@return vfd.Picture?
---@return number
function Player:play_slides(local_time)
  local minute = self.wall // 60
  for _ = 0, self:count() do
    local current = self.current
    local ended = current and self:ended(current)
    local closed = current and not self:is_due(current.slide, local_time)
    local first_due = not current and self:following(0, 1, local_time) -- which a value can change at any time
    local unchanged = self.idle_minute == minute and self.idle_due == first_due
    local woken = not current and not (unchanged and self.now < (self.idle_until or 0))
    if ended or closed or woken or self.turn then self:advance(ended or self.now, local_time) end
    self.idle_minute = minute
    self.idle_due = first_due
    if not self.current then break end
    local picture, due = self:frame(self.current)
    if picture then return picture, due end
  end
  return nil, self.idle_until or self.now
end

--- Says that the module has only now started to scroll, so that the slide lasts for a whole pass.
---@param now number
function Player:scrolling_from(now)
  local current = self.current
  if current and current.native and not current.slide.seconds then current:postpone(now - current.start) end
end

--- Long text stretches an alert, so that all of it can be read.
---@param entry vfd.Alert
---@return vfd.Showing?
function Player:prepare_alert(entry)
  local text = entry.text:gsub("[{}]", "%0%0")
  local slide = { kind = "text", label = "an alert", text = text, seconds = entry.left, font = self.playlist.font }
  local shown = self:prepare(slide, self.now)
  if not shown then return self.alerts:spend(entry, entry.left) end
  shown.entry = entry
  entry.left = shown.finish - self.now
  return shown
end

--- An alert stops the playlist's clock, so the slide goes on afterwards from where it was.
---@param elapsed number
---@return vfd.Picture?
---@return number?
function Player:play_alert(elapsed)
  if self.alert then
    if self.current then self.current:postpone(elapsed) end
    local entry = self.alert.entry
    local spent = self:ended(self.alert) and math.huge or math.min(elapsed, entry.left - SHORTEST_ALERT)
    self.alerts:spend(entry, spent)
  end
  local entry = self.alerts:first()
  if not (self.alert and self.alert.entry == entry) then self.alert = entry and self:prepare_alert(entry) end
  if not self.alert then return nil end
  local picture, due = self:frame(self.alert)
  if picture then return picture, due end
  self.alerts:spend(entry, math.huge)
  self.alert = nil
end

--- An alert is shown whatever the schedule says, and never at no brightness.
---@param local_time osdate
function Player:choose_brightness_and_power(local_time)
  local playlist, wanted, overrides = self.playlist, self.wanted, self.overrides
  local on = overrides.on
  if on == nil then on = not (playlist.off and when.first_open(playlist.off, local_time, self.values, self.now)) end
  wanted.on = on or self.alert ~= nil
  wanted.percent = overrides.percent or when.percent(playlist.brightness, local_time, self.values, self.now)
  if self.alert and wanted.percent == 0 then wanted.percent = 100 end
end

--- Returns when to look again.
---@return number
function Player:look_ahead()
  local wanted, wake = self.wanted, math.huge
  if not (self.looks_ahead and self.current) then
    wanted.ahead = nil
  elseif self.alert then
    wanted.ahead = ahead.of_alert(self, wanted.ahead)
  else
    wanted.ahead, wake = ahead.of(self, wanted.ahead)
  end
  return wake
end

--- Works out `wanted` for this moment, and returns when to call again.
---@param now number seconds on a clock that never jumps
---@param wall number seconds since the epoch
---@param backlog? number seconds until the last picture will have arrived; nil if there is no wire to wait for
---@return number
function Player:step(now, wall, backlog)
  local elapsed = now - self.now
  local wanted = self.wanted
  self.now = now
  self.wall = wall + EPSILON
  self.backlog = backlog or 0
  self.stage.paced = backlog ~= nil
  self.stage.gap = self.options.least_gap or LEAST_GAP
  local local_time = core.date("*t", math.floor(self.wall))
  local next_minute = now + 60 - self.wall % 60 + EPSILON -- when a schedule may next change
  local wake = math.min(self.values:refresh(now), next_minute)
  local picture, due = self:play_alert(elapsed)
  self:choose_brightness_and_power(local_time)
  if not wanted.on then
    self.current = nil
    self.index = 0
    self.finished = self.options.once
  elseif not picture then
    picture, due = self:play_slides(local_time)
  end
  local dimming = not self.alert and self.current and self.current.scene.dimming
  if dimming and not self.overrides.percent then wanted.percent = wanted.percent * dimming end
  wanted.picture = picture or self.stage.dark
  wanted.native = not self.alert and self.current and self.current.native or nil
  return math.min(wake, due or math.huge, self:look_ahead())
end

return player
