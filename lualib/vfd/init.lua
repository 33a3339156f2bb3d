-- The public face of the library. docs/api.md describes it.
local core = require "vfd.core"
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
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
  models = models.by_name,
  model = models.find,
  decode = models.decode,
  open = devices.open,
  list = devices.list,
}

--- Playlists come after the compiler in the order of folders, so they are handed to it.
---@param model string
---@param source string|function a script's path, or a function of the display
---@param options? vfd.CompileOptions
---@return vfd.Program
function vfd.compile(model, source, options)
  local front_end = { library = vfd, playlists = require "vfd.signage.compile" }
  return require "vfd.programs.compiler".compile(models.find(model), source, options, front_end)
end

--- The signage engine, for an application to step from its own loop.
---@param display vfd.Display
---@param playlist table|string its table, or its file's path
---@param options? {log: function?, plain: boolean?}
---@return vfd.EmbeddedPlayer
function vfd.player(display, playlist, options)
  return require "vfd.signage.embedded".new(display, playlist, options)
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
  ---@param other vfd.Model
  ---@return function?
  local function has_method(other) return rawget(core.methods[other.name], name) end
  local hint = words.suggest(name, tables.keys(core.methods[model.name]))
  if models.where(has_method)[1] then hint = ("; %s it"):format(models.who_has(has_method)) end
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
