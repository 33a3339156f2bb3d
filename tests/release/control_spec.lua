-- A running player: its control socket, the sub-commands that use it, and signals.
local h = require "release.helper"

describe("release: a running player", function()
  local module, player, socket, playlist

  local function talk(lines)
    return select(2, h.run("socat -t 20 - UNIX-CONNECT:" .. socket, lines))
  end

  before_each(function()
    module, socket, playlist = h.emulate("m202md12ba"), h.path("control"), h.playlist '{ "<{n}>", values = { n = "none" } }'
    player = h.start("vfdlua play -m m202md12ba -d %s --control %s %s", module.link, socket, playlist)
    module:shows("<none>")
    h.await("the socket", function() return os.execute("test -S " .. socket) end)
  end)

  after_each(function()
    local _ <close> = module
    local _ <close> = player
  end)

  it("answers each request with ok or error, for its owner alone", function()
    assert.matches("^%d00\n$", h.ok("stat -c %%a %s", socket))
    assert.matches("^ok", talk "set n a b\\nc\n")
    module:shows("<a b"):shows("c>")
    assert.matches("^ok[^\n]*\nerror [^\n]+\nerror [^\n]+\nok {[^\n]*}\n$", talk("unset n\nnonsense\nset n " .. ("x"):rep(1025) .. "\nstatus\n"))
    module:shows("<none>")
    assert.matches("^ok ", talk "status text\n")
    assert.matches("^ok %d+ %d+ %d+ %x+ .*<none>", talk "screenshot\n")
    assert.matches("^ok[^\n]*\nok", talk "alert seconds=0.1 priority=50 Brief\nalert seconds=600 priority=5 -- seconds=9\n")
    module:shows("seconds=9")
  end)

  it("is steered by set, alert, status and screenshot", function()
    h.ok("vfdlua set --control %s n 42", socket)
    module:shows("<42>")
    h.holds("42", h.ok("VFD_CONTROL=%s vfdlua status", socket))
    assert.matches('^{.*"42".*}\n$', h.ok("vfdlua status --json --control %s", socket))
    local path = h.path("now")
    h.ok("vfdlua screenshot --control %s --format txt --scale 1 %s", socket, path)
    h.holds("<42>", h.read(path))
    h.ok("vfdlua alert --control %s --seconds 600 Closing soon", socket)
    module:shows("Closing soon")
    h.ok("vfdlua alert --control %s --seconds 600 --priority 5 Fire", socket)
    module:shows("Fire")
    assert.equal(1, h.status("vfdlua status --control %s", h.path("absent")))
  end)

  it("reloads at SIGHUP, and ends at SIGTERM", function()
    h.write(playlist, 'return { "Edited" }')
    player:signal("HUP")
    module:shows("Edited")
    assert.equal(0, player:signal("TERM"):wait())
  end)

  it("reloads a saved playlist", function()
    h.write(playlist, 'return { "Saved" }')
    module:shows("Saved")
  end)
end)
