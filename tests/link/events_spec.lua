local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"

describe("events", function()
  it("come from poll, and wake an event loop", function()
    local module <close> = fake.start "if got:find('k') then send('\\3\\7') end"
    local d <close>, luv, woken = assert(vfd.open("gu126x32f", module.link)), require "luv", false
    assert.is_nil(d:poll())
    local watcher = luv.new_poll(d:fd())
    watcher:start("r", function()
      woken = true
      watcher:close()
    end)
    d:text("k")
    luv.run()
    assert.same({ true, { type = "input", value = 3 }, { type = "input", value = 7 } }, { woken, d:poll(1), d:poll(1) })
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
    local module <close> = fake.start [[
      if got:find('k') then send('\1') end
      if got:find('\27R') then asks = (asks or 0) + 1; send(asks == 1 and '\2\128' or '\128') end
      if got:find('\27C') then sums = (sums or 0) + 1; send(({'\0', '\94\4', '\5\6'})[sums]) end]]
    local d <close> = assert(vfd.open("gu126x32f", module.link))
    d:text("k")
    fake.received(module) -- by now it has sent the key
    assert.same({ 0x80, 0, 0x5E }, { d:port_read(), d:checksum(), d:checksum() })
    assert.same({ 1, 2, 4 }, { d:poll().value, d:poll().value, d:poll().value, d:poll() })
    h.raises("reply", "cannot be told", d.checksum, d)
  end)
end)
