-- Bytes written as words in hex, and how a dump's reader gives up.
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

local hex = {}

---@param line integer
---@param format string
---@param ... any
function hex.refuse(line, format, ...)
  errors.fail("format", "line %d: %s", line, format:format(...))
end

--- A word's bytes: 1B, 0x1b, 1BH, 01Bh, $1B, or several run together.
---@param word string
---@return string?
function hex.read_word(word)
  local marked = word:match("^0[xX](%x%x?)$") or word:match("^0?(%x%x?)[hH]$") or word:match("^%$(%x%x?)$")
  if marked then return string.char(tonumber(marked, 16)) end
  return #word % 2 == 0 and not word:find("%X") and words.from_hex(word) or nil
end

---@param text string
---@return fun(): string?
function hex.words(text)
  return text:gsub("\\x", " "):gmatch("[^%s,;:\"'{}<>%[%]-]+")
end

---@param text string
---@param line integer
---@return string
function hex.read(text, line)
  local bytes = {}
  for word in hex.words(text) do
    bytes[#bytes + 1] = hex.read_word(word) or hex.refuse(line, "%s is not a byte in hex", words.show(word))
  end
  return table.concat(bytes)
end

--- Numbers of digits alone, which may be decimal. They are if any has one digit or three, as no byte in hex does.
---@param numbers string[]
---@param line integer
---@param known_hex? boolean
---@return string? nil if they are not all digits, or are known to be hex
function hex.read_if_decimal(numbers, line, known_hex)
  local is_decimal = false
  for _, number in ipairs(numbers) do
    if not number:find("^%d%d?%d?$") then return nil end
    if #number ~= 2 then is_decimal = true end
  end
  if not is_decimal and (known_hex or #numbers == 0) then return nil end
  if not is_decimal then hex.refuse(line, "these numbers could be decimal or hex: if they are hex, add --hex") end
  local bytes = {}
  for i, number in ipairs(numbers) do
    if tonumber(number) > 255 then hex.refuse(line, "a byte must be 0 to 255, got %s", number) end
    bytes[i] = string.char(tonumber(number))
  end
  return table.concat(bytes)
end

return hex
