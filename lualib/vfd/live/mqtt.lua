-- A sign on an MQTT broker: what it listens to, and what it says of itself.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local convert = require "vfd.live.convert"
local discovery = require "vfd.live.discovery"
local json = require "vfd.live.json"
local protocol = require "vfd.live.protocol"
local retained = require "vfd.live.retained"
local steering = require "vfd.live.steering"
local tls_faults = require "vfd.live.tls_faults"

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
---@field prefixes string[] the topics that it listens under, its own last
---@field sources table<string, string[]> the values that each topic filter is the source of
---@field entities table<string, string> what Home Assistant has been told, by topic
---@field said table<string, string> what this connection has published, by topic
---@field retained vfd.Retained
---@field logged string the library's errors since the last attempt to connect
---@field lost_at number when the last connection ended
---@field connected? boolean
local Mqtt = {}
Mqtt.__index = Mqtt

local mqtt = {}

-- What the client's thread sends: a kind, whether the message was retained, its topic and its payload.
local RECORD = "<c1Bs2s4"
local CONNECTED, MESSAGE, TOO_LONG, LOGGED = "C", "M", "L", "E"

local STATE_SECONDS = 1 -- the least between two reports of the state
local LONGEST_PAYLOAD = convert.longest_rows

---@param filter string
---@param topic string
---@return boolean
local function matches(filter, topic)
  local levels = (topic .. "/"):gmatch("([^/]*)/")
  for wanted in (filter .. "/"):gmatch("([^/]*)/") do
    local level = levels()
    if wanted == "#" then return true end
    if not level or (wanted ~= "+" and wanted ~= level) then return false end
  end
  return levels() == nil
end

--- Publishes a part of the sign's state, if it has changed. An empty payload removes it.
---@param topic string
---@param payload string
function Mqtt:say(topic, payload)
  if self.said[topic] ~= payload then self.client:publish(topic, payload) end
  self.said[topic] = payload
end

--- Subscribes to the playlist's topics, and to no others.
function Mqtt:follow_sources()
  local declared, before = self.sign.player.values.declared, self.sources
  self.sources = {}
  for _, name in ipairs(tables.keys(declared)) do
    local filter = declared[name].topic
    if filter then
      self.sources[filter] = self.sources[filter] or {}
      table.insert(self.sources[filter], name)
      if not tables.holds(before[filter] or {}, name) then
        self.retained:forget(function(topic) return matches(filter, topic) end)
      end
    end
  end
  for filter in pairs(before) do
    if not self.sources[filter] then self.client:unsubscribe(filter) end
  end
  for filter in pairs(self.sources) do
    self.client:subscribe(filter)
  end
end

--- Brings the subscriptions and Home Assistant's entities into line with the playlist.
function Mqtt:announce()
  if not self.connected then return end
  self:follow_sources()
  local before = self.entities
  self.entities = discovery.messages(self.settings.name, self.base, self.sign.player)
  for topic in pairs(before) do
    if not self.entities[topic] then self:say(topic, "") end
  end
  for topic, config in pairs(self.entities) do
    self:say(topic, config)
  end
end

--- Retained messages come in the order of subscribing, so a sign's own values win at start.
function Mqtt:on_connect()
  self.connected = true
  self.has_connected = true
  self.complaint = nil
  self.said = {}
  self.retained:reconnected()
  self.sign.log("connected to the MQTT broker")
  for _, prefix in ipairs(self.prefixes) do
    self.client:subscribe(prefix .. "/set/+")
    self.client:subscribe(prefix .. "/alert/#")
    self.client:subscribe(prefix .. "/control")
  end
  self:say(self.base .. "/status", "online")
  self:announce()
  self.client:subscribe(discovery.filter(self.settings.name))
end

---@param reason string
function Mqtt:on_disconnect(reason)
  if self.connected then self.lost_at = self.sign.now() end
  self.connected = false
  local cause = tls_faults(reason, self.logged, self.settings, self.has_connected)
  self.logged = ""
  self:complain("cannot reach the MQTT broker, and will keep trying: " .. cause)
end

--- A flood of the same complaint is logged once.
---@param message string
function Mqtt:complain(message)
  if message ~= self.complaint then self.sign.log(message) end
  self.complaint = message
end

--- A retained message has no date, so it yields to what was set here while the broker was away.
---@param name string
---@param was_retained boolean
---@return boolean
function Mqtt:yields(name, was_retained)
  local held = self.sign.player.values.held[name]
  return was_retained and held ~= nil and not held.origin and held.at >= self.lost_at
end

