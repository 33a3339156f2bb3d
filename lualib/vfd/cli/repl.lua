-- The REPL.
local vfd = require "vfd"
local core = require "vfd.core"
local host = require "vfd.host"
local capture = require "vfd.capture"
local cli = require "vfd.cli"
local complete = require "vfd.cli.complete"
local errors = require "vfd.errors"
local help = require "vfd.help"
local listing = require "vfd.listing"
local options = require "vfd.cli.options"
local preview = require "vfd.cli.preview"
local trace = require "vfd.trace"

---@class vfd.Session
---@field display vfd.Display
---@field statements string[] those that succeeded
local Session = {}
Session.__index = Session

local repl = {}

---@param display vfd.Display
function Session:attach(display)
  self.display, self.preview, self.statements = display, preview.new(vfd.models[display.model]), {}
  require "vfd.cli.run".set_globals(display)
  rawset(_G, "d", display)
  display:listen("watch", function(_, held)
    if held and held > 0 and self.preview.terminal then self.preview:draw(display) end
  end)
  self:set_tap()
end

--- The tap traces, and notes commands that a compiled script could not hold.
function Session:set_tap()
  local model, decoder = vfd.models[self.display.model], core.decoder(self.display.model)
  local variable = options.variable("VFD_TRACE")
  local tracer = (self.tracing or (variable and variable ~= "0"))
    and trace.tap(model.name, self.tracing and io.stdout or nil)
  self.display:listen("tap", function(bytes, received, time)
    if tracer then tracer(bytes, received, time) end
    for _, entry in ipairs(received and {} or decoder:feed(bytes)) do
      local command = model.commands[entry.name]
      -- Drawing sends macro_stop by itself, so that one counts only when it is asked for.
      if command and not command.in_macro and (entry.name ~= "macro_stop" or self.source:find("macro_stop")) then
        self.needs_host = true
      end
    end
  end)
end

---@type table<string, {usage: string, help: string, run: fun(self: vfd.Session, rest: string)}>
local DOT_COMMANDS = {}

DOT_COMMANDS[".help"] = { usage = "", help = "list these commands", run = function()
  for _, name in ipairs(errors.keys(DOT_COMMANDS)) do
    print(("%-28s %s"):format(name .. " " .. DOT_COMMANDS[name].usage, DOT_COMMANDS[name].help))
  end
  print('\nAnything else is Lua. `d` is the display: try d:text("Hello"), help(d.dimming) or help "scroll".')
end }

DOT_COMMANDS[".trace"] = { usage = "[on|off]", help = "show the bytes sent and the replies", run = function(self, rest)
  self.tracing = rest == "on" or (rest ~= "off" and not self.tracing)
  self:set_tap()
  print("tracing is " .. (self.tracing and "on" or "off"))
end }

DOT_COMMANDS[".hex"] = { usage = "1B 4A 43 44", help = "send raw bytes", run = function(self, rest)
  local bytes, fault = capture.parse_hex(rest)
  if not bytes or bytes == "" then
    errors.raise_at(false, "argument", ".hex: %s", (fault or "give some bytes"):gsub("^line 1: ", ""))
  end
  self:execute(("d:raw(%s)"):format(listing.quote(bytes, true)))
end }

