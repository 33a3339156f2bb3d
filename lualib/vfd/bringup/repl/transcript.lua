-- The statements that succeeded, and the script that .save makes of them.
local core = require "vfd.core"
local host = require "vfd.host"

---@class vfd.Transcript
---@field statements {source: string, model: string}[]
---@field saved table<string, string> what was last written to each path
local Transcript = {}
Transcript.__index = Transcript

local transcript = {}

local HEADER = "-- Run it with: vfdlua -m %s FILE\nd = display\n\n"
local REMEMBER_DISPLAY = "local given_display = display\n"
local TO_EMULATOR = [[
-- What follows was typed for another module, so an emulator of that one takes it.
display = assert(vfd.open("%s", "emu", { clock = "virtual" }))
d = display
]]
local TO_DISPLAY = "\ndisplay = given_display\nd = display\n"

---@return vfd.Transcript
function transcript.new()
  return setmetatable({ statements = {}, saved = {} }, Transcript)
end

--- Keeps a statement. One that only looked at something is left out, and one that could not be compiled becomes a
--- comment.
---@param source string
---@param model string
---@param sent boolean whether it sent anything
---@param needs_host boolean whether a macro could not hold what it sent
function Transcript:add(source, model, sent, needs_host)
  local is_statement = load(source) ~= nil
  if not source:find("%S") or source:find("^%s*help%f[^%w_]") or not (is_statement or sent) then return end
  if not is_statement then
    source = ("(function() return %s\nend)()"):format(source)
  elseif source:find("%f[%w_]return%f[^%w_]") and not source:find("function") then
    source = ("(function() %s\nend)()"):format(source)
  elseif source:find("^%s*local%s") then
    source = ("do %s\nend"):format(source) -- as in the REPL, its variables end with it
  end
  if needs_host then source = "-- Left out, as a macro cannot hold it:\n-- " .. source:gsub("\n", "\n-- ") end
  if source:find("^%s*%(") then source = ";" .. source end
  table.insert(self.statements, { source = source .. "\n", model = model })
end

--- A script for `model`. What was typed for other modules still runs, since later lines may need its variables.
---@param model string
---@return string
function Transcript:script(model)
  local parts, current, prelude = {}, model, ""
  for _, statement in ipairs(self.statements) do
    if statement.model ~= current then
      current = statement.model
      prelude = REMEMBER_DISPLAY
      table.insert(parts, current == model and TO_DISPLAY or TO_EMULATOR:format(current))
    end
    table.insert(parts, statement.source)
  end
  return HEADER:format(model) .. prelude .. table.concat(parts)
end

--- Whether the file holds anything but what this transcript wrote there.
---@param path string
---@return boolean
function Transcript:would_lose(path)
  local status = host.stat(path)
  if not status or status.type ~= "file" then return false end
  local is_readable, contents = pcall(core.read_file, path)
  return not is_readable or (contents ~= "" and contents ~= self.saved[path])
end

---@param path string
---@param model string
---@return integer statements
function Transcript:save(path, model)
  local script = self:script(model)
  core.write_file(path, script)
  self.saved[path] = script
  return #self.statements
end

return transcript
