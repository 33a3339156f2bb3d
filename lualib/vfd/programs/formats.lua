-- A compiled program as a file, and as a listing.
local body = require "vfd.support.body"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local program = require "vfd.programs.program"

local formats = {}

formats.names = { "vfdm", "raw", "body", "hex", "c" }

--- The bytes for a microcontroller to send, and the waits between them.
---@param stored vfd.Program
---@return string
---@return {offset: integer, ms: integer}[]
local function stream_of(stored)
  if stored.stream then return stored.stream.bytes, stored.stream.waits end
  return body.join(stored:steps()), {}
end

--- The bytes in hex, sixteen to a line.
---@param bytes string
---@return string
local function hex_rows(bytes)
  local rows = {}
  for at = 1, #bytes, 16 do
    rows[#rows + 1] = listing.hex(bytes:sub(at, at + 15)) .. "\n"
  end
  return table.concat(rows)
end

local C_SOURCE = [[
/* For the $model. Send the bytes in order, minding the module's busy line or busy times. */
const unsigned char $name[$size] = {
$bytes};

/* After `offset` bytes, wait `ms` milliseconds. The table ends with a wait of 0. */
const struct { unsigned long offset, ms; } $name_waits[] = {
$waits  {$size, 0},
};
]]

---@param stored vfd.Program
---@param path string
---@return string
local function c_source(stored, path)
  local bytes, waits = stream_of(stored)
  local name = files.stem(path):gsub("[^%w_]", "_")
  local rows = {}
  for i, wait in ipairs(waits) do
    rows[i] = ("  {%d, %d},\n"):format(wait.offset, wait.ms)
  end
  local parts = {
    model = stored.model,
    name = "vfd_" .. (name:find("%w") and name or "program"),
    size = #bytes,
    bytes = hex_rows(bytes):gsub("%x%x", "0x%0,"):gsub("[^\n]+", "  %0"),
    waits = table.concat(rows),
  }
  return (C_SOURCE:gsub("%$(%l+)", parts))
end

--- The file's contents and, for raw and hex, the table of waits to go beside it, if it has any.
---@param stored vfd.Program
---@param format string
---@param name string the output's, for the identifiers in C
---@param slot? integer which body to give
---@return string contents
---@return string? waits
function formats.write(stored, format, name, slot)
  if format == "vfdm" then return stored:dump() end
  if format == "c" then return c_source(stored, name) end
  if format == "body" then
    local slots = tables.keys(stored.macros)
    if #slots == 1 then slot = slots[1] end
    local bytes = stored.macros[slot]
    if bytes then return bytes end
    if #slots == 0 then errors.fail("compile", "this module has no macros, so there is no body") end
    errors.fail("compile", "the script fills several slots: choose one of them with --slot or --boot")
  end
  local bytes, waits = stream_of(stored)
  local rows = { "# After this many bytes, wait this many milliseconds.\n" }
  for i, wait in ipairs(waits) do
    rows[i + 1] = ("%d %d\n"):format(wait.offset, wait.ms)
  end
  local contents = format == "hex" and hex_rows(bytes) or bytes
  return contents, #waits > 0 and table.concat(rows) or nil
end

--- The space that it uses and its running time, a line each.
---@param stored vfd.Program
---@return string[]
function formats.usage(stored)
  if not stored.stream then return program.storage(stored.model).usage(stored) end
  return { ("stream: %d bytes"):format(#stored.stream.bytes), ("running time: %.1f s"):format(stored.stream.seconds) }
end

--- Offset, bytes, command and source line for each command, then the usage.
---@param stored vfd.Program
---@return string
function formats.list(stored)
  local lines, slot = {}, nil
  for _, row in ipairs(stored.listing) do
    if row.slot ~= slot then
      slot = row.slot
      lines[#lines + 1] = ("slot %s"):format(slot == program.storage(stored.model).boot_slot and "boot" or slot)
    end
    local text = row.text .. (" "):rep(40 - utf8.len(row.text))
    local where = words.printable(row.where or "set-up")
    lines[#lines + 1] = ("%04X  %-27s  %s  %s"):format(row.offset, listing.hex(row.bytes, 8), text, where)
  end
  return table.concat(lines, "\n") .. "\n\n" .. table.concat(formats.usage(stored), "\n") .. "\n"
end

return formats
