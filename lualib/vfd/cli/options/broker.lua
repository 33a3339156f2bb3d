-- The MQTT options of vfdlua play, checked before anything is opened.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

local PLAIN_PORT, TLS_PORT = 1883, 8883
local USES_TLS = { mqtt = false, tcp = false, mqtts = true, ssl = true, tls = true }

---@param flag string
---@param name string?
---@return string
local function topic_word(flag, name)
  if name and #name <= 64 and name:find("^[%w_-]+$") then return name end
  options.misuse("%s must be 1 to 64 letters, digits, '_' or '-', got %s", flag, words.show(name))
end

--- The URL is never quoted back, in case it holds a password.
---@param url string
---@return vfd.Broker
local function parse_url(url)
  local scheme, address = url:match("^(%a+)://(.-)/?$")
  if not scheme then
    scheme, address = "mqtt", url
  end
  local user, server = address:match("^(.*)@(.*)$")
  if user and user:find(":") then
    options.misuse("a password must not be on the command line: use --password-file or VFD_MQTT_PASSWORD")
  end
  local name, digits = (server or address):match("^%[([%x:.]+)%]:?(%d*)$")
  if not name then
    name, digits = (server or address):match("^([%w._-]+):?(%d*)$")
  end
  local tls = USES_TLS[scheme:lower()]
  local port = tonumber(digits) or (tls and TLS_PORT or PLAIN_PORT)
  if tls == nil or not name or port < 1 or port > 65535 then
    options.misuse("--mqtt must be mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS")
  end
  user = user and user:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  return { host = name, port = port, tls = tls, user = user }
end

---@param given vfd.Given
---@return vfd.Broker
return function(given)
  local broker = parse_url(given.mqtt)
  local password_file = given["password-file"]
  broker.name = topic_word("--name", given.name)
  broker.group = given.group and topic_word("--group", given.group)
  if password_file and not broker.user then options.misuse("a password needs a user, as in mqtt://USER@HOST") end
  broker.password = password_file and files.read_text(password_file):match("^[^\n]*") or os.getenv("VFD_MQTT_PASSWORD")
  for _, key in ipairs { "cafile", "cert", "key" } do
    if given[key] and not broker.tls then options.misuse("--%s needs an mqtts:// URL", key) end
    if given[key] then files.read_text(given[key]) end -- libmosquitto would not say which file it could not read
    broker[key] = given[key]
  end
  if not host.mqtt then
    errors.fail("unsupported", "MQTT needs a library that this build lacks (install libmosquitto-dev and rebuild)")
  end
  return broker
end
