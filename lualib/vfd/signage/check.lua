-- play --check: says how a playlist was understood, and warns of all that would not look as it was meant to.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local clock = require "vfd.signage.clock"
local doubts = require "vfd.signage.doubts"
local player = require "vfd.signage.player"
local proof = require "vfd.signage.proof"
local when = require "vfd.signage.when"
local wording = require "vfd.signage.wording"

---@class vfd.Check
---@field list vfd.Playlist
---@field player vfd.Player
---@field today osdate
---@field warnings integer
local Check = {}
Check.__index = Check

local check = {}

---@param count integer
---@param noun string
---@return string
local function counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param message string
function Check:warn(message)
  self.warnings = self.warnings + 1
  console.say(("%s: warning: %s"):format(self.list.path, message))
end

---@param message string
function Check:tell(message)
  console.write(words.printable(("%s: %s"):format(self.list.path, message)), "\n")
end

---@param name string
---@return string
function Check:value_of(name)
  return self.player.values:get(name, 0)
end

---@param key string such as "slide 2: when"
---@param windows vfd.Window[]
function Check:doubt_windows(key, windows)
  for _, doubt in ipairs(doubts.of_windows(windows, self.today)) do
    self:warn(key .. " " .. doubt)
  end
  for _, window in ipairs(windows) do
    local name = (window.above or window.below) and window.value
    if name and self:value_of(name) ~= "" and not self.player.values:number(name, 0) then
      self:warn(("%s needs a number, but {%s} is %s"):format(key, name, words.show(self:value_of(name))))
    end
  end
end

function Check:read_sources()
  local values = self.player.values
  function values.log(message) self:warn(message .. ", so its default shows") end
  values:refresh(0)
  values:close()
end

--- A name that is not declared may still be set from outside, unless it looks like a slip for one that is.
function Check:values()
  local list, unused = self.list, {}
  for _, name in ipairs(tables.keys(list.values)) do
    if not list.names[name] then table.insert(unused, name) end
  end
  for _, name in ipairs(tables.keys(list.names)) do
    local declared = list.values[name] or {}
    local has_source = declared.file or declared.read or declared.command or declared.url or declared.topic
    local near = not (has_source or declared.default) and words.suggest(name, unused)
    if near == "" then
      self:tell(("{%s} has no source, so it is empty until it is set"):format(name))
    elseif near then
      self:warn(("{%s} has no source%s"):format(name, near))
    end
  end
end

function Check:brightness()
  local windows, shadowed = self.list.brightness, false
  self:tell("brightness: " .. wording.brightness(windows))
  self:doubt_windows("brightness", windows)
  for i, window in ipairs(windows) do
    local name = type(window.percent) == "string" and window.percent
    if name and self:value_of(name) ~= "" and not when.percent_in(name, self.player.values, 0) then
      self:warn(("brightness needs a number, but {%s} is %s"):format(name, words.show(self:value_of(name))))
    end
    if shadowed then self:warn(("brightness entry %d is never used, as one before it always holds"):format(i)) end
    shadowed = shadowed or (not name and wording.window(window) == "always")
  end
  if wording.brightness(windows) == "0 %" then self:warn("brightness is always 0") end
end

function Check:power()
  self:tell("off: " .. wording.windows(self.list.off))
  self:doubt_windows("off", self.list.off)
  for _, window in ipairs(self.list.off) do
    if wording.window(window) == "always" then return self:warn("off has no times, so the glass is always off") end
  end
end

---@param slide vfd.Slide
function Check:clocks(slide)
  local has_clock = false
  for _, part in ipairs(slide.zones or { slide }) do
    if part.clock then
      local text = clock.text(part, self.player.wall, self.player.stage.expand)
      local place = part.timezone and " in " .. part.timezone.name or ""
      self:tell(("%s: reads %s%s"):format(part.label, words.show((text:gsub("\n", " "))), place))
      has_clock = true
    end
    local doubt = doubts.of_clock(part)
    if doubt then self:warn(("%s: clock %s"):format(part.label, doubt)) end
  end
  if slide.timezone and not has_clock then
    self:warn(slide.label .. " has a timezone but no clock; schedules are in the computer's local time")
  end
end

--- Reads each source once, and draws every slide. It raises if the code of one does.
---@param list vfd.Playlist
---@param model vfd.Model
---@param options {wall: integer, strict: boolean?}
function check.report(list, model, options)
  local self = setmetatable({ list = list, today = core.date("*t", options.wall), warnings = 0 }, Check)
  local function warn(message) self:warn(message) end
  self.player = player.new(list, model, { log = warn, strict = options.strict })
  self.player.wall = options.wall
  local pictures = proof.new(self.player, warn)

  self:read_sources()
  self:values()
  local all_run = true
  for _, slide in ipairs(list.slides) do
    if slide.when then
      self:tell(("%s: %s"):format(slide.label, wording.windows(slide.when)))
      self:doubt_windows(slide.label .. ": when", slide.when)
    end
    self:clocks(slide)
    all_run = pictures:check(slide) and all_run
  end
  if list.brightness then self:brightness() end
  if list.off then self:power() end
  if not all_run then errors.raise_at(list.path, "playlist", "a slide raises an error") end
  local verdict = self.warnings == 0 and "no mistakes" or counted(self.warnings, "warning")
  self:tell(("%s, %s"):format(counted(#list.slides, "slide"), verdict))
end

return check
