local vfd = require "vfd"
local h = require "support.helper"

local MODEL = "gp1212a02a"
local LEFT_SELECTED = "1B 5B 54 31 00 00 30 30 04 01 1B 5B 48 31 1B 5C 42 31 00 00 08 01 1B 5C 48 31"

--- A thread needs the real clock.
local function open_in_background()
  local path, taken = require "support.process".path "sent", 0
  local d = assert(vfd.open(MODEL, "file:" .. path, { background = true }))
  return d, function()
    local file <close> = assert(io.open(path, "rb"))
    file:seek("set", taken)
    local bytes = file:read "a"
    taken = taken + #bytes
    return bytes
  end
end

--- A display, and a function that checks every possible module against it and returns the bytes sent meanwhile.
local function open(options)
  local d, sent = h.open(MODEL)
  if options and options.background then d, sent = open_in_background() end
  local modules = h.possible_modules(MODEL, nil, 2)
  for _, each in ipairs(modules) do
    h.feed(each.module, LEFT_SELECTED)
  end
  return d, function(want)
    local bytes = d:flush() and sent()
    for _, each in ipairs(modules) do
      each.module:feed(bytes)
      assert.is_true((want or d:screen()) == each.module:screen(), each.name)
    end
    return bytes
  end
end

local function noise() return vfd.canvas(256, 64, h.noise(2048)) end

