local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local function script(source)
  return process.file("sign.lua", source)
end

--- An emulator that holds the program and has just started it.
local function started(program, slot)
  local module = vfd.emulator(program.model)
  for _, step in ipairs(program:steps()) do
    module:feed(step.bytes)
  end
  if program.model == "gu126x32f" then
    module:feed("\x1BH" .. string.char(slot or 1))
  else
    module:feed("\x1Bjd1")
  end
  return module
end

local function tenths(program)
  local list = {}
  for _, entry in ipairs(vfd.decode(program.model, program.macros[0] or program.macros[1])) do
    list[#list + 1] = entry.name == "macro_wait" and entry.bytes:byte(-1) or nil
  end
  return list
end

describe("the GP1212A02A's compiler", function()
  it("splits long waits, and never lets rounding build up", function()
    assert.same({ 255, 255, 90 }, tenths(vfd.compile("gp1212a02a", function(d) d:text("a"):wait(60) end)))
    local sum = 0
    for _, each in
      ipairs(tenths(vfd.compile("gp1212a02a", function(d)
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
      local film, steps = {}, {}
      for i = 1, 30 do
        local name = h.pick(natives)
        steps[i] = h.pick {
          { "show", h.random_frame(film, 256, 64) },
          { "wait", math.random(20) / 10 },
          { name, table.unpack(h.random_args("gp1212a02a", name)) },
        }
      end
      local module, live =
        started(vfd.compile("gp1212a02a", function(d)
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
    local module = started(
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
    assert.same({ 255 }, tenths(vfd.compile("gp1212a02a", function(d) d:clear():text("logo") end, { boot = true })))
    h.holds(
      "never seen",
      vfd.compile("gp1212a02a", function(d) d:clear():wait(1):text("x") end, { boot = true }).warnings[1]
    )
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
    assert.equal(frames[7], started(program):wait(20.65):screen())
  end)

  it(
    "stores only the part of a frame that moves",
    function()
      assert.is_true(vfd.compile("gp1212a02a", "macros/animation.lua", { boot = true }):size() < 12 * 64 * 8 + 2048)
    end
  )

  it("hands a banner to the module's own scrolling, with a gap of 0, and redraws after it", function()
    local function frame(x)
      return vfd.canvas(256, 64):text(0, 0, "Heading"):text(x, 32, ("A long banner. "):rep(6), { size = 16 })
    end
    local program = vfd.compile("gp1212a02a", function(d)
      for x = 256, -1100, -1 do
        d:show(frame(x)):wait(0.04)
      end
    end)
    assert.truthy(
      h.names("gp1212a02a", program.macros[0]):find("scroll_bmp_flash scroll_start macro_wait.* scroll_stop bmpbox")
    )
    assert.truthy(program.macros[0]:find("\x1B]>1\x011\0", 1, true))
    assert.is_true(program:size() < 4500)
    assert.equal(frame(256 - 501), started(program):wait(501 * 0.04 + 0.01):screen())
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
    ["while true do display:text('x'):wait(1) end"] = "the script does not end",
    ["os.exit(0)"] = "os.exit would end the compiler",
  } do
    it("refuses " .. source .. " at its line", function()
      local _, err = pcall(vfd.compile, "gp1212a02a", script("display:clear()\n" .. source), { boot = true })
      h.holds("sign.lua:2: " .. words, tostring(err))
    end)
  end

  it(
    "ends a loop that draws nothing, even one that catches errors #plain",
    function()
      h.raises(
        "compile",
        "--boot",
        vfd.compile,
        "gp1212a02a",
        script "while true do pcall(function() while true do end end) end"
      )
    end
  )

  it("says by how much a macro is too large, and which lines cost most", function()
    local err = h.raises(
      "too_large",
      "the macro is too large by 4485 bytes (70020 of 65535)",
      vfd.compile,
      "gp1212a02a",
      script "display:text('a')\nfor _ = 1, 70 do display:text(('x'):rep(1000)) end\n",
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
    assert.same(
      { path .. ":3: warning: os.time reads the clock now, at compile time; the program will not follow it" },
      program.warnings
    )
    assert.equal(program:dump(), vfd.compile("gp1212a02a", path):dump())
    assert.equal(program:dump(), (process.ok("vfdlua compile -o - " .. path)))
    assert.same(before, { pairs, os.time, math.random, package.path, rawget(_G, "display") })
    h.holds("clock_set reads the clock", vfd.compile("gp1212a02a", function(d) d:clock_set() end).warnings[1])
  end)
end)

describe("the GU126x32F's compiler", function()
  local function body(draw, options) return h.hex(vfd.compile("gu126x32f", draw, options).macros[1]) end

  it("keeps native commands as they are, so that an icon draws at the caller's cursor", function()
    assert.equal(
      "1A 40 18 02 1C 5C 48 69",
      body(function(d) d:write_mode { move = "vertical" }:graphic_write("\x1C\x5C"):text("Hi") end)
    )
  end)

  it("drops what is redundant or painted over", function()
    assert.equal(
      "1E 11 00 00 13 13 10 05 1E 42",
      body(
        function(d)
          d:font("mini")
            :font("10x14")
            :area_fill(2, 2, 4, 4)
            :cursor(1, 1)
            :pixel_set()
            :area_fill(0, 0, 20, 20)
            :font("10x14")
            :cursor(9, 9)
            :cursor(5, 30)
            :text("B")
        end
      )
    )
    assert.equal(
      "1A 80 12 00 00 7D 1F 11 00 00 13 09",
      body(function(d)
        d:text("gone"):clear()
        for x = 0, 19 do
          d:area_fill(x, 0, 1, 10)
        end
      end)
    )
    assert.equal("1C 1E", body(function(d) d:font("mini"):font("10x14") end, { optimise = false }))
  end)

  it("starts a macro that holds 60h by leaving hex mode", function()
    assert.equal("1B 42 41 10 60 07", body(function(d) d:text("A"):cursor(96, 7) end))
  end)

  it("gives random scripts the same screens as running them live, from any caller", function()
    math.randomseed(13)
    local names = h.commands(
      "gu126x32f",
      function(command) return command.in_macro and not ("macro_run self_test hex_mode area_write"):find(command.name) end
    )
    names[#names + 1] = "clear"
    for round = 1, 300 do
      local steps = {}
      for i = 1, math.random(10) do
        local name = h.pick(names)
        steps[i] = math.random(12) == 1
            and { "show", vfd.canvas(126, 32):rect(math.random(90, 99), 3, math.random(40), 9):text(3, i, i) }
          or { name, table.unpack(name == "clear" and {} or h.random_args("gu126x32f", name)) }
      end
      local function draw(d)
        for _, step in ipairs(steps) do
          d[step[1]](d, table.unpack(step, 2))
        end
      end
      local caller = h.pick { "", "11 00 00 7D 1F", "1E 1A 83 10 28 14 11 05 05 40 1A 10 30 10" }
      local ok, program = pcall(vfd.compile, "gu126x32f", draw)
      if ok then
        local plain, module = h.fed("gu126x32f", caller), h.fed("gu126x32f", caller)
        local unoptimised = select(2, pcall(vfd.compile, "gu126x32f", draw, { optimise = false }))
        local live = h.open("gu126x32f")
        draw(live)
        assert.equal(live:screen(), started(program):screen(), round)
        module:feed(program.macros[1])
        plain:feed(unoptimised.macros and unoptimised.macros[1] or program.macros[1])
        assert.equal(plain:screen(), module:screen(), round)
      else
        assert.equal("too_large", program.code, tostring(program))
      end
    end
  end)

  it("fills slots, and draws a canvas right whatever state the module is in", function()
    local picture = vfd.canvas(126, 32):circle(96, 16, 9):rect(0, 0, 126, 32)
    local program = vfd.compile("gu126x32f", function(d, macro)
      macro("boot", function(b) b:text("boot") end)
      macro(7, function(m) m:show(picture) end)
      d:text("top")
    end, { slot = 3 })
    assert.same({ "boot", "top" }, { program.macros[0], program.macros[3] })
    local module = started(program, 3)
    h.feed(module, "11 00 00 7D 1F 1E 1A 7B 1B 48 07")
    assert.equal(picture, module:screen())
  end)

  for source, words in pairs {
    ["display:wait(1)"] = "wait: the GU126x32F-K612A4 cannot wait in a macro. Put each screen in a slot",
    ["display:key_scan()"] = "key_scan: it wears",
    ["macro(8, print)"] = 'macro: slot must be 1 to 7 or "boot", got 8',
    ["macro(2, 3)"] = "macro: its second argument",
    ["macro(2, type) macro(2, type)"] = "macro: slot 2 is filled twice",
    ["display:home() macro(1, type)"] = "drawing outside macro() goes to slot 1",
    ["display:text(('x'):rep(256))"] = "slot 1 is too large by 1 bytes",
    ["for i = 1, 3 do macro(i, function(d) d:text(('x'):rep(161)) end) end"] = "the macros together are too large by 3 bytes",
  } do
    it(
      "refuses " .. source .. " at its line",
      function()
        h.holds("sign.lua:2: " .. words, tostring(select(2, pcall(vfd.compile, "gu126x32f", script("\n" .. source)))))
      end
    )
  end
end)

describe("modules with no macros", function()
  it("say so", function()
    for _, model in ipairs { "m202md12ba", "gu140x16g" } do
      h.raises("unsupported", "has no macros", vfd.compile, model, function(d) d:text("x") end)
      h.raises(
        "unsupported",
        "has no macros",
        vfd.compile,
        model,
        function(d) d:text("x") end,
        { boot = true, stream = true }
      )
    end
  end)

  it("let a GU140X16G show stored images by name, in a few bytes", function()
    math.randomseed(14)
    local file, wide = process.path("logo.pbm"), vfd.canvas(300, 16, h.noise(600))
    local logo = vfd.canvas(20, 12):circle(9, 6, 5):save(file)
    local program = vfd.compile(
      "gu140x16g",
      script(([[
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
    h.raises(
      "compile",
      "must be at most 512 by 16",
      vfd.compile,
      "gu140x16g",
      function(_, _, image) image("x", vfd.canvas(9, 17)) end
    )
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

describe("each example macro", function()
  for name in process.ok("ls macros"):gmatch("[^\n]+") do
    it(name .. " compiles as its header says, and shows what the script does", function()
      local source = process.read("macros/" .. name)
      local model, boot = source:match("%-m (%w+)"), source:find("--boot", 1, true) and "--boot" or ""
      local out = process.path("example.vfdm")
      assert.equal(
        "",
        select(2, process.ok(("vfdlua compile -m %s %s macros/%s -o %s"):format(model, boot, name, out)))
      )
      process.ok(("vfdlua compile -m %s %s -O0 macros/%s -o %s.plain"):format(model, boot, name, out))
      local span = model == "gp1212a02a" and "--for 1.25" or ""
      local stored = process.ok(("vfdlua render %s %s -o -"):format(out, span))
      assert.truthy(stored:find("#"))
      if not (source:find("\nmacro%(") or source:find("  macro%(") or source:find("image%(")) then
        assert.equal(process.ok(("vfdlua render -m %s macros/%s %s -o -"):format(model, name, span)), stored)
      end
    end)
  end
end)
