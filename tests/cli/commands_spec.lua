local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"

local function fails(status, words, command, input)
  local got, _, err = process.run(command, input)
  helper.holds(words, err)
  assert.equal(status, got)
end

describe("the interpreter", function()
  it("runs scripts as lua does", function()
    local path = process.file("s.lua", "#!/usr/bin/env vfdlua\nprint(display.model, arg[1], ...)")
    helper.holds("gu126x32f\t-x\t-x\tb\n", process.ok(("chmod +x %s && VFD_MODEL=GU126x32F-K612A4 %s -x b"):format(path, path)))
    helper.holds("3\n", process.ok("vfdlua -l m=math -e 'x = 3' -e 'print(m.abs(x))'"))
    helper.holds("4\n", process.ok("vfdlua -e 'x = 4' -i", "x\n"))
    assert.equal(7, (process.run("vfdlua -e 'os.exit(7)'")))
    fails(1, "s.lua:2: dimming: level must be", "vfdlua " .. process.file("s.lua", "\ndisplay:dimming(99)"))
  end)

  it("prints plain text when its output is no terminal", function()
    local out = process.ok([[vfdlua -m m202md12ba -e 'display:text("Hello\27[2J")']])
    helper.holds("Hello", out)
    assert.is_nil(out:find("\27"))
  end)

  it("has help for everything, and suggests the right word", function()
    for name in process.ok("vfdlua --help"):match("Sub%-commands.*"):gmatch("\n  (%l+)") do
      helper.holds("Usage: vfdlua " .. name, process.ok(("vfdlua %s --help"):format(name)))
    end
    helper.holds(vfd.version, process.ok("vfdlua --version"))
    helper.holds("1B 5D 3E", process.ok("vfdlua help gp1212a02a scroll_start"))
    helper.holds("macro_run", process.ok("vfdlua help gu126x32f"))
    fails(2, "compile", "vfdlua complie")
    fails(2, "did you mean", "vfdlua -m gp1212 -e ''")
    fails(2, "--baud", "vfdlua send --buad 9600 x")
    fails(1, "clear", "vfdlua -e 'display:claer()'")
    fails(2, "say which module", "vfdlua send -d file:/dev/null x")
  end)

  it("takes options in each form, before a sub-command or after it", function()
    for _, args in ipairs { "send -m m202md12ba -- -5", "send -mm202md12ba -5", "--model=m202md12ba send -5" } do
      helper.holds("│-5 ", process.ok("vfdlua " .. args))
    end
    fails(2, "--plain takes no value", "vfdlua send --plain=yes x")
    fails(2, "--baud needs a value: N", "vfdlua send x --baud")
    fails(2, '--baud must be a number, got "fast"', "vfdlua send --baud fast x")
    fails(2, "set takes NAME VALUE", "vfdlua set a")
    fails(2, "list takes no arguments", "vfdlua list x")
    fails(2, "--for must be a span", "vfdlua play --for 3y " .. process.file("a.txt", "a"))
    fails(2, "--at must be like", "vfdlua play --for 1s --at soon " .. process.file("a.txt", "a"))
    fails(2, "--baud must be 9600, got 300", "vfdlua emulate -m m202md12ba --baud 300 --pty " .. process.path("port"))
  end)

  it("fails on a full disk or a closed pipe, and leaves no half-written file", function()
    local folder = process.folder()
    fails(1, "No space", "vfdlua --help > /dev/full")
    fails(1, "no space", "vfdlua send -m m202md12ba -d file:/dev/full x")
    process.write(folder .. "/out.txt", "old")
    fails(
      1,
      "too large",
      ("trap '' XFSZ; ulimit -f 4; GCOV_PREFIX=/dev/null vfdlua render scripts/hello.lua -o %s/out.txt"):format(folder)
    )
    assert.same({ "out.txt\n", "old" }, { (process.ok("ls -A " .. folder)), process.read(folder .. "/out.txt") })
    helper.holds(
      "status 1",
      select(3, process.run(("(vfdlua play %s --log --for 30d; echo status $? >&2) | true"):format(process.file("a.txt", "a"))))
    )
  end)
end)

describe("send", function()
  it("leaves text or an image on the glass", function()
    local module <close> = process.emulate("m202md12ba")
    process.ok(("vfdlua send -m m202md12ba -d %s Grüße aus"):format(module.link))
    module:shows("Grüße aus")
    process.ok(("vfdlua send -m m202md12ba -d %s"):format(module.link), "one\r\ntwo\r\n")
    module:shows("one                 \ntwo")
    local out, glass = process.path("bytes"), vfd.emulator("gu140x16g")
    process.ok(("vfdlua send -m gu140x16g -d file:%s --image tests/samples/v1-playlist.pbm"):format(out))
    glass:feed(process.read(out))
    assert.equal(2, helper.count_lit(glass:screen()))
  end)
end)

