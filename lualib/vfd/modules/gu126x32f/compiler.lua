-- The GU126x32F's back end: up to eight small macros.
local core = require "vfd.core"
local body = require "vfd.support.body"
local calls = require "vfd.support.calls"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local macros = require "vfd.modules.gu126x32f.macros"
local peephole = require "vfd.modules.gu126x32f.peephole"

local backend = {}

local BOOT, SLOT_BYTES, POOL_BYTES = macros.boot_slot, macros.slot_bytes, macros.pool_bytes
local MOST_OPTIMISED = 20000 -- calls; the peephole pass would take too long over more
local BRIGHTEST = 7
local HEX_PREFIX = "\x60"

-- A caller that has left hex mode on, as it is at power-up.
local PLAIN_CALLER = "\x1B\x48"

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
  if leaves_hex or not out:bytes():find(HEX_PREFIX, 1, true) then return out end
  return build(model, options, ops, slot, true)
end

--- A live display after the calls, holding the macros `held` in case they run one.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param held table<integer, string>
---@return vfd.Display
local function run_live(model, options, ops, held)
  local live = calls.display(model, options)
  live:listen("tap", nil)
  for slot, bytes in pairs(held) do
    live:macro_define(slot, bytes)
  end
  for _, op in ipairs(ops) do
    calls.replay(live, op)
  end
  return live
end

--- The shorter of two macros: the script's calls, or those with a show of the picture that the first ones paint.
--- The show covers those, so the peephole pass drops all of them but their settings.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param slot integer
---@return vfd.Body
local function smallest(model, options, ops, slot)
  if options.optimise == false or #ops > MOST_OPTIMISED then return build(model, options, ops, slot) end
  ops = peephole.run(ops)
  local best = build(model, options, ops, slot)
  local count = peephole.exact_prefix(ops)
  if count == 0 then return best end
  local folded = tables.slice(ops, 1, count)
  local live <close> = run_live(model, options, folded, {})
  local picture = live:power(true):dimming(BRIGHTEST):screen():bytes()
  folded[count + 1] = { name = "show", args = { picture }, where = ops[count].where }
  table.move(ops, count + 1, #ops, count + 2, folded)
  local other = build(model, options, peephole.run(folded), slot)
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
  for _, caller in ipairs { PLAIN_CALLER, ends_with_show and AWKWARD_CALLER or nil } do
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
  local slots = recording.slots
  local top = options.boot and BOOT or options.slot or 1
  if #recording.ops > 0 and slots[top] then
    local fault = "drawing outside macro() goes to %s, which %s fills too: choose another with --slot"
    errors.raise_at(recording.ops[1].where, "compile", fault, slot_name(top), slots[top].where)
  end
  if #recording.ops > 0 then slots[top] = recording.ops end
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