DOT_COMMANDS[".open"] = { usage = "MODEL [DEVICE] [baud=N ...]", help = "switch module or device",
  run = function(self, rest)
  local words = {}
  for word in rest:gmatch("%S+") do
    local is_device = word:find("[/:]") or word == "emu" or word == "hid"
    words[#words + 1] = word:find("^%l+=") and "--" .. word or word:find("^%-") and word
      or (is_device and "--device=" or "--model=") .. word
  end
  if #words == 0 then return print(self.display) end
  local given = options.parse(words, options.device)
  -- A new model is never put on the old device unasked.
  given.model, given.device = given.model or self.display.model, given.device or "emu"
  if given.device == self.display.device and given.device ~= "emu" then self.display:close() end
  local display = options.open(given)
  pcall(self.display.close, self.display)
  self:attach(display)
  print(display)
end }

DOT_COMMANDS[".save"] = { usage = "FILE", help = "write what succeeded as a script", run = function(self, rest)
  if rest == "" then errors.raise_at(false, "argument", ".save needs a file's name") end
  core.write_file(rest, ("-- Run it with: vfdlua -m %s FILE\nd = display\n\n%s"):format(self.display.model,
    table.concat(self.statements)))
  print(("saved %d statements to %s"):format(#self.statements, errors.printable(rest)))
end }

DOT_COMMANDS[".quit"] = { usage = "", help = "leave (or Ctrl-D)", run = function(self) self.done = true end }

--- Keeps a statement for .save. One that only looked at something is left out, and one that could not
--- be compiled becomes a comment.
---@param source string
---@param is_expression boolean
---@param sent boolean whether it sent anything or waited
function Session:record(source, is_expression, sent)
  local standalone = load(source) ~= nil
  if source:find("^%s*help%f[%W]") or (is_expression and not standalone and not sent) then return end
  if not standalone or source:find("%f[%w_]return%f[^%w_]") and not source:find("function") then
    source = ("(function() %s%s\nend)()"):format(standalone and "" or "return ", source)
  end
  if source:find("^%s*local%s") then source = "do " .. source .. "\nend" end -- as here, it ends with its line
  if self.needs_host then source = "-- Left out, as a macro cannot hold it:\n-- " .. source:gsub("\n", "\n-- ") end
  table.insert(self.statements, (source:find("^%s*%(") and ";" or "") .. source .. "\n")
end

--- Runs a statement or an expression. False if more lines are needed.
---@param source string
---@return boolean
function Session:execute(source)
  local chunk, message = load("return " .. source, "=stdin", "t"), nil
  local is_expression = chunk ~= nil and source:find("%S") ~= nil
  if not chunk then chunk, message = load(source, "=stdin", "t") end
  if not chunk and message:find("<eof>$") then return false end
  if not chunk then error(message, 0) end
  local is_open, before = pcall(self.display.stats, self.display)
  self.source, self.needs_host = source, false
  local results = table.pack(chunk())
  local still_open, after = pcall(self.display.stats, self.display)
  if still_open then self.display:flush() end
  if source:find("%S") then
    self:record(source, is_expression, is_open and still_open and after.bytes > before.bytes)
  end
  -- Commands return the display so that they chain, which is not worth printing.
  local chained = source:find("%(") or source:find('["{]')
  if results.n == 0 or (chained and (results[1] == self.display or results[1] == self.display.native)
    and results.n == 1) then
    return true
  end
  for i = 1, results.n do
    local is_canvas = type(results[i]) == "userdata" and getmetatable(results[i]).__name == "vfd.canvas"
    results[i] = is_canvas and ("canvas of %d by %d"):format(results[i].width, results[i].height)
      or listing.value(results[i])
  end
  print(table.unpack(results, 1, results.n))
  return true
end

--- Takes one line. Returns the source so far if it needs more.
---@param line string
---@param pending string?
---@return string?
function Session:take(line, pending)
  local name, rest = line:match("^%s*(%.%a+)%s*(.-)%s*$")
  if name and not pending then
    local command = DOT_COMMANDS[name] or errors.raise_at(false, "usage", "unknown command %s%s; .help lists them",
      name, errors.suggest(name, errors.keys(DOT_COMMANDS)))
    command.run(self, rest)
    return nil
  end
  local source = pending and pending .. "\n" .. line or line:gsub("^=", "")
  return not self:execute(source) and source or nil
end

---@return string?
local function history_path()
  local home = options.variable("HOME")
  return options.variable("VFD_HISTORY") or home and home .. "/.vfdlua_history"
end

--- A function that reads a line, or returns nil at the end of input.
---@param interactive boolean
---@return fun(prompt: string): string?
local function line_reader(interactive)
  local editor = interactive and host.editor and host.terminal(1) and host.editor(history_path())
  local names = errors.keys(DOT_COMMANDS)
  return function(prompt)
    if interactive and not editor then cli.write(prompt) end
    if not editor then
      local line = io.stdin:read("l")
      return line and line:gsub("\r$", ""):gsub("^\u{FEFF}", "")
    end
    io.stdout:flush()
    local line = editor:read(prompt, function(typed) return complete(typed, names) end)
    if line and line:find("%S") then editor:remember(line) end
    return line
  end
end

---@param display vfd.Display
---@return integer status 1 if piped input had an error
function repl.run(display)
  local self, interactive = setmetatable({ source = "" }, Session), host.terminal(0) ~= nil
  local read, pending, failed = line_reader(interactive), nil, false
  self:attach(display)
  rawset(_G, "help", function(subject)
    local model = vfd.models[self.display.model]
    local text, hint = help.model(model), nil
    if subject ~= nil and subject ~= self.display then text, hint = help.find(model, subject) end
    print(text or hint)
  end)
  if interactive then print(("vfdlua %s: %s. Type .help for help."):format(vfd.version, display)) end
  while not self.done do
    local ok, err = pcall(function()
      if pcall(self.display.glass, self.display) then self.preview:draw(self.display) end
      self.preview:keep()
      local line, so_far = read(pending and ">> " or "> "), pending
      self.done, pending = line == nil, nil
      if not line and so_far then error("stdin: the input ends in the middle of a statement", 0) end
      pending = line and self:take(line, so_far)
    end)
    if not ok then
      local interrupted = errors.is(err) and err.code == "interrupted"
      cli.say(interrupted and "\ninterrupted" or tostring(err):gsub("^stdin:1: ", ""))
      pending, failed, self.done = nil, true, self.done or (interrupted and not interactive)
    end
  end
  if interactive then print() end
  self.display:close()
  return failed and not interactive and 1 or 0
end

return repl
