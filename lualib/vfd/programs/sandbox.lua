-- The globals that a script sees while it compiles. They make the same input give the same bytes,
-- and are put back afterwards. This is no security boundary: a script is its user's own code.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"

local sandbox = {}

local real_pairs, real_random, real_randomseed = pairs, math.random, math.randomseed

-- The functions of `os` that read the clock, unless they are given a time as this argument.
local TIME_ARGUMENT = { time = 1, date = 2, clock = false }

--- Lua's order for string keys differs from run to run.
---@param t table
---@return function, any, any
local function ordered_pairs(t)
  local meta = getmetatable(t)
  if type(t) ~= "table" or (type(meta) == "table" and meta.__pairs) then return real_pairs(t) end
  local keys = tables.keys(t)
  local i = 0
  --- Skips the keys that have been removed meanwhile.
  ---@return any, any
  local function step()
    repeat
      i = i + 1
    until keys[i] == nil or rawget(t, keys[i]) ~= nil
    return keys[i], keys[i] ~= nil and t[keys[i]]
  end
  return step, t, nil
end

--- A fixed sequence (splitmix64), until the script picks a seed of its own.
---@return function random
---@return function randomseed
local function repeatable_random()
  local state, seeded = 0, false

  ---@return integer
  local function next_bits()
    state = state + 0x9E3779B97F4A7C15
    local z = (state ~ state >> 30) * 0xBF58476D1CE4E5B9
    z = (z ~ z >> 27) * 0x94D049BB133111EB
    return z ~ z >> 31
  end

  ---@param low? number
  ---@param high? number
  ---@return number
  local function random(low, high)
    if seeded then return real_random(table.unpack { low, high }) end
    local bits = next_bits()
    if low == nil then return (bits >> 11) / (1 << 53) end -- the 53 bits that a float holds
    if low == 0 and high == nil then return bits end
    if high == nil then
      low, high = 1, low
    end
    low, high = math.tointeger(low), math.tointeger(high)
    if not (low and high) then error("bad argument to 'random' (number has no integer representation)", 2) end
    if low > high then error("bad argument to 'random' (interval is empty)", 2) end
    local count = high - low + 1
    return low + (count > 0 and (bits >> 1) % count or bits >> 1) -- the widest intervals overflow
  end

  ---@param ... any
  ---@return integer?, integer?
  local function randomseed(...)
    seeded = seeded or select("#", ...) > 0
    if seeded then return real_randomseed(...) end
  end

  return random, randomseed
end

--- Installs the globals. Closing the result puts back what was there.
---@param globals table<string, any>
---@param search_path string
---@param reads_clock fun(name: string)
---@return table
function sandbox.enter(globals, search_path, reads_clock)
  local undo, loaded = {}, {}
  ---@param owner table
  ---@param key string
  ---@param value any
  local function replace(owner, key, value)
    undo[#undo + 1] = { owner = owner, key = key, value = rawget(owner, key) }
    rawset(owner, key, value)
  end
  for name, value in real_pairs(globals) do
    replace(_G, name, value)
  end
  for name in real_pairs(package.loaded) do
    loaded[name] = true
  end
  local random, randomseed = repeatable_random()
  replace(math, "random", random)
  replace(math, "randomseed", randomseed)
  replace(_G, "pairs", ordered_pairs)
  replace(package, "path", search_path)
  replace(os, "exit", function() errors.raise("compile", "os.exit would end the compiler: use return") end)
  for name, time_at in real_pairs(TIME_ARGUMENT) do
    local real = os[name]
    replace(os, name, function(...)
      local has_time = time_at and table.pack(...)[time_at] ~= nil
      if not has_time and core.where() then reads_clock("os." .. name) end
      return real(...)
    end)
  end
  return errors.finally(function()
    for i = #undo, 1, -1 do
      rawset(undo[i].owner, undo[i].key, undo[i].value)
    end
    -- The script's own modules may hold this compile's display, so the next one loads them afresh.
    for name in real_pairs(package.loaded) do
      if not loaded[name] and not tostring(name):find("^vfd%f[%W]") then package.loaded[name] = nil end
    end
  end)
end

return sandbox
