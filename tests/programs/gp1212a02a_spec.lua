local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"
local programs = require "support.programs"

describe("the GP1212A02A's compiler", function()
  it("splits long waits, and never lets rounding build up", function()
    assert.same({ 255, 255, 90 }, programs.tenths(vfd.compile("gp1212a02a", function(d) d:text("a"):wait(60) end)))
    local sum = 0
    for _, each in
      ipairs(programs.tenths(vfd.compile("gp1212a02a", function(d)
        for i = 1, 1000 do
          d:dimming(i % 6):wait(0.033)
        end
      end)))
    do
      sum = sum + each
    end
    assert.equal(330, sum)
  end)

  it("gives random scripts the same screens as running them live, optimised or not", function()
    math.randomseed(11)
    local natives = {
      "text",
      "bmp_write",
      "char_address",
      "font_size",
      "char_style",
      "clear",
      "dimming",
      "textbox_define",
      "textbox_select",
      "line_feed",
      "bmpbox_define",
      "bmpbox_select",
      "bmpbox_write",
      "bmpbox_style",
      "bmpbox_clear",
      "glyph_define",
      "scrollbox_define",
      "scroll_text_setup",
      "scroll_text",
      "scroll_start",
      "clock_set",
      "clock_show",
    }
    for round = 1, 40 do
      local frames, steps = {}, {}
      for i = 1, 30 do
        local name = h.pick(natives)
        steps[i] = h.pick {
          { "show", h.random_frame(frames, 256, 64) },
          { "wait", math.random(20) / 10 },
          { name, table.unpack(h.random_args("gp1212a02a", name)) },
        }
      end
      local module, live =
        programs.started(vfd.compile("gp1212a02a", function(d)
          for _, step in ipairs(steps) do
            d[step[1]](d, table.unpack(step, 2))
          end
        end, { optimise = round % 4 > 0, plain = round % 5 == 0 })), h.open("gp1212a02a")
      for _, step in ipairs(steps) do
        if step[1] == "wait" then
          assert.equal(live:wait(step[2] - 0.01):screen(), module:wait(step[2] - 0.01):screen())
          module:wait(0.01)
          live:wait(0.01)
        else
          live[step[1]](live, table.unpack(step, 2))
        end
      end
      assert.equal(live:screen(), module:screen())
    end
  end)

  it("makes a boot macro look the same on its second pass", function()
    local module = programs
      .started(
        vfd.compile(
          "gp1212a02a",
          function(d)
            d:text("one")
              :wait(1)
              :dimming(1)
              :font_size(32)
              :char_style("reverse")
              :text("two")
              :textbox_define(1, 0, 32, 8, 9, 1)
              :textbox_select(1)
              :wait(1)
          end,
          { boot = true }
        )
      )
      :power_cycle()
      :wait(1)
    local first = { module:screen(), (module:glass()) }
    assert.equal(h.fed("gp1212a02a", '"one"'):screen(), first[1])
    assert.same(first, { module:wait(2):screen(), (module:glass()) })
    h.raises(
      "compile",
      "second pass would not look like the first",
      vfd.compile,
      "gp1212a02a",
      function(d) d:clear():text("A"):wait(1):glyph_define("6x8", 65, "abcdef"):wait(1) end,
      { boot = true }
    )
  end)

  it("holds a boot macro that has no wait, and warns of a frame that has none", function()
    local tenths = programs.tenths(vfd.compile("gp1212a02a", function(d) d:clear():text("logo") end, { boot = true }))
    assert.same({ 128, 2 }, { #tenths, math.max(table.unpack(tenths)) })
    h.holds("never seen", vfd.compile("gp1212a02a", function(d) d:clear():wait(1):text("x") end, { boot = true }).warnings[1])
  end)

  it("stores 20 different full frames once each, however often they are shown, in the sectors allowed", function()
    math.randomseed(12)
    local frames = {}
    for i = 1, 20 do
      frames[i] = vfd.canvas(256, 64, h.noise(2048))
    end
    local program = vfd.compile("gp1212a02a", function(d)
      for i = 0, 199 do
        d:show(frames[i % 20 + 1]):wait(0.1)
      end
    end, { boot = true, sectors = { 3 } })
    assert.same({ 3, nil }, { next(program.flash), next(program.flash, 3) })
    assert.is_true(#program.flash[3] <= 20 * 2048 and #program.macros[1] <= 200 * 11 + 12)
    assert.equal(frames[7], programs.started(program):wait(20.65):screen())
  end)

  it("stores only the part of a frame that moves", function()
    assert.is_true(vfd.compile("gp1212a02a", "macros/animation.lua", { boot = true }):size() < 12 * 64 * 8 + 2048)
  end)

  it("hands a banner to the module's own scrolling, with a gap of 0, and redraws after it", function()
    local function frame(x) return vfd.canvas(256, 64):text(0, 0, "Heading"):text(x, 32, ("A long banner. "):rep(6), { size = 16 }) end
    local program = vfd.compile("gp1212a02a", function(d)
      for x = 256, -1100, -1 do
        d:show(frame(x)):wait(0.04)
      end
    end)
    assert.truthy(h.names("gp1212a02a", program.macros[0]):find("scroll_bmp_flash scroll_start macro_wait.* scroll_stop bmpbox"))
    assert.truthy(program.macros[0]:find("\x1B]>1\x011\0", 1, true))
    assert.is_true(program:size() < 4500)
    assert.equal(frame(256 - 501), programs.started(program):wait(501 * 0.04 + 0.01):screen())
  end)

  it("stores a banner at any other speed once, too", function()
    assert.is_true(vfd
      .compile("gp1212a02a", function(d)
        for x = 0, -900, -3 do
          d:show(d:canvas():text(x, 32, ("A long banner. "):rep(6), { size = 16 })):wait(0.1)
        end
      end)
      :size() < 9000)
  end)

  for source, words in pairs {
    ["display:reset()"] = "reset: the datasheet forbids it in a macro",
    ["display:macro_start()"] = "macro_start: the datasheet forbids",
    ["display:id()"] = "id: it needs a reply",
    ["display.native:flash_erase(1)"] = "flash_erase: it wears",
    ["display:raw('\\27jE0')"] = "glyph_store: it wears",
    ["display:raw('\\27j')"] = "raw: the bytes end in the middle",
    ["display:poll()"] = "poll: it needs a host",
    ["display:power(false):wait(9.9):power(true)"] = "power: changes must be at least 10 s apart",
    ["display:power(false):wait(10):power(true):wait(3)"] = "power: changes must be at least 10 s apart, but these are 3.0 s apart, across the loop",
    ["display:dimming(7)"] = "dimming: level must be 0 to 5",
    ["macro(1, print)"] = "macro: the GP1212A02A has one macro",
    ["while true do display:text('x'):wait(1) end"] = "the script makes more than 200,000 calls",
    ["os.exit(0)"] = "os.exit would end the compiler",
  } do
    it("refuses " .. source .. " at its line", function()
      local _, err = pcall(vfd.compile, "gp1212a02a", programs.script("display:clear()\n" .. source), { boot = true })
      h.holds("sign.lua:2: " .. words, tostring(err))
    end)
  end

  it(
    "ends a loop that draws nothing, even one that catches errors #plain",
    function()
      h.raises("compile", "--boot", vfd.compile, "gp1212a02a", programs.script "while true do pcall(function() while true do end end) end")
    end
  )

  it("says by how much a macro is too large, and which lines cost most", function()
    local err = h.raises(
      "too_large",
      "the macro is too large by 4489 bytes (70024 of 65535)",
      vfd.compile,
      "gp1212a02a",
      programs.script "display:text('a')\nfor _ = 1, 70 do display:text(('x'):rep(1000)) end\n",
      { boot = false }
    )
    assert.truthy(tostring(err):find("sign.lua:2: 70000 bytes\n.*sign.lua:1: %d+ bytes"))
  end)

  it("gives the same bytes each time, warns of the clock, and leaves the globals as they were", function()
    local folder = process.folder()
    process.write(folder .. "/words.lua", "display:text('from a module') return { a = 1, b = 2, c = 3, d = 4, e = 5 }")
    local path = process.write(
      folder .. "/sign.lua",
      "for k in pairs(require 'words') do display:text(k .. math.random(99)) end\n"
        .. "local _ = os.date('%Y', 0), os.time{year = 2000, month = 1, day = 1}\nlocal _ = os.time()\ndisplay:clock_set(1, 2, 3)"
    )
    local before = { pairs, os.time, math.random, package.path, rawget(_G, "display") }
    local program = vfd.compile("gp1212a02a", path)
    assert.same({ path .. ":3: warning: os.time reads the clock now, at compile time; the program will not follow it" }, program.warnings)
    assert.equal(program:dump(), vfd.compile("gp1212a02a", path):dump())
    assert.equal(program:dump(), (process.ok("vfdlua compile -o - " .. path)))
    assert.same(before, { pairs, os.time, math.random, package.path, rawget(_G, "display") })
    h.holds("clock_set reads the clock", vfd.compile("gp1212a02a", function(d) d:clock_set() end).warnings[1])
  end)
end)
