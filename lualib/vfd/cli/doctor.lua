-- vfdlua doctor.
local environment = require "vfd.support.environment"
local doctor = require "vfd.bringup.doctor"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local is_named = given.model or environment.variable("VFD_MODEL")
  local problems = doctor.examine(connect.device(given), {
    model = function() return is_named and connect.model(given) end,
    baud = given.baud,
    parity = given.parity,
    timeout = given.timeout,
  })
  return problems > 0 and 1 or 0
end
