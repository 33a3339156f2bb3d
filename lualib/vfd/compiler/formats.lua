-- A compiled program as a file, and as a listing.
local errors = require "vfd.errors"
local listing = require "vfd.listing"
local program = require "vfd.program"
local body = require "vfd.compiler.body"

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

---@param bytes string
---@param row fun(hex: string): string
---@return string
local function rows_of(bytes, row)
  local rows = {}
  for at = 1, #bytes, 16 do rows[#rows + 1] = row(listing.hex(bytes:sub(at, at + 15))) .. "\n" end
  return table.concat(rows)
end

---@param stored vfd.Program
---@param name string
---@return string
local function c_source(stored, name)
  local bytes, waits = stream_of(stored)
  name = name:gsub("^.*/", ""):gsub("%.[^.]*$", ""):gsub("[^%w_]", "_")
  name = "vfd_" .. (name:find("%w") and name or "program")
  local rows = {}
  for i, wait in ipairs(waits) do rows[i] = ("  {%d, %d},\n"):format(wait.offset, wait.ms) end
  return ([[
/* For the %s. Send the bytes in order, minding the module's busy line or busy times. */
const unsigned char %s[%d] = {
%s};

/* After `offset` bytes, wait `ms` milliseconds. The table ends with a wait of 0. */
const struct { unsigned long offset, ms; } %s_waits[] = {
%s  {%d, 0},
};
]]):format(stored.model, name, #bytes, rows_of(bytes, function(hex) return " " .. hex:gsub("%x%x ?", function(pair)
    return " 0x" .. pair:sub(1, 2) .. ","
  end) end), name, table.concat(rows), #bytes)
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
    local slots = errors.keys(stored.macros)
    local bytes = stored.macros[#slots == 1 and slots[1] or slot]
    if bytes then return bytes end
    errors.raise_at(false, "compile", #slots == 0 and "this module has no macros, so there is no body"
      or "the script fills several slots: choose one of them with --slot or --boot")
  end
  local bytes, waits = stream_of(stored)
  local rows = { "# After this many bytes, wait this many milliseconds.\n" }
  for i, wait in ipairs(waits) do rows[i + 1] = ("%d %d\n"):format(wait.offset, wait.ms) end
  return format == "hex" and rows_of(bytes, tostring) or bytes, #waits > 0 and table.concat(rows) or nil
end

--- The space that it uses and its running time, a line each.
---@param stored vfd.Program
---@return string[]
function formats.usage(stored)
  if not stored.stream then return program.target(stored.model).usage(stored) end
  return { ("stream: %d bytes"):format(#stored.stream.bytes), ("running time: %.1f s"):format(stored.stream.seconds) }
end

--- Offset, bytes, command and source line for each command, then the usage.
---@param stored vfd.Program
---@return string
function formats.list(stored)
  local lines, slot = {}, nil
  for _, row in ipairs(stored.listing) do
    if row.slot ~= slot then
      slot, lines[#lines + 1] = row.slot, ("slot %s"):format(row.slot == 0 and "boot" or row.slot)
    end
    lines[#lines + 1] = ("%04X  %-27s  %s%s  %s"):format(row.offset, listing.hex(row.bytes, 8), row.text,
      (" "):rep(40 - utf8.len(row.text)), errors.printable(row.where or "set-up"))
  end
  return table.concat(lines, "\n") .. "\n\n" .. table.concat(formats.usage(stored), "\n") .. "\n"
end

return formats
