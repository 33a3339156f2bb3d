-- Prints LuaCATS stubs of the whole API, for editors.
local tables = require "vfd.support.tables"
local topics = require "vfd.bringup.topics"

local TYPES = {
  integer = "integer",
  boolean = "boolean",
  seconds = "number",
  data = "string",
  text = "string",
  glyphs = "string",
}

---@param owner string
---@param name string
---@param text string
---@param params string[][] each a name and a type
---@param results string
local function stub(owner, name, text, params, results)
  local names = {}
  print("\n--- " .. text)
  for i, param in ipairs(params) do
    names[i] = param[1]:gsub("%?$", "")
    print(("---@param %s %s"):format(param[1], param[2]))
  end
  if results ~= "" then print("---@return " .. results) end
  print(("function %s%s(%s) end"):format(owner, name, table.concat(names, ", ")))
end

print("---@meta vfd\n\n---@class vfd.Program\n---@class vfd.Emulator\n---@class vfd.Model\n---@class vfd.Entry")
for _, topic in ipairs(topics) do
  local scope = topic.prefix == "canvas:" and "local " or ""
  print(("\n---@class %s\n%s%s = {}"):format(topic.class, scope, topic.prefix:sub(1, -2)))
  for _, entry in ipairs(topic) do
    local params = {}
    for i, param in ipairs(entry.params) do
      params[i] = { param.name .. (param.optional and "?" or ""), param.type }
    end
    stub(topic.prefix, entry.name, entry.help, params, entry.returns)
  end
end

-- A command of several modules has a stub for each, which editors show as overloads.
for _, model in ipairs(tables.keys(vfd.models)) do
  for _, command in ipairs(require "vfd.core".commands(model)) do
    local params = {}
    for i, param in ipairs(command.params) do
      if param.in_table then
        params[i] = { "options?", "table" }
        break
      end
      local choices = {}
      for j, choice in ipairs(param.choices or {}) do
        choices[j] = ("%q"):format(choice)
      end
      local name = param.name:gsub("^repeat$", "times") .. (param.optional and "?" or "")
      params[i] = { name, choices[1] and table.concat(choices, "|") or TYPES[param.type] or "any" }
    end
    local results = command.replies and "string|integer" or "self"
    stub("display:", command.name, model .. ": " .. command.help, params, results)
  end
end
print("\nreturn vfd")
