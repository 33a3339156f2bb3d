local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local GP = "gp1212a02a"

describe("a boot sign with a clock and a marquee", function()
  local SIGN = [[return { font = "rom", { text = "HELLO\nHELLO\nHELLO", seconds = 1 },
    { marquee = "Fresh bread every morning, rolls and cakes", speed = 50 }, { clock = "%H:%M" } }]]

  it("starts with its first slide whole, and the upload does not wait out a macro", function()
    local stored = vfd.compile(GP, process.file("sign.lua", SIGN), { boot = true })
    local d, booted = h.open(GP), h.open(GP)
    d:scrollbox_define(0, 0, 256, 32):scroll_text_setup(32, 1):scroll_text(0, "old"):scroll_start("text")
    d:upload(stored, { run = true }):wait(0.5)
    booted:upload(stored).native:reset()
    while h.count_lit(booted:screen()) == 0 do
      booted:wait(0.1)
    end
    assert.equal(booted:screen(), d:screen())
    assert.is_false(select(2, d:glass()) and d:screen() ~= d:wait(0.2):screen())
    assert.is_true(d:time() < 15)
  end)
end)

describe("compile warns", function()
  local function warnings(source, environment)
    local command = (environment or "") .. " vfdlua compile -m %s --boot %s -o %s"
    return (select(2, process.ok(command:format(GP, process.file("sign.lua", source), process.path("o.vfdm")))))
  end

  it("of letters that the module's own font lacks", function()
    h.holds('slide 2: font "rom" shows a stand-in', warnings [[return { font = "rom", "Brot", "Müller" }]])
    assert.is_nil(warnings([[return { "Müller" }]]):find("stand%-in"))
  end)

  it("of a clock that loses its language #plain", function()
    local folder = process.folder()
    process.ok(("localedef -i de_DE -f ISO-8859-1 %s/de_DE"):format(folder))
    h.holds("names days in English", warnings([[return { { clock = "%a %R" }, locale = "de_DE" }]], "LOCPATH=" .. folder))
    assert.is_nil(warnings([[return { { clock = "%a %R" }, locale = "C" }]]):find("English"))
  end)

  it("of a program that no longer starts at power-up", function()
    local file, old = process.file("sign.lua", "return { 'Hi' }"), process.path("old.vfdm")
    process.ok(("vfdlua compile -m %s --boot %s -o %s"):format(GP, file, old))
    local _, err = process.ok(("vfdlua upload -m %s %s --since %s --dry-run"):format(GP, file, old))
    h.holds("starts at power-up, but this program does not", err)
  end)
end)
