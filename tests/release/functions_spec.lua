-- The functions that need no display: models, encoding, decoding and bare emulators.
local vfd = require "vfd"
local h = require "release.helper"

describe("release: vfd", function()
  it("finds a model by name or part number", function()
    local parts = { gp1212a02a = "GP1212A02A", m202md12ba = "M202MD12BA", gu126x32f = "GU126x32F-K612A4", gu140x16g = "GU140X16G-7900" }
    for name, part in pairs(parts) do
      assert.is_table(vfd.models[name])
      assert.equal(vfd.models[name], vfd.model(name))
      assert.equal(vfd.models[name], vfd.model(part))
    end
  end)

  it("lists what is attached", function()
    for _, found in ipairs(vfd.list()) do
      assert.same({ "string", "string", "string" }, { type(found.device), type(found.kind), type(found.description) })
    end
  end)

  it("decodes commands into name, args and offset", function()
    local found = vfd.decode("gu140x16g", h.bytes "1F 58 03 48 69 1F 24 05 00 01 00")
    for i, entry in ipairs(found) do
      found[i] = { entry.offset, entry.name, table.unpack(entry.args) }
    end
    assert.same({ { 0, "dimming", 3 }, { 3, "text", "Hi" }, { 5, "cursor", 5, 8 } }, found)
    assert.equal("clear", vfd.decode("gp1212a02a", "\x1BJCD")[1].name)
    assert.same({ 3, 1 }, vfd.decode("m202md12ba", "\x10\x17")[1].args)
    assert.same({ 1, 2, 10, 5 }, vfd.decode("gu126x32f", h.bytes "11 01 02 0A 06")[1].args)
  end)
end)

describe("release: a bare emulator", function()
  it("draws what it is fed, replies, and forgets at a power cycle", function()
    local module = h.fed("m202md12ba", "Hi\x04\x00")
    assert.same({ "Hi" .. (" "):rep(18), (" "):rep(20) }, module:lines())
    assert.equal(0, (module:glass()))
    h.holds("M202MD12BA", module:feed "\x1B[c")
    module:power_cycle()
    assert.equal((" "):rep(20), module:lines()[1])
    assert.same({ 1, 2, 10, 5 }, { h.fed("gu126x32f", h.bytes "11 01 02 0A 06"):screen():bounds() })
  end)

  it("moves its clock with wait", function()
    local module = h.fed("gp1212a02a", vfd.encode("gp1212a02a", "macro_define", "once", "\x1Bjw\x32A"))
    module:wait(10)
    module:feed(vfd.encode("gp1212a02a", "macro_start"))
    module:wait(1)
    assert.is_true(h.blank(module:screen()))
    module:wait(5)
    assert.is_false(h.blank(module:screen()))
  end)

  it("hands over its diagnostics once", function()
    local module = h.fed("gu140x16g", h.bytes "1F 58 63")
    assert.is_true(#module:diagnostics() > 0)
    assert.same({}, module:diagnostics())
  end)

  it("reports overruns when it has a baud rate", function()
    local flood = h.bytes "1F 28 61 01 14" .. ("A"):rep(2000)
    local module = vfd.emulator("gu140x16g", { baud = 38400 })
    module:feed(flood)
    assert.is_true(#module:diagnostics() > 0)
    assert.same({}, h.fed("gu140x16g", flood):diagnostics())
  end)

  it("has keys and a port", function()
    local module = h.fed("gu126x32f", h.bytes "1B 44 FF")
    module:drive_port(0x5A)
    assert.equal("\x5A", module:feed(h.bytes "1B 52"):sub(-1))
    module:feed(h.bytes "1B 49 82 1B 4B")
    module:power_cycle()
    module:wait(1)
    module:press_key(3)
    assert.equal("\3", module:feed "")
  end)
end)
