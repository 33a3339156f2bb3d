local vfd = require "vfd"
local h = require "support.helper"
local programs = require "support.programs"

describe("the GU126x32F's compiler", function()
  local function body(draw, options) return h.hex(vfd.compile("gu126x32f", draw, options).macros[1]) end

  it("keeps native commands as they are, so that an icon draws at the caller's cursor", function()
    assert.equal("1A 40 18 02 1C 5C 48 69", body(function(d) d:write_mode { move = "vertical" }:graphic_write("\x1C\x5C"):text("Hi") end))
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
      "1A 80 12 00 00 7D 1F 11 00 00 13 09 1A 00",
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
    local names = h.commands("gu126x32f", function(command)
      return command.in_macro and not ("macro_run self_test hex_mode area_write"):find(command.name)
    end)
    names[#names + 1] = "clear"
    for round = 1, 300 do
      local steps = {}
      for i = 1, math.random(10) do
        local name = h.pick(names)
        steps[i] = math.random(12) == 1 and { "show", vfd.canvas(126, 32):rect(math.random(90, 99), 3, math.random(40), 9):text(3, i, i) }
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
        assert.equal(live:screen(), programs.started(program):screen(), round)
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
    local module = programs.started(program, 3)
    h.feed(module, "11 00 00 7D 1F 1E 1A 7B 1B 48 07")
    assert.equal(picture, module:screen())
  end)

  it("gives back the write mode that show borrowed", function()
    local picture = vfd.canvas(126, 32):line(0, 0, 5, 31)
    for _, optimise in ipairs { true, false } do
      local d = h.open("gu126x32f")
      d:text(" "):upload(vfd.compile("gu126x32f", function(m) m:show(picture) end, { optimise = optimise }))
      d:macro_run(1):cursor(20, 7):text("ABC")
      assert.equal(h.open("gu126x32f"):show(picture):cursor(20, 7):text("ABC"):screen(), d:screen())
    end
    assert.matches("1A 03$", body(function(d) d:write_mode({ pen = "xor" }):show(picture) end))
  end)

  it("warns where only giving the mode back does not fit", function()
    local function padded(count)
      return function(d) d:raw(("\x1BP"):rep(count)):show(d:canvas():fill(0, 0, 9, 9)) end
    end
    local spare = 255 - #vfd.compile("gu126x32f", padded(0)).macros[1]
    assert.same({}, vfd.compile("gu126x32f", padded(spare // 2)).warnings)
    h.holds("no room", vfd.compile("gu126x32f", padded(spare // 2 + 1)).warnings[1])
  end)

  it("lets macros run each other in a chain, unless what is assumed rules it out", function()
    local function chain(_, macro)
      macro("boot", function(d) d:macro_run(1):text("d") end)
      macro(1, function(d) d:macro_run(2):text("c") end)
      macro(2, function(d) d:text("ab") end)
    end
    h.holds("unconfirmed", vfd.compile("gu126x32f", chain).warnings[1])
    assert.same({}, vfd.compile("gu126x32f", chain, { assume = { "nested_macro_returns" } }).warnings)
    for _, reading in ipairs { "nested_macro_jumps", "nested_macro_ignored" } do
      h.raises("compile", reading, vfd.compile, "gu126x32f", chain, { assume = { reading } })
    end
  end)

  it("refuses a circle in a file, also one written in hex, before anything is sent", function()
    for _, call in ipairs { "\1", "`01" } do
      local bytes = require "vfd.core".pack("gu126x32f", { { "M", 1, "\2" }, { "M", 2, "a" .. call } })
      local d, sent = h.open("gu126x32f")
      sent()
      local path = require "support.process".file("circle.vfdm", bytes)
      h.raises("format", "slot 1 runs slot 2, which runs slot 1", d.upload, d, path)
      assert.equal("", sent())
    end
  end)

  it("says that an upload leaves the EEPROM unlocked, or locks it", function()
    local d, program = h.open("gu126x32f"), vfd.compile("gu126x32f", function(m) m:text("a") end)
    h.holds("--lock", select(2, d:upload(program)))
    assert.equal("verified: the module's checksum matches the bytes sent", select(2, d:upload(program, { lock = true })))
    assert.equal("0 2 5 5", h.ink(d:macro_erase():macro_run(1)))
    h.holds("locked", d:diagnostics()[1])
  end)

  it("shows after upload with run just what power-up would, under each reading", function()
    local program = vfd.compile("gu126x32f", function(d) d:text("Hi"):cursor(96, 20):text("`") end, { boot = true })
    local d, sent = h.open("gu126x32f")
    d:area_fill(0, 0, 126, 32):font("mini"):write_mode({ pen = "xor", cursor = "on" }):dimming(2):power(false)
    local bytes = d:upload(program, { run = true }) and sent()
    for _, each in ipairs(h.possible_modules("gu126x32f")) do
      local module = each.module
      module:feed(bytes)
      local after_run = { module:screen(), module:glass() }
      assert.same({ module:power_cycle():screen(), module:glass() }, after_run, each.name)
    end
  end)

  for source, words in pairs {
    ["macro('boot', function(d) d:macro_run(1) end) macro(1, function(d) d:macro_run(1) end)"] = "the boot macro runs slot 1, which runs slot 1",
    ["display:raw('\\2') macro(2, function(d) d:macro_run(1) end)"] = "slot 1 runs slot 2, which runs slot 1",
    ["display:wait(1)"] = "wait: the GU126x32F-K612A4 cannot wait in a macro. Put each screen in a slot",
    ["display:key_scan()"] = "key_scan: it wears",
    ["macro(8, print)"] = 'macro: slot must be 1 to 7 or "boot", got 8',
    ["macro(2, 3)"] = "macro: its second argument",
    ["macro(2, type) macro(2, type)"] = "macro: slot 2 is filled twice",
    ["display:home() macro(1, type)"] = "drawing outside macro() goes to slot 1",
    ["display:text(('x'):rep(256))"] = "slot 1 is too large by 1 bytes",
    ["for i = 1, 3 do macro(i, function(d) d:text(('x'):rep(161)) end) end"] = "the macros together are too large by 3 bytes",
  } do
    it("refuses " .. source .. " at its line", function()
      h.holds("sign.lua:2: " .. words, tostring(select(2, pcall(vfd.compile, "gu126x32f", programs.script("\n" .. source)))))
    end)
  end
end)
