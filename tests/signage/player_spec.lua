local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local wire = require "vfd.bringup.wire"
local wired = require "vfd.bringup.wired"

local NOON = os.time { year = 2026, month = 3, day = 27, hour = 12 }

local function new_player(model, spec)
  return player.new(playlist.from(spec, "list.lua", {}), vfd.models[model], { log = error })
end

--- A sign in virtual time, on a link at the module's default rate. `run` calls `each` after every step.
local function on_a_wire(model, spec)
  local sign = { player = new_player(model, spec), wire = wire.new(vfd.models[model], {}), now = 0 }
  local display = wired.join(assert(vfd.open(model, "emu", { clock = "virtual" })), sign.wire, function() end):in_background()
  local out = output.to(display, sign.player)
  function sign.run(seconds, each)
    local stop = sign.now + seconds
    while sign.now < stop do
      local wake = math.min(out:step(sign.now, NOON + sign.now), stop)
      if each and each(sign.player.wanted.picture) then return true end
      display:wait(wake - sign.now)
      sign.now = wake
    end
  end
  return sign
end

local function moved_one_dot(before, after)
  return before:copy(1, 0, before.width - 1, before.height) == after:copy(0, 0, after.width - 1, after.height)
end

describe("a marquee with live values", function()
  local TEXT = "Number {n} to the till, please"

  for _, model in ipairs(helper.graphic) do
    it("moves a dot at a time on the " .. model .. ", however fast it is asked to", function()
      local sign = on_a_wire(model, { { marquee = TEXT, speed = 60 }, values = { n = 100 } })
      local last, frames = nil, 0
      sign.run(8, function(picture)
        if last and picture ~= last then
          assert.is_true(moved_one_dot(last, picture))
          frames = frames + 1
        end
        last = picture
      end)
      assert.is_true(frames > 50)
      assert.is_true(sign.wire:backlog() < 0.5)
    end)
  end

  it("keeps its place when a number changes, and starts a new text from its beginning", function()
    local sign = new_player("m202md12ba", { { marquee = "{t}", speed = 6 } })
    local function row(now, text)
      sign.values:set("t", text, now)
      sign:step(now, now)
      return sign.wanted.picture[1]
    end
    row(0, "No 9 to the till, if you please")
    assert.equal("              No 8 t", row(6, "No 8 to the till, if you please"))
    assert.equal("o the till, if you p", row(26, "No 9 to the till, if you please"))
    assert.equal("o the till, if you p", row(26, "No 1000 to the till, if you please"))
    row(27, "Closed for lunch")
    assert.equal("                 Clo", row(30, "Closed for lunch"))
  end)

  for name, slide in pairs {
    alone = { marquee = "{t}" },
    ["in a zone"] = { zones = { { marquee = "{t}" }, "below" } },
    ["with seconds"] = { marquee = "{t}", seconds = 3 },
  } do
    it("finishes its pass when the text grows: " .. name, function()
      local sign = on_a_wire("m202md12ba", { slide, "next", values = { t = "short" } })
      sign.run(1)
      sign.player.values:set("t", ("long "):rep(20) .. "END", 1)
      local seen
      assert.is_true(sign.run(40, function(rows)
        seen = seen or rows[1]:find("^END")
        return sign.player.current.index == 2
      end))
      assert.truthy(seen)
    end)
  end

  it("gives way at last to the next slide, though its text never rests", function()
    local sign = on_a_wire("m202md12ba", { { marquee = "{t}" }, "next" })
    assert.is_true(sign.run(30, function()
      sign.player.values:set("t", string.char(65 + math.floor(sign.now) % 26):rep(9), sign.now)
      return sign.player.current.index == 2
    end))
  end)
end)

describe("a slow link", function()
  it("does not cut a fixed marquee short", function()
    local text = "A text that is much too long for one screen. "
    local sign = on_a_wire("gu126x32f", { { marquee = text, speed = 60 }, "next" })
    local last
    assert.is_true(sign.run(200, function(picture)
      if sign.player.current.index == 2 then return true end
      last = picture
    end))
    assert.equal(0, helper.count_lit(last:copy(4, 0, 122, 32)))
  end)

  -- A change to over an eighth of the ink, such as a large digit beside narrow letters, takes a GP1212A02A
  -- a second whole preload, and two of those need 4.3 s.
  for _, case in ipairs {
    { "gp1212a02a", 4, 10, "ABCDGHKMNOPQRU" },
    { "gp1212a02a", 5, 100, "ABCDEFGHIJKLMN" },
    { "gu140x16g", 4, 100, "ABCDEFGHIJKLMN" },
  } do
    local model, seconds, cycle, letters = table.unpack(case)
    it(("has each new slide of the %s whole within 50 ms, at %d s each"):format(model, seconds), function()
      local spec = { seconds = seconds, values = { n = 10 } }
      for i = 1, 14 do
        spec[i] = ("%s {n}"):format(letters:sub(i, i):rep(8))
      end
      local sign = on_a_wire(model, spec)
      for i = 1, 16 do
        sign.player.values:set("n", tostring(10 + i % cycle), sign.now)
        sign.run(seconds * i + 0.05 - sign.now)
        assert.is_true(sign.player.wanted.picture == sign.wire:screen(), "slide " .. i + 1)
      end
    end)
  end
end)

