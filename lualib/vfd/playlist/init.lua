-- Reads a playlist and checks it, finding every mistake in one go.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.errors"
local files = require "vfd.files"
local values = require "vfd.playlist.values"
local when = require "vfd.playlist.when"

---@class vfd.Slide its keys as the playlist has them, with paths resolved and fonts opened
---@field kind string
---@field label string such as "slide 2"
---@field when? vfd.Window[]
---@field zones? vfd.Slide[]

---@class vfd.Playlist
---@field path string
---@field slides vfd.Slide[]
---@field names table<string, boolean> the live values that its slides show
---@field values table<string, table>
---@field brightness? vfd.Window[] each with its `percent`
---@field off? vfd.Window[]
---@field drift? number
---@field redraw number

local playlist = { most_slides = 100000 }

local LOAD_SECONDS, DEFAULT_REDRAW, DEFAULT_DRIFT, MOST_ZONES = 5, 300, 120, 16
local KINDS = { "text", "clock", "marquee", "image", "file", "qr", "draw", "zones" }

-- A rule takes a value and the reading that it is part of. It returns the value to keep, or nil and
-- what is wrong.
---@alias vfd.Rule fun(value: any, reading: vfd.Reading, label: string): any, string?

---@class vfd.Reading
---@field path string
---@field mistakes string[]
---@field fonts table<string, userdata>
---@field names table<string, boolean>
---@field needs_files boolean a missing image or file is a mistake now, not when its slide comes up

---@param wanted string
---@param test fun(value: any): any
---@return vfd.Rule
local function rule(wanted, test)
  return function(value)
    if test(value) then return value end
    return nil, ("must be %s, got %s"):format(wanted, errors.show(value))
  end
end

---@param low number
---@param high number
---@param whole? boolean
---@return vfd.Rule
local function range(low, high, whole)
  return rule(("a %snumber from %s to %s"):format(whole and "whole " or "", low, high), function(value)
    return math.type(value) and value >= low and value <= high and (not whole or value % 1 == 0)
  end)
end

---@param ... string
---@return vfd.Rule
local function one_of(...)
  local choices = { ... }
  return function(value)
    for _, choice in ipairs(choices) do
      if value == choice then return value end
    end
    return nil, ("must be %s, got %s%s"):format(errors.list(choices), errors.show(value),
      errors.suggest(value, choices))
  end
end

---@param name string
---@return vfd.Rule
local function of_type(name)
  return rule(name == "boolean" and "true or false" or "a " .. name, function(value) return type(value) == name end)
end

