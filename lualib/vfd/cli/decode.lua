-- vfdlua decode.
local core = require "vfd.core"
local capture = require "vfd.bringup.capture"
local decompile = require "vfd.bringup.decompile"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local model = connect.model(given)
  local path = given[1] or "-"
  local bytes = capture.module_bytes(core.read_file(path), path, given)
  core.write_file(given.output or "-", decompile.script(model.name, bytes, given.midstream))
end
