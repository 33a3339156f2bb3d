-- The GU126x32F's back end: up to eight small macros.
local core = require "vfd.core"
local body = require "vfd.support.body"
local errors = require "vfd.support.errors"
local readings = require "vfd.support.readings"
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

-- Readings under which no compiler could make a macro that runs another do what its script does.
local NESTING_FAILS = { "nested_macro_jumps", "nested_macro_ignored" }

---@class vfd.GU126Options: vfd.CompileOptions
---@field keeps_mode? boolean there is no room to give back the write mode that show borrows

---@param options vfd.CompileOptions
---@param reading string
---@return boolean
local function assumes(options, reading)
  return options.assume == reading or type(options.assume) == "table" and tables.holds(options.assume, reading)
end

---@param op vfd.Op
---@return boolean
local function runs_macro(op)
  return (op.holds or op.name) == "macro_run"
end

---@param model vfd.Model
---@param options vfd.GU126Options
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
  if not options.keeps_mode then out:add(core.farewell(out.display)) end
  out.display:close()
  -- A stored 60h may be decoded again when the macro runs.
  local is_safe = leaves_hex or not out:bytes():find(HEX_PREFIX, 1, true)
  if is_safe then return out end
  return build(model, options, ops, slot, true)
end

--- A live display that has made the calls, and what it sent. It holds the macros `held`, in case they run one.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
---@param held table<integer, string>
---@return vfd.Body
local function run_live(model, options, ops, held)
  local live = body.new(model, options, {})
  for slot, bytes in pairs(held) do
    live.display:macro_define(slot, bytes)
  end
  for _, op in ipairs(ops) do
    live:replay(op)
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
  local live <close> = run_live(model, options, folded, {}).display
  local picture = live:power(true):dimming(BRIGHTEST):screen():bytes()
  folded[count + 1] = { name = "show", args = { picture }, where = ops[count].where }
  table.move(ops, count + 1, #ops, count + 2, folded)
  local other = build(model, options, peephole.run(folded), slot)
  return other.size < best.size and other or best
end

--- The modules on which a script's macros must do what it does live. What the script itself takes for granted,
--- by running a macro or by writing in hex, is left out.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param slots table<integer, vfd.Op[]>
---@return string[][]
local function modules_to_check(model, options, slots)
  local ruled_out = {}
  for _, ops in pairs(slots) do
    for _, op in ipairs(ops) do
      for _, reading in ipairs(runs_macro(op) and NESTING_FAILS or {}) do
        ruled_out[reading] = true
      end
      if op.name == "raw" and op.args[1]:find(HEX_PREFIX, 1, true) then ruled_out.macro_ignores_hex = true end
    end
  end
  local kept = {}
  for i, names in ipairs(readings.possible(model.name, options.assume)) do
    kept[i] = {}
    for _, name in ipairs(names) do
      if assumes(options, name) or not ruled_out[name] then table.insert(kept[i], name) end
    end
  end
  return kept
end

--- What a module shows once it has stored the program, and a caller has started a slot.
---@param stored vfd.Program
---@param upload string
---@param assume string[]
---@param slot integer
---@param caller string
---@return string
local function look_after_run(stored, upload, assume, slot, caller)
  local module <close> = core.emulator(stored.model, { assume = assume })
  module:feed(upload)
  if slot == BOOT then
    module:power_cycle()
  else
    module:feed(caller .. string.char(slot))
  end
  return body.look(module)
end

---@param model vfd.Model
---@param options vfd.CompileOptions
---@param stored vfd.Program
---@param slots table<integer, vfd.Op[]>
local function check(model, options, stored, slots)
  local upload = body.join(stored:steps())
  local possible = modules_to_check(model, options, slots)
  for slot, ops in pairs(slots) do
    local live = run_live(model, options, ops, stored.macros)
    local sent = live:bytes()
    live.display:close()
    local ends_with_show = slot ~= BOOT and #ops > 0 and ops[#ops].name == "show"
    for _, assume in ipairs(possible) do
      local module <close> = core.emulator(model.name, { assume = assume })
      module:feed(sent)
      for _, caller in ipairs { PLAIN_CALLER, ends_with_show and AWKWARD_CALLER or nil } do
        local look = look_after_run(stored, upload, assume, slot, caller)
        if look ~= body.look(module) then body.mismatch(ops[#ops].where, "in " .. macros.name(slot)) end
      end
    end
  end
end

--- Warns of each macro that runs another, or refuses it if what is assumed says that it would not work.
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param ops vfd.Op[]
local function check_nesting(recording, options, ops)
  for i, op in ipairs(ops) do
    if runs_macro(op) then
      if assumes(options, "nested_macro_ignored") then
        errors.raise_at(op.where, "compile", "macro_run: with nested_macro_ignored, no macro can run another")
      elseif assumes(options, "nested_macro_jumps") then
        if i < #ops then
          errors.raise_at(op.where, "compile", "macro_run: with nested_macro_jumps, it must end its macro")
        end
      elseif not assumes(options, "nested_macro_returns") then
        recording.warn(op.where, "whether one macro can run another is unconfirmed")
      end
    end
  end
end

--- Each slot's body, and whether they all fit.
---@param model vfd.Model
---@param options vfd.GU126Options
---@param slots table<integer, vfd.Op[]>
---@return vfd.Body[] in the order of the slots
---@return boolean
local function build_all(model, options, slots)
  local bodies, total, largest = {}, 0, 0
  for i, slot in ipairs(tables.keys(slots)) do
    bodies[i] = smallest(model, options, slots[slot], slot)
    total = total + bodies[i].size
    largest = math.max(largest, bodies[i].size)
  end
  return bodies, total <= POOL_BYTES and largest <= SLOT_BYTES
end

--- The bodies, without the bytes that give the write mode back if only those do not fit.
---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@return vfd.Body[]
local function build_to_fit(model, recording, options)
  local bodies, fit = build_all(model, options, recording.slots)
  if fit then return bodies end
  local tight = setmetatable({ keeps_mode = true }, { __index = options })
  bodies, fit = build_all(model, tight, recording.slots)
  local warning = "there is no room to give the write mode back after show, so call write_mode after macro_run"
  if fit then recording.warn(nil, warning) end
  return bodies
end

---@param stored vfd.Program
---@param slots table<integer, vfd.Op[]>
local function refuse_circle(stored, slots)
  local fault, slot = macros.circle(stored.macros)
  if not fault then return end
  local where
  for _, op in ipairs(slots[slot]) do
    if runs_macro(op) then where = op.where end
  end
  errors.raise_at(where, "compile", "%s", fault)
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
    errors.raise_at(recording.ops[1].where, "compile", fault, macros.name(top), slots[top].where)
  end
  if #recording.ops > 0 then slots[top] = recording.ops end
  if not next(slots) then errors.raise_at(recording.name, "compile", "the script draws nothing") end
  local bodies = build_to_fit(model, recording, options)
  for i, slot in ipairs(tables.keys(slots)) do
    if bodies[i].size > SLOT_BYTES then body.too_large({ bodies[i] }, macros.name(slot) .. " is", SLOT_BYTES) end
    stored.macros[slot] = bodies[i]:bytes()
    bodies[i]:list(stored, slot)
    check_nesting(recording, options, slots[slot])
  end
  if stored:size() > POOL_BYTES then body.too_large(bodies, "the macros together are", POOL_BYTES) end
  refuse_circle(stored, slots)
  check(model, options, stored, slots)
end

return backend
