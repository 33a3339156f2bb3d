-- A sign on an MQTT broker: its topics, its status, and Home Assistant's discovery.
local vfd = require "vfd"
local host = require "vfd.host"
local errors = require "vfd.errors"
local files = require "vfd.files"
local json = require "vfd.live.json"
local protocol = require "vfd.live.protocol"

---@class vfd.Mqtt
---@field sign vfd.Sign
---@field base string its own topic
---@field connected? boolean
local Mqtt = {}
Mqtt.__index = Mqtt

local mqtt = {}

local RECORD, STATE_SECONDS, MOST_ENTITIES = "<c1Bs2s4", 1, 50

---@param what string
---@param name string?
---@return string
local function topic_word(what, name)
  if name and #name <= 64 and name:find("^[%w_-]+$") then return name end
  errors.raise_at(false, "usage", "--%s must be 1 to 64 letters, digits, '_' or '-', got %s", what, errors.show(name))
end

--- The URL is never quoted back, in case it holds a password.
---@param url string
---@return table
local function parse_url(url)
  local scheme, rest = url:match("^(%a+)://(.-)/?$")
  local user, address = (rest or url):match("^(.*)@(.*)$")
  address, scheme = address or rest or url, (scheme or "mqtt"):lower()
  local name, port = address:match("^%[([%x:.]+)%]:?(%d*)$")
  if not name then name, port = address:match("^([%w._-]+):?(%d*)$") end
  local tls = ({ mqtt = false, tcp = false, mqtts = true, ssl = true, tls = true })[scheme]
  port = tonumber(port) or tls and 8883 or 1883
  if user and user:find(":") then
    errors.raise_at(false, "usage",
      "a password must not be on the command line: use --password-file or VFD_MQTT_PASSWORD")
  elseif tls == nil or not name or port < 1 or port > 65535 then
    errors.raise_at(false, "usage", "--mqtt must be mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS")
  end
  user = user and user:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  return { host = name, port = port, tls = tls, user = user }
end

--- Checks the command line's options, before anything is opened.
---@param options table
---@return table
function mqtt.settings(options)
  local settings = parse_url(options.mqtt)
  settings.name = topic_word("name", options.name)
  settings.group = options.group and topic_word("group", options.group)
  settings.password = options["password-file"] and files.read_text(options["password-file"]):match("^[^\n]*")
    or os.getenv("VFD_MQTT_PASSWORD")
  if options["password-file"] and not settings.user then
    errors.raise_at(false, "usage", "a password needs a user, as in mqtt://USER@HOST")
  end
  for _, key in ipairs { "cafile", "cert", "key" } do
    if options[key] and not settings.tls then errors.raise_at(false, "usage", "--%s needs an mqtts:// URL", key) end
    if options[key] then files.read_text(options[key]) end
    settings[key] = options[key]
  end
  if not host.mqtt then
    errors.raise_at(false, "unsupported",
      "MQTT needs a library that this build lacks (install libmosquitto-dev and rebuild)")
  end
  return settings
end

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
    config.unique_id, config.availability_topic = ("vfdlua_%s_%s"):format(name, key), self.base .. "/status"
    config.device = { identifiers = { "vfdlua_" .. name }, name = name, manufacturer = model.maker, model = model.part,
      sw_version = "vfdlua " .. vfd.version }
    self.client:publish(("homeassistant/%s/vfdlua_%s/%s/config"):format(component, name, key), json(config))
  end
  entity("notify", "alert", { name = "Alert", command_topic = self.base .. "/alert" })
  entity("sensor", "slide",
    { name = "Slide", state_topic = self.base .. "/state", value_template = "{{ value_json.slide }}" })
  for i, key in ipairs(errors.keys(player.playlist.names)) do
    if i > MOST_ENTITIES then break end
    local topic = self.base .. "/set/" .. key
    entity("text", "value_" .. key, { name = key, command_topic = topic, state_topic = topic, retain = true })
  end
end

--- Retained messages come in the order of subscribing, so a sign's own values win at start.
function Mqtt:on_connect()
  self.connected, self.complaint, self.state = true, nil, nil
  self.sign.log("connected to the MQTT broker")
  for _, prefix in ipairs { "vfd/all", self.settings.group and "vfd/group/" .. self.settings.group or false,
    self.base } do
    if prefix then
      self.client:subscribe(prefix .. "/set/+")
      self.client:subscribe(prefix .. "/alert/#")
    end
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
  local player, rest = self.sign.player, topic:match("^vfd/all/(.*)") or topic:match("^vfd/[^/]+/[^/]+/(.*)") or ""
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
  local held, at = self.held .. (bytes or ""), 1
  while true do
    local whole, kind, retained, topic, payload, after = pcall(string.unpack, RECORD, held, at)
    if not whole then break end
    at = after
    if kind == "C" then
      self:on_connect()
    elseif kind == "M" then
      self:on_message(topic, payload, retained == 1)
    elseif kind == "L" then
      self:complain(("refused an MQTT message: it must be at most %d bytes"):format(protocol.longest_line))
    else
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
  for _, restless in ipairs { "uptime", "bytes", "commands", "values" } do status[restless] = nil end
  local state = json(status)
  if state ~= self.state then self.client:publish(self.base .. "/state", state) end
  self.state, self.reported_at = state, self.sign.now()
end

function Mqtt:__close()
  if self.connected then self.client:publish(self.base .. "/status", "offline") end
  self.client:close()
end

---@param settings table from mqtt.settings
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return vfd.Mqtt
function mqtt.join(settings, sign, loop)
  local self = setmetatable({ settings = settings, sign = sign, base = "vfd/sign/" .. settings.name, held = "" }, Mqtt)
  settings.id, settings.most_payload = "vfdlua-" .. settings.name, protocol.longest_line
  settings.will_topic, settings.will = self.base .. "/status", "offline"
  local client, fd = host.mqtt(settings)
  if not client then errors.raise_at(false, "io", "cannot set up MQTT: %s", fd) end
  self.client = client
  loop:read(fd, function(bytes) self:receive(bytes) end)
  return self
end

return mqtt
