-- A REPL's session: its display, and running statements.
local core = require "vfd.core"
local console = require "vfd.support.console"
local listing = require "vfd.support.listing"
local models = require "vfd.support.models"
local trace = require "vfd.support.trace"
local modules = require "vfd.modules"
local script = require "vfd.programs.script"
local preview = require "vfd.bringup.preview"
local transcript = require "vfd.bringup.repl.transcript"
local pager = require "vfd.bringup.terminal.pager"

--- Opens the display that some command-line options name, in place of an old one.
---@alias vfd.Reopen fun(args: string[], old: vfd.Display): vfd.Display

---@class vfd.Session
---@field reopen vfd.Reopen
---@field display vfd.Display
---@field preview vfd.Preview
---@field library vfd
---@field transcript vfd.Transcript
---@field source string the statement that is running
---@field needs_host boolean it has sent something that a macro cannot hold
---@field tracing? boolean
---@field done? boolean
local Session = {}
Session.__index = Session

local session = {}

---@param display vfd.Display
---@param library vfd
---@param reopen vfd.Reopen
---@return vfd.Session
function session.new(display, library, reopen)
  local self = setmetatable({ source = "", library = library, reopen = reopen, transcript = transcript.new() }, Session)
  self:attach(display)
  if self.preview.terminal then preview.before_printing(function() self.preview:keep() end) end
  return self
end

---@param display vfd.Display
function Session:attach(display)
  self.display = display
  self.preview = preview.new(models.by_name[display.model], true)
  script.set_globals(display)
  rawset(_G, "d", display)
  display:listen("watch", function(_, held)
    if held and held > 0 and self.preview.terminal then self.preview:draw(display) end
  end)
  self:set_tracing(self.tracing)
end

--- The tap traces, and notes commands that a compiled script could not hold.
---@param on boolean?
function Session:set_tracing(on)
  local model = models.by_name[self.display.model]
  local decoder = core.decoder(self.display.model)
  local tracer = on and trace.tap(model.name, io.stdout) or trace.from_environment(model.name)
  local sent_unasked = modules.of(model.name).sent_unasked or {}
  self.tracing = on
  self.display:listen("tap", function(bytes, received, time)
    if tracer then
      self.preview:keep()
      tracer(bytes, received, time)
    end
    if received then return end
    for _, entry in ipairs(decoder:feed(bytes)) do
      local command = model.commands[entry.name]
      -- What the planner sends by itself counts only when the statement names it.
      local asked = not sent_unasked[entry.name] or self.source:find(entry.name, 1, true)
      if command and asked and not command.in_macro then self.needs_host = true end
    end
  end)
end

---@param value any
---@return string
local function describe(value)
  if type(value) ~= "userdata" or getmetatable(value).__name ~= "vfd.canvas" then return listing.value(value) end
  return ("canvas of %d by %d"):format(value.width, value.height)
end

--- Commands return the display so that they chain, which is not worth printing.
---@param results table from table.pack
function Session:print_results(results)
  local is_display = results[1] == self.display or results[1] == self.display.native
  if results.n == 0 or (results.n == 1 and is_display and self.source:find("[(\"'{]")) then return end
  for i = 1, results.n do
    results[i] = describe(results[i])
  end
  self.preview:keep()
  pager.show(table.concat(results, "\t", 1, results.n))
end

--- The bytes sent so far, or nil once the display is closed.
---@return integer?
function Session:bytes_sent()
  local is_open, stats = pcall(self.display.stats, self.display)
  return is_open and stats.bytes or nil
end

--- Runs a statement or an expression. False if more lines are needed.
---@param source string
---@return boolean
function Session:execute(source)
  local chunk, message = load("return " .. source, "=stdin", "t")
  if not chunk then
    chunk, message = load(source, "=stdin", "t")
  end
  if not chunk and message:find("<eof>$") then return false end
  if not chunk then error(message, 0) end
  self.source = source
  self.needs_host = false
  local before = self:bytes_sent()
  local results = table.pack(chunk())
  local after = self:bytes_sent()
  if after then self.display:flush() end
  self.transcript:add(source, self.display.model, after ~= nil and after ~= before, self.needs_host)
  self:print_results(results)
  if self.preview.terminal and source:find("^%s*local%s[^\n;]*$") and after == before then
    console.say("a local ends with its line: leave out `local` to keep it")
  end
  return true
end

--- Draws the glass if it has changed, and leaves it above the next prompt.
function Session:show_glass()
  if self:bytes_sent() then self.preview:draw(self.display) end
  self.preview:keep()
end

return session
