-- Captured traffic: binary, or a hex dump as people paste it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"

local capture = {}

local LARGEST = 16 << 20

-- Text with at least this share of words in hex is a dump with a slip in it, and not text for the module.
local MOSTLY_HEX = 0.6

-- A HID report is a count and then data, with or without a report number before them.
local REPORT, NUMBERED_REPORT, REPORT_DATA = 64, 65, 63

--- A word's bytes: 1B, 0x1b, 1BH, 01Bh, $1B, or several run together.
---@param word string
---@return string?
local function read_word(word)
  local marked = word:match("^0[xX](%x%x?)$") or word:match("^0?(%x%x?)[hH]$") or word:match("^%$(%x%x?)$")
  if marked then return string.char(tonumber(marked, 16)) end
  return #word % 2 == 0 and not word:find("%X") and words.from_hex(word) or nil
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

--- Of a C array, only what is between its braces counts. Its lines keep their numbers.
---@param text string
---@return string
local function strip_declaration(text)
  local brace = text:find("{", 1, true)
  if not (brace and text:find("^%s*0[xX]", brace + 1)) then return text end
  return text:sub(1, brace):gsub("[^\n]+", "") .. text:match("^[^}]*", brace + 1)
end

--- A dump, as it is read line by line.
---@class vfd.Dump
---@field rows string[]
---@field size integer the bytes in `rows`
---@field offset integer the one that the next line should have
---@field line integer
---@field words integer
---@field bad_words integer
---@field fault? string the first
---@field has_offsets? boolean
---@field repeats? boolean a "*" stands for copies of the last row
local Dump = {}
Dump.__index = Dump

---@param fault string
function Dump:note_fault(fault)
  self.fault = self.fault or ("line %d: %s"):format(self.line, fault)
end

---@param bytes string
function Dump:add(bytes)
  if bytes ~= "" then table.insert(self.rows, bytes) end
  self.size = self.size + #bytes
  self.offset = self.offset + #bytes
end

---@param offset integer
function Dump:move_to(offset)
  local last = self.rows[#self.rows]
  local gap = offset - self.offset
  if self.repeats and last and gap > 0 then
    if gap > LARGEST - self.size then self:note_fault(("a capture must be at most %d bytes"):format(LARGEST)) end
    if not self.fault then self:add(last:rep(gap // #last)) end
  end
  if (self.repeats or last) and offset ~= self.offset then
    self:note_fault("its offset does not follow from the lines before")
  end
  self.offset = offset
  self.has_offsets = true
  self.repeats = false
end

---@param data string
function Dump:read_words(data)
  local row = {}
  for word in data:gsub("\\x", " "):gmatch("[^%s,;:\"'{}%[%]-]+") do
    local bytes = read_word(word)
    self.words = self.words + 1
    if bytes then
      table.insert(row, bytes)
    else
      self.bad_words = self.bad_words + 1
      self:note_fault(self.fault or words.show(word) .. " is not a byte in hex")
    end
  end
  self:add(table.concat(row))
end

---@param line string
function Dump:read_line(line)
  self.line = self.line + 1
  local offset, data = read_dump_line(line)
  if self.has_offsets and not offset then
    offset = tonumber(line:match("^%s*(%x+)%s*$") or "", 16)
    data = ""
  end
  if offset then
    self:move_to(offset)
    self:read_words(data)
  elseif self.has_offsets and line:find("^%s*%*%s*$") then
    self.repeats = true
  elseif not self.repeats then
    self:read_words((line:gsub("#.*", ""):gsub("//.*", ""):gsub("%-%-.*", "")))
  end
end

--- The bytes in a dump; or nil, the first fault, and the share of words that were hex.
---@param text string
---@return string? bytes
---@return string? fault
---@return number? share
function capture.parse_hex(text)
  local dump = setmetatable({ rows = {}, size = 0, offset = 0, line = 0, words = 0, bad_words = 0 }, Dump)
  for line in strip_declaration((text:gsub("\u{A0}", " "))):gmatch("[^\n]*") do
    dump:read_line(line)
  end
  if not dump.fault then return table.concat(dump.rows) end
  return nil, dump.fault, dump.has_offsets and 1 or 1 - dump.bad_words / dump.words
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
  if not kind and (parsed or share < MOSTLY_HEX) then return bytes end
  local advice = "for a dump, use xxd or hexdump -C; if it is no dump, add --binary"
  errors.fail("format", "%s: %s (%s)", name, fault, advice)
end

--- The data in HID reports of 64 bytes, or of 65 with their report number.
---@param bytes string
---@return string
function capture.strip_hid(bytes)
  local size = bytes:byte() == 0 and #bytes % NUMBERED_REPORT == 0 and NUMBERED_REPORT or REPORT
  if #bytes % size ~= 0 then
    errors.fail("format", "HID reports must be 64 or 65 bytes each, but there are %d bytes", #bytes)
  end
  local parts = {}
  for at = size - REPORT_DATA, #bytes, size do
    local count = bytes:byte(at)
    if count > REPORT then
      errors.fail("format", "the size of HID report %d must be 0 to 64, got %d", #parts + 1, count)
    end
    parts[#parts + 1] = bytes:sub(at + 1, at + math.min(count, REPORT_DATA))
  end
  return table.concat(parts)
end

--- The bytes that went to the module, in a capture's file.
---@param contents string
---@param path string
---@param form {hex: boolean?, binary: boolean?, hid: boolean?} what is known of it
---@return string
function capture.module_bytes(contents, path, form)
  local kind = form.hex and "hex" or form.binary and "binary" or nil
  local bytes = capture.read(contents, files.name(path), kind)
  return form.hid and capture.strip_hid(bytes) or bytes
end

return capture
