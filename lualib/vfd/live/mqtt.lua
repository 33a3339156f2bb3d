-- A sign on an MQTT broker: its topics, its status, and Home Assistant's discovery.
local core = require "vfd.core"
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local json = require "vfd.live.json"
local protocol = require "vfd.live.protocol"

---@class vfd.Broker
---@field host string
---@field port integer
---@field tls boolean
---@field name string the sign's
---@field group? string
---@field user? string
---@field password? string
---@field cafile? string
---@field cert? string
---@field key? string

---@class vfd.Mqtt
---@field sign vfd.Sign
---@field base string its own topic
---@field connected? boolean
local Mqtt = {}
Mqtt.__index = Mqtt

local mqtt = {}

-- What the client's thread sends: a kind, whether the message was retained, its topic and its payload.
local RECORD = "<c1Bs2s4"
local CONNECTED, MESSAGE, TOO_LONG = "C", "M", "L"

local STATE_SECONDS = 1 -- the least between two reports of the state
local MOST_ENTITIES = 50 -- live values that Home Assistant is told of

--- Tells Home Assistant of an alert box, a slide sensor, and a text box for each live value.
function Mqtt:announce()
  if not self.connected then return end
  local name, player = self.settings.name, self.sign.player
  local model = player.stage.model
  ---@param component string
  ---@param key string
  ---@param config table
  local function entity(component, key, config)
    key = key:gsub("%.", "_")
    config.unique_id = ("vfdlua_%s_%s"):format(name, key)
    config.availability_topic = self.base .. "/status"
    config.device = {
      identifiers = { "vfdlua_" .. name },
      name = name,
      manufacturer = model.maker,
      model = model.part,
      sw_version = "vfdlua " .. core.version,
    }
    self.client:publish(("homeassistant/%s/vfdlua_%s/%s/config"):format(component, name, key), json(config))
  end
  entity("notify", "alert", { name = "Alert", command_topic = self.base .. "/alert" })
  local state = self.base .. "/state"
  entity("sensor", "slide", { name = "Slide", state_topic = state, value_template = "{{ value_json.slide }}" })
  for i, key in ipairs(tables.keys(player.playlist.names)) do
    if i > MOST_ENTITIES then break end
    local topic = self.base .. "/set/" .. key
    entity("text", "value_" .. key, { name = key, command_topic = topic, state_topic = topic, retain = true })
  end
end

--- Retained messages come in the order of subscribing, so a sign's own values win at start.
function Mqtt:on_connect()
  self.connected = true
  self.complaint = nil
  self.state = nil
  self.sign.log("connected to the MQTT broker")
  local prefixes = { "vfd/all", self.base }
  if self.settings.group then table.insert(prefixes, 2, "vfd/group/" .. self.settings.group) end
  for _, prefix in ipairs(prefixes) do
    self.client:subscribe(prefix .. "/set/+")
    self.client:subscribe(prefix .. "/alert/#")
  end
  self.client:publish(self.base .. "/status", "online")
  self:announce()
end

--- A flood of the same complaint is logged once.
---@param message string
function Mqtt:complain(message)
  if message ~= self.complaint then self.sign.log(message) end
  self.complaint = message
end

--- A retained alert would come again at every reconnect, so it is ignored.
---@param topic string
---@param payload string
---@param retained boolean
function Mqtt:on_message(topic, payload, retained)
  local player = self.sign.player
  local rest = topic:match("^vfd/all/(.*)") or topic:match("^vfd/[^/]+/[^/]+/(.*)") or ""
  local ok, refusal = true, nil
  if rest:find("^set/") then
    ok, refusal = player.values:set(rest:sub(5), payload ~= "" and payload or nil, self.sign.now())
  elseif not retained and payload ~= "" then
    local seconds, priority = rest:match("^alert/([^/]+)/?(.*)$")
    ok, refusal = player.alerts:add(payload, seconds, priority ~= "" and priority or nil)
  end
  if not ok then self:complain("refused an MQTT message: " .. refusal) end
end

---@param bytes string?
function Mqtt:receive(bytes)
  local held = self.held .. (bytes or "")
  local at = 1
  while true do
    local whole, kind, retained, topic, payload, after = pcall(string.unpack, RECORD, held, at)
    if not whole then break end
    at = after
    if kind == CONNECTED then
      self:on_connect()
    elseif kind == MESSAGE then
      self:on_message(topic, payload, retained == 1)
    elseif kind == TOO_LONG then
      self:complain(("refused an MQTT message: it must be at most %d bytes"):format(protocol.longest_line))
    elseif kind == "D" then
      self.connected = false
      self:complain("cannot reach the MQTT broker, and will keep trying: " .. payload)
    end
  end
  self.held = held:sub(at)
end

--- Publishes the state when it has changed, at most once a second.
function Mqtt:report()
  if not self.connected or self.sign.now() < (self.reported_at or -math.huge) + STATE_SECONDS then return end
  local status = protocol.status(self.sign)
  for _, ever_changing in ipairs { "uptime", "bytes", "commands", "values" } do
    status[ever_changing] = nil
  end
  local state = json(status)
  if state ~= self.state then self.client:publish(self.base .. "/state", state) end
  self.state = state
  self.reported_at = self.sign.now()
end

function Mqtt:__close()
  if self.connected then self.client:publish(self.base .. "/status", "offline") end
  self.client:close()
end

---@param settings vfd.Broker
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return vfd.Mqtt
function mqtt.join(settings, sign, loop)
  local self = setmetatable({ settings = settings, sign = sign, base = "vfd/sign/" .. settings.name, held = "" }, Mqtt)
  settings.id = "vfdlua-" .. settings.name
  settings.most_payload = protocol.longest_line
  settings.will_topic = self.base .. "/status"
  settings.will = "offline"
  local client, fd = host.mqtt(settings)
  if not client then errors.fail("io", "cannot set up MQTT: %s", fd) end
  self.client = client
  loop:read(fd, function(bytes) self:receive(bytes) end)
  return self
end

return mqtt
