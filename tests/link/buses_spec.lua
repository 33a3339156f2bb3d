-- I2C, SPI and the parallel port, against tests/support/shim.c in place of the kernel's drivers.
local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local PARALLEL = "parallel:/dev/zero,data=5:6:13:19:26:12:16:20,wr=21,busy=4"

--- What the script printed, what reached the bus, and when.
local function run(bus, flags, script)
  local log = process.file("log", "")
  local _, out, err = process.run(
    ("SHIM_BUS=%s SHIM_LOG=%s LD_PRELOAD=%s/tests/shim.so vfdlua %s -e %s"):format(
      bus,
      log,
      process.build,
      flags,
      process.quote(("d = display function jam() io.open('%s.busy', 'w'):close() end "):format(log) .. script)
    )
  )
  local events, times = {}, {}
  for time, event in process.read(log):gmatch("(%S+) ([^\n]+)") do
    events[#events + 1], times[#times + 1] = event, tonumber(time)
  end
  return out .. err, table.concat(events, ", "), times
end

describe("I2C", function()
  it("writes whole commands to address 70h, and cannot reply", function()
    local out, events = run("i2c", "-m gp1212a02a -d i2c:/dev/zero", "d:dimming(5):bmp_write(0, 0, 'ab') d:id()")
    assert.equal("address 70, write 1B 6A 64 32, write 1B 4A 44 35, write 1B 5B 48 30, write 1B 4A 30 00 00 30 02 00 61 62", events)
    h.holds("the i2c link is write-only", out)
  end)

  it(
    "ends in an error when the module stops acknowledging",
    function()
      assert.equal("disconnected\n", (run("i2c", "-m gp1212a02a -d i2c:/dev/zero", "jam() print(select(2, pcall(d.clear, d)).code)")))
    end
  )
end)

describe("an I2C adapter with short messages", function()
  it("gets every byte once, in order", function()
    local flags, script = "-m gp1212a02a -d i2c:/dev/zero", "d:bmp_write(0, 0, ('abc'):rep(200))"
    for _, longest in ipairs { 255, 240, 16 } do
      local out, events = run("i2c SHIM_LONGEST=" .. longest, flags, script)
      assert.equal("", out)
      h.holds("1B 4A 30 00 00 30 58 02" .. (" 61 62 63"):rep(200) .. ".", events:gsub(", write", "") .. ".")
    end
  end)
end)

describe("a device string", function()
  it("names a setting that it cannot use", function()
    for _, setting in ipairs { "irq=3", "reset=-1", "reset=", "reset=1x", "rest=1", "gpio=/dev/null" } do
      h.holds(('cannot use "%s"'):format(setting), select(2, vfd.open("gu140x16g", "/dev/null,gpio=/dev/zero," .. setting)))
    end
    h.holds("may have gpio with reset", select(2, vfd.open("gu140x16g", "/dev/null,reset=17")))
  end)

  it("may have a comma in its path", function()
    for _, name in ipairs { "a,b", "a,reset=1" } do
      h.holds(name .. " is not a serial port", select(2, vfd.open("gu140x16g", process.file(name, ""))))
    end
  end)
end)

describe("a reset line", function()
  if not vfd.features.gpiod then return end
  local SPI = "-m gu126x32f -d spi:/dev/zero,gpio=/dev/zero,reset=17"

  it("is pulsed by reset for 1 ms or more, and the module is given 30 ms to start", function()
    local _, events, times = run("spi", SPI, "d:reset()")
    assert.equal("mode 0, hertz 100000, write 1B, write 42, reset 0, reset 1, write 19, write 1B, write 42", events)
    assert.is_true(times[6] - times[5] >= 0.001 and times[7] - times[6] >= 0.03)
  end)

  it("is left alone by the native command", function() assert.falsy(select(2, run("spi", SPI, "d.native:reset()")):find("reset")) end)

  it("takes the place of filler after a fault, and the picture is sent again", function()
    local flags = "--reconnect --timeout 0.05 -m gu140x16g -d " .. PARALLEL .. ",reset=17"
    local script = "d:dimming(3) jam() pcall(d.home, d) os.remove(os.getenv 'SHIM_LOG' .. '.busy') d:tab()"
    local _, events = run("gpio", flags, script)
    assert.truthy(events:find("^write 1F, write 58, write 03, reset 0, reset 1, write [^0].*write 1F, write 58, write 03.*write 09$"), events)
  end)
end)

describe("SPI", function()
  it("clocks in the reply to port_read", function()
    local out, events = run("spi", "-m gu126x32f -d spi:/dev/zero", "print(d:port_read(), d:fd())")
    assert.equal("165\tnil\n", out)
    h.holds("write 1B, write 52, exchange 00", events)
  end)

  if vfd.features.gpiod then
    it("reads the port once when /IRQ falls, and leaves /RES alone", function()
      local script = [[
        print(d:poll(0))
        local irq = io.open(os.getenv("SHIM_LOG") .. ".irq", "w")
        irq:write(string.pack("I8I4", 0, 2), ("\0"):rep(36)):close()
        print(d:fd() ~= nil, d:poll(5) ~= nil, d:poll(0) ~= nil)]]
      local out, events = run("spi", "-m gu126x32f -d spi:/dev/zero,gpio=/dev/zero,reset=17,irq=27", script)
      h.holds("true\ttrue\tfalse", out)
      assert.equal("mode 0, hertz 100000, write 1B, write 42, write 1B, write 52, exchange 00", events)
    end)
  end

  it("runs in mode 0 at 100 kHz, a byte at a time, with each busy time after it", function()
    local out, events, times = run("spi", "-m gu126x32f -d spi:/dev/zero", "d:clear_line():home() d:checksum()")
    assert.equal("mode 0, hertz 100000, write 1B, write 42, write 0E, write 0B", events)
    assert.is_true(times[6] - times[5] >= 0.0025 and times[4] - times[3] >= 0.0001)
    h.holds("write-only", out)
  end)
end)

describe("the parallel port", function()
  if not vfd.features.gpiod then
    return it("names the package that it needs", function() h.holds("libgpiod-dev", select(2, vfd.open("gu140x16g", PARALLEL))) end)
  end

  it(
    "latches each byte once the busy line is low",
    function()
      assert.same(
        { "", "write 1F, write 58, write 03, write 0B" },
        { table.unpack({ run("gpio", "-m gu140x16g -d " .. PARALLEL, "d:dimming(3):home()") }, 1, 2) }
      )
    end
  )

  it("reads the busy flag on D7, and never drives the data lines while /RD is low", function()
    local flags = "--timeout 0.05 -m gu140x16g -d " .. PARALLEL:gsub("busy=4", "rd=22,reset=17")
    local out, events = run("gpio", flags, "d:dimming(3):home()")
    assert.same({ "", "write 1F, write 58, write 03, write 0B" }, { out, events })
    h.holds("PBUSY stays high on D7", run("gpio", flags, "jam() d:home()"))
  end)

  it("trusts the busy line only once it has been seen high", function()
    local script = "print(d:stats().handshake, d:test_handshake())"
    assert.equal("unproven\tproven\n", (run("gpio", "-m gu140x16g -d " .. PARALLEL, script)))
  end)

  it("ends in an error if the busy line sticks", function()
    h.holds("PBUSY stays high", run("gpio", "--timeout 0.05 -m gu140x16g -d " .. PARALLEL, "jam() d:home()"))
  end)

  it("checks its lines", function()
    h.holds("needs eight data lines", select(2, vfd.open("gu140x16g", "parallel:/dev/zero,data=1:2,wr=3,busy=4")))
    h.holds("line 4 is named twice", select(2, vfd.open("gu140x16g", (PARALLEL:gsub("wr=21", "wr=4")))))
    h.holds("must be 0 to 31, got 40", run("gpio", "-m gu140x16g -d " .. PARALLEL:gsub("wr=21", "wr=40"), ""))
    assert.equal("not_found", select(3, vfd.open("gu140x16g", (PARALLEL:gsub("zero", "nothing")))))
  end)
end)
