local core = require "vfd.core"
local clock = require "vfd.signage.clock"
local helper = require "support.helper"
local playlist = require "vfd.signage.playlist"
local process = require "support.process"
local timezone = require "vfd.signage.timezone"

local TUESDAY = "2026-03-03 09:05"

--- What a 20x2 shows of a playlist, without its margins, and what was logged.
local function shown(source, environment, at)
  local path = process.file("list.lua", "return " .. source)
  local command = "env -u LC_ALL -u LC_TIME TZ=UTC LANG=C %s vfdlua render -m m202md12ba %s -o - --format txt --at '%s'"
  local out, err = process.ok(command:format(environment or "", path, at or TUESDAY))
  return out:gsub("%s*\n%s*", " "):match("^%s*(.-)%s*$"), err
end

local function text_of(slide, time)
  return clock.text(playlist.from({ slide }, "x.lua", {}).slides[1], time, function(text) return text end)
end

local function refused(words, slide)
  helper.raises("playlist", words, playlist.from, { slide }, "x.lua", {})
end

describe("a clock's format", function()
  local MORNING = 1772528700 -- TUESDAY, in UTC

  it("pads as its flags say", function()
    for format, text in pairs {
      ["%-I:%M %p"] = "9:05 AM",
      ["%l:%M%P"] = " 9:05am",
      ["%k|%-k|%0l"] = " 9|9|09",
      ["%-d.%-m.%y"] = "3.3.26",
      ["%e|%_m|%^a"] = " 3| 3|TUE",
      ["100%% %s"] = "100% 1772528700",
    } do
      assert.equal(text, text_of({ clock = format, timezone = "UTC", locale = "C" }, MORNING))
    end
  end)

  it("gives for each code of os.date what that does", function()
    for letter in ("aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%"):gmatch(".") do
      assert.equal(os.date("%" .. letter, MORNING), text_of({ clock = "%" .. letter, locale = "C" }, MORNING))
    end
    assert.equal("09:05", text_of({ clock = "!%H:%M" }, MORNING))
  end)

  it("shows values, and takes neither for the other", function()
    assert.equal("09:05 9%d {Tue}", (shown '{ { clock = "%H:%M {t} {%a}" }, values = { t = "9%d" } }'))
  end)

  it("is refused with the code that is unknown", function()
    refused('has no code "%Q"', { clock = "%H %Q" })
    refused('"%%" for a percent sign', { clock = "%H {humidity}%" })
    refused("must be a format", { clock = "*t" })
  end)

  it("changes each second only if it has seconds", function()
    assert.same({ 1, 1, 60 }, { clock.unit { clock = "%-S" }, clock.unit { clock = "%T" }, clock.unit { clock = "%M %%S" } })
  end)
end)

