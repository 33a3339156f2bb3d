-- One turn of a slide or an alert on the glass: its scene, its times, and how it comes in and ends.
local marquee = require "vfd.signage.marquee"
local scenes = require "vfd.signage.scenes"
local steps = require "vfd.signage.steps"
local transition = require "vfd.signage.transition"
local values = require "vfd.live.values"

---@class vfd.Native a marquee that the module scrolls by itself
---@field slide vfd.Slide
---@field stores fun(display: vfd.Display)[] short writes to spare memory, all of which go before `start`
---@field start vfd.StartMarquee

---@class vfd.Showing
---@field slide vfd.Slide
---@field scene vfd.Scene
---@field stage vfd.Stage
---@field start number
---@field finish number when its time is up; a marquee may keep it for longer
---@field index? integer in the playlist
---@field entry? vfd.Alert
---@field native? vfd.Native
---@field entering? vfd.Transition
---@field brought_in? vfd.Picture the still picture that the transition keeps to
---@field picture? vfd.Picture the last frame
---@field still? vfd.Picture the same before any drift or transition
---@field edges table<"top"|"bottom"|"left"|"right", boolean> of the glass, which its pictures have touched
---@field drifts_at? number
---@field coming? vfd.Showing a trial of the next slide
---@field foreseen_badly? boolean that trial raised
---@field failed? boolean its scene raised
---@field moving? boolean that frame was one of a quick run
local Showing = {}
Showing.__index = Showing

---@class vfd.Stage
---@field unready? boolean the pictures that come next have not reached spare memory

local showing = {}

-- The offsets that the picture moves through, so that still text does not burn in.
local DRIFT = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } }
local MOTION_SECONDS = 0.25 -- frames that are closer than this are motion
local WIRE_LEAD = 0.0005 -- seconds of backlog that count as none; more would let a frame overtake the end of the last
local EPSILON = steps.epsilon

--- The module cannot change what it is scrolling, so a marquee with live values is moved by the host.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param scene vfd.Scene
---@return vfd.Native?
---@return number? seconds of one pass
local function plan_native(slide, stage, scene)
  if not (stage.plan and slide.marquee) or values.first_name(slide.marquee) then return nil end
  local request = marquee.request(slide, stage, scene)
  if not request then return nil end
  local start, seconds, stores = stage.plan(request)
  return start and { slide = slide, start = start, stores = stores or {} }, seconds
end

--- A slide's turn, or nil and what the module cannot show. It raises if making the scene does.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param start number
---@param before? vfd.Picture what a transition starts from; without it there is none
---@return vfd.Showing?
---@return string?
function showing.new(slide, stage, start, before)
  local scene, lack = (slide.make_scene or scenes.make)(slide, stage, stage.model.width, stage.model.height)
  if not scene then return nil, lack end
  local native, pass = plan_native(slide, stage, scene)
  local length = math.max(slide.seconds or pass or scene.seconds, scene.least or 0)
  local self = { slide = slide, scene = scene, stage = stage, start = start, finish = start + length, native = native }
  self.edges = {}
  self.entering = before and transition.of(slide, before, length)
  if self.entering and stage.unready then self.entering.kind = "wipe" end -- which needs only the new picture
  return setmetatable(self, Showing)
end

--- Notes the edges of the glass that a picture touches. They are kept, so that what moves does not shake.
--- A marquee crosses the sides anyway, and all of its text counts from the start.
---@param picture vfd.Canvas
function Showing:note_edges(picture)
  local edges, strip = self.edges, self.scene.strip
  local x, y, w, h = (strip or picture):bounds()
  if w == 0 then return end
  if strip then y = y + self.scene.y end
  edges.top = edges.top or y <= 0
  edges.bottom = edges.bottom or y + h >= picture.height
  if strip then return end
  edges.left = edges.left or x == 0
  edges.right = edges.right or x + w == picture.width
end

--- Along one axis, the way in which a picture can drift and lose no dot.
---@param touches_near boolean?
---@param touches_far boolean?
---@return integer
local function drift_direction(touches_near, touches_far)
  if not touches_far then return 1 end
  return touches_near and 0 or -1
end

--- A picture as it has drifted by `now`, and when it drifts again.
---@param picture vfd.Picture
---@param now number
---@return vfd.Picture
---@return number
function Showing:drifted(picture, now)
  local stage, edges = self.stage, self.edges
  if not stage.drift then return picture, math.huge end
  self:note_edges(picture)
  local step = math.floor((now + EPSILON) / stage.drift)
  local offset = DRIFT[step % #DRIFT + 1]
  local x = offset[1] * drift_direction(edges.left, edges.right)
  local y = offset[2] * drift_direction(edges.top, edges.bottom)
  return stage.surface.paste(stage.dark:copy(), picture, x, y), (step + 1) * stage.drift
end

---@param seconds number
function Showing:postpone(seconds)
  self.start = self.start + seconds
  self.finish = self.finish + seconds
end

---@param now number
---@return boolean
function Showing:is_entering(now)
  return self.entering ~= nil and now - self.start < self.entering.seconds - EPSILON
end

--- The picture for `now`, and when it next changes. It raises if the scene does.
---@param now number
---@return vfd.Picture
---@return number
function Showing:draw(now)
  local t = now - self.start
  local still, due = self.scene.frame(t)
  local picture, drifts_at = self:drifted(still, now)
  self.still = still
  if self:is_entering(now) then
    -- A value that changed now would make the picture another than the one in spare memory.
    if not (due and due - t < MOTION_SECONDS) then self.brought_in = self.brought_in or picture end
    picture = self.brought_in or picture
    picture, due = transition.mix(self.entering, picture, t, self.stage)
  end
  self.picture = picture
  self.moving = due and due - t < MOTION_SECONDS
  self.drifts_at = drifts_at
  return picture, math.min(math.max(self.start + (due or math.huge), now + self.stage.gap), drifts_at)
end

--- The same, but what moves gets no new frame until the last has arrived, so that it never tears.
---@param now number
---@param backlog number
---@return vfd.Picture
---@return number
function Showing:frame(now, backlog)
  if self.native then return self.stage.dark, self.finish end
  local picture, due
  if self.moving and backlog > WIRE_LEAD then
    picture, due = self.picture, now + backlog
  else
    picture, due = self:draw(now)
  end
  return picture, self.finish > now + EPSILON and math.min(due, self.finish) or due
end

--- When it ended, or nil if it goes on. Once its time is up it stays only to finish a marquee's pass.
---@param now number
---@param backlog number
---@return number?
function Showing:ended(now, backlog)
  if now < self.finish - EPSILON then return nil end
  if self.native or not self.scene.close then return self.finish end
  self:frame(now, backlog)
  local t = self.scene.close()
  return t and math.max(self.start + t, self.finish)
end

--- The next picture that will replace all of this one before the slide ends: a page, or a drift.
---@return vfd.Picture?
function Showing:next_picture()
  if self.native or self.moving or not self.still then return nil end
  local page, t = nil, math.huge
  if self.scene.next_page then
    page, t = self.scene.next_page()
  end
  local turns_at = self.start + t
  local at = math.min(turns_at, self.drifts_at)
  if at >= self.finish - EPSILON then return nil end
  return (self:drifted(at == turns_at and page or self.still, at))
end

return showing
