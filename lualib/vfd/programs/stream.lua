-- For modules with no macros: the bytes that the script sends, for a microcontroller to replay.
-- A wait becomes the module's own pause where it has one; the rest go in a table beside the bytes.
local core = require "vfd.core"
local body = require "vfd.support.body"
local errors = require "vfd.support.errors"
local readings = require "vfd.support.readings"
local tables = require "vfd.support.tables"
local modules = require "vfd.modules"

local backend = {}

local SLOW_COMMAND = 0.1 -- seconds; one that is busy for this long gets a wait of its own
local PLANNED = { show = true, text = true, clear = true, brightness = true, wait = true }

--- Sends as much of a wait as the module's own pause can take, and returns the rest.
---@param display vfd.Display
---@param ms integer
---@return integer
local function send_pauses(display, ms)
  local pause = modules.of(display.model).pause
  local native = display.native
  while pause and ms >= pause.step_ms do
    local part = math.min(ms // pause.step_ms * pause.step_ms, pause.longest_ms)
    native[pause.command](native, part / 1000)
    ms = ms - part
  end
  return ms
end

--- An emulator for each way that the module may behave. What a script's own commands do may rightly depend on that,
--- so only the first reading can judge a script that has any.
---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@return vfd.Emulator[]
local function witnesses(model, recording, options)
  local possible = readings.possible(model.name, options.assume)
  for _, op in ipairs(recording.ops) do
    if op.native or not PLANNED[op.name] then possible = { possible[1] } end
  end
  local list = {}
  for i, assume in ipairs(possible) do
    list[i] = core.emulator(model.name, { assume = assume })
  end
  return list
end

---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param stored vfd.Program
function backend.compile(model, recording, options, stored)
  if #recording.ops == 0 then errors.raise_at(recording.name, "compile", "the script draws nothing") end
  local out = body.new(model, body.plain_unless_optimised(options), {})
  local waits = {}
  local emulators = witnesses(model, recording, options)
  local exact, waited, fed = 0, 0, 0
  ---@param ms integer
  local function add_wait(ms)
    if #waits == 0 or waits[#waits].offset < out.size then waits[#waits + 1] = { offset = out.size, ms = 0 } end
    waits[#waits].ms = waits[#waits].ms + ms
  end
  ---@param ms integer
  local function check_after(ms)
    local bytes = body.join(tables.slice(out.chunks, fed + 1))
    fed = #out.chunks
    out.display:flush():raw(""):wait(ms / 1000) -- an empty command waits out any action
    for _, module in ipairs(emulators) do
      module:feed(bytes)
      module:wait(math.max(out.display:time() - module:timing(), 0))
      if body.look(module) ~= body.look(out.display) then body.mismatch(out.where, ("at %.2f s"):format(exact)) end
    end
  end

  for _, op in ipairs(recording.ops) do
    if op.name == "wait" then
      out.where = op.where
      exact = exact + op.args[1]
      local ms = math.floor(exact * 1000 + 0.5) - waited
      waited = waited + ms
      ms = send_pauses(out.display, ms)
      if ms > 0 then add_wait(ms) end
      check_after(ms)
    else
      out:replay(op)
      local command = model.commands[op.holds or op.name]
      if command and command.busy >= SLOW_COMMAND then add_wait(math.ceil(command.busy * 1000)) end
    end
  end
  check_after(0)
  local farewell = core.farewell(out.display) -- the stream may be played again, or be followed by another
  if farewell ~= "" then
    out:add(farewell)
    check_after(0)
  end
  stored.stream = { bytes = out:bytes(), waits = waits, seconds = out.display:time() }
  out:list(stored)
end

return backend
