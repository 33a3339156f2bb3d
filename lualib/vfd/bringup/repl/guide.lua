-- What the REPL says to help: its first page, help on a value or a name, and hints after a mistake.
local core = require "vfd.core"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local help = require "vfd.bringup.help"
local values = require "vfd.bringup.repl.values"

local guide = {}

local INTRODUCTION = [[
Type Lua. `d` is the display, a %s. Try:
  d:clear():text("Hello")
%s
Tab completes names, options and choices. Ctrl-C stops a statement.
  help d                             all that this module can do
  help dimming, help(d.dimming)      one command, with its ranges and bytes
  help scroll, help "scroll"         all with that in their names
  help canvas, help vfd              drawing, and the library
]]
local WITH_DOTS = [[
  c = d:canvas():text(2, 2, "Hi", { font = "10x14" })
  d:show(c)
]]
local WITH_CELLS = [[
  d:show { "Espresso", "2.80" }
]]

---@param session vfd.Session
---@return vfd.Model
local function model_of(session)
  return models.by_name[session.display.model]
end

---@param session vfd.Session
---@return string
function guide.introduction(session)
  local model = model_of(session)
  return INTRODUCTION:format(model.part, model.capabilities.graphics and WITH_DOTS or WITH_CELLS)
end

--- What `help(...)` prints.
---@param session vfd.Session
---@param ... any a value or a word; with none, the display
---@return string
function guide.on(session, ...)
  local subject = select("#", ...) == 0 and session.display or ...
  local prefix, model = values.kind(subject)
  if prefix == "display:" then return help.model(models.by_name[model]) .. "\n\n" .. help.topic("vfd.Display") end
  if prefix == "canvas:" then return help.topic("vfd.Canvas") end
  if prefix == "vfd." then return help.topic("vfd") end
  if type(subject) ~= "string" and type(subject) ~= "function" then
    return ('there is no help on %s; try a name in quotes, as in help "text"'):format(words.show(subject))
  end
  local text, hint = help.find(model_of(session), subject, session.library)
  if text and subject == "canvas" then return text .. "\n\n" .. help.topic("vfd.Canvas") end
  return text or type(subject) == "string" and hint or "there is help only on vfdlua's own functions"
end

--- What `help NAME` prints, for a name such as text, d:text or vfd.
---@param session vfd.Session
---@param name string
---@return string
function guide.on_typed(session, name)
  local value = values.named((name:gsub(":", ".")))
  local is_member = type(value) == "function" and name:find("[.:]")
  if values.kind(value) or is_member then return guide.on(session, value) end
  return guide.on(session, name:match("([%w_]+)%W*$") or name)
end

--- What to add to one of Lua's messages about a name that it does not know.
---@param session vfd.Session
---@param message string
---@return string
function guide.hint(session, message)
  local kind, name = message:match("attempt to call a nil value %((%l+) '([%w_]+)'%)$")
  if not name then return "" end
  local model = model_of(session)
  if kind == "global" and core.methods[model.name][name] then return (": try d:%s(...)"):format(name) end
  local names = kind == "global" and values.members(_G) or help.names(model)
  return tables.holds(names, name) and "" or words.suggest(name, names)
end

return guide
