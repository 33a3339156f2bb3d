local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

local PRELUDE = 'd = display function set(lines) io.open(os.getenv "SHIM_LINES", "w"):write(lines):close() end '

--- Runs a script on a port with these lines high, which it can change with `set`. Returns its status, all
--- that it printed, and the bytes that the module got.
local function run(lines, flags, script)
  local module <close>, path = fake.start(), process.file("lines", lines)
  local command = ("SHIM_LINES=%s %s vfdlua -m gu140x16g -d %s %s -"):format(path, process.shim, module.link, flags)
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
    local script = [[d:pause(3) set "" os.execute "(sleep 0.8; echo cts > $SHIM_LINES) &" d:tab()]]
    assert.equal(0, (run("cts", "--timeout 0.3", script)))
  end)

  it("is refused on a port that has none", function()
    local module <close> = fake.start()
    assert.equal("unsupported", select(3, vfd.open("gu140x16g", module.link, { flow = "cts" })))
  end)

  it("is needed for flash_begin, unless that is forced", function()
    local status, out, bytes = run("", "", "d:flash_begin()")
    assert.same({ 1, "" }, { status, bytes })
    h.holds("no working busy line", out)
    assert.equal(0, (run("cts", "", "d:flash_begin():flash_end()")))
  end)

  it("tells of a power cut, after which the picture comes back", function()
    local script = [[d:dimming(2) set "" repeat until not d:wait(0.1):connected()
      set "cts" repeat until d:wait(0.3):stats().reconnects == 1]]
    local status, _, bytes = run("cts", "--reconnect --timeout 0.1", script)
    assert.equal(0, status)
    assert.truthy(h.names("gu140x16g", bytes):find("^dimming .*image_write dimming"))
  end)
end)
