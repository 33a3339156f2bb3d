-- Runs a script or a playlist, and collects what it draws and declares.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local playlist = require "vfd.signage.playlist"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local recorder = require "vfd.programs.recorder"
local sandbox = require "vfd.programs.sandbox"

---@class vfd.Recording
---@field name string
---@field ops vfd.Ops what was drawn at the top level
---@field slots table<integer, vfd.Ops>
---@field images {name: string, canvas: vfd.Canvas, where: string?, loaded: boolean?}[]
---@field warnings string[]
---@field warn fun(where: string?, text: string)

local record = {}

local CPU_SECONDS, LAST_SLOT = 4, 7

--- The script's `macro`, which fills a slot.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@return fun(slot: integer|"boot", draw: fun(d: vfd.Display))
local function macro_declarer(model, options, recording)
  return function(slot, draw)
    local is_numbered = type(slot) == "number" and slot >= 1 and slot <= LAST_SLOT
    local number = slot == "boot" and 0 or is_numbered and math.tointeger(slot)
    if not model.commands.macro_run then
      local has = model.capabilities.macros and "one macro, which is the whole script" or "no macros"
      errors.raise("unsupported", "macro: the %s has %s; gu126x32f has slots", model.part, has)
    elseif not number then
      errors.raise("argument", 'macro: slot must be 1 to %d or "boot", got %s', LAST_SLOT, words.show(slot))
    elseif type(draw) ~= "function" then
      errors.raise("argument", "macro: its second argument must be a function, got %s", words.show(draw))
    elseif recording.slots[number] then
      errors.raise("compile", "macro: slot %s is filled twice", slot)
    end
    recording.slots[number] = { where = core.where() }
    local outer, display = rawget(_G, "display"), recorder.new(model, options, recording.slots[number], recording.warn)
    local _ <close> = errors.finally(function() rawset(_G, "display", outer) end)
    rawset(_G, "display", display)
    draw(display)
  end
end

--- The script's `image`, which names a picture, and its `vfd`, which notes the image files that it reads.
--- Both are for a module that stores images by name.
---@param recording vfd.Recording
---@return fun(name: string, canvas: vfd.Canvas): vfd.Canvas
---@return vfd
local function image_declarers(recording)
  local library = setmetatable({}, { __index = vfd })
  function library.image(path, ...)
    local canvas = vfd.image(path, ...)
    local name = files.stem(path)
    table.insert(recording.images, { name = name, canvas = canvas:copy(), where = core.where(), loaded = true })
    return canvas
  end
  local function image(name, canvas)
    if type(name) ~= "string" or name == "" or not pcall(core.canvas_methods.bytes, canvas) then
      errors.raise("argument", "image: it takes a name and a canvas")
    end
    table.insert(recording.images, { name = name, canvas = canvas:copy(), where = core.where() })
    return canvas
  end
  return image, library
end

--- Returns what the script does.
---@param model vfd.Model
---@param source string|function
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@param display table
---@return any
local function run_script(model, source, options, recording, display)
  local globals = { display = display, macro = macro_declarer(model, options, recording) }
  globals.image, globals.vfd = image_declarers(recording)
  globals.arg = tables.slice(options.args or {}, 1)
  local chunk, args, search_path = source, { display, globals.macro, globals.image }, package.path
  if type(source) == "string" then
    chunk, args, search_path = files.load(source, options.encoding), globals.arg, files.search_path(source)
    globals.arg[0] = source
  end
  local function warn_of_clock(name)
    recording.warn(core.where(), name .. " reads the clock now, at compile time; the program will not follow it")
  end
  local _ <close> = sandbox.enter(globals, search_path, warn_of_clock)
  local ok, result, endless = core.within(CPU_SECONDS, chunk, table.unpack(args))
  if ok then return result end
  if endless then
    errors.raise_at(errors.is(result) and result.where or recording.name, "compile", recorder.endless)
  end
  error(result, 0)
end

---@param model vfd.Model
---@param source string|function
---@param options vfd.CompileOptions
---@return vfd.Recording
function record.run(model, source, options)
  local path = type(source) == "string" and source
  local recording = { name = files.name(path or "compile"), ops = {}, slots = {}, images = {}, warnings = {} }
  function recording.warn(where, text)
    local line = ("%s: warning: %s"):format(where or recording.name, text)
    if not tables.holds(recording.warnings, line) then table.insert(recording.warnings, line) end
  end
  local display, is_text = recorder.new(model, options, recording.ops, recording.warn), path and playlist.is_text(path)
  local result = not is_text and run_script(model, source, options, recording, display) or nil
  if is_text or (path and playlist.is_spec(result)) then
    require "vfd.signage.compile"(path, result, display, recording, options)
  end
  for _, ops in pairs { [-1] = recording.ops, table.unpack(recording.slots, 0, LAST_SLOT) } do
    if ops.unfinished then
      errors.raise_at(ops.unfinished, "compile", "raw: the bytes end in the middle of a command")
    end
  end
  return recording
end

return record
