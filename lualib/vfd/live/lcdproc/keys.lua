-- The keys that clients reserve, and who gets each press.
local words = require "vfd.support.words"

---@type table<string, vfd.LcdCommand>
local commands = {}

local keys = { commands = commands }

local MODES = { ["-shared"] = "shared", ["-exclusively"] = "exclusive" }

--- Returns why not, if it cannot.
---@param client vfd.LcdClient
---@param name string
---@param mode string
---@return string?
local function reserve(client, name, mode)
  for other in pairs(client.service.clients) do
    local held = other.keys[name]
    local clashes = held and (held == "exclusive" or mode == "exclusive")
    if clashes then return "Could not reserve key " .. words.show(name) end
  end
  if client.keys[name] then return nil end
  local refusal = client:hold_named("keys", name)
  if not refusal then client.keys[name] = mode end
  return refusal
end

function commands.client_add_key(client, names)
  if not names[1] then return "Usage: client_add_key [-exclusively|-shared] {<key>}+" end
  local option = names[1]:find("^%-") and table.remove(names, 1)
  if option and not MODES[option] then client:refuse("Invalid option: " .. words.printable(option)) end
  for _, name in ipairs(names) do
    local refusal = reserve(client, name, MODES[option] or "shared")
    if refusal then client:refuse(refusal) end
  end
  client:succeed()
end

function commands.client_del_key(client, names)
  if not names[1] then return "Usage: client_del_key {<key>}+" end
  for _, name in ipairs(names) do
    if client.keys[name] then client:hold("keys", -1) end
    client.keys[name] = nil
  end
  client:succeed()
end

--- A key goes to the client that has it to itself, or else to the one on the glass if that shares it.
---@param service vfd.LcdService
---@param name string
---@return boolean? ok
---@return string? refusal
function keys.press(service, name)
  local visible = service.rotation.visible
  for client in pairs(service.clients) do
    local mode = client.keys[name]
    if mode == "exclusive" or (mode and visible and visible.client == client) then
      client.say("key " .. name)
      return true
    end
  end
  return nil, ("no LCDproc client is waiting for the key %s"):format(words.show(name))
end

return keys
