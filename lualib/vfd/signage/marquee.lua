-- A line of text that the host moves across an area, a step at a time.
local align = require "vfd.signage.align"
local steps = require "vfd.signage.steps"
local values = require "vfd.live.values"

local marquee = { usual_speed = 30 } -- dots a second

local SMALL_CHANGE = 0.25 -- the share of a text that may differ for it to count as the same text
local MOST_LATE_RESTARTS = 3 -- once the slide's time is up, so that a restless value cannot keep it for ever
local QUICK_STRIP = 2048 * 8 -- dots that a module can be sent before a marquee starts: two seconds at 9600 baud

-- By the area's height, what a marquee takes of it unless it has a size.
local TALLEST = { [64] = 32, [32] = 16 }
-- The same with live values, since the marquee stands still while a digit that has changed is sent.
local TALLEST_LIVE = { [64] = 24, [32] = 16 }

---@class vfd.MarqueeScene: vfd.Scene
---@field source fun(): string
---@field text string what `strip` shows
---@field letter_size integer
---@field rightward boolean its text is read from the right
---@field position integer steps into this pass
---@field origin number when the pass would have begun, had the link never held it up
---@field rate number steps a second
---@field passes integer how many it has finished
---@field owes? "first"|"every" which passes the slide must stay for

---@param text string
---@return string
local function on_one_line(text)
  return (text:gsub("%s*\n%s*", "   "))
end

---@param text string
---@return string
local function without_numbers(text)
  return (text:gsub("[-+]?%d[%d.,:]*", "0"))
end

