local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

local PRELUDE = 'd = display function set(lines) io.open(os.getenv "UART_LINES", "w"):write(lines):close() end '

--- Runs a script on a port with these lines high, which it can change with `set`. Returns its status, all
--- that it printed, and the bytes that the module got.
local function run(lines, flags, script)
  local module <close>, path = fake.start(), process.file("lines", lines)
  local command = ("%s vfdlua -m gu140x16g -d %s %s -"):format(process.uart(path), module.link, flags)
  local status, out, err = process.run(command, PRELUDE .. script)
  return status, out .. err, fake.received(module)
end

describe("a handshake", function()
  it("is used if it is ready at opening", function()
    for lines, flow in pairs { ["cts dsr"] = "cts", dsr = "dsr", [""] = "none" } do
      local status, out, bytes = run(lines, "", "d.native:text('abcdefghijklmnopq') print(d:stats().flow)")
      assert.same({ 0, flow .. "\n", "abcdefghijklmnopq" }, { status, out, bytes })
    end
  end)

  it("holds bytes back, ends in an error if it sticks, and can go on afterwards", function()
    local script = [[d:home() set "" print(select(2, pcall(d.tab, d)).code)
      set "cts" d:line_feed():flush() set "" d:tab()]]
    local status, out, bytes = run("cts", "--timeout 0.2", script)
    assert.same({ 1, "\x0B\x0A" }, { status, bytes })
    assert.truthy(out:find("^timeout\n.*CTS stays low"), out)
  end)

  it("is given a command's own busy time before the timeout starts", function()
    local script = [[d:pause(3) set "" os.execute "(sleep 0.8; echo cts > $UART_LINES) &" d:tab()]]
    assert.equal(0, (run("cts", "--timeout 0.3", script)))
  end)

  it("is refused on a port that has none", function()
    local module <close> = fake.start()
    assert.equal("unsupported", select(3, vfd.open("gu140x16g", module.link, { flow = "cts" })))
  end)

  it("is turned on or off in the kernel, whatever the last program left", function()
    local module <close>, lines = fake.start(), process.file("lines", "cts")
    for _, case in ipairs { { "cts", " crtscts" }, { "none", " -crtscts" }, { "auto", " crtscts" } } do
      process.ok(("%s vfdlua -m gu140x16g -d %s --flow %s -e ''"):format(process.uart(lines), module.link, case[1]))
      h.holds(case[2], (process.ok("stty -a -F " .. module.link):gsub("\n", " ")))
    end
  end)

  it("is needed for flash_begin, unless that is forced", function()
    local status, out, bytes = run("", "", "d:flash_begin()")
    assert.same({ 1, "" }, { status, bytes })
    h.holds("no working busy line", out)
    assert.falsy(out:find("force"), out)
    assert.equal("flash_begin flash_end", h.names("gu140x16g", select(3, run("", "", "d:flash_begin(true):flash_end()"))))
  end)

  for _, line in ipairs { "cts", "dsr" } do
    it("that is always high is not enough for flash_begin, on " .. line, function()
      local status, out, bytes = run(line, "", "print(d:test_handshake()) d:flash_begin()")
      assert.same({ 1, "pause pause pause pause" }, { status, h.names("gu140x16g", bytes) })
      assert.truthy(out:find("^unproven\n.*stayed ready while the module was busy"), out)
    end)

    it("is proven by a pause that makes it drop, on " .. line, function()
      local status, out, bytes = run(line .. " wired", "", "print(d:stats().handshake, d:flash_begin():flash_end():stats().handshake)")
      assert.same({ 0, "unproven\tproven\n", "pause pause flash_begin flash_end" }, { status, out, h.names("gu140x16g", bytes) })
    end)
  end

  it("leaves the guessed wait for flash in force until it has dropped", function()
    local module <close> = fake.start()
    local script = "display:flash_erase(1):text('a'):flush() print(display:time() >= 3, display:stats().handshake)"
    local command = "%s vfdlua -m gp1212a02a -d %s -"
    assert.equal("true\tunproven\n", (process.ok(command:format(process.uart(process.file("lines", "cts")), module.link), script)))
  end)

  it("is proven by a pulse that only the driver counted", function()
    assert.equal("proven\n", (select(2, run("cts glitch", "", "print(d:test_handshake())"))))
  end)

  it("is proven by a drop in a guessed wait, and then times the module", function()
    local script = "print(d:busy_time()) d:flash_begin(true):flash_check(1) print(d:stats().handshake, d:busy_time() > 1) d:flash_end()"
    assert.equal("nil\nproven\ttrue\n", (select(2, run("cts wired badsum", "", script))))
  end)

  it("tells of a power cut, after which the picture comes back", function()
    local script = [[d:dimming(2) set "" repeat until not d:wait(0.1):connected()
      set "cts" repeat until d:wait(0.3):stats().reconnects == 1]]
    local status, _, bytes = run("cts", "--reconnect --timeout 0.1", script)
    assert.equal(0, status)
    assert.truthy(h.names("gu140x16g", bytes):find("^dimming .*image_write dimming"))
  end)
end)
