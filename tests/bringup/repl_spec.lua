local helper = require "support.helper"
local process = require "support.process"

local has_editor = process.ok([[vfdlua -e 'print(require "vfd.host".editor ~= nil)']]):find("true")

--- The REPL on a real pseudo-terminal, and a function that types at it and waits for some new output.
local function terminal(command)
  local keys, seen = process.file("keys", ""), 0
  -- libedit never frees its copy of the name of a key's function.
  local child = process.start(
    ("env TERM=xterm LSAN_OPTIONS=suppressions=%s socat OPEN:%s,ignoreeof!!STDOUT " .. "'EXEC:%s,pty,setsid,ctty,stderr'"):format(
      process.file("leaks", "leak:wcsdup\n"),
      keys,
      command
    )
  )
  local function type_in(text, reply)
    io.open(keys, "ab"):write(text):close()
    local ok, at = pcall(process.await, reply, function() return select(2, child:output():find(reply, seen + 1, true)) end)
    assert.is_true(ok, ("no %q in %q"):format(reply, child:output():sub(seen + 1)))
    seen = at
  end
  type_in("", "> ")
  return child, type_in
end

describe("the REPL on a terminal", function()
  it("runs statements over several lines, shows the glass, and survives Ctrl-C", function()
    local child <close>, type_in = terminal("vfdlua -m m202md12ba")
    type_in("for i = 1, 2 do\r", ">> ")
    type_in("d:text(('ab'):upper()) end\r", "ABAB")
    type_in("print(6 * 7) while true do end\r", "42")
    type_in("\3", "interrupted")
    type_in("{ 1, x = 2 * 4 }\r", "x = 8")
    type_in(".quit\r", "quit")
    assert.equal(0, child:wait())
  end)

  it("completes, and remembers", function()
    if not has_editor then return end
    local command = "env VFD_HISTORY=" .. process.path("history") .. " vfdlua -m gu126x32f"
    local first <close>, type_in = terminal(command)
    type_in("d:area_inv\t", "ert")
    type_in('\21d:font("mi\t', 'ni"')
    type_in("\21tostr\t(1200 + 34)\r", "1234")
    type_in("\4", "\n")
    first:wait()
    local _ <close>, again = terminal(command)
    again("\27[A\r", "1234")
  end)
end)

describe("the REPL on a pipe", function()
  it("has help, a trace and raw bytes", function()
    local out = process.ok(
      "vfdlua",
      'help(d.scroll_start)\nhelp "dimm"\n.help\n.trace\n.hex 1B 4A 43 44\nd:id()\n' .. '.open m202md12ba\nd:text("there")\n'
    )
    for _, words in ipairs { "scroll_start(", "1B 5D 3E", "dimming(", ".save FILE", "1B 4A 43 44", "00.10", "there" } do
      helper.holds(words, out)
    end
  end)

  it("saves what succeeded, as a script that runs and compiles", function()
    local path = process.path("saved.lua")
    local status = process.run("vfdlua", ('n = 5\nd:dimming(99)\nd:text("n" .. n)\nn\nd:id()\n.save %s\n'):format(path))
    assert.equal(1, status)
    assert.equal(process.ok([[vfdlua -e 'display:text "n5"']]), process.ok("vfdlua " .. path))
    process.ok(("vfdlua compile %s -o %s"):format(path, process.path("out.vfdm")))
  end)

  it("completes names without calling anything", function()
    local out = process.ok(
      "vfdlua -m gu126x32f",
      [[complete = require "vfd.bringup.repl.complete"
complete('d:write_mode{ pen = "x', {})
complete("d:canvas", {})
complete("c = vfd.enc", {})
complete(".tr", { ".trace" })
]]
    )
    for _, words in ipairs { 'or\\""', '"ode"', '"ace"' } do
      helper.holds(words, out)
    end
  end)
end)
