-- An interpreter built for another kind of machine. `make cross-musl` and `make cross-arm` give its command in VFD_PORT.
local h = require "support.helper"
local process = require "support.process"

local UNATTACHED = "-m m202md12ba -d file:/dev/null"

local ported = assert(os.getenv("VFD_PORT"))

local function run(flags, script)
  return process.run(("TZ=UTC0 %s %s -"):format(ported, flags), script)
end

local function ok(flags, script)
  local status, out, err = run(flags, script)
  assert.same({ 0, "" }, { status, err })
  return out
end

local function lines_of(model, script)
  local display = h.open(model)
  load("local display = ... " .. script)(display)
  return table.concat(display:lines(), "\n")
end

describe("a port", function()
  for _, model in ipairs { "m202md12ba", table.unpack(h.graphic) } do
    it("writes to the " .. model .. " on a serial port at 9600 baud", function()
      local module <close> = process.emulate(model, nil, "--baud 9600")
      ok(("-m %s -d %s --baud 9600"):format(model, module.link), "display:clear():text 'Café open'")
      module:shows(lines_of(model, "display:clear():text 'Café open'"))
    end)
  end

  it("paints from the background thread, and waits as long as it is asked to", function()
    local module <close> = process.emulate("gu140x16g", nil, "--baud 9600")
    local picture = "display:show(display:canvas():rect(2, 2, 60, 12):text(6, 4, 'behind'))"
    local script = [[local now = require "vfd.core".now
      local display <close> = assert(vfd.open("gu140x16g", %q, { baud = 9600, background = true }))
      %s:flush()
      local start = now()
      display:poll(0.3)
      print(now() - start >= 0.3)]]
    assert.equal("true\n", ok(UNATTACHED, script:format(module.link, picture)))
    module:shows(lines_of("gu140x16g", picture))
  end)

  it("leaves a journal at a kill, which it and this machine's build can both read", function()
    local module <close> = process.emulate("gp1212a02a", nil, "--baud 9600")
    local flags = ("-m gp1212a02a -d %s --baud 9600"):format(module.link)
    run(flags, [[display:listen("progress", function(n) if n >= 50 then os.execute "kill -KILL $PPID" end end)
      display:raw("\x1B\x4A\x30\0\0\x30\xC8\0" .. ("U"):rep(200))]])
    assert.equal("gp1212a02a", require "vfd.core".leftover(module.link).model)
    assert.equal("command\n", ok(flags, "print(display:stats().interrupted) display:clear():text 'back'"))
    module:shows(lines_of("gp1212a02a", "display:clear():text 'back'"))
  end)

  it("writes a calendar after 2038", function()
    local bytes = ok(UNATTACHED, "io.write(vfd.encode('m202md12ba', 'calendar', 0, 2214133509))")
    assert.equal("0C 00 20 40 02 29 13 05 09", h.hex(bytes))
  end)

  it("gives scripts dates after 2038", function()
    local script = "print(os.date('%F %T', 2214133509), os.time { year = 2110, month = 1, day = 1, hour = 0 })"
    assert.equal("2040-02-29 13:05:09\t4417977600\n", ok(UNATTACHED, script))
  end)

  it("plays schedules and clocks after 2038", function()
    local playlist = process.file("leap.lua", [[return {
      { text = "Not yet", when = { to = "13:00" } },
      { text = "Night", when = { days = "tue", from = "22:00", to = "13:01" } },
      { clock = "%a %F %H:%M", seconds = 60, when = { days = "wed", from = "13:01" } },
    }]])
    local sent = process.path("sent")
    local play = "TZ=UTC0 %s play -m m202md12ba -d file:%s %s --at '2040-02-29 13:00:50' --for 20s --log"
    local log = process.ok(play:format(ported, sent, playlist))
    assert.matches("^2040%-02%-29T13:00:50 slide 2\n.*2040%-02%-29T13:01:00 slide 3\n$", log)
    h.holds("Wed 2040-02-29 13:01", lines_of("m202md12ba", ("display:raw(%q)"):format(process.read(sent))))
  end)

  it("refuses sizes that would wrap around in 32 bits", function()
    local huge = process.path("huge.vfdm")
    process.ok("truncate -s 4294967300 " .. huge)
    for _, call in ipairs {
      "vfd.canvas(65536, 65536)",
      "vfd.canvas((1 << 32) + 8, 8)",
      "vfd.encode('m202md12ba', 'calendar', 1 << 32, 0)",
      ("require 'vfd.core'.read_file(%q)"):format(huge),
    } do
      local script = ("print(select(2, pcall(function() return %s end)).code)"):format(call)
      local expected = process.ok("vfdlua " .. UNATTACHED .. " -", script)
      assert.truthy(expected == "argument\n" or expected == "limit\n", expected)
      assert.equal(expected, ok(UNATTACHED, script))
    end
  end)

  it("compiles the same program as this machine's build", function()
    local function compiled(interpreter)
      local path = process.path("sign.vfdm")
      local script = process.file("sign.lua", "display:show(display:canvas():text(0, 0, 'Open')):wait(1):clear():text 'late'")
      process.ok(("%s compile -m gp1212a02a --boot %s -o %s"):format(interpreter, script, path))
      return process.read(path)
    end
    assert.equal(compiled("vfdlua"), compiled(ported))
  end)
end)

describe("musl's iconv #musl", function()
  it("is named when it cannot write a set, and none of the text is sent", function()
    for text, sets in pairs { ["한글"] = "EUC-KR,", ["我们"] = "EUC-KR or GB2312 or BIG5," } do
      local sent = process.path("sent")
      local status, _, err = run("-m gu140x16g -d file:" .. sent, ("display:text 'abc%s'"):format(text))
      assert.equal(1, status)
      h.holds("needs the character set " .. sets, err)
      assert.equal("", process.read(sent))
    end
  end)

  it("writes Japanese, and leaves stand-ins to be found", function()
    assert.equal("63 61 66 65 93 FA 96 7B", h.hex(ok(UNATTACHED, "io.write(vfd.encode('gp1212a02a', 'text', 'café日本'))")))
    local sent = process.path("sent")
    ok("-m gu140x16g -d file:" .. sent, "pcall(display.text, display, '한') display:text '5₹🙂'")
    h.holds("5Rs?", process.read(sent))
  end)

  it("reads Shift-JIS files", function()
    local script = [[io.write(require "vfd.core".decode_text("\x93\xFA\x96\x7B\\", "menu", "shift_jis"))]]
    assert.equal("日本\\", ok(UNATTACHED, script))
  end)
end)
