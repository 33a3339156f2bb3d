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

local function sign(module, flags)
  return process.start(
    ("vfdlua play -m m202md12ba -d %s %s --name door %s"):format(module.link, process.file("list.txt", "<{a}|{b}|{c}>"), flags)
  )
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
      { "other", "secret", "cannot reach" },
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
  end)

  it("refuses a password on the command line", function()
    local status, _, err = process.run("vfdlua play x.txt --name a --mqtt mqtt://me:secret@127.0.0.1:1")
    assert.equal(2, status)
    assert.is_nil(err:find("secret"))
  end)
end)
