-- Running scripts and the REPL, and the environment.
local h = require "release.helper"

describe("release: vfdlua", function()
  it("runs a script with its arguments and the globals vfd and display", function()
    local script = h.file("a.lua", 'print(vfd == require "vfd", display:id(), arg[1], ...)')
    assert.equal("true\tM202MD12BA\tx\tx\ty\n", h.ok("vfdlua -m m202md12ba %s x y", script))
  end)

  it("takes -l, -e and -i", function()
    local folder = h.path("modules")
    h.ok("mkdir %s && echo 'return 21' > %s/half.lua", folder, folder)
    h.holds("42", select(2, h.run(("LUA_PATH='%s/?.lua' vfdlua -l half -e 'x = half' -i"):format(folder), "x * 2\n")))
  end)

  it("takes the options of a link", function()
    local wire = h.path("wire")
    local flags = "--baud 38400 --parity even --flow none --timeout 1 --reconnect --firmware 3 --plain"
    h.ok("vfdlua --model gu126x32f --device file:%s %s -e 'display:text \"café\"'", wire, flags)
    h.holds("cafe", h.read(wire))
    assert.equal(1, h.status "vfdlua -m gu126x32f --strict -e 'display:text \"café\"'")
  end)

  it("reads VFD_MODEL, VFD_DEVICE and VFD_TRACE", function()
    local wire = h.path("wire")
    local _, out, err = h.run(("VFD_MODEL=gu140x16g VFD_DEVICE=file:%s VFD_TRACE=1 vfdlua -e 'display:dimming(3)'"):format(wire))
    h.holds("\x1F\x58\x03", h.read(wire))
    h.holds("dimming", out .. err)
    assert.equal("M202MD12BA\n", h.ok "VFD_MODEL=gu140x16g vfdlua -m m202md12ba -e 'print(display:id())'")
  end)

  it("keeps the REPL's history where VFD_HISTORY says", function()
    local history, keys = h.path("history"), h.file("keys", "")
    -- libedit never frees its copy of the name of a key's function.
    local settings = ("TERM=xterm VFD_HISTORY=%s LSAN_OPTIONS=suppressions=%s"):format(history, h.file("leaks", "leak:wcsdup\n"))
    local repl <close> = h.start("env %s socat OPEN:%s,ignoreeof!!STDOUT 'EXEC:vfdlua -m m202md12ba,pty,setsid,ctty,stderr'", settings, keys)
    h.await("the prompt", function() return repl:log():find("> ") end)
    h.write(keys, "6 * 707\n")
    h.await("the answer", function() return repl:log():find("4242.*> ") end)
    assert(io.open(keys, "ab")):write(".quit\n"):close()
    repl:wait()
    if h.ok("ldd \"$(command -v vfdlua)\""):find("libedit") then h.holds("707", h.read(history)) end
  end)

  it("has a REPL with d, help and its dot commands", function()
    local saved = h.path("saved.lua")
    local lines = { ".help", "help(d.dimming)", 'help "scroll"', 'd:text("Hi")', ".hex 21", ".save " .. saved, ".trace on", "d:mark_on(1)" }
    local typed = table.concat(lines, "\n") .. "\n.trace off\n.open gu140x16g emu baud=9600\nprint(d:canvas().width + 1000)\n.quit\nprint(9876)\n"
    local status, out, err = h.run("vfdlua -m m202md12ba -i", typed)
    assert.equal(0, status)
    for _, words in ipairs { ".hex", ".open", ".save", ".trace", "0 to 5", "12.7", "18 15", "1140" } do
      h.holds(words, out .. err)
    end
    h.lacks("9876", out)
    h.holds("Hi!", h.ok("vfdlua render -m m202md12ba %s -o - --format txt", saved))
  end)
end)
