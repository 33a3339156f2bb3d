-- Finding and opening devices.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"

local devices = { none_attached = "no serial port or USB module is attached" }

-- One entry of core.attached: device, kind, description, model, and the USB vendor and product.
local ATTACHED = "<zzzzI2I2"

--- Opens a display. It neither resets nor clears the module.
---@param model string
---@param device? string
---@param options? table
---@return vfd.Display? display
---@return string? message
---@return string? code
function devices.open(model, device, options)
  if device == nil then device = "emu" end
  local ok, display = pcall(function() return core.open(models.find(model).name, device, options) end)
  if not ok then
    if not errors.is(display) then error(display, 0) end
    errors.pass_interrupt(display)
    return nil, display.message, display.code
  end
  local tracer = os.getenv("VFD_TRACE") and require "vfd.support.trace".from_environment(display.model)
  display:listen("tap", tracer)
  return display
end

--- The HID modules and serial ports that are attached. It opens none of them.
---@return {device: string, kind: string, description: string, model: string?, usb: string?}[]
function devices.list()
  local records = core.attached()
  local at = 1
  local found = {}
  while at <= #records do
    local device, kind, description, model, vendor, product
    device, kind, description, model, vendor, product, at = ATTACHED:unpack(records, at)
    found[#found + 1] = {
      device = device,
      kind = kind,
      description = description,
      model = model ~= "" and model or nil,
      usb = vendor ~= 0 and ("%04x:%04x"):format(vendor, product) or nil,
    }
  end
  return found
end

---@param device string
---@return boolean
function devices.is_hid(device)
  return device == "hid" or device:find("^hid:") ~= nil
end

return devices
