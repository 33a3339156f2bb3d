-- Runs a script or a playlist, and collects what it draws and declares.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local lettering = require "vfd.programs.lettering"
local recorder = require "vfd.programs.recorder"
local sandbox = require "vfd.programs.sandbox"

---@class vfd.Recording
---@field name string
---@field ops table the timed operations, which C holds
---@field top vfd.Track
---@field slots table<integer, vfd.Track>
---@field lines string[] by the numbers that operations have for them
---@field line_of fun(where: string?): integer
---@field where? string what calls are put down to, in place of their lines
---@field lettering vfd.Lettering
---@field advice? string what would make it smaller
---@field warnings string[]
---@field warn fun(where: string?, text: string)

---@class vfd.FrontEnd what a source needs from the folders after this one
---@field library vfd the script's `vfd`
---@field playlists vfd.Playlists

---@class vfd.Playlists
---@field is_text fun(path: string): boolean
---@field is_spec fun(result: any): boolean
---@field record fun(path: string, spec: table?, display: table, recording: vfd.Recording, options: vfd.CompileOptions)

local record = {}

local CPU_SECONDS = 4 -- a script that computes for longer is taken to be endless

--- The script's `macro`, which fills a slot.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@return fun(slot: integer|"boot", draw: fun(d: vfd.Display))
local function macro_declarer(model, options, recording)
  return function(slot, draw)
    local last_slot = modules.storage_field(model, "last_slot")
    if not last_slot then
      local has = model.capabilities.macros and "one macro, which is the whole script" or "no macros"
      local others = models.who_has(modules.stores_with "last_slot")
      errors.raise("unsupported", "macro: the %s has %s; %s slots", model.part, has, others)
    end
    local is_numbered = type(slot) == "number" and slot >= 1 and slot <= last_slot
    local number = is_numbered and math.tointeger(slot)
    if slot == "boot" then number = modules.storage_field(model, "boot_slot") end
    if not number then
      errors.raise("argument", 'macro: slot must be 1 to %d or "boot", got %s', last_slot, words.show(slot))
    elseif type(draw) ~= "function" then
      errors.raise("argument", "macro: its second argument must be a function, got %s", words.show(draw))
    elseif recording.slots[number] then
      errors.raise("compile", "macro: slot %s is filled twice", slot)
    end
    recording.slots[number] = { slot = number, where = core.where() }
    recording.ops:declare(number)
    local outer = rawget(_G, "display")
    local display = recorder.new(model, options, recording, recording.slots[number])
    local _ <close> = errors.finally(function() rawset(_G, "display", outer) end)
    rawset(_G, "display", display)
    draw(display)
  end
end

--- The script's `image`, which names a picture, and its `vfd`, which notes the image files that it reads.
--- Both are for a module that stores images by name.
---@param recording vfd.Recording
---@param public vfd
---@return fun(name: string, canvas: vfd.Canvas): vfd.Canvas
---@return vfd
local function image_declarers(recording, public)
  local library = setmetatable({}, { __index = public })
  ---@param path string
  ---@param ... any
  ---@return vfd.Canvas
  function library.image(path, ...)
    local canvas = public.image(path, ...)
    recording.ops:image(files.stem(path), canvas, recording.line_of(core.where()), true)
    return canvas
  end
  ---@param name string
  ---@param canvas vfd.Canvas
  ---@return vfd.Canvas
  local function image(name, canvas)
    if type(name) ~= "string" or name == "" or not pcall(core.canvas_methods.bytes, canvas) then
      errors.raise("argument", "image: it takes a name and a canvas")
    end
    recording.ops:image(name, canvas, recording.line_of(core.where()))
    return canvas
  end
  return image, library
end

---@param track vfd.Track
local function check_finished(track)
  if not track.unfinished then return end
  errors.raise_at(track.unfinished, "compile", "raw: the bytes end in the middle of a command")
end

--- Returns what the script does.
---@param model vfd.Model
---@param source string|function
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@param display table
---@param library vfd
---@return any
local function run_script(model, source, options, recording, display, library)
  local globals = { display = display, macro = macro_declarer(model, options, recording) }
  globals.image, globals.vfd = image_declarers(recording, library)
  globals.arg = tables.slice(options.args or {}, 1)
  local chunk = source
  local args = { display, globals.macro, globals.image }
  local search_path = package.path
  if type(source) == "string" then
    chunk = files.load(source, options.encoding)
    args = globals.arg
    search_path = files.search_path(source)
    globals.arg[0] = source
  end
  ---@param name string
  local function warn_of_clock(name)
    recording.warn(core.where(), name .. " reads the clock now, at compile time; the program will not follow it")
  end
  local _ <close> = sandbox.enter(globals, search_path, warn_of_clock)
  local _ <close> = recording.lettering:watch()
  local ok, result, endless = core.within(CPU_SECONDS, chunk, table.unpack(args))
  if ok then return result end
  if endless then
    local fault = "the script does not end within %d s of processor time, which is the limit. It %s"
    local where = errors.is(result) and result.where or recording.name
    errors.raise_at(where, "compile", fault, CPU_SECONDS, recorder.one_pass())
  end
  error(result, 0)
end

---@param model vfd.Model
---@param name string
---@return vfd.Recording
local function new_recording(model, name)
  local recording = { name = name, ops = core.recording(model.name), top = {}, slots = {}, lines = {}, warnings = {} }
  local numbers = {}
  recording.lettering = lettering.new()
  ---@param where string?
  ---@return integer
  function recording.line_of(where)
    if where and not numbers[where] then
      table.insert(recording.lines, where)
      numbers[where] = #recording.lines
    end
    return numbers[where] or 0
  end
  ---@param where string?
  ---@param text string
  function recording.warn(where, text)
    local line = ("%s: warning: %s"):format(where or recording.name, text)
    if not tables.holds(recording.warnings, line) then table.insert(recording.warnings, line) end
  end
  return recording
end

---@param model vfd.Model
---@param source string|function
---@param options vfd.CompileOptions
---@param front_end vfd.FrontEnd
---@return vfd.Recording
function record.run(model, source, options, front_end)
  local path = type(source) == "string" and source
  local recording = new_recording(model, files.name(path or "compile"))
  local display = recorder.new(model, options, recording, recording.top)
  local playlists = front_end.playlists
  if path and playlists.is_text(path) then
    playlists.record(path, nil, display, recording, options)
  else
    local result = run_script(model, source, options, recording, display, front_end.library)
    if path and playlists.is_spec(result) then playlists.record(path, result, display, recording, options) end
  end
  for _, slot in ipairs(tables.keys(recording.slots)) do
    check_finished(recording.slots[slot])
  end
  check_finished(recording.top)
  return recording
end

return record