describe("looking ahead", function()
  local function ahead_of(spec, act)
    local sign = new_player("gp1212a02a", spec)
    sign.looks_ahead = true
    sign:step(0, NOON + 57)
    if act then act(sign) end
    sign:step(0.5, NOON + 57.5)
    return sign.wanted.ahead[1], sign
  end

  for name, case in pairs {
    ["a clock as it will be"] = { { "a", { clock = "%H:%M" } }, 5 },
    ["the next page"] = { { { text = "a\nb\nc\nd\ne\nf", size = 16, seconds = 40 } }, 20 },
    ["the drifted picture"] = { { "a", "b", drift = 3 }, 3 },
    ["a slide that will be due by then"] = { { "a", { text = "b", when = { from = "12:01" } }, "c" }, 5 },
    ["a value that has changed"] = { { "a", "{n}" }, 5, function(sign) sign.values:set("n", "7", 0) end },
    ["the slide behind an alert"] = { { "a", "b" }, 2, function(sign) sign.alerts:add("Fire", 1) end },
  } do
    it("finds " .. name, function()
      local coming, sign = ahead_of(case[1], case[3])
      local shown, now = sign.wanted.picture, 0.5
      while sign.wanted.picture == shown and now < case[2] do
        now = now + 0.5
        sign:step(now, NOON + 57 + now)
      end
      assert.is_true(coming ~= shown and coming == sign.wanted.picture)
    end)
  end
end)

describe("a sliding transition", function()
  local function frame(unready, value)
    local sign = new_player("gp1212a02a", { "a", { text = "{n} bbbbb", transition = "slide" }, values = { n = 1 } })
    sign:step(0, NOON)
    sign.stage.unready = unready
    sign:step(5, NOON + 5)
    sign.values:set("n", value, 5.1)
    sign:step(5.4, NOON + 5.4)
    local during = sign.wanted.picture
    sign:step(6, NOON + 6)
    return during, sign.wanted.picture
  end

  it("keeps to the preloaded picture, and shows a new value afterwards", function()
    local steady, old = frame(false, "1")
    local changed, new = frame(false, "2")
    assert.is_true(steady == changed and old ~= new)
  end)

  it("becomes a wipe if its pictures have not arrived", function()
    local during, after = frame(true, "1")
    assert.is_true(during:copy(0, 0, 200, 64) == after:copy(0, 0, 200, 64))
    assert.is_true(during ~= frame(false, "1"))
  end)
end)

describe("drift", function()
  it("moves away from an edge that the picture touches, and loses no dot", function()
    for ink, moved in pairs { ["0 0 4 4"] = "1 1 4 4", ["252 60 4 4"] = "251 59 4 4", ["9 0 4 64"] = "10 0 4 64" } do
      local x, y, w, h = ink:match("(%d+) (%d+) (%d+) (%d+)")
      local function draw(c) c:invert(tonumber(x), tonumber(y), tonumber(w), tonumber(h)) end
      local sign = new_player("gp1212a02a", { { draw = draw, seconds = 60 }, drift = 10 })
      sign:step(25, NOON)
      assert.equal(moved, table.concat({ sign.wanted.picture:bounds() }, " "))
    end
  end)
end)

describe("steering", function()
  it("turns to slides that are due, dismisses alerts, and overrides the schedule", function()
    local sign = new_player("m202md12ba", { "a", { text = "b", when = "sun" }, "c", "d", brightness = 40 })
    local function index()
      sign:step(0, NOON)
      return sign.current and sign.current.index
    end
    assert.equal(1, index())
    for _, turn in ipairs { { "next", 3 }, { "previous", 1 }, { "previous", 4 }, { "go_to", 3, 2 } } do
      sign[turn[1]](sign, turn[3])
      assert.equal(turn[2], index())
    end
    sign:next()
    sign:next()
    assert.equal(1, index())
    assert.same({ nil, "a slide's number must be 1 to 4, got 5" }, { sign:go_to(5) })
    sign.alerts:add("Fire")
    index()
    assert.same({ true, false }, { sign:dismiss(), sign:dismiss() })
    sign.overrides.percent = 70
    index()
    assert.same({ "a", 70 }, { sign.wanted.picture[1]:match("%S+"), sign.wanted.percent })
    sign.overrides = { on = false }
    index()
    assert.same({ false, 40 }, { sign.wanted.on, sign.wanted.percent })
  end)
end)

