-- Runs a script against a display that records. Each call is also made on an emulator, so a mistake
-- is caught at the script's own line.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.errors"
local files = require "vfd.files"
local sandbox = require "vfd.compiler.sandbox"

---@class vfd.Op one call that the script made
---@field name string
---@field args any[] a canvas is kept as its bytes
---@field where string?
---@field native? boolean
---@field keep? boolean it came from raw bytes, which are never altered

---@class vfd.Recording
---@field name string
---@field ops vfd.Op[] what was drawn at the top level
---@field slots table<integer, vfd.Op[]>
---@field images {name: string, canvas: vfd.Canvas, where: string?, loaded: boolean?}[]
---@field warnings string[]
---@field warn fun(where: string?, text: string)

local record = {}

local CPU_SECONDS, MOST_CALLS = 4, 200000
local ENDLESS = "the script does not end. It runs once, at compile time, so draw one pass and return; "
  .. "--boot makes the GP1212A02A repeat that for ever"

local LOOKS_ONLY = { canvas = true, screen = true, lines = true, stats = true, time = true, glass = true,
  diagnostics = true }
local DRAWS = { clear = true, reset = true, text = true, brightness = true, show = true, wait = true, raw = true }

---@param value any
---@return any
local function copy(value)
  if type(value) ~= "table" then return value end
  local twin = {}
  for key, item in next, value do twin[key] = type(item) == "table" and copy(item) or item end
  return twin
end

--- A display in virtual time, with the options that change what it sends.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording? {in_macro: boolean?, fresh: boolean?}
---@return vfd.Display
function record.display(model, options, recording)
  return core.open(model.name, "emu",
    { clock = "virtual", plain = options.plain, strict = options.strict, firmware = options.firmware }, recording)
end

--- Makes a recorded call on a display.
---@param display vfd.Display
---@param op vfd.Op
function record.replay(display, op)
  if op.name == "show" and type(op.args[1]) == "string" then
    display:show(vfd.canvas(display.width, display.height, op.args[1]))
  else
    local target = op.native and display.native or display
    target[op.name](target, table.unpack(op.args, 1, op.args.n))
  end
end

---@param model vfd.Model
---@param name string
local function check_storable(model, name)
  local command = model.commands[name]
  if not command or command.in_macro then return end
  errors.raise("compile", "%s: %s", name, command.replies and "it needs a reply, and a program has nobody to give it to"
    or command.wears and "it wears the module's flash or EEPROM, so it cannot be part of a program"
    or "the datasheet forbids it in a macro")
end

--- Raw bytes become the commands in them, so that those are checked and timed like any others.
---@param model vfd.Model
---@param decoder table
---@param bytes string
---@return vfd.Op[]
local function split_raw(model, decoder, bytes)
  local ops = {}
  for i, entry in ipairs(decoder:feed(bytes)) do
    check_storable(model, entry.name)
    ops[i] = entry.name == "macro_wait" and { name = "wait", args = entry.args }
      or { name = "raw", args = { entry.bytes }, keep = true, holds = entry.name }
  end
  return ops
end

