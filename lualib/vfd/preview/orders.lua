-- What the page can ask of a session. Each order checks what it is given, and raises if that is wrong.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local alerts = require "vfd.live.alerts"
local values = require "vfd.live.values"

--- `text` is the request's body, and `query` its other arguments.
---@type table<string, fun(session: vfd.Session, text: string, query: table<string, string>)>
local orders = {}

local HIGHEST_KEY = 255

---@param ok any
---@param refusal? string
local function check(ok, refusal)
  if not ok then errors.fail("argument", "%s", refusal) end
end

---@param session vfd.Session
---@param query table<string, string>
---@return vfd.Pane
local function pane_of(session, query)
  return session.panes[models.find(query.model).name]
end

---@param text string
---@return integer?
local function integer(text)
  return math.tointeger(tonumber(text))
end

function orders.pause(session)
  session.paused = true
end

function orders.play(session)
  session.paused = nil
  session.hurry = nil
end

function orders.step(session)
  session:step()
end

function orders.restart(session)
  session:restart()
end

function orders.show(session, text)
  session:show(text == "all" and models.list or { models.find(text) })
end

function orders.flash(session, text)
  check(text == "on" or text == "off", "flash must be on or off, got " .. words.show(text))
  session.flash = text == "on" or nil
  session:restart()
  session:skip_to_picture()
end

--- The slide is sent again in view, so that the new speed shows.
function orders.baud(session, text, query)
  local pane, baud = pane_of(session, query), integer(text)
  local refusal = ("baud must be %s, or ideal, got %s"):format(words.list(pane.model.bauds), words.show(text))
  check(text == "ideal" or tables.holds(pane.model.bauds, baud), refusal)
  pane.baud = baud
  session:restart(true)
end

function orders.at(session, text)
  session.at = text ~= "" and session.settings.moment(text) or nil
  session:reload()
end

--- A playlist's slides are the same on every module, but what is in flash is not.
function orders.slide(session, text, query)
  local index = integer(text)
  check(index and index >= 1, "a slide's number must be 1 or more, got " .. words.show(text))
  session:order({ name = "slide", index = index }, session.flash and query.model and pane_of(session, query))
end

function orders.value(session, text, query)
  check(values.is_name(query.name), "no value can be named " .. words.show(query.name))
  session.values[query.name] = text ~= "" and text or nil
  session:order { name = "value", key = query.name, text = session.values[query.name] }
end

function orders.alert(session, text)
  check(alerts.new():add(text))
  session:order { name = "alert", text = text }
end

function orders.dismiss(session)
  session:order { name = "dismiss" }
end

function orders.key(session, text, query)
  local pane, code = pane_of(session, query), integer(text)
  check(pane.has_keys, ("the %s has no keys"):format(pane.model.part))
  local refusal = ("a key's code must be 0 to %d, got %s"):format(HIGHEST_KEY, words.show(text))
  check(code and code >= 0 and code <= HIGHEST_KEY, refusal)
  session:order({ name = "key", code = code }, pane)
end

function orders.power(session)
  session:order { name = "power" }
end

return orders