--- The values that have `topic` as their source.
---@param topic string
---@return string[]
function Mqtt:fed_by(topic)
  local fed = {}
  for filter, names in pairs(self.sources) do
    if matches(filter, topic) then table.move(names, 1, #names, #fed + 1, fed) end
  end
  return fed
end

--- An empty message only clears what the broker retains.
---@param name string
---@param payload string
function Mqtt:feed(name, payload)
  local values = self.sign.player.values
  if payload == "" or not values.declared[name] then return end
  local ok, text, number = pcall(convert.value, values.declared[name], words.trim(payload))
  values:take(name, ok and { text = text, number = number } or { fault = errors.text(text) }, self.sign.now())
end

--- What follows the prefix of a topic that is addressed to this sign; "" for any other.
---@param topic string
---@return string
function Mqtt:request_in(topic)
  for _, prefix in ipairs(self.prefixes) do
    if topic:sub(1, #prefix + 1) == prefix .. "/" then return topic:sub(#prefix + 2) end
  end
  return ""
end

--- A retained alert or order would come again at every reconnect, so it is ignored.
---@param topic string
---@param payload string
---@param was_retained boolean
---@return boolean? ok
---@return string? refusal
function Mqtt:on_message(topic, payload, was_retained)
  local player, request, fed = self.sign.player, self:request_in(topic), self:fed_by(topic)
  local name = request:match("^set/([^/]*)$")
  if (name or fed[1]) and not self.retained:is_news(topic, payload, was_retained) then return true end
  for _, each in ipairs(fed) do
    if not self:yields(each, was_retained) then self:feed(each, payload) end
  end
  if name and not self:yields(name, was_retained) then
    return player.values:set(name, payload ~= "" and payload or nil, self.sign.now(), "mqtt")
  end
  if was_retained and not self.entities[topic] and matches(discovery.filter(self.settings.name), topic) then
    self:say(topic, "") -- left by an earlier playlist
  end
  if was_retained or payload == "" then return true end
  if request == "control" then return steering.obey(player, payload) end
  if not matches("alert/#", request) then return true end
  local seconds, priority = request:match("^alert/([^/]+)/?(.*)$")
  return player.alerts:add(payload, seconds, priority ~= "" and priority or nil)
end

---@param bytes string?
function Mqtt:receive(bytes)
  local held = self.held .. (bytes or "")
  local at = 1
  while true do
    local whole, kind, was_retained, topic, payload, after = pcall(string.unpack, RECORD, held, at)
    if not whole then break end
    at = after
    if kind == CONNECTED then
      self:on_connect()
    elseif kind == MESSAGE then
      local ok, refusal = self:on_message(topic, payload, was_retained == 1)
      if not ok then self:complain("refused an MQTT message: " .. refusal) end
    elseif kind == TOO_LONG then
      self:complain(("refused an MQTT message: it must be at most %d bytes"):format(LONGEST_PAYLOAD))
    elseif kind == LOGGED then
      self.logged = self.logged .. payload
    else
      self:on_disconnect(payload)
    end
  end
  self.held = held:sub(at)
end

--- Asks what the broker retains on the topics that have had live messages.
function Mqtt:ask_retained()
  for topic in pairs(self.retained:take_doubtful()) do
    self.client:subscribe(topic)
    if not self.sources[topic] then self.client:unsubscribe(topic) end
  end
end

--- Publishes what has changed, at most once a second.
function Mqtt:report()
  if not self.connected or self.sign.now() < (self.reported_at or -math.huge) + STATE_SECONDS then return end
  self.reported_at = self.sign.now()
  self:ask_retained()
  local status = protocol.status(self.sign)
  for _, name in ipairs(discovery.names(self.sign.player)) do
    self:say(self.base .. "/value/" .. name, discovery.state(status.values[name] or ""))
  end
  for _, ever_changing in ipairs { "uptime", "bytes", "commands", "values" } do
    status[ever_changing] = nil
  end
  self:say(self.base .. "/state", json(status))
  self:say(self.base .. "/module", status.connected and "online" or "offline")
end

---@param event table
function Mqtt:on_event(event)
  local code = steering.key_of(event)
  if code and self.connected then self.client:publish(self.base .. "/key", tostring(code), true) end
end

function Mqtt:__close()
  if self.connected then self:say(self.base .. "/status", "offline") end
  self.client:close()
end

---@param settings vfd.Broker
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return vfd.Mqtt
function mqtt.join(settings, sign, loop)
  local base = "vfd/sign/" .. settings.name
  local self = setmetatable({
    settings = settings,
    sign = sign,
    base = base,
    prefixes = { "vfd/all", base },
    sources = {},
    entities = {},
    retained = retained.new(),
    held = "",
    logged = "",
    lost_at = -math.huge,
  }, Mqtt)
  if settings.group then table.insert(self.prefixes, 2, "vfd/group/" .. settings.group) end
  settings.id = "vfdlua-" .. settings.name
  settings.most_payload = LONGEST_PAYLOAD
  settings.will_topic = base .. "/status"
  settings.will = "offline"
  local client, fd = host.mqtt(settings)
  if not client then errors.fail("io", "cannot set up MQTT: %s", fd) end
  self.client = client
  sign.player.values.has_broker = true
  sign.on_event = function(event) self:on_event(event) end
  loop:read(fd, function(bytes) self:receive(bytes) end)
  return self
end

return mqtt
