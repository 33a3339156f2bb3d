-- The entities that Home Assistant is told of.
local core = require "vfd.core"
local tables = require "vfd.support.tables"
local json = require "vfd.live.json"

local discovery = {}

local MOST_BOXES = 50 -- live values that get a text box
local LONGEST_STATE = 255 -- characters; Home Assistant refuses more

local BUTTONS = {
  next = { "Next slide", "next" },
  previous = { "Previous slide", "previous" },
  dismiss = { "Dismiss alert", "dismiss" },
  brightness_auto = { "Brightness by schedule", "brightness auto" },
  power_auto = { "Power by schedule", "power auto" },
}

--- The values that have a text box.
---@param player vfd.Player
---@return string[]
function discovery.names(player)
  local names = {}
  for _, name in ipairs(tables.keys(player.playlist.names)) do
    local declared = player.values.declared[name]
    if #names < MOST_BOXES and not (declared and declared.rows) then table.insert(names, name) end
  end
  return names
end

--- As much of a value as a text box can hold.
---@param text string
---@return string
function discovery.state(text)
  return text:sub(1, (utf8.offset(text, LONGEST_STATE + 1) or 0) - 1)
end

--- An ID can hold no dot. It becomes "_", unless another name has that ID, and then its code in hex.
---@param names string[]
---@return table<string, string>
local function ids_of(names)
  local ids, taken = {}, tables.set(table.concat(names, " "))
  for _, name in ipairs(names) do
    local plain = name:gsub("%.", "_")
    local escaped = name:gsub("[.-]", { ["."] = "-2e", ["-"] = "-2d" })
    ids[name] = (plain == name or not taken[plain]) and "value_" .. plain or "value-" .. escaped
    taken[plain] = true
  end
  return ids
end

--- Each entity's settings, by "COMPONENT/ID".
---@param base string
---@param player vfd.Player
---@return table<string, table>
local function entities(base, player)
  local state, control = base .. "/state", base .. "/control"
  local all = {
    ["notify/alert"] = { name = "Alert", command_topic = base .. "/alert" },
    ["sensor/slide"] = { name = "Slide", state_topic = state, value_template = "{{ value_json.slide }}" },
    ["number/brightness"] = {
      name = "Brightness",
      command_topic = control,
      command_template = "brightness {{ value }}",
      state_topic = state,
      value_template = "{{ value_json.brightness }}",
      min = 0,
      max = 100,
      unit_of_measurement = "%",
    },
    ["switch/power"] = {
      name = "Power",
      command_topic = control,
      payload_on = "power on",
      payload_off = "power off",
      state_topic = state,
      value_template = "{{ 'power on' if value_json.on else 'power off' }}",
    },
  }
  for id, button in pairs(BUTTONS) do
    all["button/" .. id] = { name = button[1], command_topic = control, payload_press = button[2] }
  end
  for name, id in pairs(ids_of(discovery.names(player))) do
    all["text/" .. id] = {
      name = name,
      command_topic = base .. "/set/" .. name,
      state_topic = base .. "/value/" .. name,
      max = LONGEST_STATE,
      retain = true,
    }
  end
  return all
end

--- The topic filter that matches all of a sign's entities.
---@param name string the sign's
---@return string
function discovery.filter(name)
  return ("homeassistant/+/vfdlua_%s/+/config"):format(name)
end

--- What to publish, by topic.
---@param name string the sign's
---@param base string its topic
---@param player vfd.Player
---@return table<string, string>
function discovery.messages(name, base, player)
  local model, messages = player.stage.model, {}
  for place, config in pairs(entities(base, player)) do
    local component, id = place:match("^(.*)/(.*)$")
    config.unique_id = ("vfdlua_%s_%s"):format(name, id)
    config.availability = { { topic = base .. "/status" }, { topic = base .. "/module" } }
    config.availability_mode = "all"
    config.device = {
      identifiers = { "vfdlua_" .. name },
      name = name,
      manufacturer = model.maker,
      model = model.part,
      sw_version = "vfdlua " .. core.version,
    }
    messages[("homeassistant/%s/vfdlua_%s/%s/config"):format(component, name, id)] = json(config)
  end
  return messages
end

return discovery
