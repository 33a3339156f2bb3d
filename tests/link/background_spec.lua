local luv = require "luv"
local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

local function open(model, device, options)
  options = options or {}
  options.background = true
  return assert(vfd.open(model, device, options))
end

local function noise(d)
  return vfd.canvas(d.width, d.height, h.noise(d.width * d.height // 8))
end

local function is_readable(fd)
  local readable, watcher = false, luv.new_poll(fd)
  watcher:start("r", function() readable = true end)
  luv.run("nowait")
  watcher:close()
  luv.run("nowait")
  return readable
end

--- An emulated GU126x32F that sends its key presses.
local function keypad(options)
  local d = assert(vfd.open("gu126x32f", "emu", options))
  return d:key_scan():serial_setup { auto_send = true }:power_cycle():key_scan():flush()
end

describe("a display in the background", function()
  it("returns before the wire has the picture, and says how much is left", function()
    math.randomseed(1)
    local module <close> = process.emulate("gp1212a02a", nil, "--baud 9600")
    local d <close> = open("gp1212a02a", module.link)
    local picture = noise(d)
    assert.equal(picture, d:show(picture):screen())
    local sent, backlog = d:stats().bytes, d:backlog()
    assert.is_true(sent < 2048 and backlog > 0 and backlog < 2.6, sent .. " " .. backlog)
    d:flush()
    process.await("the module to be idle", function() return d:backlog() == 0 end)
    assert.falsy(module:shows(table.concat(d:lines(), "\n")):errors():find("byte %d"), module:errors())
  end)

  it("checks a call at once, and sends nothing of a wrong one", function()
    local path = process.path("bytes")
    local d = open("m202md12ba", "file:" .. path, { strict = true })
    h.raises("argument", "level must be 0 to 5", d.dimming, d, 9)
    h.raises("text", "U+1F600", d.text, d, "a\u{1F600}")
    d:dimming(1):cursor(1, 1):raw("x"):close()
    assert.equal(h.bytes "04 20 10 15 78", process.read(path))
  end)

  for _, model in ipairs(h.graphic) do
    it("ends on the last picture, among other calls and under each reading, on the " .. model, function()
      math.randomseed(2)
      for round = 1, 6 do
        local path, frames = process.path("bytes"), {}
        local d = open(model, "file:" .. path, { plain = round == 6, baud = 9600 })
        for _ = 1, 60 do
          local frame = h.random_frame(frames, d.width, d.height)
          h.pick {
            function() d:brightness(math.random(20, 100)) end,
            function() d:text("abc") end,
            function() d:clear() end,
            function() d:preload(h.pick(frames)) end,
            function() d:refresh() end,
            function() d:flush() end,
            function() end,
          }()
          d:show(frame)
        end
        d:close()
        for _, possible in ipairs(h.possible_modules(model)) do
          possible.module:feed(process.read(path))
          assert.equal(frames[#frames], possible.module:screen(), possible.name .. ", round " .. round)
        end
      end
    end)
  end

  it("drops the pictures that have not started, and keeps other calls in order", function()
    math.randomseed(3)
    local module <close> = fake.start()
    local d = open("gu126x32f", module.link, { baud = 38400 })
    local last
    for level = 1, 7 do
      for _ = 1, 20 do
        last = noise(d)
        d:show(last)
      end
      d:dimming(level)
    end
    d:close()
    local bytes, levels, glass = fake.received(module), {}, vfd.emulator("gu126x32f")
    for _, entry in ipairs(vfd.decode("gu126x32f", bytes)) do
      levels[#levels + 1] = entry.name == "dimming" and entry.args[1] or nil
    end
    glass:feed(bytes)
    assert.same({ 1, 2, 3, 4, 5, 6, 7 }, levels)
    assert.equal(last, glass:screen())
    assert.is_true(#bytes < 70 * 504, #bytes .. " bytes for 140 frames")
  end)

  it("keeps a picture that a pause holds up", function()
    local path = process.path("bytes")
    local d = open("gu140x16g", "file:" .. path)
    d:show(d:canvas():fill()):pause(1):show(d:canvas()):close()
    local before = process.read(path):match("^(.-)\x1F%(\x61\x01")
    assert.equal("0 0 140 16", h.ink(h.fed("gu140x16g", h.hex(before))))
  end)

  it("lets a small change overtake a long write, in commands of under 100 bytes", function()
    math.randomseed(4)
    local module <close> = fake.start()
    local d = open("gp1212a02a", module.link)
    local first = noise(d):clear(248, 0, 8, 64)
    local second = first:copy():fill(248, 0, 8, 64)
    d:show(d:canvas()):flush():show(first)
    local start = d:stats().bytes
    process.await("the write to start", function() return d:stats().bytes > start end)
    d:show(second):close()
    local glass, overtook = vfd.emulator("gp1212a02a"), false
    for _, entry in ipairs(vfd.decode("gp1212a02a", fake.received(module))) do
      assert.is_true(#entry.bytes < 100, entry.name)
      glass:feed(entry.bytes)
      local screen = glass:screen()
      overtook = overtook or screen:get(255, 0) and screen:copy(0, 0, 248, 64) ~= first:copy(0, 0, 248, 64)
    end
    assert.same({ true, second }, { overtook, glass:screen() })
  end)

  it("refreshes a module that lost its power, and never disturbs one that did not", function()
    math.randomseed(5)
    for _, model in ipairs(h.graphic) do
      local d <close>, sent = open(model, "emu"), {}
      local picture, kept, lost = noise(d), vfd.emulator(model), vfd.emulator(model)
      d:listen("tap", function(bytes) sent[#sent + 1] = bytes end)
      d:reset():brightness(50):show(picture):flush()
      kept:feed(table.concat(sent))
      sent = {}
      d:refresh():flush()
      for _, entry in ipairs(vfd.decode(model, table.concat(sent))) do
        kept:feed(entry.bytes)
        lost:feed(entry.bytes)
        assert.equal(picture, kept:screen(), model .. " " .. entry.name)
      end
      assert.same({ picture, (d:glass()) }, { lost:screen(), (lost:glass()) })
    end
  end)

  it("answers a command with a reply after all that came before it", function()
    local module <close> = process.emulate("gu126x32f")
    local d <close> = open("gu126x32f", module.link)
    d:checksum()
    assert.equal(0x0D, d.native:reset():raw("123"):checksum())
  end)

  it("has a queue of 4,096 calls, and refuses more", function()
    local module <close> = fake.start()
    local script = "d = vfd.open('gp1212a02a', '%s', { background = true }):reset() for i = 1, 1e4 do n = i d:dimming(1) end"
    local report = "print(select(2, pcall(load %q)).message, n) io.flush() os.execute('kill -9 $PPID')" -- or all would be sent
    local _, out = process.run("vfdlua -", report:format(script:format(module.link)))
    assert.truthy(out:find("the queue is full: it holds 4096 calls.*\t409[678]\n"), out)
  end)

  it("tells of a lost device through its descriptor, poll and the next call", function()
    local module <close> = fake.start()
    local d <close> = open("m202md12ba", module.link)
    module:signal("TERM"):wait()
    process.await("the descriptor", function() return is_readable(d:fd()) end)
    h.raises("disconnected", "check the cable", d.poll, d, 0)
    h.raises("disconnected", "check the cable", d.text, d, "x")
    assert.is_false(d:connected())
  end)

  it("raises on closing for what could not be sent", function()
    local d = open("m202md12ba", "file:/dev/full")
    h.raises("io", "no space left", function() d:text("x"):close() end)
  end)

  it("takes calls through an outage, and brings the newest picture back", function()
    local first <close> = process.emulate("m202md12ba")
    local d <close> = open("m202md12ba", first.link, { reconnect = true })
    local fd = d:show({ "before" }):flush():fd()
    first:signal("TERM"):wait()
    assert.equal("disconnected", d:poll(20).type)
    assert.is_false(d:show({ "while" }):brightness(40):show({ "away" }):connected())
    assert.same({ nil, false }, { d:poll(0), is_readable(fd) })
    local second <close> = process.emulate("m202md12ba", first.link)
    assert.same({ type = "connected" }, d:poll(20))
    second:shows("away")
    assert.same({ true, fd, 1 }, { d:flush():connected(), d:fd(), d:stats().reconnects })
  end)

  it("uploads, with progress", function()
    local module <close> = process.emulate("gu126x32f")
    local d <close>, reached = open("gu126x32f", module.link), nil
    local _, verdict = d:upload("tests/samples/v1-gu126x32f.vfdm", { progress = function(done, all) reached = done / all end })
    h.holds("verified: the module's checksum matches", verdict)
    assert.equal(1, reached)
  end)

  it("stops at the end of a command on Ctrl-C", function()
    local module <close> = fake.start()
    local script = "d = vfd.open('gu140x16g', '%s', { background = true }) d:pause(100):tab() print('queued') io.flush() d:flush()"
    local child <close> = process.start("vfdlua -e " .. process.quote(script:format(module.link)))
    child:says("queued")
    process.await("the pause", function() return #process.read(module.log) == 5 end)
    assert.equal(1, child:signal("INT"):wait())
    assert.equal("pause", h.names("gu140x16g", fake.received(module)))
  end)
end)

describe("fd", function()
  for label, options in pairs { ["at once"] = {}, ["in the background"] = { background = true } } do
    it("is readable on the emulator for just as long as poll has anything, " .. label, function()
      local d <close> = keypad(options)
      local fd = d:fd()
      assert.is_false(is_readable(fd))
      d:press_key(3):press_key(4)
      assert.same({ true, 3, true, 4, false }, { is_readable(fd), d:poll().value, is_readable(fd), d:poll().value, is_readable(fd) })
    end)

    it("wakes for the end of an emulated macro, " .. label, function()
      local d <close> = assert(vfd.open("gp1212a02a", "emu", options))
      d:macro_define("once", "\x1Bjw\1"):macro_start()
      assert.equal("macro_end", process.await("the event", function() return is_readable(d:fd()) and d:poll() end).type)
    end)
  end

  it("stays the same across a reconnect, which poll(0) brings about", function()
    local first <close> = fake.start()
    local d <close> = assert(vfd.open("gu126x32f", first.link, { reconnect = true, timeout = 1000 }))
    local fd = d:fd()
    first:signal("TERM"):wait()
    assert.is_true(is_readable(fd))
    h.raises("disconnected", "has not come back", d.poll, d, 0)
    local _ <close> = fake.start("if all:find('!$') then send('k') end", first.link)
    process.await("the return", function() return is_readable(fd) and pcall(d.poll, d, 0) end)
    d:raw("!")
    assert.equal(("k"):byte(), process.await("the key", function() return is_readable(fd) and d:poll() end).value)
    assert.equal(fd, d:fd())
    d:close()
  end)
end)
