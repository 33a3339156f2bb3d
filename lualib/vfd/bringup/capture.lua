-- Captured traffic: binary, or a hex dump as people paste it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local dumps = require "vfd.bringup.dumps"

local capture = {}

-- Text with at least this share of words in hex is a dump with a slip in it, and not text for the module.
local MOSTLY_HEX = 0.6

-- A HID report is a count and then data, with or without a report number before them.
local REPORT, NUMBERED_REPORT, REPORT_DATA = 64, 65, 63

--- The bytes in a dump; or nil, and the first fault.
---@param text string
---@return string? bytes
---@return string? fault
function capture.parse_hex(text)
  local dump = dumps.read(text, true)
  return dump.bytes, dump.fault
end

--- A file's contents as text; nil if they are binary.
---@param bytes string
---@return string?
local function as_text(bytes)
  local ok, text = pcall(core.decode_text, bytes, "")
  return ok and not text:find("[\0-\8\14-\31]") and text or nil
end

--- Whether a text file is a tool's dump, and so no message for a sign.
---@param bytes string
---@return boolean
function capture.is_dump(bytes)
  local dump = dumps.read(as_text(bytes) or "")
  return dump.laid_out and #(dump.bytes or "") > 1
end

--- A capture's bytes. Unless `kind` says, it is a dump if it is text that is laid out as one, or is mostly hex.
---@param bytes string
---@param name string for errors
---@param kind? "hex"|"binary"
---@return string
function capture.read(bytes, name, kind)
  if kind == "binary" then return bytes end
  local text = kind and core.decode_text(bytes, name) or as_text(bytes)
  if not text then return bytes end
  local dump = dumps.read(text, kind == "hex")
  if dump.bytes and (kind or #dump.bytes > 0) then return dump.bytes end
  if not kind and (dump.bytes or dump.share < MOSTLY_HEX) then return bytes end
  errors.fail("format", "%s: %s (if it is no dump, add --binary)", name, dump.fault)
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
