-- Captured traffic: binary, or a hex dump as people paste it.
local core = require "vfd.core"
local errors = require "vfd.errors"

local capture = {}

local LARGEST = 16 << 20

---@param digits string
---@return string
local function bytes_of(digits)
  return (digits:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end))
end

--- A word's bytes: 1B, 0x1b, 1BH, 01Bh, $1B, or several run together.
---@param word string
---@return string?
local function read_word(word)
  local marked = word:match("^0[xX](%x%x?)$") or word:match("^0?(%x%x?)[hH]$") or word:match("^%$(%x%x?)$")
  if marked then return string.char(tonumber(marked, 16)) end
  return #word % 2 == 0 and not word:find("%X") and bytes_of(word) or nil
end

--- The offset and data of a line from xxd or hexdump -C, without its column of characters.
---@param line string
---@return integer? offset
---@return string? data
local function read_dump_line(line)
  local offset, data = line:match("^%s*(%x%x%x%x+): +(.*)$")
  if offset then return tonumber(offset, 16), (data:gsub("  .*", "")) end
  offset, data = line:match("^%s*(%x%x%x%x%x%x%x%x)  ([^|]*)|")
  return offset and tonumber(offset, 16), data
end

--- The bytes in a dump; or nil, the first fault, and the share of words that were hex.
---@param text string
---@return string? bytes
---@return string? fault
---@return number? share
function capture.parse_hex(text)
  local parts, size, number, good, words = {}, 0, 0, 0, 0
  local fault, repeats, has_offsets, previous = nil, false, false, ""
  text = text:gsub("\u{A0}", " ")
  local brace = text:find("{", 1, true) -- a C array: only what is between its braces counts
  if brace and text:find("^%s*0[xX]", brace + 1) then
    text = text:sub(1, brace):gsub("[^\n]+", "") .. text:match("^[^}]*", brace + 1)
  end
  for line in text:gmatch("[^\n]*") do
    number = number + 1
    local offset, data = read_dump_line(line)
    if has_offsets and not offset then offset, data = tonumber(line:match("^%s*(%x+)%s*$") or "", 16), "" end
    has_offsets = has_offsets or offset ~= nil
    if offset and repeats and #previous > 0 and offset > size and offset <= LARGEST then
      parts[#parts + 1] = previous:rep((offset - size) // #previous)
      size = size + #parts[#parts]
    end
    if offset and (repeats or #parts > 0) and offset ~= size then
      fault = fault or ("line %d: its offset does not follow from the lines before"):format(number)
    end
    size = offset or size
    repeats = (has_offsets and line:match("^%s*%*%s*$") ~= nil) or (repeats and not offset)
    local row = {}
    data = offset and data or repeats and "" or line:gsub("#.*", ""):gsub("//.*", ""):gsub("%-%-.*", "")
    for word in data:gsub("\\x", " "):gmatch("[^%s,;:\"'{}%[%]-]+") do
      local bytes = read_word(word)
      words, good, row[#row + 1] = words + 1, good + (bytes and 1 or 0), bytes
      fault = fault or not bytes and ("line %d: %s is not a byte in hex"):format(number, errors.show(word)) or nil
    end
    if #row > 0 then
      previous = table.concat(row)
      parts[#parts + 1], size = previous, size + #previous
    end
  end
  if fault then return nil, fault, has_offsets and 1 or good / math.max(words, 1) end
  return table.concat(parts)
end

--- A capture's bytes. Unless `kind` says, it is a hex dump if it is text and mostly hex.
---@param bytes string
---@param name string for errors
---@param kind? "hex"|"binary"
---@return string
function capture.read(bytes, name, kind)
  if kind == "binary" then return bytes end
  local ok, text = pcall(core.decode_text, bytes, name)
  if not ok and kind then error(text) end
  if not kind and (not ok or text:find("[\0-\8\14-\31]")) then return bytes end
  local parsed, fault, share = capture.parse_hex(text)
  if parsed and (kind or #parsed > 0) then return parsed end
  if not kind and (parsed or share < 0.6) then return bytes end
  errors.raise_at(false, "format", "%s: %s (for a dump, use xxd or hexdump -C; if it is no dump, add --binary)",
    name, fault)
end

--- The data in HID reports of 64 bytes, or of 65 with their report number.
---@param bytes string
---@return string
function capture.strip_hid(bytes)
  local size = bytes:byte() == 0 and #bytes % 65 == 0 and 65 or 64
  if #bytes % size ~= 0 then
    errors.raise_at(false, "format", "HID reports must be 64 or 65 bytes each, but there are %d bytes", #bytes)
  end
  local parts = {}
  for at = size - 63, #bytes, size do
    local count = bytes:byte(at)
    if count > 0x40 then
      errors.raise_at(false, "format", "the size of HID report %d must be 0 to 64, got %d", #parts + 1, count)
    end
    parts[#parts + 1] = bytes:sub(at + 1, at + math.min(count, 63))
  end
  return table.concat(parts)
end

return capture
