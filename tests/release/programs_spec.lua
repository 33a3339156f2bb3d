-- Compiling, uploading and erasing from Lua.
local vfd = require "vfd"
local h = require "release.helper"

local function box(d, x)
  return d:canvas():rect(x, 2, 20, 11)
end

local function blinking(d)
  d:show(box(d, 0)):wait(2):show(box(d, 50)):wait(2)
end

describe("release: a program", function()
  for _, optimise in ipairs { true, false } do
    it(("repeats from power-up on a GP1212A02A (optimise = %s)"):format(optimise), function()
      local d <close> = h.open("gp1212a02a")
      local program = vfd.compile("gp1212a02a", blinking, { boot = true, optimise = optimise })
      assert.is_true(program:size() > 0)
      d:upload(program)
      d:power_cycle():wait(1.5)
      for _, x in ipairs { 0, 50, 0, 50 } do
        assert.equal(box(d, x):bytes(), d:screen():bytes())
        d:wait(2)
      end
      d:erase()
      assert.is_true(h.blank(d:power_cycle():wait(3):screen()))
    end)
  end

  it("is saved, loaded and run, with progress and a verdict", function()
    local d, path, reports = h.open("gp1212a02a"), h.path("sign.vfdm"), 0
    vfd.compile("gp1212a02a", blinking):save(path)
    local _, verdict = d:upload(vfd.load(path), { run = true, verify = true, progress = function() reports = reports + 1 end })
    assert.is_string(verdict)
    assert.is_true(reports > 0)
    assert.equal(box(d, 50):bytes(), d:wait(9):screen():bytes())
    assert.is_true(h.blank(d:power_cycle():wait(3):screen()))
  end)

  it("keeps to the flash sectors that it is given", function()
    local program = vfd.compile("gp1212a02a", "macros/animation.lua", { boot = true, sectors = { 3 } })
    for _, command in ipairs(vfd.decode("gp1212a02a", h.sent("gp1212a02a", function(d) d:upload(program, { verify = false }) end))) do
      if command.name == "flash_erase" or command.name == "flash_write" then assert.equal(3, command.args[1]) end
    end
  end)

  it("fills a GU126x32F's slots, and an upload erases the others", function()
    local d <close> = h.open("gu126x32f")
    local source = "macro('boot', function(d) d:area_fill(1, 1, 2, 2) end) macro(3, function(d) d:area_fill(9, 9, 1, 1) end)"
    d:upload(vfd.compile("gu126x32f", h.file("slots.lua", source)))
    assert.same({ 1, 1, 2, 2 }, { d:power_cycle():wait(1):screen():bounds() })
    assert.same({ 9, 9, 1, 1 }, { d:clear():macro_run(3):screen():bounds() })
    d:clear():upload(vfd.compile("gu126x32f", function(r) r:show(box(r, 7)) end, { slot = 5 }), { run = true, slot = 5 })
    assert.equal(box(d, 7):bytes(), d:screen():bytes())
    assert.is_true(h.blank(d:clear():macro_run(3):screen()))
  end)

  it("holds a GU140X16G's images by name", function()
    local d, path = h.open("gu140x16g"), h.path("images.vfdm")
    vfd.compile("gu140x16g", h.file("images.lua", "image('block', vfd.canvas(5, 8):fill())")):save(path)
    d:upload(vfd.load(path), { force = true })
    assert.same({ 10, 8, 5, 8 }, { d:power_cycle():use(path):image("block", 10, 8):screen():bounds() })
  end)

  it("can be a stream for a module with no macros", function()
    assert.is_number(vfd.compile("m202md12ba", function(d) d:text("Hi") end, { stream = true }):size())
  end)

  it("may not ask for a reply, wear the flash, or do what the module cannot", function()
    assert.equal("compile", h.code(vfd.compile, "gp1212a02a", function(d) d:flash_erase(1) end))
    assert.equal("compile", h.code(vfd.compile, "gp1212a02a", function(d) d:macro_start() end))
    assert.equal("compile", h.code(vfd.compile, "gp1212a02a", function(d) d:power(false):wait(1):power(true) end))
    assert.equal("compile", h.code(vfd.compile, "gu126x32f", function(d) d:text("a"):wait(1):text("b") end, { slot = 1 }))
  end)
end)
