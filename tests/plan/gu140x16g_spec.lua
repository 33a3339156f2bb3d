local vfd = require "vfd"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

local MODEL = "gu140x16g"
local SETTINGS = { default = {}, memory = { "scroll_moves_memory" }, view = { "scroll_moves_view" } }
local BAND = vfd.canvas(1400, 16):text(0, 0, ("Moving along, 0123456789. "):rep(9), { size = 16 })

local function band(x)
  return BAND:copy(x, 0, 140, 16)
end

local function page(n)
  return vfd.canvas(140, 16):text(0, 0, (("page %d "):format(n * 1111)):rep(60), { width = 140, wrap = true })
end

--- Asserts that a dot which is the same in both pictures never changes while the bytes go in.
local function feed_unseen(each, bytes, picture)
  local either = each.module:screen():blit(picture, 0, 0, { pen = "or" })
  local both = each.module:screen():blit(picture, 0, 0, { pen = "and" })
  for _, entry in ipairs(vfd.decode(MODEL, bytes)) do
    each.module:feed(entry.bytes)
    assert(each.module:screen():blit(either, 0, 0, { pen = "or" }) == either, "a stray dot " .. each.name)
    assert(each.module:screen():blit(both, 0, 0, { pen = "and" }) == both, "a lost dot " .. each.name)
  end
end

--- A display; a function that checks the picture on each possible module, and counts the bytes; and the modules.
local function open(assume)
  local path = process.path("sent.bin") -- unlike a tap, a file gets what closing sends
  local d = assert(vfd.open(MODEL, "file:" .. path, { assume = assume, clock = "virtual" }))
  local file = assert(io.open(path, "rb"))
  local modules = h.possible_modules(MODEL, assume)
  local function expect(picture, cleanly)
    local bytes = file:read("a")
    for _, each in ipairs(modules) do
      if cleanly then
        feed_unseen(each, bytes, picture)
      else
        each.module:feed(bytes)
      end
      assert(each.module:wait(1):screen() == picture, "the wrong picture " .. each.name)
    end
    return #bytes, bytes
  end
  return d, expect, modules
end

local function total_shift(bytes)
  local total = 0
  for _, entry in ipairs(vfd.decode(MODEL, bytes)) do
    if entry.name == "scroll" then total = total + entry.args[1] * entry.args[2] end
  end
  return total % 1024
end