--- The keys of `spec` that pass their rules. Entries of its list part are left to the caller.
---@param spec table
---@param rules table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@param has_list? boolean
---@return table
local function read_keys(spec, rules, reading, label, has_list)
  local result = {}
  for _, key in ipairs(errors.keys(spec)) do
    local fault
    if rules[key] then
      result[key], fault = rules[key](spec[key], reading, label .. key .. ": ")
      fault = fault and key .. " " .. fault
    elseif not (has_list and math.type(key) == "integer" and key >= 1) then
      fault = ("unknown key %s%s"):format(errors.show(key), errors.suggest(key, errors.keys(rules)))
    end
    reading.mistakes[#reading.mistakes + 1] = fault and label .. fault
  end
  return result
end

---@type vfd.Rule
local function template(value, reading)
  value = math.type(value) and tostring(value) or value
  if type(value) ~= "string" then return nil, "must be a string, got " .. errors.show(value) end
  if #value > core.text_limit then return nil, ("must be at most %d bytes, got %d"):format(core.text_limit, #value) end
  if not utf8.len(value) then
    return nil, ('is not valid UTF-8 at byte offset %d: save the playlist as UTF-8, or name its encoding, as in '
      .. 'encoding = "Shift_JIS"'):format(select(2, utf8.len(value)) - 1)
  end
  values.expand(value, function(name) reading.names[name] = true end)
  return value
end

---@type vfd.Rule
local function path(value, reading)
  if type(value) ~= "string" or value == "" or value:find("\0") then
    return nil, "must be a path, got " .. errors.show(value)
  end
  return files.beside(reading.path, value)
end

---@type vfd.Rule
local function font(value, reading)
  if type(value) ~= "string" then return of_type("userdata")(value) end
  local is_file = value:find("/") or value:find("%.%a%a%a?$")
  local ok, opened = true, reading.fonts[value]
  if not opened then ok, opened = pcall(vfd.font, is_file and path(value, reading) or value) end
  reading.fonts[value] = ok and opened or nil
  return reading.fonts[value], not ok and "cannot be used: " .. opened.message:gsub("^font: ", "") or nil
end

--- A window, a list of windows, or just days.
---@param extra table<string, vfd.Rule> more keys, which each window must have
---@return vfd.Rule
local function windows(extra)
  local rules = {}
  for _, key in ipairs(when.keys) do rules[key] = function(value) return value end end
  for key, check in pairs(extra) do rules[key] = check end
  return function(value, reading, label)
    value = type(value) == "string" and { days = value } or value
    if type(value) ~= "table" then
      return nil, "must be a table with days, from, to or dates, got " .. errors.show(value)
    end
    local list, is_list = {}, type(value[1]) == "table"
    if is_list then read_keys(value, {}, reading, label, true) end
    for i, spec in ipairs(is_list and value or { value }) do
      ---@param key string
      ---@param fault string
      local function report(key, fault) table.insert(reading.mistakes, ("%s%s %s"):format(label, key, fault)) end
      if type(spec) ~= "table" then return nil, ("entry %d must be a table, got %s"):format(i, errors.show(spec)) end
      local keys = read_keys(spec, rules, reading, label)
      list[i] = when.window(keys, report)
      for key in pairs(extra) do
        list[i][key] = keys[key]
        if spec[key] == nil then report(key, "is missing") end
      end
    end
    return list
  end
end

local SECONDS, TRANSITION = range(0.01, 31622400), one_of("cut", "wipe", "slide")
local PLACE = rule('a number of dots, or a share such as "50%"', function(value)
  local share = type(value) == "string" and tonumber(value:match("^([%d.]+) ?%%$"))
  return share and share <= 100 or math.type(value) and value % 1 == 0 and value >= 0 and value <= 256
end)

local SHARED_RULES = {
  text = template, marquee = template, qr = template, alt = template, image = path, file = path,
  draw = of_type("function"), font = font, size = range(1, 256, true),
    align = one_of("left", "center", "centre", "right"),
  speed = range(0.1, 1000), fps = range(0.01, 100), invert = of_type("boolean"), dither = of_type("boolean"),
  encoding = of_type("string"),
  clock = function(value)
    value = value == true and "%H:%M" or value
    if type(value) == "string" and utf8.len(value) and not value:find("^!?%*t") and pcall(os.date, value, 0) then
      return value
    end
    return nil, ('must be a format such as "%%H:%%M", with only the codes that os.date knows, got %s')
      :format(errors.show(value))
  end,
}

---@param own table<string, vfd.Rule>
---@return table<string, vfd.Rule>
local function with_shared(own)
  for key, check in pairs(SHARED_RULES) do own[key] = check end
  return own
end

--- Whether the slide's file can be read, as it will be when the slide comes up.
---@param slide vfd.Slide
---@return string? fault
local function file_fault(slide)
  local ok, err = true, nil
  if slide.image then ok, err = pcall(vfd.animation, slide.image, { width = 8, height = 8 }) end
  if slide.file then ok, err = pcall(files.read_text, slide.file, slide.encoding, core.text_limit) end
  return not ok and (slide.file and "file: " or "") .. err.message:gsub("^animation:", "image:") or nil
end

---@param spec any
---@param rules table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@return vfd.Slide
local function read_slide(spec, rules, reading, label)
  spec = type(spec) == "string" and { text = spec } or spec
  local slide, kinds = type(spec) == "table" and read_keys(spec, rules, reading, label .. ": ") or {}, {}
  for _, kind in ipairs(type(spec) == "table" and KINDS or {}) do
    kinds[#kinds + 1] = spec[kind] ~= nil and kind or nil
  end
  slide.kind, slide.label, slide.encoding = kinds[1], label, slide.encoding or reading.encoding
  local fault = type(spec) ~= "table" and "must be a table or a string, got " .. errors.show(spec)
    or #kinds == 0 and "needs one of the keys " .. errors.list(KINDS)
    or #kinds > 1 and ("has %s, but can have only one of them (use zones for several)"):format(errors.list(kinds,
    "and"))
    or reading.needs_files and file_fault(slide)
  if fault then table.insert(reading.mistakes, label .. ": " .. fault) end
  return slide
end

local ZONE_RULES = with_shared { x = PLACE, y = PLACE, w = PLACE, h = PLACE }
local SLIDE_RULES = with_shared {
  seconds = SECONDS, transition = TRANSITION, when = windows {},
  zones = function(value, reading, label)
    if type(value) ~= "table" or #value < 1 or #value > MOST_ZONES then
      return nil, ("must be a list of 1 to %d slides"):format(MOST_ZONES)
    end
    local zones = {}
    read_keys(value, {}, reading, label, true)
    for i = 1, #value do
      zones[i] = read_slide(value[i], ZONE_RULES, reading, ("%s, zone %d"):format(label:match("^[^:]*"), i))
    end
    return zones
  end,
}

