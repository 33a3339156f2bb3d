-- A compiled program as a file, and as a listing.
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local c_source = require "vfd.programs.c_source"
local pacing = require "vfd.programs.pacing"
local program = require "vfd.programs.program"

local formats = {}

formats.names = { "vfdm", "raw", "body", "hex", "c" }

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

--- The file's contents and, for raw and hex, the table of waits to go beside it, if it has any.
---@param stored vfd.Program
---@param format string
---@param name string the output's, for the identifiers in C
---@param baud integer that the waits are for
---@param slot? integer which body to give
---@return string contents
---@return string? waits
function formats.write(stored, format, name, baud, slot)
  if format == "vfdm" then return stored:dump() end
  if format == "c" then return c_source(stored.model, name, baud, pacing.of(stored, baud)) end
  if format == "body" then
    local slots = tables.keys(stored.macros)
    if #slots == 1 then slot = slots[1] end
    local bytes = stored.macros[slot]
    if bytes then return bytes end
    if #slots == 0 then errors.fail("compile", "this module has no macros, so there is no body") end
    errors.fail("compile", "the script fills several slots: choose one of them with --slot or --boot")
  end
  local bytes, waits = pacing.of(stored, baud)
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
  local lines = {}
  for i, store in ipairs(stored:stores()) do
    lines[i] = ("%s: %d%s bytes"):format(store.name, store.used, store.size and " of " .. store.size or "")
  end
  if stored.stream then
    table.insert(lines, ("running time: %.1f s"):format(stored.stream.seconds))
  else
    program.storage(stored.model).describe(stored, lines)
  end
  return lines
end

--- One line: what it uses of each store, its running time, and how long it takes to upload.
---@param stored vfd.Program
---@param baud integer
---@param old? vfd.Program what the module holds
---@return string
function formats.summary(stored, baud, old)
  local parts = formats.usage(stored)
  if not stored.stream then
    local seconds = pacing.upload_seconds(stored.model, stored:steps(old), baud)
    table.insert(parts, ("upload time: %.1f s at %d baud"):format(seconds, baud))
  end
  return table.concat(parts, "; ")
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
