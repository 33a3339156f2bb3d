-- Schedules and brightness that depend on live values.
local helper = require "support.helper"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local process = require "support.process"
local vfd = require "vfd"

local NOON = os.time { year = 2026, month = 3, day = 27, hour = 12 }

--- A function that sets `v`, steps a tenth of a second, or as long as it is told, and returns the player.
local function sign(spec)
  local playing, now = player.new(playlist.from(spec, "x.lua", {}), vfd.models.m202md12ba, { log = error }), 0
  return function(value, seconds)
    now = now + (seconds or 0.1)
    if value then assert(playing.values:set("v", value, now)) end
    playing:step(now, NOON + now)
    return playing
  end
end

--- Those of the values for which a slide is up, the moment that each arrives.
local function due_for(window, values, declared)
  local step, due = sign { { text = "a", when = window }, values = { v = declared } }, {}
  for value in (values .. "|"):gmatch("(.-)|") do
    if step(value).current then table.insert(due, value) end
  end
  return table.concat(due, "|")
end

describe("a window with a value", function()
  it("opens and closes as soon as that changes", function()
    assert.equal("yes| Yes ", due_for({ value = "v", is = "yes" }, "no|yes|| Yes |yesterday"))
    assert.equal("0|x", due_for({ value = "{v}" }, "|0| |x"))
    assert.equal("1|1.0|1,0", due_for({ value = "v", is = 1 }, "1|2|1.0|one|1,0"))
    assert.equal("true|ON|1", due_for({ value = "v", is = true }, "true|off|ON||1|0"))
    assert.equal("off|0", due_for({ value = "v", is = false }, "true|off|ON||1|0"))
  end)

  it("compares numbers after their scale and before their format", function()
    assert.equal("20,5|100", due_for({ value = "v", above = 20 }, "20|20,5|3|100|hot|"))
    assert.equal("5", due_for({ value = "v", above = 0, below = 10 }, "0|5|10"))
    assert.equal("-1|11", due_for({ { value = "v", below = 0 }, { value = "v", above = 10 } }, "-1|5|11"))
    assert.equal("20400", due_for({ value = "v", above = 20 }, "19600|20400", { scale = 0.001, format = "%d C" }))
  end)

  it("keeps to its times too", function()
    assert.equal("", due_for({ value = "v", from = "13:00" }, "x"))
    assert.equal("x", due_for({ value = "v", from = "11:00" }, "x|"))
  end)

  it("closes when the value goes stale", function()
    local step = sign { { text = "a", seconds = 99, when = { value = "v" } }, "b", values = { v = { stale = 2 } } }
    assert.same({ 1, 1, 2 }, { step("x").index, step(nil, 1).index, step(nil, 1.5).index })
  end)

  it("switches the glass off", function()
    local step = sign { "a", off = { value = "v", is = "away" } }
    assert.same({ true, false, true }, { step().wanted.on, step("away").wanted.on, step("home").wanted.on })
  end)

  it("is refused if it cannot be tested", function()
    for words, window in pairs {
      ["value is missing"] = { is = "yes" },
      ["above must be less than below"] = { value = "v", above = 30, below = 10 },
      ["is cannot go with above"] = { value = "v", is = 1, above = 0 },
      ["below must be a number"] = { value = "v", below = "cold" },
      ["value must be the name of a live value"] = { value = "two words" },
    } do
      helper.raises("playlist", "slide 1: when: " .. words, playlist.from, { { text = "a", when = window } }, "x.lua", {})
    end
  end)
end)

describe("brightness", function()
  local function percents(brightness, ...)
    local step, list = sign { "a", brightness = brightness }, {}
    for i, value in ipairs { ... } do
      list[i] = step(value).wanted.percent
    end
    return list
  end

  it("follows a value, within 0 and 100", function()
    assert.same({ 100, 40, 12.5, 30, 100, 0, 100 }, percents("{v}", false, "40", "12,5", "30 %", "250", "-3", "dim"))
  end)

  it("comes from the next window while a value is no number", function()
    assert.same({ 20, 70 }, percents({ { percent = "{v}" }, { from = "11:00", percent = 20 } }, false, "70"))
  end)

  it("may depend on a value", function() assert.same({ 25, 100 }, percents({ value = "v", below = 50, percent = 25 }, "3", "400")) end)

  it("reaches the module from inside an application", function()
    local d, sent = helper.open("gu140x16g")
    local playing = vfd.player(d, { "a", brightness = "{level}" })
    playing:step()
    sent()
    playing:set("level", 50):step()
    assert.equal("1F 58 04", helper.hex(sent()))
  end)
end)

describe("a sign with no host", function()
  it("cannot depend on a value", function()
    local list = process.file("list.lua", 'return { { text = "a", when = { value = "open" } }, brightness = "{level}" }')
    local status, _, err = process.run(("vfdlua compile -m gp1212a02a %s -o %s"):format(list, process.path("x.vfdm")))
    assert.equal(1, status)
    helper.holds("when depends on the live value {open}", err)
    helper.holds("brightness depends on the live value {level}", err)
  end)
end)
