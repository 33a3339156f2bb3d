-- A compiled program, and its .vfdm file.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"

---@alias vfd.StoredImage {address: integer, width: integer, height: integer}

---@alias vfd.Cost {where: string, bytes: integer}
---@alias vfd.Store {name: string, used: integer, size: integer?}

---@class vfd.Program
---@field model string
---@field macros table<integer, string> by slot, as the module's storage numbers them
---@field flash table<integer, string> by sector or bank
---@field images table<string, vfd.StoredImage>
---@field stream? {bytes: string, waits: {offset: integer, ms: integer}[]} for a module with no macros
---@field warnings string[]
---@field costs vfd.Cost[] the lines of its source, the costliest first, with their pictures in flash; not in a file
---@field listing {slot: integer?, offset: integer, bytes: string, text: string, where: string?}[]
local Program = { __name = "vfd.program" }
Program.__index = Program

local program = {}

local IMAGE = "<I4I2I2" -- an image's address, width and height, before its name

---@param model string
---@return vfd.Program
function program.new(model)
  local self = { model = model, macros = {}, flash = {}, images = {}, warnings = {}, costs = {}, listing = {} }
  return setmetatable(self, Program)
end

---@param value any
---@return boolean
function program.is(value)
  return getmetatable(value) == Program
end

--- How a model stores programs. Raises if it stores none.
---@param model string
---@return vfd.Storage
function program.storage(model)
  local storage = modules.of(model).storage
  if storage then return storage end
  errors.raise(
    "unsupported",
    "the %s has no macros or other storage (%s macros); "
      .. "--format raw, hex or c gives a stream for a microcontroller to replay",
    models.short_part(models.by_name[model]),
    models.who_has(function(other) return other.capabilities.macros end)
  )
end

--- The bytes of its macros and flash.
---@return integer
function Program:size()
  local size = 0
  for _, store in ipairs { self.macros, self.flash } do
    for _, bytes in pairs(store) do
      size = size + #bytes
    end
  end
  return size
end

--- How full it leaves each store that it uses.
---@return vfd.Store[]
function Program:stores()
  if self.stream then return { { name = "stream", used = #self.stream.bytes } } end
  return program.storage(self.model).stores(self)
end

--- Gives each step its bytes, which also checks its arguments.
---@param model string
---@param steps vfd.Step[]
---@return vfd.Step[]
local function encoded(model, steps)
  for _, step in ipairs(steps) do
    step.bytes = core.encode(model, step.name, table.unpack(step.args))
  end
  return steps
end

--- The commands that store it.
---@param old? vfd.Program what the module holds, which need not be written again
---@return vfd.Step[]
function Program:steps(old)
  local changed = {}
  for number, bytes in pairs(self.flash) do
    if not old or old.flash[number] ~= bytes then changed[number] = bytes end
  end
  return encoded(self.model, program.storage(self.model).store(self, changed))
end

--- The commands that clear a model's storage.
---@param model string
---@return vfd.Step[]
function program.erasing(model)
  return encoded(model, program.storage(model).erase())
end

--- The bytes of its .vfdm file.
---@return string
function Program:dump()
  self:steps()
  local sections = {}
  for _, slot in ipairs(tables.keys(self.macros)) do
    sections[#sections + 1] = { "M", slot, self.macros[slot] }
  end
  for _, number in ipairs(tables.keys(self.flash)) do
    sections[#sections + 1] = { "F", number, self.flash[number] }
  end
  for _, name in ipairs(tables.keys(self.images)) do
    local image = self.images[name]
    sections[#sections + 1] = { "I", 0, IMAGE:pack(image.address, image.width, image.height) .. name }
  end
  return core.pack(self.model, sections)
end

---@param path string
---@return vfd.Program
function Program:save(path)
  core.write_file(path, self:dump())
  return self
end

---@param bytes string
---@return vfd.Program
local function parse(bytes)
  local model, sections = core.unpack(bytes)
  local self = program.new(model)
  for _, section in ipairs(sections) do
    local kind, key, value = table.unpack(section)
    local store = ({ M = self.macros, F = self.flash })[kind]
    if kind == "I" and #value > IMAGE:packsize() then
      store = self.images
      local address, width, height, name_at = IMAGE:unpack(value)
      key = value:sub(name_at)
      value = { address = address, width = width, height = height }
    end
    if not store or store[key] then errors.raise("format", "the program has an unknown or repeated section") end
    store[key] = value
  end
  self:steps()
  return self
end

--- Whether a file is meant as a program, even if it is damaged.
---@param path string
---@param bytes string
---@return boolean
function program.is_file(path, bytes)
  return bytes:sub(1, 4) == "VFDM" or files.extension(path) == "vfdm"
end

--- Reads a .vfdm file's bytes. All that an upload would send is checked here.
---@param bytes string
---@param name string for errors
---@return vfd.Program
function program.parse(bytes, name)
  local ok, result = pcall(parse, bytes)
  if ok then return result end
  if not errors.is(result) then error(result, 0) end
  errors.pass_interrupt(result)
  errors.raise("format", "%s: %s", name, result.message)
end

---@param path string
---@return vfd.Program
function program.load(path)
  return program.parse(core.read_file(path), path)
end

--- An argument that is a program for this model, or the path of one.
---@param model string
---@param value any
---@param method string
---@param name string the argument's
---@return vfd.Program
function program.given(model, value, method, name)
  if type(value) == "string" then value = program.load(value) end
  if not program.is(value) then
    local fault = "%s: %s must be a program or a .vfdm file's path, got %s"
    errors.raise("argument", fault, method, name, words.show(value))
  elseif value.model ~= model then
    local which = name == "program" and "the program" or "the program given as " .. name
    errors.raise("argument", "%s: %s is for the %s, but the display is a %s", method, which, value.model, model)
  end
  return value
end

return program
