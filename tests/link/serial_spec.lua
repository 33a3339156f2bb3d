local vfd = require "vfd"
local core = require "vfd.core"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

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
    local module <close>, path = fake.start(), process.path("bytes")
    for _, device in ipairs { module.link, "file:" .. path } do
      local d <close> = assert(vfd.open("gu126x32f", device))
      d:clear():text("x"):show(d:canvas():circle(96, 9, 9)):reset()
      assert.same({ 0, "none" }, { d:stats().reconnects, d:stats().flow })
    end
    assert.equal(process.read(path), fake.received(module))
  end)

  it("reads each kind of reply", function()
    for model, check in pairs {
      gp1212a02a = function(d) assert.equal("00.10", d:id()) end,
      m202md12ba = function(d) assert.equal("M202MD12BA", d:id()) end,
      gu126x32f = function(d)
        assert.same({ 0xBB, 0x5E, 0x81 }, { d:checksum(), d:checksum(), d:port_direction(0x80):port_write(1):port_read() })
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
    local module <close> = fake.start()
    local holder <close> =
      process.start(("vfdlua -m m202md12ba -d %s -e 'print(\"open\") io.flush() display:wait(60)'"):format(module.link))
    holder:says("open")
    local _, message, code = vfd.open("m202md12ba", module.link)
    assert.equal("locked", code)
    h.holds(("in use by vfdlua (pid %d)"):format(holder.pid), message)
  end)

  it("ends in an error when a reply does not come, and takes a late one for no event", function()
    local module <close> = fake.start "if got == 'x' then send('\\0021.0\\3') end"
    local d <close> = assert(vfd.open("gp1212a02a", module.link, { timeout = 2 }))
    h.raises("timeout", "no reply from", d.id, d)
    assert.is_nil(d:raw("x"):poll(0.3))
  end)

  it("ends in an error when the device vanishes, and stays so", function()
    local module <close> = fake.start()
    local d <close> = assert(vfd.open("m202md12ba", module.link))
    module:signal("TERM"):wait()
    h.raises("disconnected", "check the cable", d.text, d, "x")
    h.raises("disconnected", "check the cable", d.wait, d, 0)
  end)

  it("keeps the sheet's busy times", function()
    local module <close> = fake.start()
    local d = assert(vfd.open("gu126x32f", module.link))
    local start = core.now()
    d:macro_erase():macro_define(1, ("x"):rep(20)):home():close()
    assert.is_true(core.now() - start >= 0.1 + 0.01 + 19 * 0.005 + 0.02)
    assert.equal("hex_mode macro_erase macro_define home", h.names("gu126x32f", fake.received(module)))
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
    assert.equal("macro_stop reset macro_stop macro_start macro_stop clear char_address", h.names("gp1212a02a", process.read(path)))
  end)

  it("traces both ways", function()
    local _, err = process.ok("VFD_TRACE=1 vfdlua -m m202md12ba -e 'display:dimming(1):id()'")
    assert.truthy(err:find('^ +[%d.]+ > 04 20 +dimming%(1%)\n.* > 1B 5B 63 +id%(%)\n.* < 02 4D .* "M202MD12BA"\n$'), err)
  end)
end)
