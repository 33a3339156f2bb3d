-- vfdlua decode.
local core = require "vfd.core"
local files = require "vfd.support.files"
local capture = require "vfd.bringup.capture"
local decompile = require "vfd.bringup.decompile"
local connect = require "vfd.cli.options.connect"

local decode = {}

--- The module's bytes in a capture, read as the options say.
---@param contents string
---@param given vfd.Given
---@return string
function decode.bytes(contents, given)
  local kind = given.hex and "hex" or given.binary and "binary" or nil
  local bytes = capture.read(contents, files.name(given[1] or "-"), kind)
  return given.hid and capture.strip_hid(bytes) or bytes
end

---@param given vfd.Given
function decode.decode(given)
  local model = connect.model(given)
  local bytes = decode.bytes(core.read_file(given[1] or "-"), given)
  core.write_file(given.output or "-", decompile.script(model.name, bytes))
end

return decode
