local vfd = require "vfd"
local h = require "support.helper"

describe("a GU126x32F display", function()
  it("is immune to hex mode from its first byte, and after anything that may turn it on", function()
    for _, disturb in ipairs {
      "",
      "d:reset()",
      "d.native:reset()",
      "d:hex_mode(true)",
      "d:raw('\\27H')",
      "d:power_cycle()",
      "d:macro_define(1, '\\27H'):macro_run(1)",
    } do
      local d = h.open("gu126x32f")
      load("local d = ...;" .. disturb)(d)
      assert.equal("96 7 1 1", h.ink(d:cursor(96, 7):pixel_set()), disturb)
    end
  end)

  it("turns hex mode off again only before a command that holds 60h", function()
    local d, sent = h.open("gu126x32f")
    d:macro_run(1):cursor(1, 1):cursor(96, 1):cursor(96, 2):raw("`")
    assert.equal("01 10 01 01 1B 42 10 60 01 10 60 02 60", h.hex(sent()))
  end)
end)

describe("brightness", function()
  it("takes the nearest level, and is never dark above 0", function()
    for model, levels in pairs {
      gp1212a02a = { 0, 32, 54, 100 },
      m202md12ba = { 0, 20, 60, 100 },
      gu126x32f = { 0, 14, 57, 100 },
      gu140x16g = { 13, 13, 63, 100 },
    } do
      local d = h.open(model)
      for i, percent in ipairs { 0, 0.1, 60, 100 } do
        assert.equal(levels[i], (d:brightness(percent):glass()))
      end
    end
  end)
end)

describe("clear", function()
  it("blanks a GU140X16G's glass even from the hidden area", function()
    local d = h.open("gu140x16g")
    assert.equal(d:canvas(), d:text("abc"):cursor(256, 0):clear():screen())
  end)
end)

describe("redraw", function()
  it("makes a GP1212A02A's text blink again, and only that which did", function()
    local d, sent = h.open("gp1212a02a")
    d:clear():textbox_define(2, 16, 8, 16, 8, 2):textbox_select(2):line_feed()
    d:textbox_style("blink", "wide"):text("A"):textbox_style("blink"):text("日BC"):backspace()
    d:textbox_style("normal"):text("x"):line_feed()
    local shown = d:screen()
    sent()
    local module = vfd.emulator("gp1212a02a")
    module:feed(d:redraw() and sent())
    assert.equal(shown, module:screen())
    -- The row has scrolled up, and the x follows five cells that blink.
    assert.equal(shown:clear(16, 8, 40, 16), module:wait(0.6):screen())
    assert.is_true(h.count_lit(shown) > 0)
  end)
end)
