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

  for _, value in ipairs {
    "{ code = 1 }",
    "setmetatable({}, { __tostring = error })",
    "setmetatable({}, { __tostring = function() return {} end })",
    "setmetatable({}, { __metatable = 1 })",
  } do
    it("plays on, as the REPL goes on, after error(" .. value .. ")", function()
      local raise, said = "error(" .. value .. ")", "(an error that is a table)"
      local source = 'return { { draw = FAIL }, "a", values = { v = FAIL } }'
      local path = process.file("list.lua", (source:gsub("FAIL", "function() " .. raise .. " end")))
      local player <close> = process.start("vfdlua play --log -m gu126x32f -d emu " .. path)
      player:says("value v: " .. said):says("slide 1 is skipped: " .. said):says("slide 2")
      process.write(path, raise)
      player:signal("HUP"):says(said .. "\nthe playlist is not reloaded")
      assert.equal(0, player:signal("TERM"):wait())

      local status, out, err = process.run("vfdlua < " .. process.file("typed", raise .. "\n6 * 7\n"))
      assert.same({ 1, said .. "\n" }, { status, err })
      helper.holds("42", out)
      status, out, err = process.run("vfdlua -m gu126x32f -d file:/dev/null " .. path)
      assert.same({ 1, "", "vfdlua: " .. said .. "\n" }, { status, out, err })
    end)
  end

  it("is not kept waiting by a slide or a value that names a pipe", function()
    local pipe = process.path("pipe")
    process.ok("mkfifo " .. pipe)
    local source = 'return { { file = "PIPE" }, { image = "PIPE" }, "a", values = { v = { file = "PIPE" } } }'
    local path, fault = process.file("list.lua", (source:gsub("PIPE", pipe))), pipe .. " is not a regular file"
    local player <close> = process.start("vfdlua play --log -m gu126x32f -d emu " .. path)
    player:says("value v: " .. fault):says("slide 1 is skipped: " .. fault):says("slide 2 is skipped: " .. fault)
    player:says("slide 3")
    local status, _, err = process.run("vfdlua play --check -m gu126x32f " .. path)
    assert.equal(1, status)
    helper.holds("slide 1: file: " .. fault, err)
    helper.holds("slide 2: image: " .. fault, err)
  end)

  it("reads a playlist from a pipe once, even after SIGHUP", function()
    local pipe = process.path("pipe.lua")
    process.ok("mkfifo " .. pipe)
    local player <close> = process.start("vfdlua play --log -m m202md12ba -d emu " .. pipe)
    process.write(pipe, 'return { seconds = 0.5, "a", "b", "c", "d", "e" }')
    player:says("slide 1"):signal("HUP"):says("slide 5")
    assert.equal("", player:errors())
  end)

  it("waits for an absent module, and comes back after an unplug", function()
    local link = process.path("port")
    local player <close> = process.start(("vfdlua play -m m202md12ba -d %s %s"):format(link, process.file("a.txt", "Here")))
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
    local player <close> = process.start(("env NOTIFY_SOCKET=%s vfdlua play %s"):format(socket, process.file("a.txt", "a")))
    systemd:says("READY=1WATCHDOG=1")
    assert.equal(0, player:signal("TERM"):wait())
    systemd:says("STOPPING=1")
  end)
end)
