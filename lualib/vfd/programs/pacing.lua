-- A program's bytes as a sender with no handshake must pace them.
local core = require "vfd.core"
local tables = require "vfd.support.tables"

---@alias vfd.Wait {offset: integer, ms: integer} after this many bytes

local pacing = {}

local BITS_A_BYTE = 10

--- A UART may still hold a byte when its write returns, so each busy time is one byte longer.
---@param model string
---@param bytes string
---@param baud integer
---@return table<integer, integer> milliseconds by offset
local function busy_waits(model, bytes, baud)
  local byte_seconds = BITS_A_BYTE / baud
  local waits = {}
  for _, busy in ipairs(core.busy_times(model, bytes, byte_seconds)) do
    waits[busy.offset] = math.ceil((busy.seconds + byte_seconds) * 1000)
  end
  return waits
end

---@param steps vfd.Step[]
---@return string
local function joined(steps)
  local parts = {}
  for i, step in ipairs(steps) do
    parts[i] = step.bytes
  end
  return table.concat(parts)
end

--- The bytes for a microcontroller to send, and the waits between them: the script's and the module's.
---@param stored vfd.Program
---@param baud integer
---@return string
---@return vfd.Wait[]
function pacing.of(stored, baud)
  local bytes = stored.stream and stored.stream.bytes or joined(stored:steps())
  local by_offset = busy_waits(stored.model, bytes, baud)
  for _, wait in ipairs(stored.stream and stored.stream.waits or {}) do
    by_offset[wait.offset] = wait.ms + (by_offset[wait.offset] or 0)
  end
  local waits = {}
  for i, offset in ipairs(tables.keys(by_offset)) do
    waits[i] = { offset = offset, ms = by_offset[offset] }
  end
  return bytes, waits
end

--- How long the emulator takes over an upload's steps, with its guessed times for flash.
---@param model string
---@param steps vfd.Step[]
---@param baud integer
---@return number seconds
function pacing.upload_seconds(model, steps, baud)
  local module <close> = core.emulator(model, { baud = baud })
  local seconds = 0
  for _, step in ipairs(steps) do
    module:feed(step.bytes, seconds)
    seconds = select(2, module:timing())
  end
  return seconds
end

return pacing
