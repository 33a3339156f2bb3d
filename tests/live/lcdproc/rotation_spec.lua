local vfd = require "vfd"
local steering = require "vfd.live.steering"
local helper = require "support.helper"
local lcdproc = require "support.lcdproc"

--- The lines for a screen that shows its own name.
local function screen(id, options)
  return (("screen_add ID\nwidget_add ID w string\nwidget_set ID w 1 1 ID\nscreen_set ID "):gsub("ID", id)) .. (options or "-name x")
end

--- The word on the glass in the middle of each of some seconds.
local function watch(sign, seconds)
  local seen = {}
  for i = 1, seconds do
    seen[i] = sign:text(0.5):match("%w+") or "-"
    sign:run(0.5)
  end
  return table.concat(seen, " ")
end

describe("clients' screens", function()
  local sign, send, client

  before_each(function()
    sign = lcdproc.sign("m202md12ba", { "1", "2", "3", seconds = 1 })
    send, client = sign:join()
  end)

  after_each(function() assert.same({}, sign.logged) end)

  it("follow the playlist's slides, each for its duration", function()
    send(screen("a", "-duration 16") .. "\n" .. screen "b")
    assert.equal("1 2 3 a a b b b b 1", watch(sign, 10))
    assert.equal("listen a|ignore a|listen b|ignore b", send())
  end)

  it("take a new duration while they are up", function()
    send(screen("a", "-duration 800"))
    assert.equal("1 2 3 a", watch(sign, 4))
    send "screen_set a -duration 16"
    assert.equal("a 1", watch(sign, 2))
  end)

  it("displace the playlist from the foreground, and hand back the slide that they cut short", function()
    sign:run(1.5)
    send(screen("a", "-priority foreground -duration 8") .. "\n" .. screen("b", "-priority 64 -duration 8"))
    assert.equal("a b a", watch(sign, 3))
    sign.service:leave(client)
    assert.equal("2 3 1", watch(sign, 3))
  end)

  it("take no turns as alerts, and give way to input", function()
    send(screen("a", "-priority alert -duration 8") .. "\n" .. screen("b", "-priority alert -duration 8"))
    assert.equal("a a a", watch(sign, 3))
    assert.equal("listen a", send())
    send "screen_set b -priority input"
    assert.equal("b b", watch(sign, 2))
    send "screen_del b"
    assert.equal("a", watch(sign, 1))
  end)

  it("stay hidden, or in the background, while a slide is due", function()
    send(screen("a", "-priority hidden") .. "\n" .. screen("b", "-priority 193"))
    assert.equal("1 2 3 1 2", watch(sign, 5))
    assert.equal("", send())
  end)

  it("come from the background when no slide is due", function()
    sign = lcdproc.sign("m202md12ba", { { text = "1", when = { value = "open" } } })
    sign:join()(screen("b", "-priority background"))
    assert.equal("b", watch(sign, 1))
    sign.player.values:set("open", "yes", sign.time)
    sign.wake = sign.time
    assert.equal("1", watch(sign, 1))
  end)

  it("replace what stands in for a playlist, even from the background", function()
    sign = lcdproc.sign("m202md12ba")
    send = sign:join()
    send(screen("b", "-priority background -duration 8"))
    assert.equal("b b b", watch(sign, 3))
    assert.equal("listen b", send())
    send "screen_set b -priority hidden"
    assert.equal("idle", watch(sign, 1))
  end)

  it("are deleted once they have been seen for their timeout", function()
    send(screen("a", "-duration 16 -timeout 24"))
    assert.equal("1 2 3 a a 1 2 3 a 1 2 3 1", watch(sign, 13))
    assert.equal("listen a|ignore a|listen a|ignore a|huh? Unknown screen id", send "screen_del a")
  end)

  it("keep their order when an earlier one is deleted", function()
    send(screen("a", "-duration 8") .. "\n" .. screen("b", "-duration 16") .. "\n" .. screen("c", "-duration 8"))
    assert.equal("1 2 3 a b", watch(sign, 5))
    send "screen_del a"
    assert.equal("b c 1", watch(sign, 3))
  end)

  it("are ignored during the sign's own alerts, and while it is off", function()
    send(screen("a", "-priority input"))
    assert.equal("a", watch(sign, 1))
    sign.player.alerts:add("Fire", 1)
    sign.wake = sign.time
    assert.equal("Fire a", watch(sign, 2))
    steering.obey(sign.player, "power off")
    sign.wake = sign.time
    assert.equal("-", watch(sign, 1))
    assert.equal("listen a|ignore a|listen a|ignore a", send())
  end)

  it("are steered as slides are, and outlast a reload", function()
    send(screen "a")
    steering.obey(sign.player, "slide 4")
    sign.wake = sign.time
    assert.equal("a", watch(sign, 1))
    sign.player:load(require "vfd.signage.playlist".from({ "new", seconds = 1 }, "list.lua", {}))
    sign.wake = sign.time
    assert.equal("new a", watch(sign, 2))
  end)

  it("dim the glass when their backlight is off, unless the brightness is overridden", function()
    send(screen("a", "-priority alert") .. "\nbacklight off")
    local function percent()
      sign:run(0.125)
      return sign.player.wanted.percent
    end
    assert.equal(25, percent())
    send "screen_set a -backlight on"
    assert.equal(100, percent())
    send "screen_set a -backlight flash"
    assert.equal(250, percent() + percent() + percent() + percent())
    steering.obey(sign.player, "brightness 60")
    assert.same({ 60, 60, 60 }, { percent(), percent(), percent() })
  end)

  it("do not wake the sign while they are unseen or still", function()
    sign = lcdproc.sign("m202md12ba")
    send = sign:join()
    send(screen("a", "-priority alert -duration 800") .. "\n" .. screen "b")
    sign:run(1)
    local before = sign.steps
    for i = 1, 20 do
      send("widget_set b w 1 1 " .. i)
      sign:run(1)
    end
    assert.equal(before, sign.steps)
  end)
end)

describe("a key", function()
  local sign, first, second

  before_each(function()
    sign = lcdproc.sign("gu126x32f", { "1", keys = { [3] = "key Enter", [4] = "next" } })
    first, second = sign:join(), sign:join()
    first(screen("a", "-priority alert"))
    sign:run(1)
  end)

  local function press(code)
    local d <close> = assert(vfd.open("gu126x32f", "emu", { clock = "virtual" }))
    d:eeprom_lock(false):key_scan():serial_setup { auto_send = true }
    d:power_cycle():press_key(code)
    steering.take_event(sign, d:poll(1))
  end

  it("that is shared goes to the client on the glass, by its bound name or its code", function()
    first "client_add_key Enter 4 5"
    second "client_add_key -shared Enter"
    press(3)
    press(4)
    press(5)
    assert.same({ "key Enter|key 5", "" }, { first(), second() })
  end)

  it("that is exclusive goes to its client wherever that is, until it is given up", function()
    assert.equal("success", second "client_add_key -exclusively Enter")
    helper.holds('huh? Could not reserve key "Enter"', first "client_add_key Enter")
    press(3)
    assert.same({ "", "key Enter|success" }, { first(), second "client_del_key Enter" })
    press(3)
    assert.same({ 'key 3: no LCDproc client is waiting for the key "Enter"' }, sign.logged)
  end)
end)
