-- The model and the device that a command line names.
local devices = require "vfd.support.devices"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

local connect = {}

---@param given vfd.Given
---@return string
function connect.device(given)
  return given.device or environment.variable("VFD_DEVICE") or "emu"
end

--- The model asked for, or else `own`, or else the build's first, where that is safe.
---@param given vfd.Given
---@param own? string the model that a program names
---@param device? string that will be opened
---@return vfd.Model
function connect.model(given, own, device)
  local name = given.model or own or environment.variable("VFD_MODEL")
  if not name and device and device ~= "emu" and not devices.is_hid(device) then
    options.misuse("say which module is on %s with -m: one module's text is another's erase command", device)
  end
  local ok, model = pcall(models.find, name or models.list[1].name)
  if not ok then options.misuse("%s", model.message) end
  return model
end

--- Refuses a baud rate or a parity that the module cannot be set to.
---@param given vfd.Given
---@param model vfd.Model
function connect.check_link(given, model)
  for _, setting in ipairs { { "baud", model.bauds }, { "parity", model.parities } } do
    local value, allowed = given[setting[1]], setting[2]
    if value ~= nil and not tables.holds(allowed, value) then
      options.misuse("--%s must be %s, got %s", setting[1], words.list(allowed), words.show(value))
    end
  end
end

--- Like vfd.open, except that a wrong option is wrong usage.
---@param given vfd.Given
---@param model vfd.Model
---@param device string
---@param clock? "virtual"
---@return vfd.Display?, string?, string?
function connect.try(given, model, device, clock)
  local settings = { clock = clock, background = given.background }
  for name in options.link:gmatch("%S+") do
    settings[name] = given[name]
  end
  local display, message, code = devices.open(model.name, device, settings)
  if code == "argument" then options.misuse("%s", message) end
  return display, message, code
end

--- The same, raising for any failure.
---@param given vfd.Given
---@param model vfd.Model
---@param device string
---@param clock? "virtual"
---@return vfd.Display
function connect.to(given, model, device, clock)
  local display, message, code = connect.try(given, model, device, clock)
  if not display then errors.fail(code, "%s", message) end
  return display
end

--- The display that the options name.
---@param given vfd.Given
---@param own? string the model that a program names
---@return vfd.Display
function connect.open(given, own)
  local device = connect.device(given)
  return connect.to(given, connect.model(given, own, device), device)
end

--- The display that the words after the REPL's .open name. The old one is closed first if it has the device.
---@param args string[]
---@param old vfd.Display
---@return vfd.Display
function connect.reopen(args, old)
  local given = options.parse(args, options.device)
  given.model = given.model or old.model
  given.device = given.device or "emu" -- a new model is never put on the old device unasked
  if given.device == old.device and given.device ~= "emu" then old:close() end
  return connect.open(given)
end

--- The control socket's path, if there is one.
---@param given vfd.Given
---@return string?
function connect.socket(given)
  return given.control or environment.variable("VFD_CONTROL")
end

return connect
