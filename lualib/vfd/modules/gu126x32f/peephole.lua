-- Drops what is redundant or painted over from a GU126x32F macro.
--
-- Nothing is assumed of the state that the macro starts in, and the font, mode, cursor and
-- brightness that it leaves are kept, since the caller may go on from them.
local core = require "vfd.core"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"

local peephole = {}

local WIDTH, HEIGHT = 126, 32
local SCREEN = { 0, 0, WIDTH, HEIGHT }
local SETTINGS = "font mode level power cursor"

-- Each font's widest character, and its height.
local CELLS = { mini = { w = 6, h = 5 }, ["5x7"] = { w = 6, h = 7 }, ["10x14"] = { w = 11, h = 14 } }

-- What each call reads and sets. `moves` changes the cursor, `loses` leaves a setting undefined, and
-- `covers` paints every dot of its area, which is its first four arguments if it is `boxed`. `borrows`
-- may change the cursor in any way, and gives the mode back. Any call that is not here is kept, and is a barrier.
local EFFECTS = {}
for names, effect in pairs {
  ["font"] = { sets = "font" },
  ["write_mode"] = { sets = "mode" },
  ["dimming brightness"] = { sets = "level" },
  ["power"] = { sets = "power" },
  ["cursor"] = { sets = "cursor" },
  ["home"] = { sets = "cursor", reads = "font" },
  ["backspace tab line_feed line_up carriage_return"] = { reads = "cursor font", moves = true },
  ["text"] = { reads = "cursor font mode", moves = true, draws = true },
  ["graphic_write"] = { reads = "cursor mode", moves = true, draws = true },
  ["clear_line"] = { reads = "cursor font", draws = true },
  ["pixel_set pixel_clear"] = { reads = "cursor", draws = true },
  ["area_fill area_clear"] = { loses = "cursor", draws = true, boxed = true, covers = true },
  ["area_invert outline_set outline_clear"] = { loses = "cursor", draws = true, boxed = true },
  ["area_write"] = { loses = "cursor", reads = "mode", draws = true, boxed = true },
  ["clear"] = { sets = "cursor", reads = "font", draws = true, covers = true },
  ["show"] = { borrows = true, draws = true, covers = true },
} do
  effect.reads = tables.set(effect.reads or "")
  for name in names:gmatch("%S+") do
    EFFECTS[name] = effect
  end
end

