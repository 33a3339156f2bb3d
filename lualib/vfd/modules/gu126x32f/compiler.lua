-- The GU126x32F's back end: up to eight small macros.
local core = require "vfd.core"
local body = require "vfd.support.body"
local calls = require "vfd.support.calls"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local peephole = require "vfd.modules.gu126x32f.peephole"

local backend = {}

local BOOT, SLOT_BYTES, POOL_BYTES, MOST_OPTIMISED = 0, 255, 480, 20000

-- A caller that has left all it can in the way: every dot lit, the large font, a backward XOR pen
-- with its cursor showing, and hex mode.
local AWKWARD_CALLER = "\x11\x00\x00\x7D\x1F\x1E\x1A\x73\x10\x33\x15\x1B\x48"

---@param slot integer
---@return string
local function slot_name(slot)
  return slot == BOOT and "the boot macro" or "slot " .. slot
end

---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param slot integer
---@param leaves_hex? boolean
---@return vfd.Body
local function build(model, options, ops, slot, leaves_hex)
  local optimise = options.optimise ~= false
  local out = body.new(model, body.plain_unless_optimised(options), { in_macro = true, fresh = slot == BOOT })
  out.where = ops[1] and ops[1].where
  if leaves_hex then out.display:hex_mode(false) end
  for _, op in ipairs(ops) do
    if not optimise then core.forget_picture(out.display) end
    out:replay(op)
  end
  -- A stored 60h may be decoded again when the macro runs.
  return not leaves_hex and out:bytes():find("\x60", 1, true) and build(model, options, ops, slot, true) or out
end

--- A live display after the calls, holding `macros` in case they run one.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param macros table<integer, string>
---@return vfd.Display
local function run_live(model, options, ops, macros)
  local live = calls.display(model, options)
  live:listen("tap", nil)
  for slot, bytes in pairs(macros) do
    live:macro_define(slot, bytes)
  end
  for _, op in ipairs(ops) do
    calls.replay(live, op)
  end
  return live
end

---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param slot integer
---@return vfd.Body
local function smallest(model, options, ops, slot)
  if options.optimise == false or #ops > MOST_OPTIMISED then return build(model, options, ops, slot) end
  ops = peephole.run(ops)
  local best, count = build(model, options, ops, slot), peephole.exact_prefix(ops)
  if count == 0 then return best end
  local folded = tables.slice(ops, 1, count)
  local live <close> = run_live(model, options, folded, {})
  local picture = live:power(true):dimming(7):screen():bytes()
  folded[count + 1] = { name = "show", args = { picture }, where = ops[count].where }
  local other = build(model, options, peephole.run(table.move(ops, count + 1, #ops, count + 2, folded)), slot)
  return other.size < best.size and other or best
end

---@param model vfd.Model
---@param options vfd.CompileOptions
---@param stored vfd.Program
---@param slot integer
---@param ops vfd.Op[]
local function check(model, options, stored, slot, ops)
  local live <close> = run_live(model, options, ops, stored.macros)
  local ends_with_show = slot ~= BOOT and #ops > 0 and ops[#ops].name == "show"
  for _, caller in ipairs { "\x1B\x48", ends_with_show and AWKWARD_CALLER or nil } do
    local module <close> = core.emulator(model.name)
    for _, step in ipairs(stored:steps()) do
      module:feed(step.bytes)
    end
    if slot == BOOT then
      module:power_cycle()
    else
      module:feed(caller .. string.char(slot))
    end
    if body.look(module) ~= body.look(live) then body.mismatch(ops[#ops].where, "in " .. slot_name(slot)) end
  end
end

---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param stored vfd.Program
function backend.compile(model, recording, options, stored)
  local slots, top = recording.slots, options.boot and BOOT or options.slot or 1
  if #recording.ops > 0 and slots[top] then
    local fault = "drawing outside macro() goes to %s, which %s fills too: choose another with --slot"
    errors.raise_at(recording.ops[1].where, "compile", fault, slot_name(top), slots[top].where)
  end
  slots[top] = #recording.ops > 0 and recording.ops or slots[top]
  if not next(slots) then errors.raise_at(recording.name, "compile", "the script draws nothing") end
  local bodies = {}
  for i, slot in ipairs(tables.keys(slots)) do
    bodies[i] = smallest(model, options, slots[slot], slot)
    if bodies[i].size > SLOT_BYTES then body.too_large({ bodies[i] }, slot_name(slot) .. " is", SLOT_BYTES) end
    stored.macros[slot] = bodies[i]:bytes()
    bodies[i]:list(stored, slot)
    for _, op in ipairs(slots[slot]) do
      if (op.holds or op.name) == "macro_run" then
        recording.warn(op.where, "whether one macro can run another is unconfirmed")
      end
    end
  end
  if stored:size() > POOL_BYTES then body.too_large(bodies, "the macros together are", POOL_BYTES) end
  for slot, ops in pairs(slots) do
    check(model, options, stored, slot, ops)
  end
end

return backend
