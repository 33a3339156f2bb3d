-- How a client's line is read: its words, its numbers and its 8-bit text.
local syntax = {}

local CLOSERS = { ['"'] = '"', ["{"] = "}" }
local ESCAPES = { n = "\n", r = "\r", t = "\t" }
local UNQUOTED_STOPS = '[\\"{ \t\r]'
local LARGEST = 1000000000 -- larger numbers count as this, so that no sum or product overflows

--- A quote may open inside a word, and its end is the word's end.
---@param line string
---@param at integer
---@return string? word nil if a quote or an escape is left open
---@return integer? after
local function read_word(line, at)
  local parts, closer = {}, nil
  while true do
    local stop = line:find(closer and "[\\" .. closer .. "]" or UNQUOTED_STOPS, at) or #line + 1
    local char = line:sub(stop, stop)
    table.insert(parts, line:sub(at, stop - 1))
    at = stop + 1
    if char == "\\" then
      local escaped = line:sub(at, at)
      if escaped == "" then return nil end
      table.insert(parts, ESCAPES[escaped] or escaped)
      at = at + 1
    elseif closer and char == "" then
      return nil
    elseif not closer and CLOSERS[char] then
      closer = CLOSERS[char]
    else
      return table.concat(parts), at
    end
  end
end

--- Nil if a quote or an escape is left open.
---@param line string
---@return string[]?
function syntax.split(line)
  local list = {}
  local at = line:find("[^ \t\r]")
  while at do
    local word, after = read_word(line, at)
    if not word then return nil end
    table.insert(list, word)
    at = line:find("[^ \t\r]", after)
  end
  return list
end

--- The whole number that a word starts with, since clients send such lengths as 12.5; else 0.
---@param word string
---@return integer
function syntax.integer(word)
  local number = tonumber(word:match("^%s*([+-]?%d+)") or 0)
  return math.tointeger(math.max(math.min(number, LARGEST), -LARGEST))
end

--- UTF-8 where the bytes are valid as that, and Latin-1 where they are not. Line breaks become spaces.
---@param bytes string
---@return string
function syntax.text(bytes)
  local parts, at = {}, 1
  local _, invalid = utf8.len(bytes)
  while invalid do
    table.insert(parts, bytes:sub(at, invalid - 1) .. utf8.char(bytes:byte(invalid)))
    at = invalid + 1
    _, invalid = utf8.len(bytes, at)
  end
  table.insert(parts, bytes:sub(at))
  return (table.concat(parts):gsub("[\t-\r]", " "))
end

return syntax