describe("decode", function()
  it("reads dumps as people paste them", function()
    local binary = process.file("capture", helper.bytes("1B 4A 43 44 00*64"))
    for _, dump in ipairs {
      "1B 4A 43 44",
      "0x1b,0x4a,\r\n0x43,0x44",
      "1BH,4AH,43H,44H",
      (process.ok("xxd " .. binary)),
      (process.ok("hexdump -C " .. binary)),
      process.read(binary),
    } do
      helper.holds("clear", process.ok("vfdlua decode -m gp1212a02a", dump))
    end
    helper.holds("clear", process.ok("vfdlua decode --hid", helper.bytes("04 1B 4A 43 44 00*59")))
    fails(1, "line 2", "vfdlua decode", "1B 4A 43\n44 4G")
  end)

  it("expands hexdump's * at any offset, up to the limit on a capture", function()
    local function dump(first, ...)
      return ("%s  41 42  |AB|\n*\n%s\n"):format(first, table.concat({ ... }, "\n*\n"))
    end
    helper.holds('"ABABAB"', process.ok("vfdlua decode", dump("00000000", "00000006")))
    helper.holds('"ABABAB"', process.ok("vfdlua decode", dump("20000000", "20000006")))
    local too_large = "a capture must be at most 16777216 bytes"
    fails(1, "line 3: " .. too_large, "vfdlua decode", dump("00000000", "01000002"))
    fails(1, "line 5: " .. too_large, "vfdlua decode", dump("00000000", "00800000", "01800000"))
    fails(1, "line 3: its offset does not follow", "vfdlua decode", dump("00000000", ("c"):rep(40), "20"))
    local back_and_forth = dump("00000000", ("00800000\n0\n*\n"):rep(500) .. "0")
    fails(1, "line 4: its offset does not follow", "vfdlua decode", back_and_forth)
  end)

  it("writes a script that sends the same bytes", function()
    math.randomseed(5)
    for _, model in ipairs(helper.models) do
      local names, parts = helper.commands(model, function(c) return c.name ~= "flash_begin" end), {}
      for i = 1, 60 do
        local name = helper.pick(names)
        local args = i % 6 > 0 and helper.random_args(model, name)
        parts[i] = args and vfd.encode(model, name, table.unpack(args)) or helper.noise(3)
      end
      local script, out = process.path("again.lua"), process.path("bytes")
      process.ok(
        ("vfdlua decode --binary --midstream -m %s -o %s && vfdlua -m %s -d file:%s %s"):format(model, script, model, out, script),
        table.concat(parts)
      )
      local greeting = ({ gp1212a02a = vfd.encode("gp1212a02a", "macro_stop"), gu126x32f = "\x1B\x42" })[model] or ""
      assert.equal(
        helper.hex(table.concat(parts)),
        helper.hex(process.read(out):sub(#process.read(out) > #table.concat(parts) and #greeting + 1 or 1))
      )
    end
  end)
end)

describe("render", function()
  it("takes a script's os.exit as its end", function()
    local command = "vfdlua render -m m202md12ba -o - "
    for _, status in ipairs { "", "0", "true" } do
      helper.holds("Hi ", process.ok(command .. process.file("s.lua", ("display:text 'Hi' os.exit(%s) display:text '!'"):format(status))))
    end
    fails(1, "the script failed", command .. process.file("s.lua", "os.exit(false)"))
  end)

  it("draws captures and scripts in every format", function()
    helper.holds("Hi", process.ok("vfdlua render -m m202md12ba --format txt -o - " .. process.file("a.hex", "48 69")))
    local script = process.file("s.lua", "display:show(display:canvas():rect(1, 2, 3, 4)):wait(3600)")
    for _, format in ipairs { "pbm", vfd.features.png and "png" or "pbm", vfd.features.gif and "gif" or "pbm" } do
      local out = process.path("out." .. format)
      process.ok(("vfdlua render %s -o %s --scale 1"):format(script, out))
      assert.equal("1 2 3 4", helper.ink(vfd.image(out)), format)
    end
  end)
end)

describe("a file that is written again", function()
  it("keeps its permissions, whatever the umask", function()
    local script, out = process.file("hi.lua", "display:text 'Hi'"), process.file("out.txt", "")
    local command = "chmod 664 %s && umask 077 && vfdlua render -m m202md12ba -o %s %s && stat -c %%a %s"
    assert.equal("664\n", (process.ok(command:format(out, out, script, out))))
  end)
end)
