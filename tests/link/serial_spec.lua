local vfd = require "vfd"
local core = require "vfd.core"
local h = require "support.helper"
local process = require "support.process"

local SHIM = "env LD_PRELOAD=" .. process.build .. "/tests/shim.so "

--- A port with a scripted module behind it. `source` is the body of a function of the bytes just
--- received, `got`, and all so far, `all`; it may call `send`. `received` is the file of all.
local function fake(source, link)
  local received = process.file("received", "")
  link = link or process.path("port")
  local child =
    process.start(("vfdlua tests/link/fake_module.lua %s %s %s"):format(link, received, process.quote(source or "")))
  child.link, child.received = link, received
  return child:says("ready")
end

--- All that was written to a fake's port so far. A mark is sent after it, since the fake may lag behind.
local function received(module)
  local mark = process.path("mark")
  process.ok(("printf %%s %s > %s"):format(mark, module.link))
  return process.await("the mark", function()
    local all = process.read(module.received)
    return all:sub(-#mark) == mark and all:sub(1, -#mark - 1)
  end)
end

describe("a serial display", function()
  for _, model in ipairs(h.models) do
    it("drives a virtual " .. model .. " with no overrun, and leaves its picture up", function()
      local baud = math.max(table.unpack(vfd.models[model].bauds))
      local module <close> = process.emulate(model, nil, "--baud " .. baud)
      local d = assert(vfd.open(model, "serial:" .. module.link, { baud = baud }))
      d:clear():brightness(60):text("Hello `1\nworld")
      if model ~= "m202md12ba" then d:show(d:screen():circle(96, 8, 7)) end
      local expected = table.concat(d:lines(), "\n")
      d:close()
      assert.falsy(module:shows(expected):errors():find("byte %d"), module:errors())
    end)
  end

  it("gets the same bytes as a file", function()
    local module <close>, path = fake(), process.path("bytes")
    for _, device in ipairs { module.link, "file:" .. path } do
      local d <close> = assert(vfd.open("gu126x32f", device))
      d:clear():text("x"):show(d:canvas():circle(96, 9, 9)):reset()
      assert.same({ 0, "none" }, { d:stats().reconnects, d:stats().flow })
    end
    assert.equal(process.read(path), received(module))
  end)

  it("reads each kind of reply", function()
    for model, check in pairs {
      gp1212a02a = function(d) assert.equal("00.10", d:id()) end,
      m202md12ba = function(d) assert.equal("M202MD12BA", d:id()) end,
      gu126x32f = function(d)
        assert.same(
          { 0xBB, 0x5E, 0x81 },
          { d:checksum(), d:checksum(), d:port_direction(0x80):port_write(1):port_read() }
        )
      end,
    } do
      local module <close> = process.emulate(model)
      local real <close> = assert(vfd.open(model, module.link))
      check(real)
      check(h.open(model))
    end
  end)

  it("says at once that a file cannot reply", function()
    local path = process.path("bytes")
    local d <close> = assert(vfd.open("m202md12ba", "file:" .. path))
    h.raises("unsupported", "write-only", d.id, d)
    assert.same({ "", nil }, { process.read(path), d:fd() })
  end)

  it("is locked against a second writer, and names the holder", function()
    local module <close> = fake()
    local holder <close> = process.start(
      ("vfdlua -m m202md12ba -d %s -e 'print(\"open\") io.flush() display:wait(60)'"):format(module.link)
    )
    holder:says("open")
    local _, message, code = vfd.open("m202md12ba", module.link)
    assert.equal("locked", code)
    h.holds(("in use by vfdlua (pid %d)"):format(holder.pid), message)
  end)

  it("ends in an error when a reply does not come, and takes a late one for no event", function()
    local module <close> = fake "if got == 'x' then send('\\0021.0\\3') end"
    local d <close> = assert(vfd.open("gp1212a02a", module.link, { timeout = 0.5 }))
    h.raises("timeout", "no reply from", d.id, d)
    assert.is_nil(d:raw("x"):poll(0.3))
  end)

  it("ends in an error when the device vanishes, and stays so", function()
    local module <close> = fake()
    local d <close> = assert(vfd.open("m202md12ba", module.link))
    module:signal("TERM"):wait()
    h.raises("disconnected", "check the cable", d.text, d, "x")
    h.raises("disconnected", "check the cable", d.wait, d, 0)
  end)

  it("keeps the sheet's busy times", function()
    local module <close> = fake()
    local d = assert(vfd.open("gu126x32f", module.link))
    local start = core.now()
    d:macro_erase():macro_define(1, ("x"):rep(20)):home():close()
    assert.is_true(core.now() - start >= 0.1 + 0.01 + 19 * 0.005 + 0.02)
    assert.equal("hex_mode macro_erase macro_define home", h.names("gu126x32f", received(module)))
  end)

  it("keeps 10 s between the GP1212A02A's power changes", function()
    local d = h.open("gp1212a02a")
    d:power(false):power(false)
    assert.equal(0, d:time())
    assert.equal(10, d:power(true):time())
    assert.equal(30, d:power(false):reset():time())
    assert.same({}, d:diagnostics())
  end)

  it("stops the GP1212A02A's macro on opening, after reset and before drawing", function()
    local path = process.path("bytes")
    local d = assert(vfd.open("gp1212a02a", "file:" .. path))
    d:reset():macro_start():clear():close()
    assert.equal(
      "macro_stop reset macro_stop macro_start macro_stop clear char_address",
      h.names("gp1212a02a", process.read(path))
    )
  end)

  it("traces both ways", function()
    local _, err = process.ok("VFD_TRACE=1 vfdlua -m m202md12ba -e 'display:dimming(1):id()'")
    assert.truthy(
      err:find('^ +[%d.]+ > 04 20 +dimming%(1%)\n.* > 1B 5B 63 +id%(%)\n.* < 02 4D .* "M202MD12BA"\n$'),
      err
    )
  end)
end)

describe("a handshake", function()
  local function run(lines, flags, script)
    local module <close>, path = fake(), process.file("lines", lines)
    local status, out, err = process.run(
      ("SHIM_LINES=%s %s vfdlua -m gu140x16g -d %s %s -e %s"):format(
        path,
        SHIM,
        module.link,
        flags,
        process.quote(("function set(s) io.open(%q, 'w'):write(s):close() end d = display "):format(path) .. script)
      )
    )
    return status, out .. err, received(module)
  end

  it("is used if it is ready at opening", function()
    for lines, flow in pairs { ["cts dsr"] = "cts", dsr = "dsr", [""] = "none" } do
      assert.same(
        { 0, flow .. "\n" },
        { table.unpack({ run(lines, "", "d:text('abcdefghijklmnopq') print(d:stats().flow)") }, 1, 2) }
      )
    end
  end)

  it("holds bytes back, ends in an error if it sticks, and can go on afterwards", function()
    local status, out, bytes = run(
      "cts",
      "--timeout 0.2",
      "d:home() set '' print(select(2, pcall(d.tab, d)).code) set 'cts' d:line_feed():wait(0.1) set '' d:tab()"
    )
    assert.same({ 1, "\x0B\x0A" }, { status, bytes })
    assert.truthy(out:find("^timeout\n.*CTS stays low"), out)
  end)

  it(
    "is given a command's own busy time before the timeout starts",
    function()
      assert.equal(
        0,
        (
          run(
            "cts",
            "--timeout 0.3",
            "d:pause(3) set '' os.execute(('(sleep 0.8; echo cts > %s) &'):format(os.getenv 'SHIM_LINES')) d:tab()"
          )
        )
      )
    end
  )

  it("is refused on a port that has none", function()
    local module <close> = fake()
    assert.equal("unsupported", select(3, vfd.open("gu140x16g", module.link, { flow = "cts" })))
  end)

  it("is needed for flash_begin, unless that is forced", function()
    local status, out, bytes = run("", "", "d:flash_begin()")
    assert.same({ 1, "" }, { status, bytes })
    h.holds("no working busy line", out)
    assert.equal(0, (run("cts", "", "d:flash_begin():flash_end()")))
  end)

  it("tells of a power cut, after which the picture comes back", function()
    local _, out, bytes = run(
      "cts",
      "--reconnect --timeout 0.1",
      "d:dimming(2) set '' d:wait(0.7) set 'cts' d:wait(0.7) print(d:stats().reconnects)"
    )
    assert.equal("1\n", out)
    assert.truthy(h.names("gu140x16g", bytes):find("^dimming .*image_write dimming"))
  end)
end)

describe("re-write mode", function()
  it("allows only flash commands inside it, and none outside", function()
    local d, sent = h.open("gu140x16g")
    h.raises("state", "flash_begin must come first", d.flash_write, d, 0, "")
    h.raises("state", "flash_begin must come first", d.native.flash_end, d.native)
    d:flash_begin { force = true }
    sent()
    for _, call in ipairs {
      "text('x')",
      "clear()",
      "raw('x')",
      "native:home()",
      "reset()",
      "show(d:canvas())",
      "flash_begin()",
      "brightness(1)",
    } do
      h.raises(
        "state",
        "only flash_write",
        load("local d = ...; d" .. (call:find("^native") and "." or ":") .. call),
        d
      )
    end
    assert.equal("", sent())
  end)

  it("is left on closing, with the bank finished", function()
    local path = process.path("bytes")
    local d = assert(vfd.open("gu140x16g", "file:" .. path))
    d:raw(vfd.encode("gu140x16g", "flash_begin") .. "\x42\xBD\x01abc"):close()
    assert.equal("flash_begin flash_write flash_end", h.names("gu140x16g", process.read(path)))
  end)

  it("is left on Ctrl-C, with the bank finished #plain", function()
    local module <close>, lines = fake(), process.file("lines", "cts")
    local child <close> = process.start(
      ("%s SHIM_LINES=%s vfdlua -m gu140x16g -d %s --baud 115200 -e %s"):format(
        SHIM,
        lines,
        module.link,
        process.quote "display:flash_begin():flash_write(0, 'a'):flash_write(1, 'b')"
      )
    )
    process.await("the bank to start", function() return #process.read(module.received) > 1000 end)
    assert.equal(1, child:signal("INT"):wait())
    assert.equal("flash_begin flash_write flash_end", h.names("gu140x16g", received(module)))
  end)
end)

describe("events", function()
  it("come from poll, and wake an event loop", function()
    local module <close> = fake "if got:find('k') then send('\\3\\7') end"
    local d <close>, luv, woken = assert(vfd.open("gu126x32f", module.link)), require "luv", false
    assert.is_nil(d:poll())
    local watcher = luv.new_poll(d:fd())
    watcher:start("r", function()
      woken = true
      watcher:close()
    end)
    d:text("k")
    luv.run()
    assert.same({ true, { type = "key", value = 3 }, { type = "key", value = 7 } }, { woken, d:poll(1), d:poll(1) })
  end)

  it("tell of a port change and of a macro's end", function()
    local d = h.open("gu126x32f")
    assert.same(
      { type = "port", value = 0xFE },
      d:serial_setup { auto_send = true }:port_direction(255):power_cycle():drive_port(0xFE):poll()
    )
    d = h.open("gp1212a02a")
    d:macro_define("once", "\x1Bjw\x0A"):macro_start()
    assert.same({ nil, { type = "macro_end", value = "00.10" } }, { d:poll(0.9), d:poll(5) })
  end)

  it("are never mistaken for a reply, whether they come before it or with it", function()
    local module <close> = fake [[
      if got:find('k') then send('\1') end
      if got:find('\27R') then asks = (asks or 0) + 1; send(asks == 1 and '\2\128' or '\128') end
      if got:find('\27C') then sums = (sums or 0) + 1; send(({'\0', '\94\4', '\5\6'})[sums]) end]]
    local d <close> = assert(vfd.open("gu126x32f", module.link))
    assert.same({ 0x80, 0, 0x5E }, { d:text("k"):wait(0.2):port_read(), d:checksum(), d:checksum() })
    assert.same({ 1, 2, 4 }, { d:poll().value, d:poll().value, d:poll().value, d:poll() })
    h.raises("reply", "cannot be told", d.checksum, d)
  end)
end)

describe("reconnecting", function()
  for _, model in ipairs { "m202md12ba", "gu126x32f", "gu140x16g", "gp1212a02a" } do
    it("brings back the " .. model .. "'s picture, brightness, modes and glyphs by itself", function()
      local flags = "--baud " .. (model == "m202md12ba" and 9600 or 38400)
      local first <close> = process.emulate(model, nil, flags)
      local d <close> = assert(vfd.open(model, first.link, { reconnect = true, baud = tonumber(flags:match("%d+")) }))
      d:clear():brightness(40):text("before ")
      if model == "gp1212a02a" then d:font_size(16):glyph_define("8x16", 65, ("\xF0"):rep(16)) end
      if model == "gu140x16g" then d:glyph_define(65, "\xF0\xF0\xF0\xF0\xF0"):glyph_enable(true):reverse(true) end
      if model == "gu126x32f" then d:font("10x14"):cursor(96, 30) end
      first:signal("TERM"):wait()
      d:wait(0.3)
      local second <close> = process.emulate(model, first.link, flags)
      process.await("a reconnect", function() return d:wait(0.3):stats().reconnects == 1 end)
      second:shows(table.concat(d:lines(), "\n")):shows(table.concat(d:text("A"):flush():lines(), "\n"))
      assert.falsy(second:errors():find("overrun"), second:errors())
    end)
  end

  it("gives up a call within its timeout, and works again later", function()
    local first <close> = fake()
    local d <close> = assert(vfd.open("m202md12ba", first.link, { reconnect = true, timeout = 0.2 }))
    first:signal("TERM"):wait()
    h.raises("disconnected", "has not come back", d.text, d, "a")
    assert.is_false(d:connected())
    local second <close> = fake(nil, first.link)
    d:text("b")
    assert.equal("b", received(second):sub(-1))
  end)

  it("pads a cut command harmlessly, and only to its length", function()
    for _, cut in ipairs { 3, 5, 6, 7, 40 } do
      local first <close> = fake(("if #all >= %d then unplug(%d) end"):format(cut, cut))
      local d <close> = assert(vfd.open("gu126x32f", first.link, { reconnect = true, baud = 38400, timeout = 10 }))
      pcall(function() d:dimming(3):graphic_write(("\xFF"):rep(100)):wait(0.3) end)
      process.await("the restore", function() return d:connected() and d:stats().reconnects == 1 end)
      local bytes, module = received(first), vfd.emulator("gu126x32f")
      module:feed(bytes)
      assert.same({ d:screen(), d:glass() }, { module:screen(), module:glass() })
      assert.is_true(#bytes:match("^\8*", cut + 1) <= 101)
      assert.falsy(h.names("gu126x32f", bytes):find("macro_define"))
    end
  end)

  it("never repairs a cut write to EEPROM", function()
    local module <close> = fake "if #all >= 12 then unplug(12) end"
    local d <close> = assert(vfd.open("gu126x32f", module.link, { reconnect = true }))
    h.raises("storage", "cut short", d.macro_define, d, 1, ("x"):rep(200))
    h.raises("storage", "switch the module off and on", d.text, d, "x")
    assert.equal(12, #received(module))
  end)

  it("sends all again after a suspend", function()
    local module <close>, flag = fake(), process.path("slept")
    assert.equal(
      "1\n",
      (
        process.ok(
          ("SHIM_SUSPEND=%s %s vfdlua -m m202md12ba -d %s --reconnect -e %s"):format(
            flag,
            SHIM,
            module.link,
            process.quote(
              ("display:show{'zzz'} io.open(%q, 'w'):close() print(display:wait(0.5):stats().reconnects)"):format(flag)
            )
          )
        )
      )
    )
    assert.truthy(received(module):find("zzz.*zzz"))
  end)
end)

describe("LCDd", function()
  it("drives the M202MD12BA emulator", function()
    local module <close>, port = process.emulate("m202md12ba"), process.free_port()
    local config = process.file(
      "LCDd.conf",
      ([[
[server]
DriverPath=%s/
Driver=serialVFD
Bind=127.0.0.1
Port=%d
User=%s
ServerScreen=no
Heartbeat=off
[serialVFD]
Type=3
Size=20x2
Custom-Characters=0
Device=%s
Speed=9600
]]):format(
        process.ok("dirname $(find /usr/lib -name serialVFD.so)"):sub(1, -2),
        port,
        process.ok("id -un"):sub(1, -2),
        module.link
      )
    )
    local _ <close> = process.start("/usr/sbin/LCDd -f -c " .. config)
    local session = process.file(
      "session",
      "hello\nscreen_add s\nscreen_set s -heartbeat off\nwidget_add s a string\nwidget_add s b string\n"
        .. "widget_set s a 1 1 {Hello from LCDd}\nwidget_set s b 13 2 {last row}\n"
    )
    local _ <close> =
      process.start(("socat -u FILE:%s,ignoreeof TCP:127.0.0.1:%d,retry=100,interval=0.1"):format(session, port))
    module:shows("Hello from LCDd     \n            last row\n")
    assert.falsy(module:errors():find("overrun"), module:errors())
  end)
end)
