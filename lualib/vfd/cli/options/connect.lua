-- The model and the device that a command line names.
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local options = require "vfd.cli.options"

local connect = {}

---@param device string
---@return boolean
function connect.is_hid(device)
  return device == "hid" or device:find("^hid:") ~= nil
end

---@param given vfd.Given
---@return string
function connect.device(given)
  return given.device or options.variable("VFD_DEVICE") or "emu"
end

--- The model asked for, or else `own`, or else the build's first, where that is safe.
---@param given vfd.Given
---@param own? string the model that a program names
---@param device? string that will be opened
---@return vfd.Model
function connect.model(given, own, device)
  local name = given.model or own or options.variable("VFD_MODEL")
  if not name and device and device ~= "emu" and not connect.is_hid(device) then
    options.misuse("say which module is on %s with -m: one module's text is another's erase command", device)
  end
  local ok, model = pcall(models.find, name or models.list[1].name)
  return ok and model or options.misuse("%s", model.message)
end

--- Like vfd.open, except that a wrong option is wrong usage.
---@param given vfd.Given
---@param model vfd.Model
---@param device string
---@param clock? "virtual"
---@return vfd.Display?, string?, string?
function connect.try(given, model, device, clock)
  local settings = { clock = clock }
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
  return display or errors.fail(code, "%s", message)
end

--- The display that the options name.
---@param given vfd.Given
---@param own? string the model that a program names
---@return vfd.Display
function connect.open(given, own)
  local device = connect.device(given)
  return connect.to(given, connect.model(given, own, device), device)
end

return connect
