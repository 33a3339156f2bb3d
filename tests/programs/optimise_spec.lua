local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"
local programs = require "support.programs"
local signs = require "support.signs"

local GP = "gp1212a02a"

local function boot(source, options)
  options = options or {}
  options.boot = true
  return vfd.compile(GP, source, options)
end

local function names(program) return h.names(GP, program.macros[1] or program.macros[0]) end

local function count(text, word) return select(2, text:gsub(word, "")) end

local function playlist(slides) return programs.script("return " .. slides) end

--- Two passes of the stored program against the script run live, in the middle of each wait, on every module.
local function assert_faithful(program, draw)
  local live, moments, now = h.open(GP), {}, 0
  local stand_in = setmetatable({}, {
    __index = function(self, name)
      return function(_, ...)
        if name == "wait" then
          table.insert(moments, { at = now + ... / 2, screen = live:screen() })
          now = now + ...
        end
        live[name](live, ...)
        return self
      end
    end,
  })
  draw(stand_in)
  for _, each in ipairs(h.possible_modules(GP, nil, 1)) do
    for _, step in ipairs(program:steps()) do
      each.module:feed(step.bytes)
    end
    each.module:feed("\x1BJRS")
    for pass = 0, 1 do
      for _, moment in ipairs(moments) do
        each.module:wait(pass * now + moment.at - each.module:timing())
        assert.equal(moment.screen, each.module:screen(), ("at %.2f s %s"):format(pass * now + moment.at, each.name))
      end
    end
  end
end