--- The dots that a call may touch, as x, y, w, h; nil if that depends on the caller.
---@param op vfd.Op
---@param known table<string, vfd.Op> the calls that made the settings in force
---@return integer[]?
local function footprint(op, known)
  if EFFECTS[op.name].boxed then return { table.unpack(op.args, 1, 4) } end
  if EFFECTS[op.name].covers then return SCREEN end
  if not known.cursor or known.cursor.name ~= "cursor" then return nil end
  local x, y = table.unpack(known.cursor.args)
  if op.name:find("^pixel") then return { x, y, 1, 1 } end
  local mode = known.mode and (known.mode.args[1] or {})
  if not mode or mode.backwards or op.name == "clear_line" then return nil end
  local data = op.args[1]
  local moves_down = mode.move == "vertical"
  if op.name == "graphic_write" then
    local w, h = 8, 1 -- of one byte
    if mode.data == "vertical" then
      w, h = 1, 8
    end
    if moves_down then return { x, y, w, h * #data } end
    return { x, y, w * #data, h }
  end
  local cell = known.font and CELLS[known.font.args[1]]
  local is_ascii = not data:find("[^ -~]")
  if not cell or moves_down or not is_ascii then return nil end
  return { x, y - cell.h, cell.w * #data, cell.h + 1 }
end

--- Whether a call only sets what is in force already. Home is not one, as it depends on the font.
---@param op vfd.Op
---@param known table<string, vfd.Op>
---@return boolean
local function is_redundant(op, known)
  local effect = EFFECTS[op.name]
  if not effect or effect.draws or op.name == "home" then return false end
  local earlier = known[effect.sets]
  return earlier ~= nil and earlier.name == op.name and listing.value(earlier.args) == listing.value(op.args)
end

--- Going forward: drops settings that are already in force, and finds each call's footprint.
---@param ops vfd.Op[]
---@return vfd.Op[] kept
---@return table<vfd.Op, integer[]> footprints
local function forward(ops)
  local kept, footprints, known = {}, {}, {}
  for _, op in ipairs(ops) do
    local effect = EFFECTS[op.name]
    if not effect then
      kept[#kept + 1] = op
      known = {}
    elseif not is_redundant(op, known) then
      kept[#kept + 1] = op
      if effect.draws then footprints[op] = footprint(op, known) end
      if effect.moves or effect.loses or effect.borrows then known.cursor = nil end
      if effect.borrows then known.mode = nil end
      if effect.sets then known[effect.sets] = op end
    end
  end
  return kept, footprints
end

---@param canvas vfd.Canvas
---@param area integer[]
---@return boolean
local function has_lit(canvas, area)
  local _, _, width = canvas:copy(table.unpack(area)):bounds()
  return width > 0
end

--- Going backward: drops calls whose dots are painted over and whose settings nothing needs.
---@param ops vfd.Op[]
---@param footprints table<vfd.Op, integer[]>
---@return vfd.Op[]
local function backward(ops, footprints)
  local showing = core.canvas(WIDTH, HEIGHT):fill()
  local kept = {}
  local read = {} -- the settings that a later call needs
  local left = tables.set(SETTINGS) -- those that reach the caller
  for i = #ops, 1, -1 do
    local op = ops[i]
    local effect = EFFECTS[op.name]
    local changes = effect and (effect.sets or effect.moves and "cursor")
    local is_relied_on = not effect or read[changes or effect.loses] or left[changes] or effect.borrows and read.cursor
    local needed = is_relied_on or (effect.draws and has_lit(showing, footprints[op] or SCREEN))
    if needed then table.insert(kept, 1, op) end
    if not effect then
      read = tables.set(SETTINGS)
    elseif needed then
      local replaced = effect.sets or effect.loses
      if replaced then
        read[replaced] = nil
        left[replaced] = nil
      end
      if effect.borrows then left.cursor = nil end
      if effect.covers then showing:clear(table.unpack(footprints[op])) end
      for setting in pairs(effect.reads) do
        read[setting] = true
      end
    end
  end
  return kept
end

---@param area integer[]
---@return boolean
local function is_whole_screen(area)
  local _, _, w, h = table.unpack(area)
  return w == WIDTH and h == HEIGHT
end

---@param op vfd.Op
---@return boolean
local function shows_cursor(op)
  return op.name == "write_mode" and ((op.args[1] or {}).cursor or "off") ~= "off"
end

--- A cursor that shows is part of the picture, and any call may move it, so then all are kept.
---@param ops vfd.Op[]
---@return vfd.Op[]
function peephole.run(ops)
  for _, op in ipairs(ops) do
    if shows_cursor(op) then return ops end
  end

  repeat
    local count = #ops
    ops = backward(forward(ops))
  until #ops == count
  return ops
end

--- Whether a call after the first `count` goes on from the cursor that those leave.
---@param ops vfd.Op[]
---@param count integer
---@return boolean
local function needs_cursor_after(ops, count)
  for i = count + 1, #ops do
    local effect = EFFECTS[ops[i].name]
    if not effect or effect.reads.cursor or shows_cursor(ops[i]) then return true end
    if (effect.sets or effect.loses) == "cursor" then return false end
  end
  return false
end

--- How many of the first calls paint a picture that is the same for any caller and has no text in
--- it, whose shapes only the module knows. The planner may have a shorter way to that picture. It cannot
--- put the cursor back where only the module knows that it was.
---@param ops vfd.Op[]
---@return integer
function peephole.exact_prefix(ops)
  local _, footprints = forward(ops)
  local count, exact = 0, false
  for i, op in ipairs(ops) do
    local effect = EFFECTS[op.name]
    local area = footprints[op]
    if not effect or shows_cursor(op) then break end
    if effect.covers and is_whole_screen(area) then
      exact = true
    elseif effect.draws and (not area or op.name == "text" or op.name == "area_write") then
      exact = false
    end
    if exact and effect.draws and not needs_cursor_after(ops, i) then count = i end
  end
  return count
end

return peephole