local SOURCE_RULES = {
  file = path, read = of_type("function"), every = range(0.05, 31622400), stale = SECONDS, encoding = of_type("string"),
  scale = range(-1e12, 1e12),
  default = rule("a string or a number", function(value) return math.type(value)
    or type(value) == "string" and utf8.len(value) end),
  format = rule('a format such as "%.1f"',
    function(value) return type(value) == "string" and pcall(string.format, value, 1) end),
}

local brightness_windows = windows { percent = range(0, 100) }
local TOP_RULES = {
  seconds = SECONDS, transition = TRANSITION, font = font, encoding = of_type("string"), off = windows {},
  redraw = range(1, 31622400),
  drift = function(value)
    if type(value) == "boolean" then return value and DEFAULT_DRIFT or nil end
    return range(1, 86400)(value)
  end,
  brightness = function(value, ...) return brightness_windows(math.type(value) and { percent = value } or value,
    ...) end,
  values = function(value, reading, label)
    if type(value) ~= "table" then return of_type("table")(value) end
    local declared = {}
    for _, name in ipairs(errors.keys(value)) do
      local spec = value[name]
      spec = type(spec) == "function" and { read = spec } or type(spec) ~= "table" and { default = spec } or spec
      if type(spec[1]) == "function" then spec.read, spec[1] = spec[1], nil end
      if not values.is_name(name) then
        table.insert(reading.mistakes, label .. errors.show(name) .. " is not a valid name")
      end
      declared[name] = read_keys(spec, SOURCE_RULES, reading, ("%s%s: "):format(label, errors.printable(name)))
    end
    return declared
  end,
}

--- A text file's paragraphs, each a message.
---@param text string
---@return string[]
local function paragraphs(text)
  local list, lines = {}, {}
  for line in (text:gsub("\u{A0}", " ") .. "\n\n"):gmatch("([^\n]*)\n") do
    local words = line:match("%S.*%S") or line:match("%S")
    lines[#lines + 1] = words
    if not words and #lines > 0 then list[#list + 1], lines = table.concat(lines, "\n"), {} end
  end
  return list
end

--- Checks a playlist's table. Its error lists every mistake, a line each.
---@param spec any nil for a text file
---@param file string
---@param options {encoding: string?, needs_files: boolean?}
---@return vfd.Playlist
function playlist.from(spec, file, options)
  if files.extension(file) == "txt" then spec = paragraphs(files.read_text(file, options.encoding)) end
  local name, count = files.name(file), 0
  if type(spec) ~= "table" then
    errors.raise_at(name, "playlist", "a playlist must return a table of slides, but this returns %s",
      errors.show(spec))
  end
  local reading = { path = file, mistakes = {}, fonts = {}, names = {}, needs_files = options.needs_files }
  local result = read_keys(spec, TOP_RULES, reading, "", true)
  for key in pairs(spec) do count = math.type(key) == "integer" and math.max(count, key) or count end
  if count > playlist.most_slides or count == 0 then
    errors.raise_at(name, count == 0 and "playlist" or "limit",
      "a playlist must have 1 to %d slides, but this has %d%s",
      playlist.most_slides, count, reading.mistakes[1] and " (" .. reading.mistakes[1] .. ")" or "")
  end
  reading.encoding, result.slides = result.encoding or options.encoding, {}
  for i = 1, count do
    local slide = read_slide(spec[i], SLIDE_RULES, reading, "slide " .. i)
    slide.seconds, slide.transition = slide.seconds or slide.kind ~= "marquee" and result.seconds or nil,
      slide.transition or result.transition
    for _, part in ipairs(slide.zones or { slide }) do part.font = part.font or slide.font or result.font end
    result.slides[i] = slide
  end
  if #reading.mistakes > 0 then
    errors.raise_at(name, "playlist", "%s", table.concat(reading.mistakes, "\n" .. name .. ": "))
  end
  result.path, result.names, result.values, result.redraw = file, reading.names, result.values or {}, result.redraw
    or DEFAULT_REDRAW
  return result
end

---@param file string
---@param options {encoding: string?, needs_files: boolean?}
---@return vfd.Playlist
function playlist.load(file, options)
  if files.extension(file) == "txt" then return playlist.from(nil, file, options) end
  local ok, spec, endless = core.within(LOAD_SECONDS, files.load(file, options.encoding))
  if not ok and endless then errors.raise_at(files.name(file), "playlist", "the playlist never returns its table") end
  if not ok then error(spec, 0) end
  return playlist.from(spec, file, options)
end

return playlist
