-- Usage: vfdlua layers.lua FILE..., with every C file of src and every Lua file of lualib. Fails if a file uses
-- a layer after its own, if Lua files require each other in a circle, or if a shared file names a module.

-- Each layer may use those before it. Layers that are joined by "+" may also use each other.
local C_LAYERS = "core text gfx protocol emu plan macro modules link display lua cli"
local LUA_LAYERS = "support modules programs signage+live bringup preview cli"

local PUBLIC_FACE = "lualib/vfd/init.lua"
local WRITTEN_IN_C = { ["vfd.core"] = true, ["vfd.host"] = true }

---@class Source
---@field path string
---@field text string
---@field model? string the module that it belongs to
---@field requires string[] the Lua modules that it may load

local faults = 0

---@param source Source
---@param format string
---@param ... any
local function fault(source, format, ...)
  io.stderr:write(source.path, " ", format:format(...), "\n")
  faults = faults + 1
end

---@param order string
---@return table<string, integer>
local function ranks_of(order)
  local ranks, rank = {}, 0
  for row in order:gmatch("%S+") do
    rank = rank + 1
    for layer in row:gmatch("[^+]+") do
      ranks[layer] = rank
    end
  end
  return ranks
end

local C_RANKS, LUA_RANKS = ranks_of(C_LAYERS), ranks_of(LUA_LAYERS)

---@param path string
---@return string?
local function model_of(path)
  local name = path:match("^src/modules/([^/]+)/") or path:match("^lualib/vfd/modules/([^/.]+)")
  return name ~= "init" and name or nil
end

--- The name that `require` knows a file by.
---@param path string
---@return string
local function lua_name(path)
  return (path:gsub("^lualib/", ""):gsub("/init%.lua$", ""):gsub("%.lua$", ""):gsub("/", "."))
end

local sources, lua_sources, models = {}, {}, {}
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path))
  local source = { path = path, text = file:read("a"), model = model_of(path), requires = {} }
  table.insert(sources, source)
  if path:find("^lualib/") then lua_sources[lua_name(path)] = source end
  if source.model then models[source.model] = true end
end

---@param source Source
local function check_names_no_module(source)
  local text = source.text:lower()
  for model in pairs(models) do
    if text:find(model:lower(), 1, true) then fault(source, "is shared, but names the module %s", model) end
  end
end

---@param source Source
local function check_c(source)
  local rank = C_RANKS[source.path:match("^src/([^/]+)/")]
  if not rank then return fault(source, "is in no layer") end
  for header in source.text:gmatch('#%s*include%s*"([^"]+)"') do
    local layer, folder = header:match("^([^/]+)/"), header:match("([^/]+)/[^/]+$")
    if source.model and models[folder] and folder ~= source.model then
      fault(source, "uses %s, which is another module's", header)
    elseif layer and not C_RANKS[layer] then
      fault(source, "uses %s, which is in no layer", header)
    elseif layer and C_RANKS[layer] > rank then
      fault(source, "uses %s, which comes after it", layer)
    end
  end
  if rank < C_RANKS.lua and source.text:find("#%s*include%s*<l[au][ua]%a*%.h>") then
    fault(source, "uses Lua, which comes after it")
  end
end

--- A name that ends in a dot is finished when the code runs, so it stands for every file of that folder.
---@param source Source
local function find_requires(source)
  local code = source.text:gsub("%f[^\n%z]%s*%-%-[^\n]*", "")
  for name in code:gmatch("%f[%w_]require[%s(,]*[\"'](vfd%f[^%w_][%w_.]*)[\"']") do
    if name:find("%.$") then
      for other, other_source in pairs(lua_sources) do
        if other:match("^.*%.") == name and other_source ~= source then table.insert(source.requires, other) end
      end
    elseif not WRITTEN_IN_C[name] then
      table.insert(source.requires, name)
    end
  end
  table.sort(source.requires)
end

---@param source Source
local function check_lua(source)
  if source.path == PUBLIC_FACE then return end
  local rank = LUA_RANKS[source.path:match("^lualib/vfd/([^/]+)/")]
  if not rank then return fault(source, "is in no layer") end
  for _, name in ipairs(source.requires) do
    local used, layer = lua_sources[name], name:match("^vfd%.([^.]+)")
    if name == "vfd" then
      fault(source, "requires vfd back")
    elseif not used then
      fault(source, "requires %s, which does not exist", name)
    elseif source.model and used.model and used.model ~= source.model then
      fault(source, "uses %s, which is another module's", name)
    elseif (LUA_RANKS[layer] or 0) > rank then
      fault(source, "uses %s, which comes after it", layer)
    end
  end
  for _, pattern in ipairs { "_G%.vfd%f[%W]", "loaded%.vfd%f[%W]", 'rawget%(_G, "vfd"' } do
    if source.text:find(pattern) then fault(source, "reaches vfd through a global") end
  end
end

local visited = {}

--- A walk in depth, which has found a circle when it meets a file that is on its own trail.
---@param name string
---@param trail string[] the files whose requires led here
local function check_no_circle(name, trail)
  for i, earlier in ipairs(trail) do
    if earlier == name then
      return fault(lua_sources[name], "is in a circle of requires: %s, %s", table.concat(trail, ", ", i), name)
    end
  end
  if visited[name] or not lua_sources[name] then return end
  visited[name] = true
  table.insert(trail, name)
  for _, used in ipairs(lua_sources[name].requires) do
    check_no_circle(used, trail)
  end
  table.remove(trail)
end

for _, source in ipairs(sources) do
  if not source.model then check_names_no_module(source) end
  if source.path:find("^lualib/") then
    find_requires(source)
    check_lua(source)
  else
    check_c(source)
  end
end
for _, source in ipairs(sources) do
  check_no_circle(lua_name(source.path), {})
end
os.exit(faults == 0)
