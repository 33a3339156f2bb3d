-- Calls that were recorded from a script, and the displays that they are made on again.
local core = require "vfd.core"

---@class vfd.Op one call that the script made
---@field name string
---@field args any[] a canvas is kept as its bytes
---@field where string?
---@field native? boolean
---@field holds? string the command in it, if it is raw bytes

local calls = {}

--- A display in virtual time, with the options that change what it sends.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording? {in_macro: boolean?, fresh: boolean?}
---@return vfd.Display
function calls.display(model, options, recording)
  local settings = { clock = "virtual", plain = options.plain, strict = options.strict, firmware = options.firmware }
  settings.assume = options.assume
  return core.open(model.name, "emu", settings, recording)
end

--- Makes a recorded call on a display.
---@param display vfd.Display
---@param op vfd.Op
function calls.replay(display, op)
  if op.name == "show" and type(op.args[1]) == "string" then
    display:show(core.canvas(display.width, display.height, op.args[1]))
  else
    local target = op.native and display.native or display
    target[op.name](target, table.unpack(op.args, 1, op.args.n))
  end
end

return calls
