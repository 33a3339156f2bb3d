local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

describe("a handshake", function()
  local function run(lines, flags, script)
    local module <close>, path = fake.start(), process.file("lines", lines)
    local status, out, err = process.run(
      ("SHIM_LINES=%s %s vfdlua -m gu140x16g -d %s %s -e %s"):format(
        path,
        process.shim,
        module.link,
        flags,
        process.quote(("function set(s) io.open(%q, 'w'):write(s):close() end d = display "):format(path) .. script)
      )
    )
    return status, out .. err, fake.received(module)
  end

  it("is used if it is ready at opening", function()
    for lines, flow in pairs { ["cts dsr"] = "cts", dsr = "dsr", [""] = "none" } do
      assert.same({ 0, flow .. "\n" }, { table.unpack({ run(lines, "", "d:text('abcdefghijklmnopq') print(d:stats().flow)") }, 1, 2) })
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
    local _, out, bytes =
      run("cts", "--reconnect --timeout 0.1", "d:dimming(2) set '' d:wait(0.7) set 'cts' d:wait(0.7) print(d:stats().reconnects)")
    assert.equal("1\n", out)
    assert.truthy(h.names("gu140x16g", bytes):find("^dimming .*image_write dimming"))
  end)
end)
