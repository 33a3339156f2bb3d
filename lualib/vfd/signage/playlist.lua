-- Reads a playlist and checks it, finding every mistake in one go.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local clock = require "vfd.signage.clock"
local locale = require "vfd.signage.locale"
local rules = require "vfd.signage.rules"
local schedule = require "vfd.signage.schedule"
local slide = require "vfd.signage.slide"
local declarations = require "vfd.live.declarations"
local steering = require "vfd.live.steering"

---@class vfd.Playlist
---@field path string
---@field slides vfd.Slide[]
---@field names table<string, boolean> the live values that its slides show, or its schedules depend on
---@field values table<string, table>
---@field brightness? vfd.Window[] each with its `percent`
---@field off? vfd.Window[]
---@field keys? table<integer, string> the order for each key code
---@field locale? userdata
---@field drift? number
---@field rotate? number
---@field redraw number
---@field warnings? string[] for the player to log

local playlist = {}

local MOST_SLIDES = 100000
local LOAD_SECONDS = 5 -- of processor time, for the file to return its table
local DEFAULT_REDRAW = 300 -- seconds between sending everything again
local DEFAULT_DRIFT = 120 -- seconds between moves of the picture

local TOP_RULES = {
  seconds = rules.seconds,
  transition = rules.transition,
  font = rules.font,
  encoding = rules.of_type("string"),
  locale = clock.rules.locale,
  rotate = function(value)
    if value == 0 or value == 180 then return value end
    return nil, "must be 0 or 180, got " .. words.show(value)
  end,
  off = schedule.rule,
  redraw = rules.range(1, rules.year),
  values = declarations,
  keys = steering.bindings,
  brightness = schedule.brightness,
  drift = function(value)
    if type(value) == "boolean" then return value and DEFAULT_DRIFT or nil end
    return rules.range(1, 86400)(value)
  end,
}

--- Whether a file is a playlist of plain text.
---@param path string
---@return boolean
function playlist.is_text(path)
  return files.extension(path) == "txt"
end

--- Whether what a script returned is meant as a playlist.
---@param result any
---@return boolean
function playlist.is_spec(result)
  return type(result) == "table" and not getmetatable(result)
end

--- A text file's paragraphs, each a message.
---@param text string
---@return string[]
local function paragraphs(text)
  local list, lines = {}, {}
  for line in (text:gsub("\u{A0}", " ") .. "\n\n"):gmatch("([^\n]*)\n") do
    if line:find("%S") then
      table.insert(lines, words.trim(line))
    elseif #lines > 0 then
      table.insert(list, table.concat(lines, "\n"))
      lines = {}
    end
  end
  return list
end

--- The highest index in the list part, so that a gap in it is a mistake and not its end.
---@param spec table
---@param reading vfd.Reading
---@return integer
local function count_slides(spec, reading)
  local count = 0
  for key in pairs(spec) do
    if math.type(key) == "integer" then count = math.max(count, key) end
  end
  if count >= 1 and count <= MOST_SLIDES then return count end
  local fault = ("a playlist must have 1 to %d slides, but this has %d"):format(MOST_SLIDES, count)
  local clue = reading.mistakes[1] and " (" .. reading.mistakes[1] .. ")" or ""
  errors.raise_at(files.name(reading.path), count == 0 and "playlist" or "limit", "%s%s", fault, clue)
end

--- A marquee lasts for one pass, whatever the playlist's default.
---@param read vfd.Slide
---@param defaults vfd.Playlist
local function apply_defaults(read, defaults)
  if read.kind ~= "marquee" then read.seconds = read.seconds or defaults.seconds end
  read.transition = read.transition or defaults.transition
  for _, part in ipairs(read.zones or { read }) do
    part.font = part.font or read.font or defaults.font
    part.locale = part.locale or read.locale or defaults.locale
    part.timezone = part.timezone or read.timezone
    local warning = part.clock and clock.settle_locale(part)
    if warning then defaults.warnings = { warning } end
  end
end

--- Only a locale that the playlist names changes its numbers, never the environment's.
---@param list vfd.Playlist
local function declare_decimal_mark(list)
  local mark = list.locale and locale.decimal_mark(list.locale)
  for _, declared in pairs(list.values) do
    declared.decimal_mark = mark
  end
end

--- Checks a playlist's table. Its error lists every mistake, a line each.
---@param spec any nil for a text file
---@param path string
---@param options {encoding: string?, needs_files: boolean?}
---@return vfd.Playlist
function playlist.from(spec, path, options)
  if playlist.is_text(path) then spec = paragraphs(files.read_text(path, options.encoding)) end
  local name = files.name(path)
  if type(spec) ~= "table" then
    errors.raise_at(
      name,
      "playlist",
      "a playlist must return a table of slides, but this returns %s",
      words.show(spec)
    )
  end
  local reading = { path = path, mistakes = {}, fonts = {}, names = {}, needs_files = options.needs_files }
  local list = rules.read_keys(spec, TOP_RULES, reading, "", true)
  reading.encoding = list.encoding or options.encoding
  list.slides = {}
  for i = 1, count_slides(spec, reading) do
    list.slides[i] = slide.read(spec[i], reading, i)
    apply_defaults(list.slides[i], list)
  end
  if #reading.mistakes > 0 then
    errors.raise_at(name, "playlist", "%s", table.concat(reading.mistakes, "\n" .. name .. ": "))
  end
  list.path = path
  list.names = reading.names
  list.values = list.values or {}
  slide.declare_rows(list.slides, list.values)
  declare_decimal_mark(list)
  list.redraw = list.redraw or DEFAULT_REDRAW
  return list
end

---@param path string
---@param options {encoding: string?, needs_files: boolean?}
---@return vfd.Playlist
function playlist.load(path, options)
  if playlist.is_text(path) then return playlist.from(nil, path, options) end
  local ok, spec, endless = core.within(LOAD_SECONDS, files.load(path, options.encoding))
  if not ok and endless then errors.raise_at(files.name(path), "playlist", "the playlist never returns its table") end
  if not ok then error(spec, 0) end
  return playlist.from(spec, path, options)
end

return playlist
