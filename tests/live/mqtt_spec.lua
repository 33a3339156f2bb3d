local json = require "dkjson"
local helper = require "support.helper"
local process = require "support.process"

local has_mqtt = process.ok([[vfdlua -e 'print(require "vfd.host".mqtt ~= nil)']]):find("true")

local function broker(port, settings)
  return process
    .start(
      "/usr/sbin/mosquitto -c "
        .. process.file("broker.conf", ("user root\nlistener %d 127.0.0.1\n%s\n"):format(port, settings or "allow_anonymous true"))
    )
    :says("running")
end

local function sign(module, flags, list)
  return process.start(
    ("vfdlua play -m m202md12ba -d %s %s --name door %s"):format(module.link, list or process.file("list.txt", "<{a}|{b}|{c}>"), flags)
  )
end

--- A function that publishes to a broker, and one that waits until it retains a payload, or nothing for "".
local function clients_of(port)
  local function publish(words) process.ok(("mosquitto_pub -h 127.0.0.1 -p %d -q 1 %s"):format(port, words)) end
  local function retains(topic, payload)
    return process.await(topic, function()
      publish "-r -t end -m end"
      local out = process.ok(("mosquitto_sub -h 127.0.0.1 -p %d -C 1 -W 10 -t %s -t end"):format(port, topic)):sub(1, -2)
      if out == "end" then return payload == "" end
      return (not payload or out == payload) and out
    end)
  end
  return publish, retains
end

