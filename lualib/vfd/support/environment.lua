-- The process's environment.
local environment = {}

--- A variable, unless it is empty.
---@param name string
---@return string?
function environment.variable(name)
  local value = os.getenv(name)
  return value ~= "" and value or nil
end

return environment