--- A recording display that appends to `ops`.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@param ops vfd.Op[]
---@return table
local function recorder(model, options, recording, ops)
  local live, decoder, pictures = record.display(model, options), core.decoder(model.name), {}
  local unfinished, sent = 0, {}
  live:listen("tap", function(bytes) sent[#sent + 1] = bytes end)
  ---@param name string
  ---@param native boolean
  ---@param ... any
  local function call(name, native, ...)
    local where, args, command = core.where(), table.pack(...), model.commands[name]
    if #ops >= MOST_CALLS then errors.raise("compile", ENDLESS) end
    if unfinished > 0 and name ~= "raw" then
      errors.raise("compile", "%s: raw bytes left a command unfinished", name)
    end
    check_storable(model, name)
    if name == "wait" and model.capabilities.macros and not model.commands.macro_wait then
      errors.raise("compile", "wait: the %s cannot wait in a macro. Put each screen in a slot of its own, with "
        .. "macro(slot, function(d) ... end), and run the slots from the host", model.part)
    end
    sent = {}
    local target = native and live.native or live
    target[name](target, ...)
    if command and command.reads_clock and select(name == "calendar" and 2 or 1, args[1], args[2]) == nil then
      recording.warn(where, name .. " reads the clock now, and the program will always set this same time")
    end
    local new = { { name = name == "macro_wait" and "wait" or name, args = copy(args), native = native } }
    if name == "raw" then
      new, unfinished = split_raw(model, decoder, args[1]), unfinished + #args[1]
      for _, op in ipairs(new) do unfinished = unfinished - (op.keep and #op.args[1] or 4) end
    else
      decoder:feed(name ~= "show" and table.concat(sent) or "") -- to follow the modes that raw bytes depend on
    end
    if name == "show" and model.capabilities.graphics then
      local bytes = args[1]:bytes()
      pictures[bytes] = pictures[bytes] or bytes
      new[1].args = { pictures[bytes] }
    end
    for _, op in ipairs(new) do op.where, ops[#ops + 1] = where, op end
    ops.unfinished = unfinished > 0 and where
  end

  local twins = {}
  for _, native in ipairs { false, true } do
    twins[native] = setmetatable({}, { __close = function() end, __index = function(self, name)
      local value = live[name]
      if name == "native" then return twins[true] end
      if type(value) ~= "function" then return value end
      if LOOKS_ONLY[name] then return function(_, ...) return value(live, ...) end end
      if name == "flush" or name == "close" then return function() return self end end
      if not rawget(core.methods[model.name], name) then return value end
      return function(first, ...)
        if first ~= self then errors.raise("argument", "%s: self must be a display (call methods with ':')", name) end
        if not (DRAWS[name] or model.commands[name]) then
          errors.raise("compile", "%s: it needs a host, so it cannot be part of a program", name)
        end
        call(name, native, ...)
        return self
      end
    end })
  end
  return twins[false]
end

--- The script's `macro` and `image`.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@return function macro
---@return function image
local function declarations(model, options, recording)
  return function(slot, draw)
    local number = slot == "boot" and 0 or math.type(slot) and slot >= 1 and slot <= 7 and math.tointeger(slot)
    if not model.commands.macro_run then
      errors.raise("unsupported", "macro: the %s has %s; gu126x32f has slots", model.part,
        model.capabilities.macros and "one macro, which is the whole script" or "no macros")
    elseif not number then
      errors.raise("argument", 'macro: slot must be 1 to 7 or "boot", got %s', errors.show(slot))
    elseif type(draw) ~= "function" then
      errors.raise("argument", "macro: its second argument must be a function, got %s", errors.show(draw))
    elseif recording.slots[number] then
      errors.raise("compile", "macro: slot %s is filled twice", slot)
    end
    recording.slots[number] = { where = core.where() }
    local outer, display = rawget(_G, "display"), recorder(model, options, recording, recording.slots[number])
    local _ <close> = setmetatable({}, { __close = function() rawset(_G, "display", outer) end })
    rawset(_G, "display", display)
    draw(display)
  end, function(name, canvas)
    if type(name) ~= "string" or name == "" or not pcall(core.canvas_methods.bytes, canvas) then
      errors.raise("argument", "image: it takes a name and a canvas")
    end
    table.insert(recording.images, { name = name, canvas = canvas:copy(), where = core.where() })
    return canvas
  end
end

---@param model vfd.Model
---@param source string|function
---@param options vfd.CompileOptions
---@return vfd.Recording
function record.run(model, source, options)
  local path = type(source) == "string" and source or nil
  local recording, warned = { name = files.name(path or "compile"), ops = {}, slots = {}, images = {}, warnings = {} },
    {}
  function recording.warn(where, text)
    local line = ("%s: warning: %s"):format(where or recording.name, text)
    if not warned[line] then warned[line], recording.warnings[#recording.warnings + 1] = true, line end
  end
  local display = recorder(model, options, recording, recording.ops)
  local macro, image = declarations(model, options, recording)
  -- Image files that the script reads are noted, for a module that stores images by name.
  local library = setmetatable({ image = function(file, ...)
    local canvas = vfd.image(file, ...)
    local name = file:gsub("^.*/", ""):gsub("%.[^.]*$", "")
    table.insert(recording.images, { name = name, canvas = canvas:copy(), where = core.where(), loaded = true })
    return canvas
  end }, { __index = vfd })

  local result
  if not path or files.extension(path) ~= "txt" then
    local chunk, args = path and files.load(path, options.encoding) or source, options.args or {}
    local globals = { vfd = library, display = display, macro = macro, image = image,
      arg = { [0] = path, table.unpack(args) } }
    local _ <close> = sandbox.enter(globals, path and files.search_path(path) or package.path, function(name)
      recording.warn(core.where(), name .. " reads the clock now, at compile time; the program will not follow it")
    end)
    local ok, endless
    ok, result, endless = core.within(CPU_SECONDS, chunk, table.unpack(path and args or { display, macro, image }))
    if not ok and endless then
      errors.raise_at(errors.is(result) and result.where or recording.name, "compile", ENDLESS)
    end
    if not ok then error(result, 0) end
  end
  if path and (files.extension(path) == "txt" or (type(result) == "table" and not getmetatable(result))) then
    require "vfd.playlist.compile"(path, result, display, recording, options)
  end
  for _, ops in pairs { [-1] = recording.ops, table.unpack(recording.slots, 0, 7) } do
    if ops.unfinished then
      errors.raise_at(ops.unfinished, "compile", "raw: the bytes end in the middle of a command")
    end
  end
  return recording
end

return record
