-- Error objects, their codes, and the limits that raise them.
local vfd = require "vfd"
local h = require "release.helper"

describe("release: an error", function()
  it("has a code and a message, and prints with the caller's line", function()
    local d <close> = h.open("gp1212a02a")
    local _, err = pcall(load("local d = ...\nd:dimming(99)", "@sign.lua"), d)
    assert.equal("argument", err.code)
    h.holds(err.message, tostring(err))
    h.holds("sign.lua:2:", tostring(err))
  end)

  it("in a call sends nothing", function()
    local sent = h.sent("gu126x32f", function(d)
      assert.equal("argument", h.code(d.brightness, d, "bright"))
      assert.equal("text", h.code(d.text, d, "good \xFF"))
      assert.equal("text", h.code(d.text, d, "café"))
      assert.equal("limit", h.code(d.text, d, ("x"):rep((1 << 20) + 1)))
      assert.equal("limit", h.code(d.raw, d, ("x"):rep((1 << 20) + 1)))
      assert.equal("unsupported", h.code(d.checksum, d))
      assert.equal("unsupported", h.code(d.power_cycle, d))
    end, { strict = true })
    assert.equal("", sent)
  end)

  it("tells a wrong state from a closed display", function()
    local d = h.open("gu140x16g")
    assert.equal("state", h.code(d.image, d, "logo"))
    d:close()
    assert.equal("closed", h.code(d.text, d, "a"))
    do
      local scoped <close> = h.open("gu140x16g")
      d = scoped
    end
    assert.equal("closed", h.code(d.text, d, "a"))
  end)

  it("says what is wrong with a file", function()
    assert.equal("not_found", h.code(vfd.image, h.path("absent.png")))
    assert.equal("not_found", h.code(vfd.load, h.path("absent.vfdm")))
    assert.equal("format", h.code(vfd.image, h.file("a.png", "no image")))
    assert.equal("format", h.code(vfd.load, h.file("a.vfdm", "no program")))
    assert.equal("syntax", h.code(vfd.compile, "gp1212a02a", h.file("a.lua", "end")))
    assert.equal("playlist", h.code(vfd.compile, "gp1212a02a", h.playlist '{ { text = "a", seconds = "long" } }'))
    assert.equal("compile", h.code(vfd.compile, "gp1212a02a", function(d) d:id() end))
    assert.equal("too_large", h.code(vfd.compile, "gu126x32f", function(d) d:text(("x"):rep(256)) end, { slot = 1, optimise = false }))
  end)

  it("comes past the limits of a canvas, and not at them", function()
    assert.equal(32768, vfd.canvas(32768, 1).width)
    assert.equal("limit", h.code(vfd.canvas, 32769, 1))
    assert.equal("limit", h.code(vfd.canvas, 32768, 2049))
  end)
end)
