local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"
local programs = require "support.programs"

describe("modules with no macros", function()
  it("say so", function()
    for _, model in ipairs { "m202md12ba", "gu140x16g" } do
      h.raises("unsupported", "has no macros", vfd.compile, model, function(d) d:text("x") end)
      h.raises("unsupported", "has no macros", vfd.compile, model, function(d) d:text("x") end, { boot = true, stream = true })
    end
  end)

  it("let a GU140X16G show stored images by name, in a few bytes", function()
    math.randomseed(14)
    local file, wide = process.path("logo.pbm"), vfd.canvas(300, 16, h.noise(600))
    local logo = vfd.canvas(20, 12):circle(9, 6, 5):save(file)
    local program = vfd.compile(
      "gu140x16g",
      programs.script(([[
      image("wide", vfd.canvas(300, 16, %q))
      for i = 1, 130 do display:show(display:canvas():text(0, 0, i)) end
      vfd.image(%q)]]):format(wide:bytes(), file))
    )
    local d, sent = h.open("gu140x16g")
    d:upload(program)
    assert.equal("flash_begin flash_write flash_write flash_check flash_end", h.names("gu140x16g", sent()))
    assert.same({}, d:diagnostics())
    assert.equal(d:canvas():blit(logo, 30, 0), d:image(file:match("([^/]*)%.pbm"), 30):screen())
    assert.equal(21, #sent())
    assert.equal(d:canvas():text(0, 0, 130), d:power_cycle():use(program):image("frame130"):screen())
    assert.equal(wide:copy(160, 0, 140, 16), d:screen_mode("all"):image("wide"):scroll(320, 1, 0):screen())
    h.raises("argument", 'did you mean "wide"', d.image, d, "wid")
    h.raises("state", "call upload or use first", d.image, h.open("gu140x16g"), "wide")
    h.raises("compile", "must be at most 512 by 16", vfd.compile, "gu140x16g", function(_, _, image) image("x", vfd.canvas(9, 17)) end)
  end)

  it("give a stream, with waits as pauses or in a table", function()
    local function draw(d) d.native:text("a"):wait(1.2):text("b"):wait(130):reset() end
    local stream = vfd.compile("gu140x16g", draw, { stream = true }).stream
    assert.equal("61 1F 28 61 01 02 62 1F 28 61 01 FF 1F 28 61 01 05 1B 40", h.hex(stream.bytes))
    assert.same({ { offset = 6, ms = 200 }, { offset = 19, ms = 120 } }, stream.waits)
    assert.same(
      { { offset = 1, ms = 1200 }, { offset = 2, ms = 130000 } },
      vfd.compile("m202md12ba", draw, { stream = true }).stream.waits
    )
  end)
end)
