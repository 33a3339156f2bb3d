local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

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
      h.raises("state", "only flash_write", load("local d = ...; d" .. (call:find("^native") and "." or ":") .. call), d)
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
    local module <close>, lines = fake.start(), process.file("lines", "cts wired")
    local child <close> = process.start(
      ("%s vfdlua -m gu140x16g -d %s --baud 115200 -e %s"):format(
        process.uart(lines),
        module.link,
        process.quote "display:flash_begin():flash_write(0, 'a'):flash_write(1, 'b')"
      )
    )
    process.await("the bank to start", function() return #process.read(module.log) > 1000 end)
    assert.equal(1, child:signal("INT"):wait(60))
    assert.equal("pause pause flash_begin flash_write flash_end", h.names("gu140x16g", fake.received(module)))
  end)

  it("is written in pieces that fit the 12-byte buffer twice, for a driver that ignores CTS #plain", function()
    local module <close>, log = fake.start(), process.file("writes", "")
    local command = "UART_LOG=%s %s vfdlua -m gu140x16g -d %s --baud 115200 -"
    process.ok(
      command:format(log, process.uart(process.file("lines", "cts wired")), module.link),
      "display:test_handshake() io.open(os.getenv 'UART_LOG', 'w'):close() display:flash_begin():flash_write(0, 'a'):flash_end()"
    )
    local total, most = 0, 0
    for size in process.read(log):gmatch("%d+") do
      total, most = total + tonumber(size), math.max(most, tonumber(size))
    end
    assert.same({ 10 + 3 + 32768 + 2, 6 }, { total, most })
  end)
end)
