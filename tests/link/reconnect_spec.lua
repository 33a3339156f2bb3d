local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

describe("reconnecting", function()
  for _, model in ipairs { "m202md12ba", "gu126x32f", "gu140x16g", "gp1212a02a" } do
    it("brings back the " .. model .. "'s picture, brightness, modes and glyphs by itself", function()
      local flags = "--baud " .. (model == "m202md12ba" and 9600 or 38400)
      local first <close> = process.emulate(model, nil, flags)
      local d <close> = assert(vfd.open(model, first.link, { reconnect = true, baud = tonumber(flags:match("%d+")) }))
      d:clear():brightness(40):text("before ")
      if model == "gp1212a02a" then d:font_size(16):glyph_define("8x16", 65, ("\xF0"):rep(16)) end
      if model == "gu140x16g" then d:glyph_define(65, "\xF0\xF0\xF0\xF0\xF0"):glyph_enable(true):reverse(true) end
      if model == "gu126x32f" then d:font("10x14"):cursor(96, 30) end
      first:signal("TERM"):wait()
      d:wait(0.3)
      local second <close> = process.emulate(model, first.link, flags)
      process.await("a reconnect", function() return d:wait(0.3):stats().reconnects == 1 end)
      second:shows(table.concat(d:lines(), "\n")):shows(table.concat(d:text("A"):flush():lines(), "\n"))
      assert.falsy(second:errors():find("overrun"), second:errors())
    end)
  end

  it("gives up a call within its timeout, and works again later", function()
    local first <close> = fake.start()
    local d <close> = assert(vfd.open("m202md12ba", first.link, { reconnect = true, timeout = 0.2 }))
    first:signal("TERM"):wait()
    h.raises("disconnected", "has not come back", d.text, d, "a")
    assert.is_false(d:connected())
    local second <close> = fake.start(nil, first.link)
    d:text("b")
    assert.equal("b", fake.received(second):sub(-1))
  end)

  it("pads a cut command harmlessly, and only to its length", function()
    for _, cut in ipairs { 3, 5, 6, 7, 40 } do
      local first <close> = fake.start(("if #all >= %d then unplug(%d) end"):format(cut, cut))
      local d <close> = assert(vfd.open("gu126x32f", first.link, { reconnect = true, baud = 38400, timeout = 10 }))
      d:raw("\x1B\xFB\x18\x64" .. ("\xFF"):rep(100)) -- dimming, and a graphic write
      process.await("the unplug", function() return #process.read(first.log) >= cut end)
      process.await("the restore", function() return d:connected() and d:stats().reconnects == 1 end)
      local bytes, module = fake.received(first), vfd.emulator("gu126x32f")
      module:feed(bytes)
      assert.same({ d:screen(), d:glass() }, { module:screen(), module:glass() })
      assert.is_true(#bytes:match("^\8*", cut + 1) <= 101)
      assert.falsy(h.names("gu126x32f", bytes):find("macro_define"))
    end
  end)

  it("never repairs a cut write to EEPROM", function()
    local module <close> = fake.start "if #all >= 12 then unplug(12) end"
    local d <close> = assert(vfd.open("gu126x32f", module.link, { reconnect = true }))
    h.raises("storage", "cut short", d.macro_define, d, 1, ("x"):rep(200))
    h.raises("storage", "switch the module off and on", d.text, d, "x")
    assert.equal(12, #fake.received(module))
  end)

  it("sends all again after a suspend", function()
    local module <close>, flag = fake.start(), process.path("slept")
    process.ok(
      ("SHIM_SUSPEND=%s %s vfdlua -m m202md12ba -d %s --reconnect -"):format(flag, process.shim, module.link),
      [[display:show { "zzz" }
        io.open(os.getenv "SHIM_SUSPEND", "w"):close()
        repeat until display:wait(0.5):stats().reconnects == 1]]
    )
    assert.truthy(fake.received(module):find("zzz.*zzz"))
  end)
end)
