-- Finds a module's model and baud rate from its replies.
--
-- The probes ask only for an ID or a checksum. None is a write to flash or EEPROM on any of the four
-- modules, at the right baud rate or, as far as a UART's sampling can be simulated, at a wrong one.
local vfd = require "vfd"
local errors = require "vfd.support.errors"

local probe = {}

-- The GU126x32F goes first, as its EEPROM commands are the shortest and the easiest to hit by chance.
local QUESTIONS = {
  {
    model = "gu126x32f",
    ask = function(display)
      display:checksum()
      return display:checksum() == 0x5E and "it answers checksum requests"
    end,
  },
  { model = "m202md12ba", ask = function(display) return display:id() == "M202MD12BA" and "it gives its name" end },
  {
    model = "gp1212a02a",
    ask = function(display)
      local version = display:id()
      return version:find("^%d+%.%d+$") and "its firmware is " .. version
    end,
  },
}

--- The tries to make, in order: each factory setting first, then the other rates.
---@param only {model: string?, baud: integer?}
---@return {model: string, baud: integer, ask: function}[]
function probe.plan(only)
  local tries = {}
  for rank = 1, 4 do
    for _, question in ipairs(QUESTIONS) do
      local baud = vfd.models[question.model].bauds[rank]
      if baud and (only.model or question.model) == question.model and (only.baud or baud) == baud then
        tries[#tries + 1] = { model = question.model, baud = baud, ask = question.ask }
      end
    end
  end
  return tries
end

--- The try that was answered, with `evidence`; or nil, and a message if the device would not open.
---@param device string
---@param only {model: string?, baud: integer?, parity: string?, timeout: number?}
---@return table?
---@return string?
function probe.run(device, only)
  for _, try in ipairs(probe.plan(only)) do
    local display <close>, message, code = vfd.open(
      try.model,
      device,
      { baud = try.baud, parity = only.parity, flow = "none", timeout = only.timeout or 0.25 }
    )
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
