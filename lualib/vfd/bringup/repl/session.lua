-- A REPL's session: its display, running statements, and what is kept of them for .save.
local core = require "vfd.core"
local listing = require "vfd.support.listing"
local models = require "vfd.support.models"
local trace = require "vfd.support.trace"
local modules = require "vfd.modules"
local script = require "vfd.programs.script"
local preview = require "vfd.bringup.preview"

--- Opens the display that some command-line options name, in place of an old one.
---@alias vfd.Reopen fun(args: string[], old: vfd.Display): vfd.Display

---@class vfd.Session
---@field reopen vfd.Reopen
---@field display vfd.Display
---@field preview vfd.Preview
---@field statements string[] those that succeeded
---@field source string the statement that is running
---@field needs_host boolean it has sent something that a macro cannot hold
---@field tracing? boolean
---@field done? boolean
local Session = {}
Session.__index = Session

local session = {}

---@param display vfd.Display
---@param reopen vfd.Reopen
---@return vfd.Session
function session.new(display, reopen)
  local self = setmetatable({ source = "", reopen = reopen }, Session)
  self:attach(display)
  return self
end

---@param display vfd.Display
function Session:attach(display)
  self.display = display
  self.preview = preview.new(models.by_name[display.model])
  self.statements = {}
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
    if tracer then tracer(bytes, received, time) end
    if received then return end
    for _, entry in ipairs(decoder:feed(bytes)) do
      local command = model.commands[entry.name]
      -- What the planner sends by itself counts only when the statement names it.
      local asked = not sent_unasked[entry.name] or self.source:find(entry.name, 1, true)
      if command and asked and not command.in_macro then self.needs_host = true end
    end
  end)
end

--- Keeps the statement for .save. One that only looked at something is left out, and one that could not
--- be compiled becomes a comment.
---@param sent boolean whether it sent anything
function Session:record(sent)
  local source = self.source
  local is_statement = load(source) ~= nil
  if not source:find("%S") or source:find("^%s*help%f[%W]") or not (is_statement or sent) then return end
  if not is_statement then
    source = ("(function() return %s\nend)()"):format(source)
  elseif source:find("%f[%w_]return%f[^%w_]") and not source:find("function") then
    source = ("(function() %s\nend)()"):format(source)
  elseif source:find("^%s*local%s") then
    source = ("do %s\nend"):format(source) -- as here, its variables end with it
  end
  if self.needs_host then source = "-- Left out, as a macro cannot hold it:\n-- " .. source:gsub("\n", "\n-- ") end
  if source:find("^%s*%(") then source = ";" .. source end
  table.insert(self.statements, source .. "\n")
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
  print(table.unpack(results, 1, results.n))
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
  self:record(after ~= nil and after ~= before)
  self:print_results(results)
  return true
end

--- Draws the glass if it has changed, and leaves it above the next prompt.
function Session:show_glass()
  if self:bytes_sent() then self.preview:draw(self.display) end
  self.preview:keep()
end

return session