describe("a time zone", function()
  it("has the offsets that date(1) gives, on both sides of each change", function()
    local times = {}
    for _, start in ipairs { 86400, 1772323200, 1790812800, 2529705600, 2548195200 } do -- 1970; March and October of 2026 and 2050
      for half_hour = 0, 40 * 48, 1 do
        table.insert(times, start + half_hour * 1800 - half_hour % 2)
      end
    end
    local input = "@" .. table.concat(times, "\n@") .. "\n"
    for name in ("Europe/Berlin America/St_Johns Australia/Lord_Howe Europe/Dublin America/Nuuk Asia/Kathmandu"):gmatch("%S+") do
      local zone, index = assert(timezone.open(name)), 0
      for sign, hours, minutes, letters in process.ok(("TZ=%s date -f - '+%%z %%Z'"):format(name), input):gmatch("(.)(%d%d)(%d%d) (%S+)\n") do
        index = index + 1
        local offset = timezone.offset_at(zone, times[index])
        if offset.seconds ~= tonumber(sign .. hours * 3600 + minutes * 60) or offset.name ~= letters then
          error(("%s at %d: %d %s"):format(name, times[index], offset.seconds, offset.name))
        end
      end
      assert.equal(#times, index)
    end
  end)

  it("is found as people type it", function()
    for name, text in pairs {
      ["Asia/Tokyo"] = "09:00 +0900",
      ["asia/tokyo"] = "09:00 +0900",
      ["New York"] = "19:00 -0500",
      ["UTC+9"] = "09:00 +0900",
      ["GMT-3:30"] = "20:30 -0330",
    } do
      assert.equal(text, text_of({ clock = "%H:%M %z", timezone = name }, 0), name)
    end
    refused('did you mean "Asia/Tokyo"', { clock = true, timezone = "Asia/Tokio" })
    refused("must be a zone", { clock = true, timezone = "zone.tab" })
  end)

  it("names its package if there are no files, and is not taken from a damaged one", function()
    local folder = process.folder()
    process.write(folder .. "/Cut", process.read("/usr/share/zoneinfo/Europe/Berlin"):sub(1, -40))
    local list = process.file("list.lua", 'return { { clock = true, timezone = "Cut" } }')
    local status, _, err = process.run(("TZDIR=%s vfdlua play --check %s"):format(folder, list))
    assert.equal(1, status)
    helper.holds("tzdata", err)
  end)

  it("goes from a slide to its zones, and leaves the process's own alone", function()
    local before = core.date("%c %Z", 0)
    assert.equal("JST", text_of({ clock = "%Z", timezone = "Asia/Tokyo" }, 0))
    assert.equal(before, core.date("%c %Z", 0))
    local zones = '{ { zones = { { clock = "%R" }, { clock = "%R", timezone = "Europe/Berlin" } }, timezone = "Asia/Tokyo" } }'
    assert.equal("18:05 10:05", (shown(zones)))
  end)
end)

-- With LOCPATH the C library leaks its search path, which the sanitiser would report.
describe("a locale #plain", function()
  local german
  setup(function()
    local folder = process.folder()
    process.ok(("localedef -i de_DE -f ISO-8859-1 %s/de_DE"):format(folder))
    german = "LOCPATH=" .. folder
  end)

  it("is the slide's, the playlist's or else the environment's", function()
    assert.equal("Dienstag", (shown('{ { clock = "%A", locale = "de_DE" } }', german)))
    assert.equal("Dienstag", (shown('{ { zones = { { clock = "%A" } } }, locale = "de-de" }', german)))
    assert.equal("Tuesday", (shown('{ { clock = "%A", locale = "C" }, locale = "de" }', german)))
    assert.equal("Dienstag", (shown('{ { clock = "%A" } }', german .. " LANG=de_DE.UTF-8")))
    assert.equal("Dienstag", (shown('{ { clock = "%A" } }', german .. " LC_TIME=de_DE")))
    assert.equal("Tuesday", (shown('{ { clock = "%A" } }', german .. " LANG=de_DE LC_ALL=C")))
    assert.equal("Dienstag", (shown('os.setlocale("de_DE", "time") and { { clock = "%A" } }', german)))
  end)

  it("gives Unicode whatever its encoding, and AM and PM though it has none", function()
    assert.equal("März MÄRZ 9 AM", (shown('{ { clock = "%B %^B %-I %p", locale = "de_DE" } }', german)))
  end)

  it("gives a value's format its decimal mark, but only when the playlist names it", function()
    local list = '{ "{t}", values = { t = { read = function() return 21.46 end, format = "ca. %.1f%%" } }, '
    assert.equal("ca. 21,5%", (shown(list .. 'locale = "de_DE" }', german)))
    assert.equal("ca. 21.5%", (shown(list .. 'locale = "C" }', german)))
    assert.equal("ca. 21.5%", (shown(list .. "}", german .. " LC_ALL=de_DE")))
  end)

  it("is not taken on by the rest of an application", function()
    local script = [[local d = vfd.open("m202md12ba")
      vfd.player(d, { { clock = "%A", locale = "de_DE" } }):step()
      io.write(os.date("!%A ", 0), os.setlocale())]]
    assert.equal("Thursday C", (process.ok(("%s vfdlua %s"):format(german, process.file("app.lua", script)))))
  end)
end)

describe("a missing locale", function()
  it("is a mistake in a playlist", function()
    refused('locale "xx_YY" is not installed', { clock = "%A", locale = "xx_YY" })
    refused('such as "de_DE"', { clock = "%A", locale = "German" })
  end)

  it("in the environment is named once, and only if a clock needs it", function()
    local text, err = shown('{ { clock = "%A" }, { clock = "%A" } }', "LANG=xx_YY.UTF-8")
    assert.equal("Tuesday", text)
    assert.equal(1, select(2, err:gsub('"xx_YY.UTF%-8" is not installed', "")))
    assert.same({ "09:05", "" }, { shown("{ { clock = true } }", "LANG=xx_YY.UTF-8") })
  end)
end)
