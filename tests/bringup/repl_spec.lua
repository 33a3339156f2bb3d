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

describe("the REPL's bare words", function()
  it("leave", function()
    for _, word in ipairs { "exit", "quit", " exit() ", ".exit" } do
      assert.equal("1\n", (process.ok("vfdlua", ("1\n%s\n2\n"):format(word))))
    end
  end)

  it("give way to the user's own variables", function()
    assert.equal("3\n4\n", (process.ok("vfdlua", "quit, help = 3, 4\nquit\nhelp\n")))
  end)

  it("ask for help", function()
    local asked = { help = ".save FILE", ["help dimming"] = "0 to 5", ["help d:show"] = "display:show(", ["help vfd"] = "vfd.open(" }
    for line, answer in pairs(asked) do
      helper.holds(answer, process.ok("vfdlua", line))
    end
    helper.holds("canvas:line(", process.ok("vfdlua", "help pen"))
  end)
end)

describe(".save", function()
  it("replaces another's file only as .save!, and its own at once", function()
    local path = process.file("mine.lua", "-- a day's work\n")
    local status, _, err = process.run("vfdlua", "n = 1\n.save " .. path)
    assert.equal(1, status)
    helper.holds(".save! " .. path, err)
    assert.equal("-- a day's work\n", process.read(path))
    process.ok("vfdlua", ('n = 1\n.save! %s\nm = 2\n.save "%s"\n'):format(path, path))
    helper.holds("n = 1\nm = 2\n", process.read(path))
  end)

  it("keeps what came before .open, in a script that runs and compiles", function()
    local path = process.path("saved.lua")
    local lines = { 'name = "Tea"', "d:mark_on(1)", ".open gp1212a02a", "d:text(name)", ".open gp1212a02a", 'd:text("!")', ".save " .. path }
    process.ok("vfdlua -m m202md12ba", table.concat(lines, "\n"))
    helper.holds("d:mark_on(1)", process.read(path))
    assert.equal(process.ok([[vfdlua -e 'display:text "Tea!"']]), process.ok("vfdlua " .. path))
    process.ok(("vfdlua compile %s -o %s"):format(path, process.path("out.vfdm")))
  end)
end)

describe("options", function()
  it("are completed, with their choices", function()
    local endings = {
      ['c:text(0, 0, "a, (b", { val'] = "ign = ",
      ['d:canvas():text(0, 0, "x", { size = f(1, 2), align = "c'] = 'enter"',
      ["c:polygon({ { 0, 0 }, { 1, 1 } }, { op"] = "en = ",
      ["vfd.image('a.png', { dither = 'o"] = "rdered'",
      ['x = vfd.open("m2'] = '02md12ba"',
      ["d:screen():spark"] = "line",
      ['d:text("tostr'] = "",
      [".open gu14"] = "0x16g",
      ["help dimm"] = "ing",
    }
    for line, ending in pairs(endings) do
      local source = ('c = d:canvas() io.write((require "vfd.bringup.repl.complete"(%q, {})))'):format(line)
      assert.equal(ending, (process.ok("vfdlua", source)), line)
    end
  end)

  it("in help are those that each function takes, and each choice is taken", function()
    local vfd = require "vfd"
    local option_help = require "vfd.bringup.option_help"
    local d <close> = helper.open("gu126x32f")
    local picture = process.file("dot.pbm", "P1 1 1 0\n")
    local program = vfd.compile("gu126x32f", function(display) display:text("x") end)
    local owners = { vfd = vfd, ["vfd.Display"] = d, ["vfd.Canvas"] = d:canvas() }
    local by_name = { model = "gu126x32f", device = "emu", path = picture, points = { 0, 0, 4, 4, 0, 4 }, program = program, playlist = { "x" } }
    local by_type = { string = "x", ["vfd.Canvas"] = d:canvas(), ["vfd.Display"] = d, ["number[]"] = { 1, 2 }, ["string|function"] = type }

    --- What a call with these options is refused for, if it is.
    local function refusal(topic, entry, options)
      local owner = owners[topic.class]
      local args = { owner ~= vfd and owner or nil }
      for _, param in ipairs(entry.params) do
        table.insert(args, param.name == "options" and options or by_name[param.name] or by_type[param.type] or 1)
      end
      local ok, result, message = pcall(owner[entry.name], table.unpack(args))
      return tostring(not ok and result or not result and message or "")
    end

    for _, topic in ipairs(require "vfd.bringup.topics") do
      for _, entry in ipairs(topic) do
        local last, name = entry.params[#entry.params], topic.prefix .. entry.name
        if last and last.name == "options" then
          local taken, helped = {}, {}
          for word in refusal(topic, entry, { zzzzzz = 1 }):match("name must be (.*), got"):gsub(" or ", " "):gmatch("[%w_]+") do
            taken[word] = true
          end
          for _, option in ipairs(option_help.of(name)) do
            helped[option.name] = true
            for _, choice in ipairs(entry.name ~= "save" and option.choices or {}) do
              local fault = refusal(topic, entry, { [option.name] = load("return " .. choice)() })
              assert.is_nil(option.name ~= "parity" and fault:match(option.name .. " must be.*") or nil)
            end
          end
          assert.same(taken, helped, name .. " in option_help.lua")
        end
      end
    end
  end)
end)
