-- Bytes as tools print them. An offset or a time stamp is never taken as data, and what is ambiguous is refused.
local errors = require "vfd.support.errors"
local analyser = require "vfd.bringup.dumps.analyser"
local hex = require "vfd.bringup.dumps.hex"
local log = require "vfd.bringup.dumps.log"
local offsets = require "vfd.bringup.dumps.offsets"
local source = require "vfd.bringup.dumps.source"

---@class vfd.Dump
---@field bytes? string
---@field fault? string with its line, if there are no bytes
---@field laid_out boolean it has a tool's layout, and is more than words in hex
---@field share number of its words that are hex; 1 if it is laid out

local dumps = {}

---@param line string
---@return string
local function without_comment(line)
  return (line:gsub("/%*.-%*/", " "):gsub("#.*", ""):gsub("//.*", ""):gsub("%-%-.*", ""))
end

---@param lines string[]
---@return string
local function read_words(lines)
  local rows = {}
  for number, line in ipairs(lines) do
    rows[number] = hex.read(without_comment(line), number)
  end
  return table.concat(rows)
end

---@param lines string[]
---@return number
local function share_in_hex(lines)
  local all, in_hex = 0, 0
  for _, line in ipairs(lines) do
    for word in hex.words(without_comment(line)) do
      all = all + 1
      if hex.read_word(word) then in_hex = in_hex + 1 end
    end
  end
  return in_hex / math.max(all, 1)
end

--- Offsets go before program text, since their column of characters may look like anything.
---@param lines string[]
---@param known_hex? boolean
---@return string?
local function read_layout(lines, known_hex)
  local bytes = offsets.read(lines) or analyser.read(lines, known_hex)
  if bytes then return bytes end
  local stripped, is_log = log.strip(lines)
  return source.read(table.concat(stripped, "\n"), known_hex) or is_log and read_words(stripped) or nil
end

---@param text string
---@param known_hex? boolean the user has said so
---@return vfd.Dump
function dumps.read(text, known_hex)
  local lines = {}
  for line in text:gsub("\u{A0}", " "):gmatch("[^\n]*") do
    table.insert(lines, line)
  end
  local ok, result = pcall(read_layout, lines, known_hex)
  local laid_out = result ~= nil
  if not laid_out then
    ok, result = pcall(read_words, lines)
  end
  if ok then return { bytes = result, laid_out = laid_out, share = 1 } end
  if not errors.is(result, "format") then error(result, 0) end
  return { fault = result.message, laid_out = laid_out, share = laid_out and 1 or share_in_hex(lines) }
end

return dumps
