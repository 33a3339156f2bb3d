-- vfdlua decode.
local core = require "vfd.core"
local capture = require "vfd.capture"
local files = require "vfd.files"
local listing = require "vfd.listing"
local options = require "vfd.cli.options"

local decode = {}

--- The module's bytes in a capture, read as the options say.
---@param contents string
---@param given table
---@return string
function decode.bytes(contents, given)
  local bytes = capture.read(contents, files.name(given[1] or "-"), given.hex and "hex" or given.binary and "binary"
    or nil)
  return given.hid and capture.strip_hid(bytes) or bytes
end

---@param given table
function decode.decode(given)
  local model = options.model_of(given)
  core.write_file(given.output or "-", listing.script(model.name, decode.bytes(core.read_file(given[1] or "-"), given)))
end

return decode