describe("under every reading, a GP1212A02A", function()
  before_each(function() math.randomseed(13) end)

  for _, background in ipairs { false, true } do
    it(("is right through shows, preloads, text and redraws (background %s)"):format(background), function()
      local frames, d, check = {}, open { background = background }
      check(d:clear():text("first"):flush():screen())
      d:textbox_define(2, 8, 8, 16, 8, 2)
      for _ = 1, 200 do
        local c = h.random_frame(frames, 256, 64)
        h.pick {
          function() d:preload(h.pick(frames)) end,
          function() d:textbox_select(h.pick { 0, 2 }) end,
          function() d:text("a") end,
          function() return math.random(8) == 1 and d:redraw() end,
          function() end,
          function() end,
        }()
        check()
        d:show(c)
        check(c)
      end
    end)

    it(("slides a band with a changing number round its track (background %s)"):format(background), function()
      local d, check = open { background = background }
      local strip, dearest, total = vfd.canvas(1400, 16, h.noise(2800)), 0, 0
      check(d:show(d:canvas()):flush():screen())
      for step = 1, 1100 do
        if step % 100 == 0 then strip:blit(vfd.canvas(8, 16, h.noise(16)), step - 60, 0) end
        local c = d:canvas():clip(40, 0, 200, 64):blit(strip, 240 - step, 24):clip()
        local size = #check(d:show(c) and c)
        total = total + size
        if background or step > 60 then dearest = math.max(dearest, size) end
      end
      assert.is_true(dearest < 150 and total < 27 * 1100, dearest .. " " .. total)
    end)
  end

  it("flips to each of more preloaded pictures than fit, and to one that has changed a little", function()
    local d, check = open()
    d:show(noise())
    for n = 1, 20 do
      local c = noise()
      assert.is_true(d:preload(c))
      check()
      if n % 2 == 0 then c:invert(16, 8, 12, 8) end
      assert.is_true(#check(d:show(c) and c) <= 37)
    end
  end)

  it("wipes and slides between preloaded pictures with one load a frame", function()
    for _, slides in ipairs { false, true } do
      local d, check = open()
      local old, new = noise(), noise()
      d:show(old):preload(new)
      d:preload(old)
      check(old)
      for edge = 17, 255, 17 do
        local c = d:canvas():blit(old, slides and -edge or 0, 0)
        c:blit(new:copy(0, 0, edge, 64), slides and 256 - edge or 0, 0, { pen = "overwrite" })
        assert.is_true(#check(d:show(c) and c) <= 17)
      end
    end
  end)

  it("slides with one load a frame through more pictures than fit, twice round", function()
    local d, check = open()
    local pictures = {}
    for i = 1, 10 do
      pictures[i] = noise()
    end
    d:show(pictures[1])
    for n = 1, 20 do
      local old, new = pictures[(n - 1) % 10 + 1], pictures[n % 10 + 1]
      d:preload(new)
      d:preload(old)
      check(old)
      for edge = 64, 256, 64 do
        local c = d:canvas():blit(old, -edge, 0):blit(new, 256 - edge, 0)
        assert.is_true(#check(d:show(c) and c) <= 17, n)
      end
    end
  end)

  it("preloads only the difference from a picture that has changed a little", function()
    local d, check = open()
    local c = noise()
    d:show(noise()):preload(c)
    check()
    d:preload(c:invert(16, 8, 12, 8))
    assert.equal(8 + 12, #check())
    assert.is_true(#check(d:show(c) and c) <= 17)
  end)

  it("holds eight preloaded pictures", function()
    local d, pictures = open(), {}
    for i = 1, 8 do
      pictures[i] = noise()
      d:preload(pictures[i])
    end
    for _, picture in ipairs(pictures) do
      assert.is_true(d:preloaded(picture))
    end
  end)

  it("moves a marquee by one write and one load, patches a number, and only loads on a later pass", function()
    local d, check = open { background = true }
    local function strip(n) return vfd.canvas(500, 32):text(0, 0, "Nine " .. n .. " ways to pay, quickly", { font = "sign", size = 32 }) end
    local text = strip(100)
    local function step(position)
      local c = d:canvas():blit(text, 256 - position, 16)
      return #check(d:show(c) and c)
    end
    step(0)
    for position = 1, 755 do
      local changes = position == 150 or position == 280
      if changes then text = strip(100 + position // 100) end
      local size = step(position)
      local widening = position < 300 and 12 or 0 -- a box is defined and selected
      if position > 30 then assert.is_true(size <= (changes and 120 or 17) + widening, position .. ": " .. size) end
    end
    for position = 0, 2 * 756 - 1 do
      local size = step(position % 756)
      assert.is_true(size <= (position < 756 and 17 or 5), position .. ": " .. size)
    end
  end)

  it("comes to flip between pages that come round, in the background", function()
    local d, check = open { background = true }
    local pages = { noise(), noise(), noise() }
    for n = 0, 11 do
      local c = pages[n % 3 + 1]
      local size = #check(d:show(c) and c)
      assert.is_true(n < 9 or size <= 17, size)
    end
  end)

  it("keeps Data memory that was written with raw", function()
    local d = h.open(MODEL)
    d:raw(h.bytes "1B 4A 31 00 18 31 02 00 FF FF")
    local pages = { noise(), noise(), noise(), noise(), noise() }
    for n = 0, 40 do
      d:show(pages[n % 5 + 1]):preload(noise())
    end
    assert.equal("0 0 2 8", h.ink(d:clear():bmpbox_define(1, 0, 0, 2, 8):bmpbox_select(1):bmpbox_load_data(768, 0)))
  end)

  it("takes a command that comes while a macro runs", function()
    local boot = vfd.compile(MODEL, function(d) d:text("sign") end, { boot = true })
    for _, reading in ipairs { "stop_cuts_wait", "stop_follows_wait" } do
      for _, dim in ipairs {
        function(d) d:brightness(79) end,
        function(d) d.native:dimming(4) end,
        function(d) d:raw("\x1BJD4") end,
      } do
        local d = h.open(MODEL, { assume = { reading } })
        dim((d:upload(boot, { run = true })))
        assert.equal(79, (d:glass()))
      end
    end
  end)

  it("shows after an upload that runs just what power-up would", function()
    local boot = vfd.compile(MODEL, function(d) d:text("sign") end, { boot = true })
    local d = h.open(MODEL):scrollbox_define(0, 16, 256, 16):scroll_text_setup(16, 1):scroll_text(0, "old")
    d:scroll_start("text"):font_size(32):upload(boot, { run = true })
    assert.equal(h.open(MODEL):text("sign"):screen(), d:wait(3):screen())
  end)

  it("shows another outcome of each experiment", function()
    local experiments = require "vfd.modules.gp1212a02a".experiments
    local ink = {
      glyph_order = { "0 0 1 16", "0 0 2 8" },
      box_style = { "0 4 32 4", "0 0 32 4" },
      box_redefined = { "248 0 8 8", "0 0 8 8" },
      write_in_textbox = { "0 0 8 8", "0 0 0 0" },
    }
    for _, question in ipairs(require "vfd.support.readings".questions(MODEL)) do
      local seen = {}
      for i, reading in ipairs(question.readings) do
        local d, sent = h.open(MODEL, { assume = { reading.name } })
        experiments[question.name].run(d:reset():clear())
        local module = vfd.emulator(MODEL, { assume = { reading.name }, baud = 9600 })
        module:feed(sent())
        assert.is_string(experiments[question.name].answers[reading.name])
        if ink[question.name] then assert.equal(ink[question.name][i], h.ink(d)) end
        local outcome = d:screen():bytes() .. select(2, module:timing())
        assert.is_nil(seen[outcome], reading.name)
        seen[outcome] = true
      end
    end
  end)
end)
