-- The models that this build has, and what their command tables say.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

---@class vfd.Model
---@field name string
---@field part string
---@field maker string
---@field width integer in dots, or in cells on a character module
---@field height integer
---@field baud integer
---@field bauds integer[]
---@field parities string[]
---@field interfaces string[]
---@field usb string[] its IDs, each as "vendor:product"
---@field capabilities table<string, boolean>
---@field commands table<string, vfd.Command>

---@class vfd.Command
---@field name string
---@field help string
---@field section string
---@field bytes string
---@field params table[]
---@field busy number
---@field replies boolean
---@field wears boolean
---@field in_macro boolean
---@field quiet boolean
---@field reads_clock boolean

---@class vfd.Entry
---@field name string a command, or "raw" for bytes that make none
---@field args any[]
---@field offset integer from 0
---@field bytes string
---@field exact boolean? whether the arguments give these very bytes again
---@field error string? why the bytes are raw

local models = {}

-- Most programs never look at a model's commands, so they are described on first use.
local lazy_commands = {
  ---@param model vfd.Model
  ---@param key string
  __index = function(model, key)
    if key ~= "commands" then return nil end
    model.commands = {}
    for _, command in ipairs(core.commands(model.name)) do
      model.commands[command.name] = command
    end
    return model.commands
  end,
  ---@param model vfd.Model
  __pairs = function(model) return model.commands and next, model, nil end,
}

---@type vfd.Model[]
models.list = core.models

---@type table<string, vfd.Model>
models.by_name = {}
for _, model in ipairs(models.list) do
  models.by_name[model.name] = setmetatable(model, lazy_commands)
end

--- The models that pass a test.
---@param test fun(model: vfd.Model): any
---@return vfd.Model[]
function models.where(test)
  local passed = {}
  for _, model in ipairs(models.list) do
    if test(model) then table.insert(passed, model) end
  end
  return passed
end

---@param list vfd.Model[]
---@return string[]
function models.names(list)
  local names = {}
  for i, model in ipairs(list) do
    names[i] = model.name
  end
  return names
end

--- For a message on what a module lacks: "a has", "a and b have", or "no module here has".
---@param test fun(model: vfd.Model): any
---@return string
function models.who_has(test)
  local names = models.names(models.where(test))
  if #names == 0 then return "no module here has" end
  return words.list(names, "and") .. (#names > 1 and " have" or " has")
end

--- The part number without the suffix of its variant, as prose has it.
---@param model vfd.Model
---@return string
function models.short_part(model)
  return model.part:match("^[^-]*")
end

--- The model with this name or part number, in any letter case.
---@param name string
---@return vfd.Model
function models.find(name)
  local wanted = type(name) == "string" and name:lower()
  for _, model in ipairs(models.list) do
    if wanted == model.name or wanted == model.part:lower() then return model end
  end
  errors.raise("argument", "model %s", words.not_among(name, models.names(models.list)))
end

--- The commands in some bytes.
---@param model string
---@param bytes string
---@return vfd.Entry[]
function models.decode(model, bytes)
  return core.decoder(model):feed(bytes, true)
end

return models
