-- Slides, schedules and the keys of a playlist, in virtual time. 27 March 2026 is a Friday.
local vfd = require "vfd"
local h = require "release.helper"

local function glass(source, span, at)
  return table.concat(h.played("m202md12ba", h.playlist(source), span or "1s", at):lines(), "|")
end

local function screen(source, span)
  return h.played("gu126x32f", h.playlist(source), span or "1s"):screen()
end

--- "SECOND:SLIDE ..." for each slide that starts.
local function starts(source, span, at)
  local found = {}
  for second, slide in select(2, h.played("m202md12ba", h.playlist(source), span, at)):gmatch(":(%d%d) slide (%d+)") do
    found[#found + 1] = tonumber(second) .. ":" .. slide
  end
  return table.concat(found, " ")
end

local function name_of(path)
  return path:match("[^/]*$")
end

describe("release: a slide", function()
  it("centres text, unless it is aligned", function()
    h.holds("        Open        ", glass '{ "Open" }')
    h.holds("                Open", glass '{ { text = "Open", align = "right" } }')
  end)

  it("takes a font and a size", function()
    local picture = screen '{ { text = "H", size = 16 }, font = "5x7" }'
    assert.same({ 10, 14 }, { select(3, picture:bounds()) })
  end)

  it("shows a clock, and alt where the module cannot show it", function()
    local rows = glass '{ { zones = { { clock = "%Y-%m-%d %H:%M" }, { text = "below" } } } }'
    assert.matches("2026%-03%-27 09:00.*|.*below", rows)
    h.holds("Scan me", glass '{ { qr = "1", alt = "Scan me" } }')
  end)

  it("reads a file beside the playlist, in any of the encodings", function()
    local source = "{ { zones = { { file = %q }, { file = %q, encoding = 'Shift_JIS' } } } }"
    local rows = glass(source:format(name_of(h.file("a.txt", "\xFF\xFEH\0i\0\r\0\n\0")), name_of(h.file("b.txt", "\xB1\xB2"))))
    assert.matches("Hi.*|.*ｱｲ", rows)
  end)

  it("moves a marquee", function()
    local source = '{ { marquee = "abcdefghijklmnopqrstuvwxyz0123456789", speed = 30 } }'
    local early, late = glass(source, "2s"), glass(source, "4s")
    assert.matches("%w", early)
    assert.are_not.equal(early, late)
  end)

  it("shows an image", function()
    local path = h.path("a.pbm")
    vfd.canvas(126, 32):fill(0, 0, 63, 32):save(path)
    assert.same({ 63, 0, 63, 32 }, { screen(("{ { image = %q, invert = true, dither = false } }"):format(name_of(path))):bounds() })
  end)

  it("draws with a function of the seconds, in a placed zone too", function()
    assert.same({ 2, 0, 1, 1 }, { screen("{ { draw = function(c, t) c:set(t // 1, 0) end, fps = 1 } }", "2.5s"):bounds() })
    local zone = '{ { zones = { { draw = function(c) c:fill() end, x = "50%", y = 8, w = 10, h = "25%" } } } }'
    assert.same({ 63, 8, 10, 8 }, { screen(zone):bounds() })
  end)

  it("ends each transition on its picture", function()
    for _, transition in ipairs { "cut", "wipe", "slide" } do
      local source = "{ { text = 'a', seconds = 1 }, { draw = function(c) c:fill(5, 6, 7, 8) end, fps = 1, transition = %q } }"
      assert.same({ 5, 6, 7, 8 }, { screen(source:format(transition), "5s"):bounds() })
    end
  end)

  it("lasts 5 seconds, or as long as it or the playlist says, and is skipped if it cannot be shown", function()
    assert.equal("0:1 5:2 7:1", starts('{ "a", { text = "b", seconds = 2 }, { qr = "1" } }', "8s"))
    assert.equal("0:1 3:2 6:1", starts('{ "a", "b", seconds = 3, transition = "cut" }', "8s"))
  end)

  it("shows values from defaults, functions and files", function()
    local source = [[{ "{a} {b} {c} {d}\n{{{e}] {f}", values = { a = "x", b = function() return 7 end,
      c = { file = %q, every = 5, scale = 0.001, format = "%%.1f" }, d = { read = function() return "r" end },
      f = { read = function() error("no") end, default = "?" } } }]]
    assert.matches("x 7 21%.5 r.*|.*{%] %?", glass(source:format(name_of(h.file("t", "21500\n")))))
  end)

  it("shows the default of a source that fails", function()
    local source = [[{ "<{n}>", values = { n = { every = 1, stale = 10, default = "old", file = %q } } }]]
    h.holds("<old>", glass(source:format("absent"), "12s"))
  end)

  it("takes values from standard input", function()
    local module <close> = h.emulate("m202md12ba")
    local _ <close> = h.start("vfdlua play -m m202md12ba -d %s --stdin %s < %s", module.link, h.playlist '{ "<{n}>" }', h.file("in", "n=42\n"))
    module:shows("<42>")
  end)
end)

describe("release: a schedule", function()
  local function due(windows, at)
    local slides = {}
    for i, window in ipairs(windows) do
      slides[i] = ("{ text = 'a', seconds = 1, when = %s }"):format(window)
    end
    local seen, list = {}, {}
    for slide in starts("{" .. table.concat(slides, ",") .. "}", "20s", at):gmatch(":(%d+)") do
      list[#list + 1], seen[slide] = not seen[slide] and tonumber(slide) or nil, true
    end
    return list
  end

  it("goes by days, times and dates", function()
    local windows = {
      '{ days = "Mon-Fri" }',
      '{ days = "sat, sun" }',
      '{ days = { "friday" } }',
      '{ days = "weekends" }',
      '{ from = "9:00", to = "5:30pm" }',
      '{ days = "fri", from = "22:00", to = "2:00" }',
      '{ from = "2026-03-27 14:00", to = "2026-03-28 14:00" }',
      '{ dates = "2026-03-01..2026-03-27" }',
      '{ dates = "03-28" }',
      '{ { days = "mon" }, { from = "0:30", to = "1:30" } }',
    }
    assert.same({ 1, 3, 5, 8 }, due(windows, "2026-03-27 09:30"))
    assert.same({ 2, 4, 6, 7, 9, 10 }, due(windows, "2026-03-28 01:00"))
  end)

  it("leaves the screen dark when no slide is due, and while it is off", function()
    for _, source in ipairs { '{ { text = "a", when = { days = "sun" } } }', '{ "a", off = { from = "8:00", to = "10:00" } }' } do
      local module = h.played("gu140x16g", h.playlist(source), "1s")
      assert.is_true(module:glass() == 0 or h.blank(module:screen()))
    end
  end)

  it("sets the brightness", function()
    assert.equal(50, (h.played("gu140x16g", h.playlist '{ "a", brightness = 50 }', "1s"):glass()))
    local windows = h.playlist '{ "a", brightness = { from = "19:00", to = "7:00", percent = 25 } }'
    assert.equal(25, (h.played("gu140x16g", windows, "1s", "2026-03-27 23:00"):glass()))
  end)

  it("drifts the picture by a dot", function()
    local source = "{ { draw = function(c) c:set(20, 20) end, fps = 1 }, drift = 10 }"
    local x1, y1 = screen(source, "5s"):bounds()
    local x2, y2 = screen(source, "15s"):bounds()
    assert.equal(1, math.max(math.abs(x2 - x1), math.abs(y2 - y1)))
  end)

  it("redraws a still picture", function()
    local wire = h.path("wire")
    h.ok("vfdlua play -m m202md12ba -d file:%s --at '2026-03-27 09:00' --for 35s %s", wire, h.playlist '{ "Open", redraw = 10 }')
    assert.is_true(select(2, h.read(wire):gsub("Open", "")) >= 3)
  end)
end)
