local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"

local NOON = 1774612800
local LONG = ("Fresh rye, spelt and sourdough every morning from seven. "):rep(3) .. "Stollen from December."

--- A function that steps a sign to a time and gives the bytes sent; the display; and the player.
local function play(model, spec)
  local d, sent = h.open(model)
  local sign = player.new(playlist.from(spec, "list.lua", {}), vfd.models[model], { log = error })
  local out = output.to(d, sign)
  return function(t)
    d:wait(math.max(t - d:time(), 0))
    local wake = out:step(t, NOON + t)
    return sent(), wake
  end, d, sign
end

describe('font = "rom"', function()
  for _, model in ipairs(h.models) do
    for kind, slide in pairs {
      text = { text = "Open late" },
      list = { list = { { "Open", "9" }, { "Shut", "17" } } },
      zones = { zones = { { text = "Open" }, { text = "Shut" } } },
    } do
      it(("sends a %s as characters to the %s"):format(kind, model), function()
        local step, d, sign = play(model, { slide, font = "rom" })
        h.holds("Open", (step(0)))
        if model ~= "m202md12ba" then assert.equal(h.count_lit(sign.wanted.picture), h.count_lit(d:screen())) end
      end)
    end
  end

  for _, model in ipairs(h.graphic) do
    it("rewrites a clock without blanking it, and leaves nothing under the next slide, on the " .. model, function()
      local step, d, sign = play(model, { { clock = "at %S", font = "rom", timezone = "UTC", seconds = 3 }, "x" })
      step(0)
      local bytes = step(1)
      h.holds("at 01", bytes)
      assert.is_nil(bytes:find("  ", 1, true))
      step(3)
      assert.equal(sign.wanted.picture, d:screen())
    end)

    it("keeps a label whole beside a moving zone, on the " .. model, function()
      local step, d, sign = play(model, { { zones = { { text = "Open" }, { marquee = LONG } }, font = "rom" } })
      for frame = 0, 30 do
        local bytes = step(frame / 10)
        assert.equal(sign.wanted.picture, d:screen())
        assert.truthy(frame < 3 or not bytes:find("Open"))
      end
    end)
  end

  it("takes a font that has the text's characters", function()
    local step = play("gp1212a02a", { { text = ("日本語 "):rep(40), font = "rom" } })
    h.holds("\x93\xFA\x96\x7B", (step(0)))
  end)

  it("scrolls a long marquee in parts of up to 100 bytes, each when the last has passed", function()
    local step, d = play("gp1212a02a", { { marquee = LONG, font = "rom" }, "x" })
    local parts, t = {}, 0
    while #table.concat(parts, " ") < #LONG do
      if t > 0 then assert.is_false(select(2, d:wait(math.max(t - d:time(), 0)):glass())) end
      local bytes, wake = step(t)
      local size, rest = bytes:match("\x1B\x5D\x43\x01(.)(.*)")
      assert.truthy(size:byte() <= 100)
      table.insert(parts, rest:sub(1, size:byte()))
      repeat
        t = wake
        wake = select(2, d:wait(math.max(t - d:time(), 0)):glass()) and select(2, step(t))
      until not wake
    end
    assert.equal(LONG, table.concat(parts, " "))
  end)

  it("compiles a long marquee into little more than its letters", function()
    local file = process.file("rom.lua", ("return { { marquee = %q, font = 'rom' } }"):format(LONG))
    local listing = process.ok("vfdlua compile -m gp1212a02a --list " .. file)
    h.holds("Stollen from December.", listing)
    assert.is_nil(listing:find("flash_write"))
  end)
end)

describe("a playlist's rotate", function()
  it("turns every slide, and moves marquees by the host", function()
    for _, slide in ipairs { { text = "Up", font = "rom" }, { marquee = "Up" } } do
      local step, d, sign = play("gp1212a02a", { slide, rotate = 180 })
      step(0)
      step(2)
      local upright = sign.wanted.picture
      assert.truthy(h.count_lit(upright) > 0)
      assert.equal(h.open("gp1212a02a", { rotate = 180 }):show(upright):screen(), d:screen())
    end
  end)

  it("is refused for another angle, and for characters", function()
    h.raises("playlist", "must be 0 or 180", playlist.from, { "x", rotate = 90 }, "list.lua", {})
    h.raises("playlist", "cannot be rotated", play, "m202md12ba", { "x", rotate = 180 })
  end)
end)
