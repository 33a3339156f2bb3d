-- A sign on MQTT, against a broker that the test starts on the loopback interface.
local h = require "release.helper"

--- A broker that lets in the user "signs" with the password "secret", on the first port that it can have.
local function start_broker()
  local users = h.file("users", "signs:secret\n")
  h.ok("mosquitto_passwd -U %s", users)
  for _ = 1, 20 do
    local port = math.random(20000, 32000)
    local settings = ("user root\nlistener %d 127.0.0.1\npassword_file %s\n"):format(port, users)
    local broker = h.start("mosquitto -c %s", h.file("broker.conf", settings))
    h.await("the broker", function() return broker:status() or broker:log():find("running") end)
    if not broker:status() then return broker, port end
  end
  error("the broker does not start")
end

describe("release: a sign on MQTT", function()
  local password = h.file("password", "secret\n")
  for way, command in pairs { file = "vfdlua play --password-file " .. password, variable = "env VFD_MQTT_PASSWORD=secret vfdlua play" } do
    it("takes values and alerts, and says how it is, with the password in a " .. way, function()
      local broker <close>, port = start_broker()
      local client = ("-h 127.0.0.1 -p %d -u signs -P secret"):format(port)
      local function publish(words) h.ok("mosquitto_pub %s %s", client, words) end
      local function retained(topic) return h.ok("mosquitto_sub %s -C 1 -W 20 -t '%s'", client, topic) end
      publish "-r -t vfd/all/set/a -m 1"
      publish "-r -t vfd/group/shop/set/b -m 2"
      publish "-r -t vfd/sign/door/set/c -m 3"
      publish "-r -t vfd/all/set/c -m 4"
      local module <close> = h.emulate("m202md12ba")
      local flags = ("-m m202md12ba -d %s --mqtt mqtt://signs@127.0.0.1:%d --name door --group shop"):format(module.link, port)
      local player <close> = h.start("%s %s %s", command, flags, h.playlist '{ "<{a}|{b}|{c}>" }')
      h.await("the sign", function() return player:status() or (h.read(module.screen) or ""):find("<1|2|3>", 1, true) end)
      if player:status() then return h.holds("libmosquitto", player:log()) end

      publish "-t vfd/all/set/a -n"
      module:shows("<|2|3>")
      publish "-t vfd/group/shop/alert/600/90 -m Fire"
      module:shows("Fire")
      assert.equal("online\n", retained "vfd/sign/door/status")
      assert.matches("^{.*}\n$", retained "vfd/sign/door/state")
      assert.matches("^{.*}\n$", retained "homeassistant/+/+/+/config")
      player:signal("KILL"):wait()
      h.await("the will", function() return retained "vfd/sign/door/status" == "offline\n" end)
      assert.is_nil(broker:status())
    end)
  end
end)
