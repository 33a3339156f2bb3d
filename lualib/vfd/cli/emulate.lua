-- vfdlua emulate.
local virtual_port = require "vfd.bringup.virtual_port"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local picture_file = require "vfd.cli.options.picture"

---@type vfd.Main
return function(given)
  if not given.pty then options.misuse("emulate needs --pty LINK") end
  local model = connect.model(given)
  connect.check_link(given, model)
  local file = given.output and picture_file(given.output, given)
  local settings = { baud = given.baud, parity = given.parity, assume = given.assume, keys = given.keys, file = file }
  virtual_port.serve(model, given.pty, settings)
end
