-- The public face of the library. docs/api.md describes it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

core.set_library((debug.getinfo(1, "S").source:gsub("init%.lua$", "")))

---@class vfd
local vfd = {
  version = core.version,
  features = core.features,
  canvas = core.canvas,
  image = core.image,
  animation = core.animation,
  font = core.font,
  measure = core.measure,
  emulator = core.emulator,
}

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

---@type table<string, vfd.Model>
vfd.models = {}
for _, model in ipairs(core.models) do
  vfd.models[model.name] = setmetatable(model, lazy_commands)
end

--- The model with this name or part number, in any letter case.
---@param name string
---@return vfd.Model
function vfd.model(name)
  local names = {}
  for i, model in ipairs(core.models) do
    if type(name) == "string" and (name:lower() == model.name or name:lower() == model.part:lower()) then
      return model
    end
    names[i] = model.name
  end
  errors.raise("argument", "model %s", words.not_among(name, names))
end

--- Opens a display. It neither resets nor clears the module.
---@param model string
---@param device? string
---@param options? table
---@return vfd.Display? display
---@return string? message
---@return string? code
function vfd.open(model, device, options)
  local ok, display = pcall(function()
    return core.open(vfd.model(model).name, device == nil and "emu" or device, options)
  end)
  if not ok then
    if not errors.is(display) then error(display, 0) end
    errors.pass_interrupt(display)
    return nil, display.message, display.code
  end
  display:listen("tap", os.getenv("VFD_TRACE") and require "vfd.support.trace".from_environment(display.model))
  return display
end

--- The HID modules and serial ports that are attached. It opens none of them.
---@return {device: string, kind: string, description: string, model: string?, usb: string?}[]
function vfd.list()
  local records, at, found = core.attached(), 1, {}
  while at <= #records do
    local device, kind, description, model, vendor, product
    device, kind, description, model, vendor, product, at = string.unpack("<zzzzI2I2", records, at)
    found[#found + 1] = {
      device = device,
      kind = kind,
      description = description,
      model = model ~= "" and model or nil,
      usb = vendor ~= 0 and ("%04x:%04x"):format(vendor, product) or nil,
    }
  end
  return found
end

---@class vfd.Entry
---@field name string a command, or "raw" for bytes that make none
---@field args any[]
---@field offset integer from 0
---@field bytes string
---@field exact boolean? whether the arguments give these very bytes again
---@field error string? why the bytes are raw

---@param model string
---@param bytes string
---@return vfd.Entry[]
function vfd.decode(model, bytes)
  return core.decoder(model):feed(bytes, true)
end

---@param model string
---@param source string|function a script's path, or a function of the display
---@param options? vfd.CompileOptions
---@return vfd.Program
function vfd.compile(model, source, options)
  return require "vfd.programs.compiler".compile(vfd.model(model), source, options)
end

--- Reads a .vfdm file.
---@param path string
---@return vfd.Program
function vfd.load(path)
  return require "vfd.programs.program".load(path)
end

--- What to call in place of a method that is not there: a function that says why, or nil.
---@param model vfd.Model
---@param name any
---@return function?
local function missing_method(model, name)
  local others, own = {}, tables.keys(core.methods[model.name])
  for _, other in ipairs(core.models) do
    if rawget(core.methods[other.name], name) then others[#others + 1] = other.name end
  end
  local hint = words.suggest(name, own)
  if #others > 0 then hint = ("; %s %s it"):format(words.list(others, "and"), #others > 1 and "have" or "has") end
  if hint == "" then return nil end
  return function() errors.raise("unsupported", "%s: the %s has no such method%s", name, model.name, hint) end
end

--- One command's bytes.
---@param model string
---@param name string
---@param ... any
---@return string
function vfd.encode(model, name, ...)
  local spec = vfd.models[model] or vfd.model(model)
  local explain = not rawget(core.methods[spec.name], name) and missing_method(spec, name)
  if explain then explain() end
  return core.encode(spec.name, name, ...)
end

for name, methods in pairs(core.methods) do
  for _, method in ipairs { "upload", "erase", "use", "image" } do
    methods[method] = function(...) return require "vfd.programs.upload"[method](...) end
  end
  setmetatable(methods, { __index = function(_, key) return missing_method(vfd.models[name], key) end })
end

return vfd