describe("MQTT", function()
  if not has_mqtt then
    return it("names its package when the build lacks it", function()
      helper.holds("libmosquitto-dev", select(3, process.run("vfdlua play x.txt --mqtt mqtt://127.0.0.1:1 --name a")))
    end)
  end

  it("takes retained values and alerts, announces itself, and leaves a will", function()
    local port = process.free_port()
    local function publish(words) process.ok(("mosquitto_pub -h 127.0.0.1 -p %d %s"):format(port, words)) end
    local function retained(topic) return (process.ok(("mosquitto_sub -h 127.0.0.1 -p %d -C 1 -W 10 -t %s"):format(port, topic))) end
    local _ <close> = broker(port)
    local module <close> = process.emulate("m202md12ba")
    publish "-r -t vfd/all/set/a -m 1"
    publish "-r -t vfd/group/shop/set/b -m 2"
    publish "-r -t vfd/sign/door/set/c -m 3"
    publish "-r -t vfd/all/set/c -m 4"
    publish "-r -t vfd/sign/other/set/a -m 5"
    local player <close> = sign(module, "--group shop --mqtt mqtt://127.0.0.1:" .. port)
    module:shows("<1|2|3>")
    publish "-t vfd/group/shop/alert/2 -m Fire"
    module:shows("Fire"):shows("<1|2|3>")
    publish("-t vfd/all/set/a -m " .. ("x"):rep(9000))
    player:says("refused an MQTT message")
    assert.equal("vfd/sign/door/set/a", json.decode(retained "homeassistant/text/vfdlua_door/value_a/config").command_topic)
    assert.equal(1, json.decode(retained "vfd/sign/door/state").slide)
    assert.equal("online\n", retained "vfd/sign/door/status")
    player:signal("KILL"):wait()
    process.await("the will", function() return retained "vfd/sign/door/status" == "offline\n" end)
  end)

  it("plays on while the broker is away, and reconnects", function()
    local port = process.free_port()
    local module <close> = process.emulate("m202md12ba")
    local player <close> = sign(module, "--mqtt mqtt://127.0.0.1:" .. port)
    module:shows("<||>")
    player:says("cannot reach the MQTT broker")
    for round = 1, 2 do
      local _ <close> = broker(port)
      process.ok(("mosquitto_pub -h 127.0.0.1 -p %d -r -t vfd/all/set/a -m %d"):format(port, round))
      module:shows(("<%d||>"):format(round))
    end
  end)

  it("never lets a reconnect bring back an old retained value", function()
    local port, socket = process.free_port(), process.path("control")
    local publish, retains = clients_of(port)
    local _ <close> = broker(port)
    local module <close> = process.emulate("m202md12ba")
    publish "-r -t vfd/sign/door/set/a -m 7"
    local player <close> = sign(module, ("--control %s --mqtt mqtt://127.0.0.1:%d"):format(socket, port))
    module:shows("<7||>")
    process.ok(("vfdlua set --control %s a 43"):format(socket))
    publish "-r -t vfd/all/set/b -m 8"
    publish "-t vfd/all/set/b -m 9"
    retains("vfd/sign/door/value/b", "9")
    publish "-t vfd/all/set/c -m 0"
    retains("vfd/sign/door/value/c", "0")
    player:signal("STOP")
    publish "-i vfdlua-door -t kick -n" -- the broker drops the older client of a name
    publish "-r -t vfd/sign/door/set/c -m 1"
    player:signal("CONT")
    module:shows("<43|9|1>")
  end)

  it("takes values from other topics, and keeps Home Assistant's entities true", function()
    local port = process.free_port()
    local publish, retains = clients_of(port)
    local _ <close> = broker(port)
    local module <close> = process.emulate("m202md12ba")
    local source = 'return { "<{temp.in}|{temp_in}> %s", values = { ["temp.in"] = { topic = "home/+/t", format = "%%.1f" } } }'
    local list, texts = process.file("list.lua", source:format("{old}")), "homeassistant/text/vfdlua_door/"
    publish "-r -t home/hall/t -m 21.399999618530273"
    publish("-r -t " .. texts .. "value_older/config -m {}")
    local player <close> = sign(module, "--mqtt mqtt://127.0.0.1:" .. port, list)
    module:shows("<21.4|>")
    local config = json.decode(retains(texts .. "value-temp-2ein/config"))
    retains(config.state_topic, "21.4")
    assert.equal("temp_in", json.decode(retains(texts .. "value_temp_in/config")).name)
    retains(texts .. "value_older/config", "")
    publish("-t vfd/all/set/old -m " .. ("é"):rep(300))
    retains("vfd/sign/door/value/old", ("é"):rep(255))
    process.write(list, source:format(""))
    player:signal("HUP")
    retains(texts .. "value_old/config", "")
    retains(config.availability[2].topic, "online")
    module:signal("TERM"):wait()
    publish "-t home/hall/t -m 5"
    retains(config.availability[2].topic, "offline")
  end)

  it("is steered by Home Assistant's entities and by vfdlua control", function()
    local port, socket = process.free_port(), process.path("control")
    local publish, retains = clients_of(port)
    local _ <close> = broker(port)
    local module <close> = process.emulate("m202md12ba")
    local list = process.file("list.lua", 'return { "one", "two", "three", seconds = 600 }')
    local _ <close> = sign(module, ("--control %s --mqtt mqtt://127.0.0.1:%d"):format(socket, port), list)
    local function press(component, id, key)
      local config = json.decode(retains(("homeassistant/%s/vfdlua_door/%s/config"):format(component, id)))
      publish(("-t %s -m '%s'"):format(config.command_topic, config[key]:gsub("{{ value }}", "40")))
    end
    local function control(order) return process.run(("vfdlua control --control %s %s"):format(socket, order)) end
    local function becomes(key, value)
      process.await(key, function() return json.decode((process.ok("vfdlua status --json --control " .. socket)))[key] == value end)
    end
    press("button", "next", "payload_press")
    module:shows("two")
    publish "-t vfd/all/alert/600 -m Fire"
    module:shows("Fire")
    press("button", "dismiss", "payload_press")
    module:shows("two")
    control "slide 3"
    module:shows("three")
    control "previous"
    module:shows("two")
    press("number", "brightness", "command_template")
    becomes("brightness", 40)
    control "brightness auto"
    becomes("brightness", 100)
    press("switch", "power", "payload_off")
    becomes("on", false)
    control "power auto"
    becomes("on", true)
    helper.holds("1 to 3", select(3, control "slide 4"))
    helper.holds("0 to 100", select(3, control "brightness 101"))
  end)

  it("uses TLS and a password, and trusts only its certificates", function()
    local port, folder = process.free_port(), process.folder()
    process.ok(
      (
        "cd %s && mosquitto_passwd -c -b users sign secret && for name in good other; do openssl req -x509 -newkey ec "
        .. "-pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1 "
        .. "-keyout $name.key -out $name.pem; done"
      ):format(folder)
    )
    local _ <close> = broker(port, (("certfile @/good.pem\nkeyfile @/good.key\npassword_file @/users"):gsub("@", folder)))
    local module <close> = process.emulate("m202md12ba")
    for _, case in ipairs {
      { "other", "secret", "an authority that is not trusted" },
      { "good", "wrong", "cannot reach" },
      { "good", "\u{FEFF}secret\r\n", "connected to" },
    } do
      local player <close> = sign(
        module,
        ("--mqtt mqtts://sign@127.0.0.1:%d --cafile %s/%s.pem --password-file %s"):format(
          port,
          folder,
          case[1],
          process.file("password", case[2])
        )
      )
      assert.is_nil(player:says(case[3]):errors():find("secret"))
    end
    local plain = process.free_port()
    local _ <close> = broker(plain)
    for cause, flags in pairs {
      ["another host name"] = "mqtts://localhost:" .. port .. " --cafile @/good.pem",
      ["does not belong"] = "mqtts://127.0.0.1:" .. port .. " --cafile @/good.pem --cert @/good.pem --key @/other.key",
      ["plain port"] = "mqtts://127.0.0.1:" .. plain .. " --cafile @/good.pem",
      ["use mqtts://"] = "mqtt://127.0.0.1:" .. port,
    } do
      local player <close> = sign(module, "--mqtt " .. flags:gsub("@", folder))
      player:says(cause, 8)
    end
  end)

  it("refuses a password on the command line", function()
    local status, _, err = process.run("vfdlua play x.txt --name a --mqtt mqtt://me:secret@127.0.0.1:1")
    assert.equal(2, status)
    assert.is_nil(err:find("secret"))
  end)
end)
