-- Opening: device strings, options, and what opening and closing send.
local vfd = require "vfd"
local h = require "release.helper"

describe("release: vfd.open", function()
  it("opens the emulator by default", function()
    local d <close> = assert(vfd.open("m202md12ba"))
    h.holds("Hi", d:text("Hi"):lines()[1])
  end)

  it("neither resets nor clears, and closing leaves the picture up", function()
    local opening = { gp1212a02a = "\x1Bjd2", gu126x32f = "\x1BB" }
    for _, model in ipairs(h.models) do
      local path, module = h.path("wire"), h.fed(model, "Hi")
      local before = module:screen():bytes()
      assert(vfd.open(model, "file:" .. path, { clock = "virtual" })):close()
      h.holds(opening[model] or "", h.read(path))
      module:feed(h.read(path))
      assert.equal(before, module:screen():bytes())
    end
  end)

  it("takes each module's baud rates", function()
    local rates = { { 9600, 19200, 38400 }, { 9600 }, { 4800, 9600, 19200, 38400 }, { 9600, 19200, 38400, 115200 } }
    for i, model in ipairs(h.models) do
      for _, baud in ipairs(rates[i]) do
        h.open(model, { baud = baud }):close()
      end
    end
    for _, parity in ipairs { "none", "even", "odd" } do
      h.open("gp1212a02a", { parity = parity }):close()
    end
    for _, flow in ipairs { "auto", "cts", "dsr", "none" } do
      h.open("gp1212a02a", { flow = flow }):close()
    end
  end)

  it("returns nil, a message and a code for a device that is not there", function()
    local absent = h.path("absent")
    for device, model in pairs {
      [absent] = "m202md12ba",
      ["serial:" .. absent] = "gu140x16g",
      ["hid:" .. absent] = "gp1212a02a",
      ["i2c:" .. absent] = "gp1212a02a",
      ["spi:" .. absent] = "gu126x32f",
      ["parallel:" .. absent .. ",data=5:6:13:19:26:12:16:20,wr=21,busy=4"] = "gu140x16g",
    } do
      local d, message, code = vfd.open(model, device)
      assert.is_nil(d)
      assert.is_string(message)
      if not (code == "unsupported" and message:find("libgpiod")) then assert.equal("not_found", code, device) end
    end
    assert.equal("argument", select(3, vfd.open("no such model")))
  end)

  it("drives a serial port, and locks it", function()
    local module <close> = h.emulate("m202md12ba")
    local d <close> = assert(vfd.open("m202md12ba", "serial:" .. module.link, { flow = "none", timeout = 20 }))
    assert.equal("M202MD12BA", d:text("On the wire"):id())
    module:shows("On the wire")
    assert.equal("integer", math.type(d:fd()))
    assert.equal("none", d:stats().flow)
    assert.equal("locked", select(3, vfd.open("m202md12ba", module.link)))
  end)

  it("times out on a module that does not answer", function()
    local silent <close> = h.emulate("gu140x16g")
    local d <close> = assert(vfd.open("m202md12ba", silent.link, { timeout = 0.05 }))
    assert.equal("timeout", h.code(d.id, d))
  end)

  it("reports an unplug", function()
    local module <close> = h.emulate("m202md12ba")
    local d <close> = assert(vfd.open("m202md12ba", module.link))
    module:signal("TERM"):wait()
    assert.equal("disconnected", h.code(function() d:text("a"):flush() end))
    assert.is_false(d:connected())
  end)

  it("restores the picture after an unplug, with reconnect", function()
    local first <close> = h.emulate("m202md12ba")
    local d <close> = assert(vfd.open("m202md12ba", first.link, { reconnect = true }))
    d:text("Still here"):flush()
    first:shows("Still here"):signal("TERM"):wait()
    local second <close> = h.emulate("m202md12ba", "", first.link)
    h.await("a reconnect", function() return d:connected() and d:stats().reconnects == 1 end)
    d:flush()
    second:shows("Still here")
  end)
end)
