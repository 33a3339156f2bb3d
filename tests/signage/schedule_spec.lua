local helper = require "support.helper"
local process = require "support.process"

--- The log of a playlist in virtual time, in Berlin, as "DD HH:MM:SS N" entries.
local function log(source, at, span)
  local out, err = process.ok(
    ("TZ='CET-1CEST,M3.5.0,M10.5.0/3' vfdlua play -m m202md12ba %s --log --at '%s' --for %s"):format(
      process.file("list.lua", "return " .. source),
      at,
      span
    )
  )
  return out:gsub("%d+%-%d+%-(%d+)T(%S+) slide (%d+)\n", "%1 %2 %3, "):sub(1, -3), err
end

describe("a playlist's schedule", function()
  it(
    "logs each slide as it starts",
    function()
      assert.equal(
        "2026-03-27T09:00:00 slide 1\n2026-03-27T09:00:05 slide 2\n",
        (process.ok(("vfdlua play %s --log --at '2026-03-27 09:00' --for 8s"):format(process.file("list.txt", "a\n\nb\n"))))
      )
    end
  )

  it("gives a window across midnight to the day on which it opens", function() -- the 27th is a Friday
    assert.equal("27 22:00:00 1, 28 00:00:00 1", (log(
      [[{ { text = "a", seconds = 7200,
      when = { days = "Fri", from = "10pm", to = "2:00" } } }]],
      "2026-03-26 12:00",
      "4d"
    )))
  end)

  it("keeps to local time when the clocks change", function()
    local source = [[{ { text = "a", seconds = 3600, when = { from = "9:00", to = "10:00" } } }]]
    assert.equal("28 09:00:00 1, 29 09:00:00 1", (log(source, "2026-03-28 00:00", "47h")))
    assert.equal("24 09:00:00 1, 25 09:00:00 1", (log(source, "2026-10-24 00:00", "49h")))
    assert.equal("29 03:00:00 1", (log(source:gsub("9:00", "2:30"):gsub("10:00", "3:30"), "2026-03-29 00:00", "6h")))
  end)

  it("reads days and dates as people write them", function()
    for when, days in pairs {
      ['days = "Mon-Fri"'] = "23 24 25 26 27",
      ['days = "sat, sun"'] = "28 29",
      ['days = {"monday"}'] = "23",
      ['days = "Fri–Mon"'] = "23 27 28 29",
      ['days = "weekends"'] = "28 29",
      ['dates = "03-25"'] = "25",
      ['dates = "2026-03-24..2026-03-25"'] = "24 25",
      ['dates = { from = "2026-03-28", to = "2026-04-02" }'] = "28 29",
    } do
      local entries =
        log(([[{ { text = "a", seconds = 60, when = { from = "5:30pm", to = "17:31", %s } } }]]):format(when), "2026-03-23", "7d")
      assert.equal(days, (entries:gsub(" 17:30:00 1,?", "")), when)
    end
  end)

  it("is not disturbed by a jump of the clock", function()
    local list = require "vfd.signage.playlist".from({ "always", { text = "later", when = { from = "2026-01-01" } } }, "x.lua", {})
    local player = require "vfd.signage.player".new(list, require "vfd".models.m202md12ba, { log = error })
    local shown = {}
    for now = 0, 20, 5 do
      player:step(now, now + (now > 7 and 1800000000 or 0))
      shown[#shown + 1] = player.current.index
    end
    assert.same({ 1, 1, 2, 1, 2 }, shown)
  end)

  it("logs a slide that raises or never returns once, and skips it", function()
    local out, err = process.ok(
      ("vfdlua play %s --log --for 30s"):format(
        process.file(
          "list.lua",
          [[return { "a",
      { draw = function() error "broken" end }, { draw = function() while true do pcall(function() while true do end end) end end } }]]
        )
      )
    )
    assert.equal(6, select(2, out:gsub("slide 1", "")))
    assert.equal(2, select(2, err:gsub("is skipped", "")))
    helper.holds("broken", err)
  end)

  it("takes up a slide again once the value that broke it is gone", function()
    if not require "vfd".features.qrencode then return end
    local list, logged = require "vfd.signage.playlist".from({ { qr = "{a}{a}{a}" }, "other" }, "x.lua", {}), {}
    local player = require "vfd.signage.player".new(list, require "vfd".models.gp1212a02a, {
      log = function(message) table.insert(logged, message) end,
    })
    local function index_at(now, value)
      player.values:set("a", value, now)
      player:step(now, now)
      return player.current.index
    end
    assert.same({ 1, 2, 1 }, { index_at(0, "a"), index_at(1, ("a"):rep(1024)), index_at(6, "a") })
    assert.equal(1, #logged)
    helper.holds("too many for a QR code", logged[1])
  end)

  it("uses alt text for what a module cannot show, or else warns once", function()
    local entries, err = log([[{ { qr = "x" }, { qr = "x", alt = "see door" } }]], "2026-01-01", "11s")
    assert.equal("01 00:00:00 2, 01 00:00:05 2, 01 00:00:10 2", entries)
    assert.equal(1, select(2, err:gsub("slide 1 is skipped", "")))
  end)
end)
