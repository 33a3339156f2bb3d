-- Usage: vfdlua layers.lua FILE... Fails if a file uses a layer above its own.
local C_LAYERS = "core text gfx protocol emu plan link display macro lua cli"

local faults = 0
for _, path in ipairs(arg) do
  local layer = path:match("^src/(%a+)/")
  local source = assert(io.open(path)):read("a")
  ---@param name string
  ---@return integer
  local function rank(name)
    return C_LAYERS:find("%f[%a]" .. name .. "%f[%A]") or error(("%s: %s is no layer"):format(path, name))
  end
  ---@param used string
  local function fault(used)
    io.stderr:write(("%s uses %s, which is above it\n"):format(path, used))
    faults = faults + 1
  end
  for used in source:gmatch('#include "(%a+)/') do
    if layer and rank(used) > rank(layer) then fault(used) end
  end
  if layer and rank(layer) < rank("lua") and source:find("#include <l[au][ua]%a*%.h>") then fault("Lua") end
  if path:find("^lualib/") and not path:find("/cli/") and source:find('require ?%(?"vfd%.cli') then
    fault("vfd.cli")
  end
end
os.exit(faults == 0)
