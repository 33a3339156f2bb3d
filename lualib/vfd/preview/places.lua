-- Finds the line of a file that a message is about. Lua's errors give it. A playlist's name a slide or a key,
-- whose line is found by reading the table that the file returns.
local files = require "vfd.support.files"
local words = require "vfd.support.words"

---@class vfd.Place
---@field text string the message, less its file and line
---@field line? integer
---@field source? string that line

---@class vfd.Places
---@field path string
---@field lines string[]
---@field code string
---@field entries? table<integer|string, vfd.Token[]> the tokens of each slide and key, once they are needed
local Places = {}
Places.__index = Places

---@alias vfd.Token {text: string, line: integer}

local places = {}

local LARGEST_SOURCE = 1 << 20 -- bytes; a larger file was not written by hand
local LONGEST_LINE = 200 -- characters that are shown
local REORDERING = { insert = true, remove = true, sort = true, move = true } -- after which no slide's line is known
local NESTING = { ["{"] = 1, ["("] = 1, ["["] = 1, ["}"] = -1, [")"] = -1, ["]"] = -1 }

---@param source string
---@param at integer a quote's position
---@return integer
local function string_end(source, at)
  local stops = "[\\" .. source:sub(at, at) .. "]"
  local found = source:find(stops, at + 1)
  while found and source:sub(found, found) == "\\" do
    found = source:find(stops, found + 2)
  end
  return found or #source
end

--- Where the word, string, comment or sign that starts at a position ends.
---@param source string
---@param at integer
---@return integer
local function token_end(source, at)
  local level = source:match("^%-%-%[(=*)%[", at) or source:match("^%[(=*)%[", at)
  if level then return select(2, source:find("]" .. level .. "]", at, true)) or #source end
  if source:find("^[\"']", at) then return string_end(source, at) end
  for _, pattern in ipairs { "^%-%-[^\n]*", "^[%w_]+", "^%s+", "^==" } do
    local _, last = source:find(pattern, at)
    if last then return last end
  end
  return at
end

---@param source string
---@return vfd.Token[]
local function tokens_of(source)
  local tokens, at, line = {}, 1, 1
  while at <= #source do
    local text = source:sub(at, token_end(source, at))
    if not (text:find("^%s") or text:find("^%-%-")) then table.insert(tokens, { text = text, line = line }) end
    line = line + select(2, text:gsub("\n", ""))
    at = at + #text
  end
  return tokens
end

--- The index of the brace that opens the table which the file ends by returning, directly or by its name.
---@param tokens vfd.Token[]
---@return integer?
local function returned_table(tokens)
  local depth, opened, found = 0, {}, nil
  for i, token in ipairs(tokens) do
    local following = tokens[i + 1] and tokens[i + 1].text
    if depth == 0 and token.text == "=" and following == "{" and i > 1 then opened[tokens[i - 1].text] = i + 1 end
    if depth == 0 and token.text == "return" then found = following == "{" and i + 1 or opened[following] end
    if token.text == "(" and i > 1 and REORDERING[tokens[i - 1].text] and following then opened[following] = nil end
    depth = depth + (NESTING[token.text] or 0)
  end
  return found
end

---@param tokens vfd.Token[]
---@return table<integer|string, vfd.Token[]>
local function entries_of(tokens)
  local entries, entry, depth = {}, {}, 0
  for i = (returned_table(tokens) or #tokens) + 1, #tokens do
    local text = tokens[i].text
    depth = depth + (NESTING[text] or 0)
    if depth < 0 or (depth == 0 and (text == "," or text == ";")) then
      local is_keyed = entry[2] and entry[2].text == "="
      if entry[1] then entries[is_keyed and entry[1].text or #entries + 1] = entry end
      entry = {}
    else
      table.insert(entry, tokens[i])
    end
    if depth < 0 then break end
  end
  return entries
end

--- A file that is no text has no lines.
---@param path string
---@param encoding? string
---@return vfd.Places
function places.of(path, encoding)
  local is_text, source = pcall(files.read_text, path, encoding, LARGEST_SOURCE)
  if not is_text then source = "" end
  local lines = {}
  for line in source:gmatch("([^\n]*)\n?") do
    table.insert(lines, line)
  end
  return setmetatable({ path = path, lines = lines, code = files.extension(path) == "txt" and "" or source }, Places)
end

--- The line of the slide or key that a message starts with, or of the first key in it that the message names.
---@param text string
---@return integer?
function Places:line_of_entry(text)
  self.entries = self.entries or entries_of(tokens_of(self.code))
  local slide, rest = text:match("^slide (%d+)(.*)")
  local entry = self.entries[tonumber(slide) or text:match('^unknown key "([%w_]+)') or text:match("^[%w_]+")]
  if not entry then return nil end
  for word in (rest or text):gmatch("[%w_]+") do
    for i = 2, #entry - 1 do
      if entry[i].text == word and entry[i + 1].text == "=" then return entry[i].line end
    end
  end
  return entry[1].line
end

--- Lua shortens a long path to "..." and its end.
---@param name string
---@return boolean
function Places:is_named(name)
  local ending = name:match("%.%.%.(.+)$")
  return name:sub(-#self.path) == self.path or (ending ~= nil and self.path:sub(-#ending) == ending)
end

---@param message string one line
---@return vfd.Place
function Places:find(message)
  local start = self.path .. ": "
  local text = message:sub(1, #start) == start and message:sub(#start + 1) or message
  local name, number, rest = text:match("^(.-):(%d+):? ?(.*)$")
  local line
  if name and self:is_named(name) then
    line = tonumber(number)
    text = (name:match("^slide %d+.-: ") or "") .. rest
  else
    line = self:line_of_entry(text)
  end
  local source = self.lines[line] and words.trim(self.lines[line])
  local cut = source and utf8.offset(source, LONGEST_LINE + 1)
  return { text = text, line = line, source = cut and source:sub(1, cut - 1) or source }
end

return places
