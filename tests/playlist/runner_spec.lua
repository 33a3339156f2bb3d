local helper = require "support.helper"
local process = require "support.process"

describe("a running player", function()
  it("reloads a saved playlist, and plays on through a broken one", function()
    local path = process.file("list.lua", 'return { "first" }')
    local module <close> = process.emulate("m202md12ba")
    local player <close> = process.start(("vfdlua play -m m202md12ba -d %s %s"):format(module.link, path))
    module:shows("first")
    process.write(path, 'return { "second" }')
    module:shows("second")
    process.write(path, 'return { "third"')
    player:says("the old one plays on")
    module:shows("second")
    process.write(path, 'return { "fourth" }')
    player:signal("HUP")
    module:shows("fourth")
    assert.equal(0, player:signal("TERM"):wait())
    helper.holds("fourth", process.read(module.screen))
  end)

  it("waits for an absent module, and comes back after an unplug", function()
    local link = process.path("port")
    local player <close> =
      process.start(("vfdlua play -m m202md12ba -d %s %s"):format(link, process.file("a.txt", "Here")))
    player:says("waiting for the module")
    for _ = 1, 2 do
      local module <close> = process.emulate("m202md12ba", link)
      module:shows("Here")
    end
    assert.is_nil(player:status())
  end)

  it("tells systemd that it is ready, alive and stopping", function()
    local socket = process.path("notify")
    local systemd <close> = process.start(("socat -u UNIX-RECV:%s -"):format(socket))
    process.await("the socket", function() return process.exists(socket) end)
    local player <close> =
      process.start(("env NOTIFY_SOCKET=%s vfdlua play %s"):format(socket, process.file("a.txt", "a")))
    systemd:says("READY=1WATCHDOG=1")
    assert.equal(0, player:signal("TERM"):wait())
    systemd:says("STOPPING=1")
  end)
end)