for label, assume in pairs(SETTINGS) do
  describe(("a GU140X16G (%s)"):format(label), function()
    it("slides a marquee either way, cheaply and with no flicker", function()
      for _, step in ipairs { 1, -2 } do
        local d, expect = open(assume)
        local total = 0
        for i = 1, 300 do
          d:show(band(700 + i * step))
          total = total + expect(band(700 + i * step), true)
        end
        assert.is_true(total / 300 < (#assume == 0 and 64 or 31), total / 300)
      end
    end)

    it("is right among slides, pages, preloads, text, clears, redraws and the program's scrolls", function()
      math.randomseed(#label)
      for _ = 1, 12 do
        local frames, d, expect = {}, open(assume)
        local function show(picture)
          d:show(picture)
          expect(picture)
        end
        show(page(1))
        for _ = 1, 25 do
          h.pick {
            function() show(h.random_frame(frames, 140, 16)) end,
            function()
              local step = h.pick { 1, 4, -7 }
              for i = 1, math.random(30) do
                show(band(500 + i * step))
              end
            end,
            function()
              for i = 1, math.random(12) do
                show(page(i % 3))
              end
            end,
            function()
              local before = d:screen()
              d:preload(page(math.random(4)))
              expect(before, true)
            end,
            function() expect(d:text("Hi"):screen()) end,
            function() expect(d:clear():text("Hi"):screen()) end,
            function()
              local before = d:screen()
              d:redraw()
              expect(before)
            end,
            function()
              if math.random(4) > 1 then return end
              d:scroll(math.random(0, 1023), math.random(3), math.random(0, 1))
              show(page(5))
            end,
          }()
        end
        local last = d:screen()
        d:close()
        expect(last)
      end
    end)

    it("closes with the picture up and no shift, wherever a marquee stops", function()
      for _, frames in ipairs { 2, 20, 100, 200 } do
        local d, expect = open(assume)
        for i = 1, frames do
          d:show(band(i))
        end
        d:close()
        assert.equal(0, total_shift(select(2, expect(band(frames)))))
      end
    end)

    it("shows text after the program's own scroll, and undoes that on closing", function()
      for _, step in ipairs { 2, 7, 280, 512, 1000 } do
        local d, expect = open(assume)
        d:show(page(1)):scroll(step, 1, 0):clear():text("Hi")
        local _, bytes = expect(h.fed(MODEL, '"Hi"'):screen())
        local last = d:scroll(step, 3, 1):wait(1):screen()
        d:close()
        assert.equal(0, total_shift(bytes .. select(2, expect(last))))
      end
    end)

    it("flips to each preloaded picture, on the first rotation and with more than fit", function()
      local d, expect = open(assume)
      d:show(page(0))
      expect(page(0))
      for n = 1, 12 do
        assert.truthy(d:preload(page(n % 5)))
        expect(page((n - 1) % 5), true)
        d:show(page(n % 5))
        assert.equal(9, (expect(page(n % 5))))
      end
    end)

    it("declines to preload where the program has hidden memory, or the writing would end a blink", function()
      assert.is_false(open(assume):cursor(200, 0):preload(page(1)))
      assert.is_false(open(assume):blink("blank", 9, 9, 0):preload(page(1)))
    end)

    it("ends on the last frame in the background, through preloads and refreshes #plain", function()
      math.randomseed(3)
      local path = process.path("sent.bin")
      local d = assert(vfd.open(MODEL, "file:" .. path, { background = true, assume = assume, baud = 115200 }))
      local modules, fed = h.possible_modules(MODEL, assume), 0
      local function expect(picture)
        d:flush()
        local file <close> = assert(io.open(path, "rb"))
        local bytes = file:read("a"):sub(fed + 1)
        fed = fed + #bytes
        for _, each in ipairs(modules) do
          feed_unseen(each, bytes, picture)
          assert(each.module:screen() == picture, each.name)
        end
      end
      for n = 1, 4 do
        d:preload(page(n))
        d:show(page(n))
        expect(page(n))
        d:refresh()
        expect(page(n))
      end
      for i = 1, 25 do
        d:show(band(i))
        if i == 20 then d:refresh() end
        expect(band(i))
      end
      d:close()
    end)

    it("compiles a stream that can be played twice", function()
      local function draw(d)
        for i = 1, 60 do
          d:show(band(i)):wait(0.02)
        end
      end
      local bytes = vfd.compile(MODEL, draw, { stream = true, assume = assume }).stream.bytes
      assert.equal(0, total_shift(bytes))
      for _, each in ipairs(h.possible_modules(MODEL, assume)) do
        each.module:feed(bytes .. bytes)
        assert.equal(band(60), each.module:screen())
      end
    end)
  end)
end

describe("a GU140X16G in the background, under both readings", function()
  --- A display, and a function that shows a picture, checks it and counts the bytes.
  local function open_in_background()
    local path = process.path("sent.bin")
    local d = assert(vfd.open(MODEL, "file:" .. path, { background = true }))
    local file, modules = assert(io.open(path, "rb")), h.possible_modules(MODEL, {})
    return d, function(picture)
      local bytes = d:show(picture):flush() and file:read("a")
      for _, each in ipairs(modules) do
        each.module:feed(bytes)
        assert(each.module:screen() == picture, each.name)
      end
      return #bytes
    end
  end

  it("slides a marquee with a changing number for two images and a turn, but for one rewrite a lap", function()
    for _, step in ipairs { 1, -1 } do
      local _, show = open_in_background()
      local strip, dear, total = BAND:copy(), 0, 0
      for i = 1, 520 do
        if i % 50 == 0 then strip:invert(760 + i * step, 0, 6, 16) end
        local size = show(strip:copy(700 + i * step, 0, 140, 16))
        if i > 20 then total = total + size end
        if i > 20 and size > (i % 50 == 0 and 43 + 2 * 27 or 43) then dear = dear + 1 end
      end
      assert.is_true(dear <= 4 and total < 45 * 500, dear .. " " .. total)
    end
  end)

  it("slides into each preloaded picture by turns alone", function()
    local d, show = open_in_background()
    show(page(0))
    for n = 1, 4 do
      assert.is_true(d:preload(page(n)))
      show(page(n - 1))
      for edge = 10, 140, 10 do
        assert.equal(9, show(d:canvas():blit(page(n - 1), -edge, 0):blit(page(n), 140 - edge, 0)))
      end
    end
  end)

  it("is right when anything cuts into a marquee or a transition", function()
    math.randomseed(14)
    local d, show = open_in_background()
    local frames = {}
    for n = 1, 60 do
      show(page(n))
      d:preload(page(n + 1))
      show(page(n))
      for i = 1, h.pick { 1, 5, 12, 70, 240 } do
        local edge = math.min(10 * i, 140)
        show(n % 2 == 0 and band(i) or d:canvas():blit(page(n), -edge, 0):blit(page(n + 1), 140 - edge, 0))
      end
      h.pick { function() d:refresh() end, function() d:text("Hi") end, function() d:preload(page(0)) end, type }(d)
      show(h.random_frame(frames, 140, 16))
    end
  end)
end)

describe("the GU140X16G", function()
  it("shows in the scroll experiment what each answer describes", function()
    local d, sent = h.open(MODEL)
    require "vfd.modules".of(MODEL).experiments.scroll.run(d:reset():clear())
    local bytes = sent()
    for reading, shown in pairs { scroll_moves_memory = '"NEW"', scroll_moves_view = "" } do
      local module = vfd.emulator(MODEL, { assume = reading })
      module:feed(bytes)
      assert.equal(h.fed(MODEL, shown):screen(), module:screen())
    end
  end)

  it("keeps tall text in hidden memory when the cursor is past its end", function()
    local d = h.open(MODEL)
    assert.equal("0 0 0 0", h.ink(d:clear():cursor(505, 8):text("a"):text("漢")))
  end)

  it("fails an upload whose sum is wrong, after time to read the message", function()
    local d = h.open(MODEL)
    local check = require "vfd.modules".of(MODEL).storage.erase()[18].check
    assert.is_nil(check(d:flash_begin():flash_check(0)))
    local start = d:flash_check(1):time()
    h.raises("verify", "does not hold what was sent", check, d)
    assert.is_true(d:time() - start >= 3)
    assert.equal(h.fed(MODEL, '"SUM ERROR"'):screen(), d:screen())
  end)

  it("tells a wrong sum from a right one by a real busy line #plain", function()
    for lines, words in pairs { ["cts wired"] = "verified: the module's busy line", ["cts wired badsum"] = "verify" } do
      local module <close> = fake.start()
      local command = "%s vfdlua -m gu140x16g -d %s --baud 115200 -"
      local script = 'local ok, err, verdict = pcall(display.upload, display, "tests/samples/v1-gu140x16g.vfdm") '
        .. "print(ok and verdict or err.code)"
      local output = process.ok(command:format(process.uart(process.file("lines", lines)), module.link), script)
      assert.equal(words, output:sub(1, #words))
    end
  end)
end)
