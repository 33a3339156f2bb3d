local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"

local function render(model, path, flags)
  return (process.ok(("vfdlua render -m %s %s --format txt -o - %s"):format(model, path, flags or "")))
end

local function list(source)
  return process.file("list.lua", "return " .. source)
end

--- The bytes that a playlist sends.
local function traffic(model, source, flags)
  local out = process.path("bytes")
  process.ok(("vfdlua play -m %s -d file:%s %s %s"):format(model, out, list(source), flags))
  return process.read(out)
end

describe("slides", function()
  it("wrap and centre text, and page what does not fit", function()
    assert.equal("        Open        \n                    \n", render("m202md12ba", list '{ "Open" }'))
    local long = list '{ "one two three four five six seven eight nine ten eleven twelve" }'
    helper.holds("one two", render("m202md12ba", long, "--for 1s"))
    helper.holds("twelve", render("m202md12ba", long))
  end)

  it("take the largest font that fits", function()
    for _, model in ipairs(helper.graphic) do
      local module = vfd.emulator(model)
      module:feed(traffic(model, '{ "Hi" }', "--for 1s"))
      local x, _, w, h = module:screen():bounds()
      assert.is_true(h > vfd.models[model].height * 0.6, model)
      assert.is_true(math.abs(2 * x + w - vfd.models[model].width) <= 16, model)
    end
  end)

  it("show clocks, values and zones, and go dark when none is due", function()
    assert.equal(
      "09:41|{x} 7 <>",
      (
        render(
          "m202md12ba",
          list '{ { zones = { { clock = "%H:%M" }, "{{x}} {n} <{unknown}>" } }, values = { n = 7 } }',
          "--at '2026-01-01 9:41'"
        ):gsub("^ *(.-) *\n *(.-) *\n$", "%1|%2")
      )
    )
    assert.is_nil(render("gu126x32f", list '{ { text = "a", when = { to = "9:00" } } }', "--at '2026-01-01 8:59' --for 2m"):find("#"))
  end)

  it("scroll a marquee with the module's own command, where that is allowed", function()
    local source = '{ { marquee = "Fresh bread every morning", seconds = 10 } }'
    local bytes = traffic("gp1212a02a", source, "--for 9s")
    helper.holds("scroll_start", helper.names("gp1212a02a", bytes))
    assert.is_true(#bytes < 5000)
    assert.is_nil(helper.names("m202md12ba", traffic("m202md12ba", source, "--for 9s")):find("scroll"))
    assert.is_nil(helper.names("gp1212a02a", traffic("gp1212a02a", source, "--for 1s --plain")):find("scroll_start"))
  end)

  it("end a transition on the same picture as a cut", function()
    for _, model in ipairs(helper.models) do
      for _, kind in ipairs { "wipe", "slide" } do
        local path, cut = list(('{ "one", { text = "two", transition = %q } }'):format(kind)), render(model, list '{ "two" }')
        assert.equal(cut, render(model, path))
        assert.not_equal(cut, render(model, path, "--for 5.1s"))
      end
    end
  end)

  it("dim, switch off and drift", function()
    local source = '{ "a", brightness = { from = "22:00", to = "6:00", percent = 20 }, off = { from = "23:00", to = "5:00" } }'
    for at, percent in pairs { ["21:00"] = { 100, 100 }, ["21:59"] = { 1, 40 }, ["22:59"] = { 0, 0 } } do
      for _, model in ipairs(helper.models) do
        local module = vfd.emulator(model)
        module:feed(traffic(model, source, ("--at '2026-01-01 %s' --for 2m"):format(at)))
        assert.is_true(module:glass() >= percent[1] and module:glass() <= percent[2], model .. " at " .. at)
      end
    end
    local drifting = list '{ "a", drift = 10 }'
    assert.not_equal(render("gu126x32f", drifting, "--for 5s"), render("gu126x32f", drifting, "--for 15s"))
  end)

  it("send nothing while still, but for the periodic redraw", function()
    local first = traffic("gu126x32f", '{ "Still" }', "--for 1s")
    assert.equal(first, traffic("gu126x32f", '{ "Still" }', "--for 299s"))
    assert.is_true(#traffic("gu126x32f", '{ "Still" }', "--for 301s") > #first)
  end)

  it("read text files however they were saved", function()
    local clean = render("m202md12ba", process.file("a.txt", "One\n\nGrüße\nzwei\n"))
    helper.holds("Grüße", clean)
    for _, bytes in ipairs {
      "\u{FEFF}One\r\n\r\nGrüße\r\nzwei",
      "One\r\n \r\nGr\xFC\xDFe\r\nzwei\r\n",
      "\xFF\xFE" .. ("One\r\n\r\nGr\xFC\xDFe\r\nzwei"):gsub(".", "%0\0"),
    } do
      assert.equal(clean, render("m202md12ba", process.file("a.txt", bytes)))
    end
    helper.holds("ｱｲ", render("m202md12ba", list '{ "\xB1\xB2", encoding = "Shift_JIS" }'))
  end)
end)

describe("playlists", function()
  it("have every mistake reported with its slide and key", function()
    local status, _, err = process.run("vfdlua play --check " .. list [[{ { txet = "a" }, { text = "b", seconds = -1 },
      { text = "c", when = { days = "mnoday", from = "25:00" } }, { image = "absent.png" }, brigthness = 5 }]])
    assert.equal(1, status)
    for _, words in ipairs {
      'slide 1: unknown key "txet"',
      "text",
      "slide 2: seconds must be",
      "slide 3: when: days",
      "monday",
      "slide 3: when: from must be",
      "slide 4: image",
      "brightness",
    } do
      helper.holds(words, err)
    end
  end)

  it("of the first format, and the examples, play on every module", function()
    for path in process.ok("ls tests/samples/v1-playlist.lua tests/samples/v1-playlist.txt scripts/playlists/*.lua"):gmatch("%S+") do
      for _, model in ipairs(helper.models) do
        local _, warnings = process.ok(("vfdlua play --check -m %s %s"):format(model, path))
        if not vfd.features.qrencode then warnings = warnings:gsub("[^\n]*libqrencode[^\n]*\n", "") end
        assert.equal("", (warnings:gsub("[^\n]*cannot open /sys/[^\n]*\n", ""))) -- not every computer has each sensor
        helper.holds("slide 1", process.ok(("vfdlua play -m %s %s --log --at '2026-03-27 9:00' --for 40s"):format(model, path)))
      end
    end
    helper.holds("21.5", render("m202md12ba", "tests/samples/v1-playlist.lua", "--at '2026-03-27 9:00'"))
  end)

  it("render to a GIF that keeps time", function()
    if not vfd.features.gif then return end
    local gif, seconds = process.path("out.gif"), 0
    process.ok(("vfdlua render -m gu140x16g %s -o %s"):format(list '{ "a", { marquee = "moving", seconds = 2 } }', gif))
    local frames = vfd.animation(gif)
    for _, frame in ipairs(frames) do
      seconds = seconds + frame.seconds
    end
    assert.is_true(#frames > 20)
    assert.near(7, seconds, 0.1)
  end)

  it("compile into flash, unless a slide needs a host", function()
    local out = process.path("sign.vfdm")
    local path = list '{ "Open", { marquee = "Fresh bread every morning" }, "Bye" }'
    process.ok(("vfdlua compile -m gp1212a02a --boot %s -o %s"):format(path, out))
    assert.equal(render("gp1212a02a", path, "--for 2s"), render("gp1212a02a", out, "--for 4s"))
    for _, slide in ipairs { '{ clock = "%H" }', '"{live}"', '{ text = "a", when = "mon" }' } do
      local status, _, err = process.run(("vfdlua compile -m gp1212a02a --boot %s -o %s"):format(list('{ "a", ' .. slide .. " }"), out))
      assert.equal(1, status)
      helper.holds("slide 2", err)
    end
  end)
end)
