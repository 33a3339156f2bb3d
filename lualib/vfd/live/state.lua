-- What a function can change: its upvalues, the globals that it names, and all that those lead to.
-- A survey is made before the process is copied. The copy lists its changes, and the original repeats them.
local state = {}

local MOST_SLOTS = 20000 -- raising it lets a survey hold up the sign for longer
local METATABLE = {} -- the key of a table's metatable among its slots
local STANDARD = { "coroutine", "debug", "io", "math", "os", "package", "string", "table", "utf8" }

---@class vfd.Survey
---@field objects any[] tables and functions, by number
---@field numbers table<any, integer>
---@field slots table<any, table> what each object that may change held

---@alias vfd.Change {object: any, key: any, value: any}

--- A table's fields and metatable, or a function's upvalues.
---@param object table|function
---@return table
local function slots_of(object)
  local slots = {}
  if type(object) == "function" then
    for i = 1, debug.getinfo(object, "u").nups do
      slots[i] = select(2, debug.getupvalue(object, i))
    end
    return slots
  end
  for key, value in next, object do
    slots[key] = value
  end
  slots[METATABLE] = debug.getmetatable(object)
  return slots
end

---@param change vfd.Change
local function make(change)
  if type(change.object) == "function" then
    debug.setupvalue(change.object, change.key, change.value)
  elseif rawequal(change.key, METATABLE) then
    debug.setmetatable(change.object, change.value)
  else
    rawset(change.object, change.key, change.value)
  end
end

---@param a any
---@param b any
---@return boolean
local function same(a, b)
  if math.type(a) ~= math.type(b) then return false end
  return rawequal(a, b) or (a ~= a and b ~= b)
end

---@param f function
---@return boolean
local function is_lua(f)
  return debug.getinfo(f, "S").what ~= "C"
end

--- Lua's own tables and ours, and the C functions of any module, hold nothing of a playlist's.
---@return table<any, boolean>
local function libraries()
  local set = { [METATABLE] = true, [require] = true }
  for _, name in ipairs(STANDARD) do
    set[package.loaded[name] or METATABLE] = true
  end
  for name, module in pairs(package.loaded) do
    if tostring(name):find("^vfd%f[%A]") then
      set[module] = true
    elseif type(module) == "table" and module ~= _G then
      for _, field in next, module do
        if type(field) == "function" and not is_lua(field) then set[field] = true end
      end
    end
  end
  return set
end

--- Whether compiled code has a string constant, which it stores after its length.
---@param code string
---@param name any
---@return boolean
local function mentions(code, name)
  if type(name) ~= "string" or #name > 126 then return false end
  return code:find(string.char(0x81 + #name) .. name, 1, true) ~= nil
end

--- Calls `reach` with each global that a function names.
---@param f function
---@param reach fun(value: any)
local function reach_globals(f, reach)
  local code = string.dump(f, true)
  if mentions(code, "stdin") then reach(io.stdin) end
  for name, value in next, _G do
    if mentions(code, name) or mentions(code, "_G") then reach(value) end
  end
end

--- Returns nil and the reason if what the function keeps cannot pass between processes.
---@param root function
---@return vfd.Survey?
---@return string?
function state.survey(root)
  local objects, numbers, slots = { METATABLE, _G }, { [METATABLE] = 1, [_G] = 2 }, { [_G] = slots_of(_G) }
  local fixed, count, obstacle = libraries(), 0, nil
  ---@param value any
  local function reach(value)
    local kind = type(value)
    if kind == "userdata" or kind == "thread" then obstacle = "it keeps a file, a coroutine or the like" end
    if (kind ~= "table" and kind ~= "function") or numbers[value] then return end
    table.insert(objects, value)
    numbers[value] = #objects
  end
  reach(root)
  for _, object in ipairs(objects) do
    if not fixed[object] and not slots[object] then
      slots[object] = slots_of(object)
      for key, value in next, slots[object] do
        count = count + 1
        if count > MOST_SLOTS then return nil, ("it keeps more than %d things"):format(MOST_SLOTS) end
        reach(key)
        reach(value)
        if rawequal(value, _G) and type(object) == "function" and is_lua(object) then reach_globals(object, reach) end
      end
    end
    if obstacle then return nil, obstacle end
  end
  return { objects = objects, numbers = numbers, slots = slots }
end

-- How each kind of value is packed, after the letter of its kind.
local FORMATS = { i = "j", f = "n", s = "s4", o = "j", b = "B", n = "B" }

--- A new table is numbered, and starts empty, so that its contents are changes like any other.
---@param survey vfd.Survey
---@param value any
---@return string? nil for what only this process can have
local function pack(survey, value)
  if type(value) == "table" and not survey.numbers[value] then
    table.insert(survey.objects, value)
    survey.numbers[value] = #survey.objects
    survey.slots[value] = {}
  end
  if value == nil then return "n\0" end
  if type(value) == "boolean" then return value and "b\1" or "b\0" end
  local kind = (math.type(value) or type(value)):sub(1, 1)
  if math.type(value) or type(value) == "string" then return kind .. FORMATS[kind]:pack(value) end
  return survey.numbers[value] and "o" .. FORMATS.o:pack(survey.numbers[value])
end

--- All that has changed since the survey, as bytes; nil if some of it cannot leave this process.
---@param survey vfd.Survey
---@return string?
function state.pack_changes(survey)
  local parts, whole = {}, true
  ---@param object any
  ---@param key any
  ---@param value any
  local function add(object, key, value)
    local packed_key, packed_value = pack(survey, key), pack(survey, value)
    whole = whole and packed_key and packed_value
    if whole then table.insert(parts, pack(survey, object) .. packed_key .. packed_value) end
  end
  for _, object in ipairs(survey.objects) do
    local before = survey.slots[object]
    local after = before and slots_of(object)
    for key, value in next, after or {} do
      if not same(value, before[key]) then add(object, key, value) end
    end
    for key in next, before or {} do
      if after[key] == nil then add(object, key, nil) end
    end
    if not whole then return nil end
  end
  return table.concat(parts)
end

---@param survey vfd.Survey
---@param bytes string
---@return vfd.Change[]
function state.unpack_changes(survey, bytes)
  local changes, at = {}, 1
  ---@return any
  local function take()
    local kind = bytes:sub(at, at)
    local value, after = FORMATS[kind]:unpack(bytes, at + 1)
    at = after
    if kind == "n" then return nil end
    if kind == "b" then return value == 1 end
    if kind ~= "o" then return value end
    survey.objects[value] = survey.objects[value] or {}
    return survey.objects[value]
  end
  while at <= #bytes do
    local object = take()
    local key = take()
    table.insert(changes, { object = object, key = key, value = take() })
  end
  return changes
end

--- Whether this process has, since the survey, changed something that `changes` would too.
---@param survey vfd.Survey
---@param changes vfd.Change[]
---@return boolean
function state.clashes(survey, changes)
  local present = {}
  for _, change in ipairs(changes) do
    local before = survey.slots[change.object]
    present[change.object] = present[change.object] or slots_of(change.object)
    if before and not same(before[change.key], present[change.object][change.key]) then return true end
  end
  return false
end

---@param changes vfd.Change[]
function state.apply(changes)
  for _, change in ipairs(changes) do
    make(change)
  end
end

return state
