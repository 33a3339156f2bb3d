-- Reads one slide of a playlist.
local core = require "vfd.core"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local clock = require "vfd.signage.clock"
local listed = require "vfd.signage.listed"
local rules = require "vfd.signage.rules"
local schedule = require "vfd.signage.schedule"
local convert = require "vfd.live.convert"
local values = require "vfd.live.values"

---@class vfd.Slide its keys as the playlist has them, with paths resolved and fonts opened
---@field kind string
---@field label string such as "slide 2"
---@field live? string the first live value that it shows
---@field when? vfd.Window[]
---@field zones? vfd.Slide[]

local slide = {}

local KINDS = { "text", "clock", "marquee", "image", "file", "list", "bar", "qr", "draw", "zones" }
local MOST_ZONES = 16
local BOUND = rules.range(-1e15, 1e15)
local BLINK_SECONDS = rules.range(0.2, 60)

local PLACE = rules.test('a number of dots from 0 to 256, or a share such as "50%"', function(value)
  if type(value) == "string" then return (tonumber(value:match("^([%d.]+) ?%%$")) or math.huge) <= 100 end
  return math.type(value) and value % 1 == 0 and value >= 0 and value <= 256
end)

---@type vfd.Rule
local function bar(value, reading, label)
  local text, fault = rules.template(value, reading, label)
  if not text or values.first_name(text) or convert.number(text) then return text, fault end
  return nil, 'must be a number, or a value such as "{level}", got ' .. words.show(value)
end

---@type vfd.Rule
local function blink(value)
  if type(value) == "boolean" then return value end
  local seconds, fault = BLINK_SECONDS(value)
  return seconds, fault and fault:gsub("a number", "true, or a number of seconds")
end

--- The rules that slides and zones have in common, added to `own`.
---@param own table<string, vfd.Rule>
---@return table<string, vfd.Rule>
local function with_shared(own)
  local shared = {
    text = rules.template,
    marquee = rules.template,
    qr = rules.template,
    alt = rules.template,
    image = rules.path,
    file = rules.path,
    clock = clock.rules.format,
    locale = clock.rules.locale,
    timezone = clock.rules.timezone,
    draw = rules.of_type("function"),
    list = listed.rule,
    bar = bar,
    min = BOUND,
    max = BOUND,
    font = rules.font,
    size = rules.range(1, 256, true),
    align = rules.one_of("left", "center", "centre", "right"),
    valign = rules.one_of("top", "middle", "bottom"),
    blink = blink,
    speed = rules.range(0.1, 1000),
    fps = rules.range(0.01, 100),
    invert = rules.of_type("boolean"),
    dither = rules.of_type("boolean"),
    threshold = rules.range(1, 255, true),
    encoding = rules.of_type("string"),
  }
  for key, check in pairs(shared) do
    own[key] = check
  end
  return own
end

--- What is wrong with the slide's file, read as it will be when the slide comes up.
---@param read vfd.Slide
---@return string?
local function file_fault(read)
  local ok, err = pcall(function()
    if read.image then core.animation(files.regular(read.image), { width = 8, height = 8 }) end
    if read.file then files.read_text(files.regular(read.file), read.encoding, core.text_limit) end
    if read.list and read.list.file then listed.read_file(read.list.file, read.encoding) end
  end)
  if not ok then return read.kind .. ": " .. err.message:gsub("^animation: ", "") end
end

---@param spec any
---@param checks table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@return vfd.Slide
local function read_with(spec, checks, reading, label)
  if type(spec) == "string" then spec = { text = spec } end
  if type(spec) ~= "table" then
    table.insert(reading.mistakes, ("%s: must be a table or a string, got %s"):format(label, words.show(spec)))
    return { label = label }
  end
  local live_before = reading.live
  reading.live = nil
  local read = rules.read_keys(spec, checks, reading, label .. ": ")
  read.live = reading.live
  reading.live = live_before or read.live -- a zone's is its slide's too
  local kinds = {}
  local fault
  for _, kind in ipairs(KINDS) do
    if spec[kind] ~= nil then table.insert(kinds, kind) end
  end
  read.kind = kinds[1]
  read.label = label
  read.encoding = read.encoding or reading.encoding
  if read.bar then
    read.min = read.min or 0
    read.max = read.max or 100
  end
  if #kinds == 0 then
    fault = "needs one of the keys " .. words.list(KINDS)
  elseif #kinds > 1 then
    fault = ("has %s, but can have only one of them (use zones for several)"):format(words.list(kinds, "and"))
  elseif read.bar and read.min >= read.max then
    fault = ("min must be less than max, got %s and %s"):format(read.min, read.max)
  elseif reading.needs_files then
    fault = file_fault(read)
  end
  if fault then table.insert(reading.mistakes, label .. ": " .. fault) end
  return read
end

local ZONE_RULES = with_shared { x = PLACE, y = PLACE, w = PLACE, h = PLACE }

---@type vfd.Rule
local function zones(value, reading, label)
  if type(value) ~= "table" or #value < 1 or #value > MOST_ZONES then
    return nil, ("must be a list of 1 to %d slides"):format(MOST_ZONES)
  end
  local list = {}
  rules.read_keys(value, {}, reading, label, true)
  for i = 1, #value do
    list[i] = read_with(value[i], ZONE_RULES, reading, ("%s, zone %d"):format(label:match("^[^:]*"), i))
  end
  return list
end

local SLIDE_RULES = with_shared {
  seconds = rules.seconds,
  transition = rules.transition,
  when = schedule.rule,
  zones = zones,
}

--- The slide, with its mistakes added to the reading's.
---@param spec any
---@param reading vfd.Reading
---@param index integer
---@return vfd.Slide
function slide.read(spec, reading, index)
  return read_with(spec, SLIDE_RULES, reading, "slide " .. index)
end

--- Declares each value that a list shows as one that has rows.
---@param slides vfd.Slide[]
---@param declared table<string, vfd.Declared>
function slide.declare_rows(slides, declared)
  for _, read in ipairs(slides) do
    slide.declare_rows(read.zones or {}, declared)
    local name = read.list and read.list.name
    if name then
      declared[name] = declared[name] or {}
      declared[name].rows = true
    end
  end
end

return slide
