-- The M202MD12BA stores nothing. A script can only become a stream for a microcontroller.
local errors = require "vfd.support.errors"

local function refuse()
  errors.raise(
    "unsupported",
    "the M202MD12BA has no macros or other storage (gp1212a02a and gu126x32f have macros); "
      .. "--format raw, hex or c gives a stream for a microcontroller to replay"
  )
end

---@type vfd.Target
local target = { store = refuse, erase = refuse, run = refuse, usage = refuse }

---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@return vfd.Program
function target.compile(model, recording, options)
  if not options.stream then refuse() end
  return require "vfd.programs.stream".compile(model, recording, options)
end

return target
