local vfd = require "vfd"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local steering = require "vfd.live.steering"
local helper = require "support.helper"

describe("a key", function()
  it("gives the order that the playlist binds to it", function()
    local list, log = playlist.from({ "a", "b", "c", keys = { [17] = "next", [18] = "slide 9" } }, "list.lua", {}), {}
    local sign = { log = function(message) table.insert(log, message) end }
    sign.player = player.new(list, vfd.models.gu126x32f, sign)
    sign.player:step(0, 0)
    for _, event in ipairs { { "key", 17 }, { "port", 17 }, { "key", 5 }, { "disconnected" }, { "key", 18 } } do
      steering.take_event(sign, { type = event[1], value = event[2] })
    end
    sign.player:step(1, 1)
    assert.equal(2, sign.player.current.index)
    assert.same({ "key 18: a slide's number must be 1 to 3, got 9" }, log)
  end)

  it("is refused an order that does not exist", function()
    local _, err = pcall(playlist.from, { "a", keys = { [1] = "nxet" } }, "list.lua", {})
    helper.holds('did you mean "next"', tostring(err))
  end)
end)
