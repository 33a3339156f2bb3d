-- The orders that steer a sign, which are the same on the socket, on MQTT and for a key.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local steering = {}

---@alias vfd.Order fun(player: vfd.Player): boolean?, string?

local POWER = { on = true, off = false }

--- Each takes what follows its word, in lower case and as written. It returns the order, or nil and what that
--- should have been.
---@type table<string, fun(rest: string, written: string): vfd.Order?, string?>
local parsers = {}

for _, method in ipairs { "dismiss", "next", "previous" } do
  parsers[method] = function(rest)
    if rest ~= "" then return nil, "nothing more" end
    return function(player)
      player[method](player)
      return true
    end
  end
end

---@param key string
---@param value any
---@return vfd.Order
local function override(key, value)
  return function(player)
    player.overrides[key] = value
    return true
  end
end

parsers.slide = function(rest)
  local index = math.tointeger(tonumber(rest))
  if not index or index < 1 then return nil, "a slide's number, from 1" end
  return function(player) return player:go_to(index) end
end

parsers.brightness = function(rest)
  local percent = tonumber((rest:gsub("%%$", "")))
  if rest == "auto" or (percent and percent >= 0 and percent <= 100) then return override("percent", percent) end
  return nil, "a percentage from 0 to 100, or auto"
end

parsers.power = function(rest)
  if rest == "auto" or POWER[rest] ~= nil then return override("on", POWER[rest]) end
  return nil, "on, off or auto"
end

parsers.key = function(_, name)
  if not name:find("^%g+$") then return nil, "the name that an LCDproc client has for a key, such as Enter" end
  return function(player)
    if not player.press then return nil, "keys go to LCDproc clients, and the sign was started without --lcdproc" end
    return player.press(name)
  end
end

steering.words = tables.keys(parsers)

--- Returns nil and why, if `text` is no order.
---@param text string
---@return vfd.Order?
---@return string?
function steering.parse(text)
  local word, written = words.trim(text):match("^(%S*)%s*(.*)$")
  local rest = written:lower()
  word = word:lower()
  if not parsers[word] then return nil, "an order " .. words.not_among(word, steering.words) end
  local order, wanted = parsers[word](rest, written)
  if order then return order end
  return nil, ("%s takes %s, got %s"):format(word, wanted, words.show(rest))
end

---@param player vfd.Player
---@param text string
---@return boolean? ok
---@return string? refusal
function steering.obey(player, text)
  local order, refusal = steering.parse(text)
  if not order then return nil, refusal end
  return order(player)
end

--- The rule for a playlist's `keys`.
---@type vfd.Rule
function steering.bindings(value)
  local wanted = 'must be a table of key codes from 0 to 255 and their orders, such as { [17] = "next" }'
  if type(value) ~= "table" then return nil, wanted end
  for _, code in ipairs(tables.keys(value)) do
    if math.type(code) ~= "integer" or code < 0 or code > 255 or type(value[code]) ~= "string" then
      return nil, wanted
    end
    local _, refusal = steering.parse(value[code])
    if refusal then return nil, ("entry %d: %s"):format(code, refusal) end
  end
  return value
end

--- A module that another program set to scan its keys reports them as "input".
---@param event table
---@return integer? code
function steering.key_of(event)
  return (event.type == "key" or event.type == "input") and event.value or nil
end

--- Obeys the order that the playlist binds to a key. Any other key is offered to clients by its code.
---@param sign vfd.Sign
---@param event table
function steering.take_event(sign, event)
  local code = steering.key_of(event)
  local text = (sign.player.playlist.keys or {})[code]
  if code and not text and sign.player.press then text = "key " .. code end
  if not text then return end
  local _, refusal = steering.obey(sign.player, text)
  if refusal then sign.log(("key %d: %s"):format(event.value, refusal)) end
end

return steering
