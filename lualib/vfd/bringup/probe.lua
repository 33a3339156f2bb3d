-- Finds a module's model and baud rate from its replies.
--
-- The probes ask only for an ID or a checksum. None is a write to flash or EEPROM on any
-- module, at the right baud rate or, as far as a UART's sampling can be simulated, at a wrong one.
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local modules = require "vfd.modules"

local probe = {}

local REPLY_SECONDS = 0.25

---@alias vfd.Try {model: string, baud: integer, ask: function, evidence: string?}

--- The models that have a probe, in the order that their modules ask for.
---@return vfd.Model[]
local function probed_models()
  local list = models.where(function(model) return modules.of(model.name).probe end)
  table.sort(list, function(a, b)
    local first = modules.of(a.name).probe.order or math.huge
    local second = modules.of(b.name).probe.order or math.huge
    if first ~= second then return first < second end
    return a.name < b.name
  end)
  return list
end

--- The tries to make, in order: each factory setting first, then the other rates.
---@param only {model: string?, baud: integer?}
---@return vfd.Try[]
function probe.plan(only)
  local probed = probed_models()
  local most_rates = 0
  for _, model in ipairs(probed) do
    most_rates = math.max(most_rates, #model.bauds)
  end
  local tries = {}
  for rank = 1, most_rates do
    for _, model in ipairs(probed) do
      local baud = model.bauds[rank]
      local is_wanted = (only.model or model.name) == model.name and (only.baud or baud) == baud
      if baud and is_wanted then
        table.insert(tries, { model = model.name, baud = baud, ask = modules.of(model.name).probe.ask })
      end
    end
  end
  return tries
end

--- The try that was answered, with `evidence`; or nil, and a message if the device would not open.
---@param device string
---@param only {model: string?, baud: integer?, parity: string?, timeout: number?}
---@return vfd.Try?
---@return string?
function probe.run(device, only)
  for _, try in ipairs(probe.plan(only)) do
    local settings = { baud = try.baud, parity = only.parity, flow = "none", timeout = only.timeout or REPLY_SECONDS }
    local display <close>, message, code = devices.open(try.model, device, settings)
    if not display and code ~= "unsupported" and code ~= "argument" then return nil, message end
    local ok, evidence = pcall(try.ask, display)
    errors.pass_interrupt(evidence)
    if ok and evidence then
      try.evidence = evidence
      return try
    end
  end
end

return probe
