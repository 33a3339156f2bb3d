local helper = require "support.helper"
local process = require "support.process"
local vfd = require "vfd"

--- The warnings of --check on Friday 27 March 2026, what else it says, and its status; without the file's name.
local function check(source, options)
  local path = process.file("list.lua", "return " .. source)
  local status, out, err = process.run(("LC_ALL=C TZ=UTC vfdlua play --check --at 2026-03-27 %s %s"):format(options or "-m gu140x16g", path))
  local name = path:gsub("%p", "%%%0") .. ": "
  return err:gsub(name .. "warning: ", ""), out:gsub(name, ""), status
end

--- Checks one playlist with a slide for each case, whose second item is the start of its warning, if it has one.
local function warns(cases, options, more)
  local slides = {}
  for i, case in ipairs(cases) do
    slides[i] = case[1]
  end
  local warnings, _, status = check(("{ %s, %s }"):format(table.concat(slides, ",\n"), more or ""), options)
  assert.equal(0, status, warnings)
  for i, case in ipairs(cases) do
    local said = ("\n" .. warnings):match("\nslide " .. i .. "%f[%D][:,]? ([^\n]*)")
    assert.equal(case[2], said and said:sub(1, case[2] and #case[2]), case[1])
  end
end

local function scheduled(window, warning)
  return { ('{ text = "a", when = { %s } }'):format(window), warning and "when " .. warning }
end

describe("--check", function()
  it("says each schedule in words", function()
    local warnings, out = check [[{ "a",
      { text = "b", when = { { days = "Mon thru Fri", from = "0930", to = "5pm" }, { dates = "Dec 24" } } },
      { text = "c", when = { value = "t", above = 25 } },
      { clock = "%a %-I %p", timezone = "Tokyo" },
      brightness = { { from = "19:00", to = "7:00", percent = 40 }, { percent = "{level}" } },
      off = { dates = "24.12.2026" }, values = { t = 20 } }]]
    assert.equal("", warnings)
    assert.equal(
      [[
{level} has no source, so it is empty until it is set
slide 2: Monday to Friday, from 09:30 to 17:00; or 24 December every year
slide 3: while {t} is above 25
slide 4: reads "Fri 9 AM" in Asia/Tokyo
brightness: 40 % every day, from 19:00 to 07:00 the next day; otherwise {level} %; otherwise 100 %
off: 24 December 2026
4 slides, no mistakes
]],
      out
    )
  end)

  it("counts its warnings, and does not fail for them", function()
    assert.same({ "slide 1 is blank\n", "1 slide, 1 warning\n", 0 }, { check '{ " " }' })
  end)

  it("doubts a schedule that was probably meant otherwise", function()
    warns {
      scheduled('from = "9:00", to = "5:00"', 'is read as from 09:00 to 05:00 the next day; write to = "17:00"'),
      scheduled('from = "6pm", to = "11"', 'is read as from 18:00 to 11:00 the next day; write to = "23:00"'),
      scheduled('from = "noon", to = "1:30"', "is read as from 12:00 to 01:30 the next day"),
      scheduled 'from = "9:00", to = "5am"',
      scheduled 'from = "19:00", to = "8:00"',
      scheduled 'from = "9:00", to = "0:00"',
      scheduled('from = "01.12", to = "06.12"', 'is read as times of day, from 01:12 to 06:12; for dates write dates = "1 December to 6'),
      scheduled('from = "01.12", to = "24.12.2026"', "is read as times of day"),
      scheduled 'from = "09.10", to = "17.30"',
      scheduled('dates = "2026-03-26, 2026-04-01"', "has 26 March 2026, which is past"),
      scheduled('to = "2026-03-26"', "ended on 26 March 2026, which is past"),
      scheduled 'dates = "2026-03-26", from = "22:00", to = "2:00"',
      scheduled 'dates = "2026-03-27, Jan 1"',
      scheduled('days = "mon", dates = "2026-12-24"', "never opens"),
      scheduled('days = "sat", from = "2026-12-21", to = "2026-12-24"', "never opens"),
      scheduled 'days = "mon", dates = "Feb 29"',
      scheduled 'from = "2099-01-01 10:00", to = "2099-01-01 10:01"',
    }
  end)

  it("doubts a brightness or a power that hides the sign, or is never used", function()
    assert.equal("brightness is always 0\noff has no times, so the glass is always off\n", (check '{ "a", brightness = 0, off = {} }'))
    helper.holds("entry 2 is never used", (check '{ "a", brightness = { { percent = 90 }, { from = "20:00", percent = 9 } } }'))
    helper.holds('brightness needs a number, but {v} is "dim"', (check '{ "a", brightness = "{v}", values = { v = "dim" } }'))
    helper.holds("off is read as from 09:00 to 05:00", (check '{ "a", off = { from = "9", to = "5" } }'))
  end)

  it("doubts a clock's format", function()
    warns {
      { '{ clock = "HH:mm" }', "clock has no code" },
      { '{ clock = "%H:%m" }', "clock has %m, the month" },
      { '{ clock = "%d/%M" }', "clock has %M, the minutes" },
      { '{ clock = "%H:%M %p" }', "clock has AM and PM" },
      { '{ clock = "%d/%m %-I:%M %p" }' },
      { '{ text = "a", timezone = "UTC" }', "has a timezone but no clock" },
    }
  end)

  it("draws each slide through to its end", function()
    local function image(byte) return process.file("a.pbm", "P4 16 8\n" .. byte:rep(16)) end
    local solid, dark = image "\0", image "\xFF"
    warns {
      { '"Fine"' },
      { '{ marquee = "Fine" }' },
      { '{ marquee = " " }', "is blank" },
      { ("{ file = %q }"):format(process.file("empty.txt", "\n")), "is blank" },
      { ("{ image = %q, invert = false }"):format(solid), "is all lit" },
      { ("{ image = %q, invert = false }"):format(dark), "is blank" },
      { "{ draw = function(c) c:fill() end }", "is all lit" },
      { "{ draw = function(c, t) if t > 3 then c:set(1, 1) end end }" },
      { '{ draw = function(c, t) c:set(1, 1) assert(t < 3, "late") end }', "is skipped after 3.0 s" },
      { '"{news}"', "is blank until {news} has a value" },
      { '{ text = "{news}", when = { value = "news" } }' },
      { '{ zones = { "a", " " } }', "zone 2 is blank" },
      { '{ zones = { { text = "Hello", x = 0 }, { text = "World", x = 2 } } }', "zone 2 covers some of zone 1" },
      { '{ zones = { { text = "a", x = 100, w = 100 } } }', "zone 1 is clipped by the edge" },
      { '{ zones = { { text = "Egg", font = "5x7", h = 5 } } }', "is clipped" },
      { '{ text = "Tea™", font = "rom" }', 'has stand-ins: "TM" for "™"' },
      { '{ text = "Egg", size = 40 }', "would be clipped at size 40" },
      { '{ text = ("Many words "):rep(30), size = 8 }' },
      { '{ text = "a\\u{10FFFD}" }', 'has stand-ins: "?" for "\u{10FFFD}" (U+10FFFD)' },
    }
  end)

  it("draws them for the chosen module", function()
    local cases = {
      { '"Tea™"', 'has stand-ins: "TM" for "™"' },
      { '{ list = { { "Tea™", "2" } } }', 'has stand-ins: "TM" for "™"' },
      { '{ zones = { "a", { marquee = "Tea™" } } }', 'has stand-ins: "TM" for "™"' },
      { '"\\27[32mTea"' },
      { "{ draw = print }", "is skipped: the M202MD12BA cannot show a drawing" },
      { '{ draw = print, alt = "a" }' },
    }
    warns(cases, "-m m202md12ba")
    assert.equal(1, select(3, check('{ "Tea™" }', "-m m202md12ba --strict")))
    if vfd.features.freetype then warns { { '"Tea™"' } } end
  end)

  it("reads each source once, and draws what it gives", function()
    local count = process.file("count", "")
    local warnings = check(([[{ "{good}", "{gone}", "{tmep}", { text = "a", when = { value = "good", above = 1 } }, values = { temp = 1,
      good = { command = { "sh", "-c", "echo x | tee -a %s" } }, gone = { command = { "no-such-program" } } } }]]):format(count))
    assert.equal(
      [[
value gone: cannot run no-such-program: no such file or directory, so its default shows
{tmep} has no source (did you mean "temp"?)
slide 2 is blank until {gone} has a value
slide 3 is blank until {tmep} has a value
slide 4: when needs a number, but {good} is "x"
]],
      warnings
    )
    assert.equal("x\n", process.read(count))
  end)
end)