describe("vfd.player", function()
  it("shows values and alerts, says when it is due, and leaves the brightness alone", function()
    local d = helper.open("m202md12ba")
    local dimmed = d:brightness(30):glass()
    local p = vfd.player(d, { "<{n}>", "second", seconds = 0.5 })
    local due = p:set("n", 42):step()
    assert.is_true(due > 0 and due <= 0.5)
    helper.holds("<42>", d:lines()[1])
    p:alert("Fire", { seconds = 2 }):step()
    helper.holds("Fire", d:lines()[1])
    while d:time() < 2.6 do
      d:wait(math.min(p:step(), 0.1))
    end
    helper.holds("second", d:lines()[1])
    assert.equal(dimmed, (d:glass()))
  end)

  it("names what is wrong with a call", function()
    local d = helper.open("m202md12ba")
    local p = vfd.player(d, process.file("a.txt", "Hello"))
    helper.raises("argument", "display must be", vfd.player, {}, { "a" })
    helper.raises("argument", "playlist must be", vfd.player, d, 5)
    helper.raises("playlist", 'unknown key "txet"', vfd.player, d, { { txet = "a" } })
    helper.raises("argument", "a name must be", p.set, p, "a b", 1)
    helper.raises("argument", "value must be", p.set, p, "a", {})
    helper.raises("argument", "seconds must be 0.1 to", p.alert, p, "a", { seconds = 0 })
  end)

  it("runs the now-playing example #plain", function()
    local source = process.read("scripts/now_playing.lua"):gsub("seconds = %d+", "seconds = 0.3")
    for _, model in ipairs(helper.models) do
      local out = process.ok(("vfdlua %s %s"):format(process.file("now.lua", source), model))
      assert.matches(model == "m202md12ba" and "Now playing +%d%d:%d%d" or "########", out)
    end
  end)
end)

describe("render --wire", function()
  local function lit(path, flags)
    return select(2, process.ok(("vfdlua render -m gp1212a02a %s --plain --format txt -o - %s"):format(path, flags)):gsub("#", ""))
  end

  it("shows a picture arriving at the link's speed", function()
    local stripes = "for x = 0, 255 do for y = 0, 63 do c:set(x, y, (x * x + y * 7) % 5 == 0) end end"
    for _, source in ipairs { "local c = display:canvas() %s display:show(c)", "return { { draw = function(c) %s end } }" } do
      local path = process.file("a.lua", source:format(stripes))
      local whole = lit(path, "--for 1s")
      assert.near(960 / 2048, lit(path, "--wire --for 1s") / whole, 0.1)
      assert.equal(whole, lit(path, "--wire --for 1s --baud 38400"))
      assert.equal(whole, lit(path, "--wire"))
    end
  end)

  it("refuses a rate that the module lacks", function()
    local status, _, err = process.run("vfdlua render -m gp1212a02a --wire --baud 300 -o - --format txt scripts/hello.lua")
    assert.equal(2, status)
    helper.holds("--baud must be 9600", err)
  end)
end)

describe("under every reading of the datasheets #plain", function()
  local lists = {}
  for path in process.ok("ls scripts/playlists/*.lua"):gmatch("%S+") do
    lists[path] = function() return playlist.load(path, {}) end
  end
  for _, kind in ipairs { "cut", "wipe", "slide" } do
    local spec = { "One", "Two {n}", { marquee = "Grüße {n}", speed = 200 }, { marquee = "Žluť", speed = 200 }, "End" }
    spec.transition, spec.seconds, spec.drift, spec.redraw = kind, 1.5, 4, 5
    lists[kind] = function() return playlist.from(spec, "list.lua", {}) end
  end

  for _, model in ipairs(helper.models) do
    for name, list in pairs(lists) do
      it(("%s is right on the %s"):format(name, model), function()
        math.randomseed(1)
        local d, sent = helper.open(model)
        local possible = helper.possible_modules(model, nil, 3)
        local greeting = model == "gu126x32f" and "\x1B\x42" or ""
        for _, one in ipairs(possible) do
          one.module:feed(greeting)
        end
        local sign = player.new(list(), vfd.models[model], { log = function() end, once = true })
        local out, now = output.to(d, sign), 0
        while now < 45 and not sign.finished do
          local wake = out:step(now, NOON + now)
          local bytes, wanted = sent(), sign.wanted
          for _, one in ipairs(possible) do
            one.module:feed(bytes)
            local shown = wanted.picture.width and one.module:screen() or one.module:lines()
            if not (wanted.native or sign.finished or sign.stage.surface.same(wanted.picture, shown)) then
              error(("wrong at %.2f s %s"):format(now, one.name))
            end
            one.module:wait(wake - now)
          end
          d:wait(wake - now)
          now = wake
        end
        assert.is_true(now > 5)
      end)
    end
  end
end)
