-- A display that records the calls made on it. Each is also made on an emulator, so a mistake is caught
-- at the script's own line.
local core = require "vfd.core"
local calls = require "vfd.support.calls"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local modules = require "vfd.modules"

---@class vfd.Ops: vfd.Op[]
---@field where? string the line that declared the slot
---@field unfinished? string the line whose raw bytes end in the middle of a command

---@class vfd.Recorder
---@field model vfd.Model
---@field live vfd.Display
---@field ops vfd.Ops
---@field warn fun(where: string?, text: string)
---@field decoder table follows the modes that raw bytes depend on
---@field wait_command? string the module's own wait, which is recorded as any other
---@field clock_argument table<string, integer>
---@field sent string[] by the call being made
---@field pending integer raw bytes that make no whole command yet
local Recorder = {}
Recorder.__index = Recorder

local recorder = {}

local MOST_CALLS = 200000 -- a script that makes more is taken to be endless
local LOOKS_ONLY = tables.set "canvas screen lines stats time glass diagnostics"
local DRAWS = tables.set "clear reset text brightness show wait raw"

--- The message for a script that never returns.
---@return string
function recorder.endless()
  local message = "the script does not end. It runs once, at compile time, so draw one pass and return"
  local repeater = models.where(modules.stores_with "boot_repeats")[1]
  if not repeater then return message end
  return ("%s; --boot makes the %s repeat that for ever"):format(message, models.short_part(repeater))
end

---@param value any
---@return any
local function copy(value)
  if type(value) ~= "table" then return value end
  local result = {}
  for key, item in next, value do
    result[key] = type(item) == "table" and copy(item) or item
  end
  return result
end

---@param name string
function Recorder:check_storable(name)
  local command = self.model.commands[name]
  if not command or command.in_macro then return end
  local reason = "the datasheet forbids it in a macro"
  if command.replies then
    reason = "it needs a reply, and a program has nobody to give it to"
  elseif command.wears then
    reason = "it wears the module's flash or EEPROM, so it cannot be part of a program"
  end
  errors.raise("compile", "%s: %s", name, reason)
end

---@param name string
function Recorder:check(name)
  local model = self.model
  if not (DRAWS[name] or model.commands[name]) then
    errors.raise("compile", "%s: it needs a host, so it cannot be part of a program", name)
  elseif #self.ops >= MOST_CALLS then
    errors.raise("compile", "%s", recorder.endless())
  elseif self.pending > 0 and name ~= "raw" then
    errors.raise("compile", "%s: raw bytes left a command unfinished", name)
  elseif name == "wait" and model.capabilities.macros and not self.wait_command then
    local advice = "Put each screen in a slot of its own, with macro(slot, function(d) ... end), "
      .. "and run the slots from the host"
    errors.raise("compile", "wait: the %s cannot wait in a macro. %s", model.part, advice)
  end
  self:check_storable(name)
end

--- Raw bytes become the commands in them, so that those are checked and timed like any others.
---@param bytes string
---@param where string?
function Recorder:add_raw(bytes, where)
  self.pending = self.pending + #bytes
  for _, entry in ipairs(self.decoder:feed(bytes)) do
    self:check_storable(entry.name)
    self.pending = self.pending - #entry.bytes
    if entry.name == self.wait_command then
      table.insert(self.ops, { name = "wait", args = entry.args, where = where })
    else
      table.insert(self.ops, { name = "raw", args = { entry.bytes }, holds = entry.name, where = where })
    end
  end
  self.ops.unfinished = self.pending > 0 and where or nil
end

--- Equal pictures share one string, since a script may show a few of them many times.
---@param canvas vfd.Canvas
---@return string
function Recorder:keep_picture(canvas)
  local bytes = canvas:bytes()
  self.pictures[bytes] = self.pictures[bytes] or bytes
  return self.pictures[bytes]
end

---@param name string
---@param native boolean
---@param ... any
function Recorder:call(name, native, ...)
  local where = core.where()
  local args = table.pack(...)
  local command = self.model.commands[name]
  self:check(name)
  self.sent = {}
  local target = native and self.live.native or self.live
  target[name](target, ...)
  if name == "raw" then return self:add_raw(args[1], where) end
  if command and command.reads_clock and args[self.clock_argument[name] or 1] == nil then
    self.warn(where, name .. " reads the clock now, and the program will always set this same time")
  end
  if name ~= "show" then
    self.decoder:feed(table.concat(self.sent))
  elseif self.model.capabilities.graphics then
    args = { self:keep_picture(args[1]) }
  end
  if name == self.wait_command then name = "wait" end
  table.insert(self.ops, { name = name, args = copy(args), native = native, where = where })
end

--- What a script gets as its display, or as that display's `native`.
---@param native boolean
---@return table
function Recorder:proxy(native)
  local proxy, meta = {}, { __close = function() end }
  ---@param _ table
  ---@param name any
  ---@return any
  function meta.__index(_, name)
    local value = self.live[name]
    if name == "native" then return self.native end
    if LOOKS_ONLY[name] then
      return function(_, ...) return value(self.live, ...) end
    end
    if name == "flush" or name == "close" then
      return function() return proxy end
    end
    if not rawget(core.methods[self.model.name], name) then return value end
    return function(first, ...)
      if first ~= proxy then errors.raise("argument", "%s: self must be a display (call methods with ':')", name) end
      self:call(name, native, ...)
      return proxy
    end
  end
  return setmetatable(proxy, meta)
end

--- A recording display that appends to `ops`.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param ops vfd.Ops
---@param warn fun(where: string?, text: string)
---@return table
function recorder.new(model, options, ops, warn)
  local self = setmetatable({ model = model, ops = ops, warn = warn, pending = 0, sent = {}, pictures = {} }, Recorder)
  self.wait_command = modules.storage_field(model, "wait_command")
  self.clock_argument = modules.of(model.name).clock_argument or {}
  self.live = calls.display(model, options)
  self.decoder = core.decoder(model.name)
  self.live:listen("tap", function(bytes) table.insert(self.sent, bytes) end)
  self.native = self:proxy(true)
  return self:proxy(false)
end

return recorder