--- Whether two texts differ only in their numbers and in one short stretch.
---@param old string
---@param new string
---@return boolean
local function alike(old, new)
  old, new = without_numbers(old), without_numbers(new)
  local shorter, longer = math.min(#old, #new), math.max(#old, #new)
  local head, tail = 0, 0
  while head < shorter and old:byte(head + 1) == new:byte(head + 1) do
    head = head + 1
  end
  while head + tail < shorter and old:byte(-tail - 1) == new:byte(-tail - 1) do
    tail = tail + 1
  end
  return longer - head - tail <= longer * SMALL_CHANGE
end

--- The steps from an empty area until the last column has left it.
---@param self vfd.MarqueeScene
---@return integer
local function pass_length(self)
  return self.w + self.surface.width(self.strip)
end

---@param self vfd.MarqueeScene
---@param position integer
---@return vfd.Picture
local function picture_at(self, position)
  local x = self.rightward and position - self.surface.width(self.strip) or self.w - position
  return self.surface.paste(self.surface.blank(self.w, self.h), self.strip, x, self.y)
end

---@param self vfd.MarqueeScene
---@param text string
local function set_text(self, text)
  local strip, laid = self.surface.strip(on_one_line(text), self.style, self.height)
  self.strip = strip
  self.letter_size = laid.size

  self.text = text
  self.rightward = laid.direction == "rtl"
  self.seconds = pass_length(self) / self.rate
end

---@param self vfd.MarqueeScene
---@param position integer
---@param t number
local function jump(self, position, t)
  self.position = position
  self.origin = t - position / self.rate
end

--- A new text starts from its beginning. A small change keeps its place, even one that has already
--- scrolled out and is now wider or narrower.
---@param self vfd.MarqueeScene
---@param t number
local function follow_source(self, t)
  local text = self.source()
  if text == self.text then return end
  local is_small = alike(self.text, text)
  if not is_small and self.late_restarts == MOST_LATE_RESTARTS then return end
  local seen, length = picture_at(self, self.position), pass_length(self)
  set_text(self, text)
  if not is_small then
    if self.closing then self.late_restarts = self.late_restarts + 1 end
    return jump(self, 0, t)
  end
  local from_end = self.position + pass_length(self) - length
  local function looks_same(position) return self.surface.same(seen, picture_at(self, position)) end
  if from_end > 0 and not looks_same(self.position) and looks_same(from_end) then jump(self, from_end, t) end
end

--- On a wire it never skips a step to catch up, and so slows down to what the link can carry.
---@param self vfd.MarqueeScene
---@param t number
local function move(self, t)
  local due = steps.at(t - self.origin, self.rate)
  local furthest = self.position + math.ceil(self.rate * self.stage.gap)
  if self.stage.paced and due > furthest then
    jump(self, furthest, t)
  else
    self.position = math.max(due, self.position)
  end
  local length = pass_length(self)
  local finished = self.position // length
  if finished == 0 then return end
  self.passes = self.passes + finished
  self.origin = self.origin + finished * length / self.rate
  self.position = self.position % length
  if self.closing then self.ended = self.origin end
end

--- Which passes a marquee slide stays for. Only a fixed text can be timed by its author.
---@param slide vfd.Slide
---@return "first"|"every"|nil
function marquee.owed_by(slide)
  if values.first_name(slide.marquee) then return "every" end
  return not slide.seconds and "first" or nil
end

--- In a zone that is lower than the glass it takes all the height, as the text beside it does. The 5x7 font's zones
--- are not matched so.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param h integer
---@return integer
local function height_of(slide, stage, h)
  if slide.size then return math.min((slide.size + 7) // 8 * 8, h) end
  if h < stage.model.height and slide.font ~= "5x7" then return h end
  local is_live = slide.marquee and slide.font ~= "5x7" and values.first_name(slide.marquee)
  return (is_live and TALLEST_LIVE or TALLEST)[h] or h
end

---@param source fun(): string
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.MarqueeScene
function marquee.new(source, slide, stage, w, h)
  local surface = stage.surface
  local height = surface.graphic and height_of(slide, stage, h) or 1
  local speed = slide.speed or marquee.usual_speed
  local self = { source = source, stage = stage, surface = surface, w = w, h = h, height = height }
  self.style = setmetatable({}, { __index = slide })
  self.y = align.offset(slide.valign, h - height)
  self.rate = (stage.speed and stage.speed(speed) or speed) / surface.dots_per_step
  set_text(self, source())
  self.passes = 0
  self.late_restarts = 0
  jump(self, 0, 0)

  function self.frame(t)
    if not self.ended then
      follow_source(self, t)
      move(self, t)
    end
    if self.ended then return surface.blank(w, h) end
    return picture_at(self, self.position), self.origin + (self.position + 1) / self.rate
  end

  function self.size() return h end

  function self.limit(most)
    self.style.most = most
    set_text(self, self.text)
  end

  function self.close()
    if not self.owes or (self.owes == "first" and self.passes > 0 and not self.closing) then return 0 end
    if not self.closing and self.position == 0 and self.passes > 0 then self.ended = self.origin end
    self.closing = true
    return self.ended
  end

  return self
end

--- What a module needs to know to scroll a marquee slide by itself, or nil if only the host can move it. A strip
--- that would be slow to send gives way to the module's own font, or to a lower one, as the 5x7 font's always does.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param scene vfd.MarqueeScene the slide's
---@return vfd.MarqueeRequest?
function marquee.request(slide, stage, scene)
  if scene.rightward or slide.blink or (slide.valign or "middle") ~= "middle" then return nil end
  local is_quick = slide.font ~= "5x7" and stage.surface.width(scene.strip) * scene.height <= QUICK_STRIP
  return {
    model = stage.model,
    text = scene.text,
    speed = stage.speed(slide.speed or marquee.usual_speed),
    height = TALLEST[stage.model.height] or stage.model.height,
    own_size = slide.font == "rom" and scene.letter_size or nil,
    any_font = not (slide.font or slide.size or is_quick),
    strip = function(height)
      if slide.size or is_quick then return scene.strip end
      return (stage.surface.strip(on_one_line(scene.text), slide, height))
    end,
  }
end

return marquee
