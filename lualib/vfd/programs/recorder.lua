-- A display that records the calls made on it. Each is also made on an emulator, so a mistake is caught
-- at the script's own line.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local modules = require "vfd.modules"

---@class vfd.Track what is drawn at the top level, or in one slot
---@field slot? integer
---@field where? string the line that declared the slot, or of the first call
---@field unfinished? string the line whose raw bytes end in the middle of a command

---@class vfd.Recorder
---@field model vfd.Model
---@field live vfd.Display
---@field recording vfd.Recording
---@field track vfd.Track
---@field calls integer
---@field display table what the script draws on
---@field decoder table follows the modes that raw bytes depend on
---@field wait_command? string the module's own wait, which is recorded as any other
---@field clock_argument table<string, integer>
---@field sent string[] by the call being made
---@field pending integer raw bytes that make no whole command yet
local Recorder = {}
Recorder.__index = Recorder

local recorder = {}

local MOST_CALLS = 200000 -- on one display, waits included
local LOOKS_ONLY = tables.set "canvas screen lines stats time glass diagnostics"
local DRAWS = tables.set "clear reset text label brightness show wait raw"

--- What to do about a script that never returns.
---@return string
function recorder.one_pass()
  local advice = "runs once, at compile time, so draw one pass and return"
  local repeater = models.where(modules.stores_with "boot_repeats")[1]
  if not repeater then return advice end
  return ("%s; --boot makes the %s repeat that for ever"):format(advice, models.short_part(repeater))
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
  elseif self.calls >= MOST_CALLS then
    local fault = "the script makes more than 200,000 calls, which is the limit. A script %s"
    errors.raise("compile", fault, recorder.one_pass())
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
  local ops, slot, line = self.recording.ops, self.track.slot, self.recording.line_of(where)
  self.pending = self.pending + #bytes
  for _, entry in ipairs(self.decoder:feed(bytes)) do
    self:check_storable(entry.name)
    self.pending = self.pending - #entry.bytes
    if entry.name == self.wait_command then
      ops:wait(slot, line, entry.args[1])
    else
      ops:raw(slot, line, entry.name, entry.bytes)
    end
  end
  self.track.unfinished = self.pending > 0 and where or nil
end

---@param name string
---@param native boolean
---@param ... any
function Recorder:call(name, native, ...)
  local recording, slot, first = self.recording, self.track.slot, ...
  local where = recording.where or core.where()
  local command = self.model.commands[name]
  local is_wait = name == "wait" or name == self.wait_command
  self:check(name)
  self.calls = self.calls + 1
  self.track.where = self.track.where or where
  self.sent = {}
  recording.ops:expect()
  if not is_wait and name ~= "raw" then recording.ops:expect(slot, recording.line_of(where), name, self.live) end
  local target = native and self.live.native or self.live
  target[name](target, ...)
  if name == "raw" then return self:add_raw(first, where) end
  if is_wait then return recording.ops:wait(slot, recording.line_of(where), first) end
  if name == "show" then return recording.lettering:shown(first, slot, recording.ops:count(slot), self.display) end
  if command and command.reads_clock and table.pack(...)[self.clock_argument[name] or 1] == nil then
    recording.warn(where, name .. " reads the clock now, and the program will always set this same time")
  end
  self.decoder:feed(table.concat(self.sent))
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

--- A recording display that fills a track.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param recording vfd.Recording
---@param track vfd.Track
---@return table
function recorder.new(model, options, recording, track)
  local self = { model = model, recording = recording, track = track, calls = 0, pending = 0, sent = {} }
  local settings = { clock = "virtual", plain = options.plain, strict = options.strict, firmware = options.firmware }
  settings.assume = options.assume
  settings.rotate = options.rotate
  setmetatable(self, Recorder)
  self.wait_command = modules.storage_field(model, "wait_command")
  self.clock_argument = modules.of(model.name).clock_argument or {}
  self.live = core.open(model.name, "emu", settings)
  self.decoder = core.decoder(model.name)
  self.live:listen("tap", function(bytes) table.insert(self.sent, bytes) end)
  self.native = self:proxy(true)
  self.display = self:proxy(false)
  return self.display
end

return recorder
