-- Bytes as program text has them: an array in C, or a string or list as Python prints it.
local words = require "vfd.support.words"
local hex = require "vfd.bringup.dumps.hex"

local source = {}

local ESCAPES = { a = "\a", b = "\b", e = "\27", f = "\f", n = "\n", r = "\r", t = "\t", v = "\v" }
for _, mark in ipairs { "\\", "'", '"', "?" } do
  ESCAPES[mark] = mark
end

---@param text string
---@param at integer
---@return integer
local function line_at(text, at)
  return select(2, text:sub(1, at):gsub("\n", "")) + 1
end

--- The byte that a backslash at `at` starts, and the place after it.
---@param text string
---@param at integer
---@return string
---@return integer
local function read_escape(text, at)
  local digits, after = text:match("^x(%x%x?)()", at + 1)
  if digits then return string.char(tonumber(digits, 16)), after end
  digits, after = text:match("^([0-7][0-7]?[0-7]?)()", at + 1)
  if digits and tonumber(digits, 8) < 256 then return string.char(tonumber(digits, 8)), after end
  local byte = ESCAPES[text:sub(at + 1, at + 1)]
  if not byte then hex.refuse(line_at(text, at), "%s is not a byte", words.show(text:sub(at, at + 1))) end
  return byte, at + 2
end

--- The contents of the quotes that open at `at`, and the place after them.
---@param text string
---@param at integer
---@return string
---@return integer
local function read_quoted(text, at)
  local stop = "[\\\n\128-\255" .. text:sub(at, at) .. "]"
  local quote = text:sub(at, at)
  local parts = {}
  at = at + 1
  while true do
    local found = text:find(stop, at) or #text + 1
    local mark = text:sub(found, found)
    table.insert(parts, text:sub(at, found - 1))
    if mark == quote then return table.concat(parts), found + 1 end
    if mark >= "\128" then hex.refuse(line_at(text, found), "the bytes of a character beyond ASCII are not known") end
    if mark ~= "\\" then hex.refuse(line_at(text, at), "the string does not end") end
    parts[#parts + 1], at = read_escape(text, found)
  end
end

--- The place after a comment that starts at `at`, if one does.
---@param text string
---@param at integer
---@return integer?
local function skip_comment(text, at)
  return text:match("^//[^\n]*()", at) or text:match("^#[^\n]*()", at) or text:match("^/%*.-%*/()", at)
end

---@param word string
---@return integer?
local function c_number(word)
  word = word:lower():gsub("u$", "")
  if word:find("^0x%x%x?$") then return tonumber(word) end
  if word:find("^0?b[01]+$") then return tonumber(word:match("b(.*)"), 2) end
  if word:find("^0[0-7]*$") then return tonumber(word, 8) end
  return word:find("^[1-9]%d?%d?$") and tonumber(word) or nil
end

---@param text string
---@param at integer just inside the braces
---@return string
---@return integer after the braces
local function read_array(text, at)
  local bytes = {}
  while true do
    at = text:find("[^%s,]", at) or hex.refuse(line_at(text, #text), "the array does not end")
    local mark = text:sub(at, at)
    if mark == "}" then return table.concat(bytes), at + 1 end
    if skip_comment(text, at) then
      at = skip_comment(text, at)
    elseif mark == "'" then
      bytes[#bytes + 1], at = read_quoted(text, at)
    else
      local word = text:match("^.[^%s,}/]*", at)
      local number = c_number(word) or math.huge
      if number < 0 or number > 255 then hex.refuse(line_at(text, at), "%s is not a byte", words.show(word)) end
      bytes[#bytes + 1] = string.char(number)
      at = at + #word
    end
  end
end

--- A declared array's numbers are C's, so 27 is decimal there.
---@param text string
---@return string?
local function read_declaration(text)
  local inside = text:match("[%]%w_]%s*=%s*{()") or text:match("{()%s*0[xX]")
  if not inside then return nil end
  local bytes, after = read_array(text, inside)
  local second = text:find("%]%s*[%u_]*%s*=%s*{", after)
  if second then hex.refuse(line_at(text, second), "this is a second array: keep only the one that was sent") end
  return bytes
end

--- Strings with a b before them, or with an escape in them. All else on their lines is the program's.
---@param text string
---@return string?
local function read_strings(text)
  if not (text:find("%f[%w]b['\"]") or text:find("['\"][^'\"\n]*\\[x0-7]")) then return nil end
  local parts = {}
  local at = text:find("['\"#/]")
  while at do
    local after = skip_comment(text, at) or at + 1
    if text:find("^['\"]", at) then
      parts[#parts + 1], after = read_quoted(text, at)
    end
    at = text:find("['\"#/]", after)
  end
  return table.concat(parts)
end

---@param text string
---@param known_hex? boolean
---@return string?
local function read_list(text, known_hex)
  local items = text:match("^%s*[%[{]([%d,%s]*,[%d,%s]*)[%]}];?%s*$")
  if not items then return nil end
  local numbers = {}
  for number in items:gmatch("%d+") do
    table.insert(numbers, number)
  end
  return hex.read_if_decimal(numbers, 1, known_hex)
end

--- The bytes, or nil if the text is none of these.
---@param text string
---@param known_hex? boolean
---@return string?
function source.read(text, known_hex)
  return read_declaration(text) or read_strings(text) or read_list(text, known_hex)
end

return source