describe("a whole GP1212A02A program", function()
  for name, case in pairs {
    ["a blinking offer"] = { 1500, signs.blink("Soup + bread", "6.20 EUR", 12) },
    ["a blinking offer in labels"] = { 120, signs.blink_in_labels("Soup + a roll", "6.20 EUR", 12) },
    ["a typewriter"] = { 900, signs.typewriter("Keys cut here while you wait") },
    ["a bouncing ball"] = { 5000, signs.bounce("NEW STOCK", 6) },
    ["a wipe"] = { 3800, signs.wipe("SHUT", "9 to 17", 16) },
  } do
    it(("makes %s small, and right under each reading"):format(name), function()
      local program = boot(case[2])
      assert.is_true(program:size() <= case[1], program:size())
      assert_faithful(program, case[2])
    end)
  end

  it("folds a boot loop to its shortest period, after what only sets it up", function()
    local function draw(d)
      d:label(0, 0, "Today")
      for _ = 1, 50 do
        d:label(0, 8, "fish"):wait(0.3):label(0, 8, "chip"):wait(0.4)
      end
    end
    assert.same({ 3, 4 }, programs.tenths(boot(draw)))
    assert_faithful(boot(draw), draw)
  end)

  it("does not fold calls that repeat while the picture does not", function()
    local function draw(d)
      d:clear()
      for _ = 1, 6 do
        d:text("x"):wait(1)
      end
    end
    assert.equal(6, #programs.tenths(boot(draw)))
    assert_faithful(boot(draw), draw)
  end)

  it("blinks and reverses a box, with one stored picture", function()
    local page = signs.page("SALE")
    local function draw(d)
      signs.blink("Tea", "2.00", 8)(d)
      d:show(page):wait(0.7):show(page:copy():invert()):wait(0.4):show(signs.page("END")):wait(1)
    end
    local program = boot(draw)
    local listing = require "vfd.programs.formats".list(program)
    h.holds('bmpbox_style("blink")', listing)
    h.holds('bmpbox_style("reverse")', listing)
    assert.is_true(#programs.tenths(program) <= 4)
    assert_faithful(program, draw)
  end)

  it("stores once what slides to the right", function()
    local strip = vfd.canvas(2400, 16):text(0, 0, signs.prose(200), { size = 16 })
    local function draw(d)
      for x = -2100, 0, 7 do
        d:show(vfd.canvas(256, 64):text(0, 0, "News"):blit(strip, x, 32)):wait(0.1)
      end
    end
    local program = boot(draw)
    assert.is_true(program:size() < 2 * 2400 + 301 * 11 + 800, program:size())
    assert_faithful(program, draw)
  end)

  it("gives random animations the same screens as running them live", function()
    math.randomseed(21)
    for _ = 1, 12 do
      local frames, steps = {}, {}
      for i = 1, 10 do
        local picture = h.random_frame(frames, 256, 64)
        local other = h.pick { picture:copy():invert(), picture:copy():clear(0, 16, 200, 24), h.random_frame(frames, 256, 64) }
        steps[i] = { picture, other, h.pick { 1, 1, 4 }, h.pick { 0.5, 0.5, 0.2 }, math.random(6) == 1 }
      end
      local function draw(d)
        for _, step in ipairs(steps) do
          for _ = 1, step[3] do
            d:show(step[1]):wait(step[4]):show(step[2])
            if step[5] then d:label(30, 24, "Label", { size = 16 }) end
            d:wait(step[4])
          end
        end
      end
      assert_faithful(boot(draw), draw)
    end
  end)

  it("charges every byte of the macro and the flash to a line", function()
    local program = boot(programs.script "display:show(vfd.canvas(256, 64, ('noise'):rep(410):sub(3)))\ndisplay:wait(1):dimming(2)\n")
    local total = 0
    for _, cost in ipairs(program.costs) do
      total = total + cost.bytes
    end
    assert.equal(program:size(), total)
    assert.matches("sign.lua:1$", program.costs[1].where)
    assert.same({ name = "sector 1", used = #program.flash[1], size = 65536 }, program:stores()[2])
  end)

  it("names the limit on calls for a script that would end #plain", function()
    local function draw(d)
      d:text("a")
      for _ = 1, 200000 do
        d:wait(0)
      end
    end
    h.raises("compile", "more than 200,000 calls, which is the limit", vfd.compile, GP, draw)
  end)
end)

describe("a compiled marquee", function()
  it("of 203 characters takes under 400 bytes in the module's font", function()
    assert.is_true(boot(playlist(("{{marquee = %q, font = 'rom'}}"):format(signs.prose(203)))):size() < 400)
  end)

  it("that is too long for one scroll is cut between words #plain", function()
    local text = signs.prose(1400)
    for _, slide in ipairs { "{marquee = %q}", "{zones = {{text = 'Aurora'}, {marquee = %q}}}" } do
      local program = boot(playlist("{" .. slide:format(text) .. "}"))
      assert.is_true(count(names(program), "scroll_start") >= 2)
      assert.is_true(#program.macros[1] < 1500, #program.macros[1])
    end
  end)

  it("scrolls on while another zone changes", function()
    local zones = "{zones = {{text = 'Hot', blink = true}, {marquee = 'Fresh bread all day'}}}"
    local program = boot(playlist("{" .. zones .. "}"))
    assert.equal(1, count(names(program), "scroll_start"))
    local module, seen = programs.started(program), {}
    for _ = 1, 20 do
      seen[h.ink(module:wait(0.1):screen():copy(0, 0, 256, 32))] = true
    end
    assert.equal(2, #require "vfd.support.tables".keys(seen))
  end)
end)

describe("a compiled clock", function()
  it("is the module's own, and upload sets the time outside the macro", function()
    local program = boot(playlist "{{clock = '%H:%M'}, {text = 'Open'}}")
    assert.truthy(program.macros[1]:find("\x1B\x6B\x55\x00", 1, true))
    assert.falsy(names(program):find("clock_set"))
    h.holds("shows nothing until its time is set", program.warnings[1])
    local d = h.open(GP)
    h.holds("a power cut", select(2, d:upload(program, { run = true })))
    local x, y, w = d:wait(1):screen():bounds()
    assert.is_true(x >= 88 and y >= 16 and w > 60 and w <= 80)
    local first = d:wait(5):screen()
    assert.are_not.equal(first, d:wait(5):screen())
    assert.equal(first, d:wait(5):screen())
    assert.equal(d:canvas(), d:power_cycle():wait(1.5):screen())
  end)

  it("runs beside a marquee, and is started once", function()
    local program = boot(playlist "{{zones = {{clock = '%a %H:%M'}, {marquee = 'Fresh bread all day'}}}}")
    assert.same({ 1, 1, 0 }, { count(names(program), "clock_show"), count(names(program), "scroll_start"), count(names(program), "clock_hide") })
    local screen = h.open(GP):upload(program, { run = true }):wait(6):screen()
    assert.is_true(select(3, screen:copy(0, 0, 256, 32):bounds()) > 100 and select(3, screen:copy(0, 32, 256, 32):bounds()) > 100)
  end)

  it("shows over a frame when the script sets the time itself", function()
    local function draw(d) d:clock_set(1, 2, 3):show(d:canvas():fill(0, 40, 9, 9)):clock_show(0, 0, 16):wait(1) end
    local live = h.open(GP)
    draw(live)
    assert.equal(live:screen(), programs.started(vfd.compile(GP, draw)):wait(0.5):screen())
  end)

  it("lists the formats that the module has", function()
    h.raises("compile", '"%H:%M", "%a. %H:%M", "%p %I:%M" or "%a. %p %I:%M"', boot, playlist "{{clock = '%H:%M:%S'}}")
  end)

  it("explains clock_set in a boot macro", function()
    h.holds("at every pass", boot(function(d) d:clock_set(1, 2, 3):clock_show(0, 0, 16) end).warnings[1])
  end)
end)

describe("a GU126x32F menu", function()
  local items = { "Run cycle", "Settings", "Calibrate", "Network", "About", "Power off" }

  it("fits 90 bytes in labels", function() assert.is_true(vfd.compile("gu126x32f", signs.menu(items, true)):size() <= 90) end)

  it("that is too large as bitmaps says what labels would save", function()
    local err = h.raises("too_large", "these six texts are bitmaps; `label` would save", vfd.compile, "gu126x32f", signs.menu(items))
    local size, saving = err.message:match("%((%d+) of 255%).* save (%d+) bytes")
    assert.near(vfd.compile("gu126x32f", signs.menu(items, true)):size(), size - saving, 4)
  end)

  it("may be a playlist of one picture", function()
    local program = vfd.compile("gu126x32f", playlist "{{text = 'Ready', font = 'rom'}}", { boot = true })
    h.holds("Ready", program.macros[0])
  end)
end)

describe("since", function()
  local function bytes_of(steps)
    local size = 0
    for _, step in ipairs(steps) do
      size = size + #step.bytes
    end
    return size
  end

  local function pictures(number, width, height)
    math.randomseed(22)
    local list = {}
    for i = 1, number do
      list[i] = vfd.canvas(width, height, h.noise(width * height // 8))
    end
    return list
  end

  local function slides(list, word)
    return function(d)
      for i, picture in ipairs(list) do
        d:show(i == 2 and picture:copy():clear(8, 0, 100, 16):text(8, 0, word, { size = 16 }) or picture):wait(1)
      end
    end
  end

  it("writes under a fifth of a 200 KB sign after an edit of one word #plain", function()
    local list = pictures(100, 256, 64)
    local old = boot(slides(list, "rye"))
    local new = boot(slides(list, "spelt"), { since = old })
    assert.is_true(old:size() > 200000 and bytes_of(new:steps(old)) * 10 < bytes_of(new:steps()))
    local d, sent = h.open(GP)
    d:upload(old)
    sent()
    d:upload(new, { since = old, run = true })
    assert.equal(1, count(h.names(GP, sent()), "flash_erase"))
    assert.equal(list[1], d:wait(0.5):screen())
    assert.equal(list[2]:copy():clear(8, 0, 100, 16):text(8, 0, "spelt", { size = 16 }), d:wait(1):screen())
    assert.equal(list[100], d:wait(98):screen())
  end)

  it("lays the flash out afresh when the old pictures leave no room", function()
    local list = pictures(60, 256, 64)
    local old = boot(slides(table.move(list, 1, 30, 1, {}), "a"), { sectors = { 1 } })
    local new = boot(slides(table.move(list, 31, 60, 1, {}), "a"), { sectors = { 1 }, since = old })
    assert.equal(list[60]:bytes(), new.flash[1]:sub(-2048))
  end)

  it("keeps a GU140X16G's banks", function()
    local list = pictures(130, 140, 16)
    local old = vfd.compile("gu140x16g", slides(list, "rye"))
    local new = vfd.compile("gu140x16g", slides(list, "spelt"), { since = old })
    local d, sent = h.open("gu140x16g")
    d:upload(old)
    sent()
    d:upload(new, { since = old })
    assert.equal("flash_begin flash_write flash_check flash_end", h.names("gu140x16g", sent()))
    assert.equal(list[3], d:image("frame3"):screen())
    assert.are_not.equal(old.images.frame2.address, new.images.frame2.address)
  end)

  it("works on the command line, and refuses another model's program", function()
    local old, other = process.path("old.vfdm"), process.path("other.vfdm")
    local script = programs.script "display:show(display:canvas():text(0, 0, 'Large', {size = 64})):wait(1):label(0, 0, ...):wait(1)"
    process.ok(("vfdlua compile -m %s %s -o %s one"):format(GP, script, old))
    h.holds("flash_write", (process.ok(("vfdlua upload -m %s --dry-run %s two"):format(GP, script))))
    assert.falsy(process.ok(("vfdlua upload -m %s --dry-run --since %s %s two"):format(GP, old, script)):find("flash_"))
    process.ok(("vfdlua compile -m %s --since %s -o %s %s two"):format(GP, old, old, script))
    vfd.compile("gu126x32f", function(d) d:text("a") end):save(other)
    h.raises("argument", "is for the gu126x32f", boot, script, { since = other })
  end)
end)
