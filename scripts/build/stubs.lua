-- Prints LuaCATS stubs of the whole API, for editors.
local help = require "vfd.help"
local errors = require "vfd.errors"

local TYPES = { integer = "integer", boolean = "boolean", seconds = "number", data = "string", text = "string",
  glyphs = "string" }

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

print('---@meta vfd\n\n---@class vfd.Program\n---@class vfd.Emulator\n---@class vfd.Model\n---@class vfd.Entry')
for _, topic in ipairs(help.topics) do
  print(("\n---@class %s\n%s%s = {}"):format(topic.class, topic.prefix == "canvas:" and "local " or "",
    topic.prefix:sub(1, -2)))
  for _, entry in ipairs(topic) do
    local params = {}
    for name, kind in entry[2]:gmatch("([%w.?]+):(%S+)") do params[#params + 1] = { name, kind } end
    stub(topic.prefix, entry[1], entry[4], params, entry[3])
  end
end

-- A command of several modules has a stub for each, which editors show as overloads.
for _, model in ipairs(errors.keys(vfd.models)) do
  for _, command in ipairs(require "vfd.core".commands(model)) do
    local params = {}
    for i, param in ipairs(command.params) do
      if param.in_table then
        params[i] = { "options?", "table" }
        break
      end
      local choices = {}
      for j, choice in ipairs(param.choices or {}) do choices[j] = ("%q"):format(choice) end
      params[i] = { param.name:gsub("^repeat$", "times") .. (param.optional and "?" or ""),
        choices[1] and table.concat(choices, "|") or TYPES[param.type] or "any" }
    end
    stub("display:", command.name, model .. ": " .. command.help, params, command.replies and "string|integer"
      or "self")
  end
end
print("\nreturn vfd")
