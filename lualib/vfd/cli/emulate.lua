-- vfdlua emulate.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local virtual_port = require "vfd.bringup.virtual_port"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local picture_file = require "vfd.cli.options.picture"

---@param flag string
---@param value any
---@param allowed any[]
local function check_setting(flag, value, allowed)
  if value == nil or tables.holds(allowed, value) then return end
  options.misuse("%s must be %s, got %s", flag, words.list(allowed), words.show(value))
end

---@type vfd.Main
return function(given)
  if not given.pty then options.misuse("emulate needs --pty LINK") end
  local model = connect.model(given)
  check_setting("--baud", given.baud, model.bauds)
  check_setting("--parity", given.parity, model.parities)
  local file = given.output and picture_file(given.output, given)
  virtual_port.serve(model, given.pty, { baud = given.baud, parity = given.parity, assume = given.assume, file = file })
end
