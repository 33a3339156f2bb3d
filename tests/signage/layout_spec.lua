local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"

local CELLS, WIDE = "m202md12ba", "gp1212a02a"
local NOON = 1774612800

local function new_player(model, spec, options)
  options = options or {}
  options.log = options.log or error
  options.plain = true -- so that a marquee is in the pictures
  return player.new(playlist.from(spec, "list.lua", {}), vfd.models[model], options)
end

--- A sign's picture at a time: a canvas, or its rows joined by "|".
local function at(sign, t)
  sign:step(t, NOON + t)
  local picture = sign.wanted.picture
  return type(picture) == "table" and table.concat(picture, "|") or picture
end

local function shown(model, slide, t)
  local sign = new_player(model, { slide })
  local first = at(sign, 0)
  return t and at(sign, t) or first
end

local function mistake(words, slide)
  helper.raises("playlist", words, playlist.from, { slide }, "list.lua", { needs_files = true })
end

--- The top and height of what is lit in part of a picture.
local function extent(picture, ...)
  local _, y, _, h = picture:copy(...):bounds()
  return { y, h }
end

describe("text on a slide", function()
  it("is in the sign face, for alerts and send too, unless 5x7 is asked for", function()
    for _, model in ipairs(helper.graphic) do
      local w, h = vfd.models[model].width, vfd.models[model].height
      local style = { font = "sign", width = w, height = h, fit = true, wrap = "even", align = "center", valign = "middle" }
      local wanted = vfd.canvas(w, h):text(0, 0, "Egg jog", style)
      assert.equal(wanted, shown(model, "Egg jog"))
      local sign = new_player(model, { "a" })
      sign.alerts:add("Egg jog")
      assert.equal(wanted, at(sign, 0))
      local module = vfd.emulator(model)
      module:feed((process.ok(("vfdlua send -m %s -d file:/dev/stdout Egg jog"):format(model))))
      assert.equal(wanted, module:screen())
      style.font, style.wrap = "5x7", true
      local long = "Fresh bread and cakes each day"
      assert.equal(vfd.canvas(w, h):text(0, 0, long, style), shown(model, { text = long, font = "5x7" }))
    end
  end)

  it("loses no dot of a letter, whatever size is asked for", function()
    local fonts = { "sign", "5x7", vfd.features.fontconfig and "DejaVu Sans" or nil }
    for _, font in ipairs(fonts) do
      for _, size in ipairs { 8, 14, 16, 24 } do
        local lit, whole = helper.count_lit(shown("gu140x16g", { text = "Égg jy", font = font, size = size })), false
        for free = 6, size do
          whole = whole or lit == helper.count_lit(vfd.canvas(200, 80):text(20, 20, "Égg jy", { font = font, size = free }))
        end
        assert.is_true(whole, font .. " " .. size)
      end
    end
  end)

  it("is spelt in the module's letters before it is wrapped, evenly", function()
    assert.matches("^ *Shchi, borshch *| *i chay segodnya *$", shown(CELLS, "Щи, борщ и чай сегодня"))
    assert.equal("    Fresh bread     |   every morning    ", shown(CELLS, "Fresh bread every morning"))
  end)

  it("goes to the top or the bottom", function()
    assert.equal("                    |        Open        ", shown(CELLS, { text = "Open", valign = "bottom" }))
    for _, slide in ipairs { { text = "H" }, { marquee = "HHHH" }, { list = { { "H", "1" } } }, { bar = 50 } } do
      local tops = {}
      for i, valign in ipairs { "top", "middle", "bottom" } do
        slide.valign, slide.size = valign, 8
        tops[i] = select(2, shown(WIDE, slide, 1):bounds())
      end
      assert.is_true(tops[1] <= 1)
      assert.same({ 28, 56 }, { tops[2] - tops[1], tops[3] - tops[1] })
    end
  end)

  it("is refused under strict if it needs a stand-in, in every kind of slide", function()
    local odd = "a\u{10FFFD}"
    for _, model in ipairs(helper.models) do
      for _, slide in ipairs { odd, { marquee = odd }, { list = { { odd, "1" } } }, { zones = { "a", odd } } } do
        local said = {}
        at(new_player(model, { slide }, { strict = true, log = function(line) table.insert(said, line) end }), 0)
        helper.holds("U+10FFFD", said[1])
      end
      local path = process.file("list.lua", ("return { %q }"):format(odd))
      for _, command in ipairs { "send " .. odd, "render -o - --format txt " .. path } do
        local status, _, err = process.run(("vfdlua %s -m %s --strict"):format(command, model))
        assert.equal(1, status)
        helper.holds("U+10FFFD", err)
      end
    end
  end)

  it("loses a terminal's colours whole", function()
    local sign = new_player(CELLS, { { zones = { "{a}", { list = "{b}" } } } })
    sign.values:set("a", "\27[32mok\27[0m", 0)
    sign.values:set("b", "\27[1;32mup\27[0m,\27[31m3\27[0m", 0)
    assert.equal("         ok         |up                 3", at(sign, 0))
  end)

  it("has a full stop that is no cross", function()
    local _, _, w, h = vfd.canvas(16, 16):text(0, 0, ".", { font = "sign", size = 8 }):bounds()
    assert.is_true(w <= 2 and h <= 2)
  end)
end)

describe("a marquee", function()
  --- The glass of a module that may scroll by itself.
  local function rendered(slide, seconds)
    local path = process.path("glass.pbm")
    process.ok(("vfdlua render -m %s %s --for %ss -o %s"):format(WIDE, process.file("list.lua", "return {" .. slide .. "}"), seconds, path))
    return vfd.image(path)
  end

  it("blinks and keeps its place on a module that has its own scrolling", function()
    assert.equal(0, helper.count_lit(rendered('{ marquee = "HH", blink = true }', 2.8)))
    assert.is_true(select(2, rendered('{ marquee = "HH", valign = "bottom" }', 2):bounds()) >= 32)
  end)

  if not vfd.features.shaping then return end

  it("moves to the right if its text is read from there", function()
    for _, model in ipairs(helper.graphic) do
      local slide = { marquee = "שלום עולם", speed = 25 }
      local early, late = shown(model, slide, 1), shown(model, slide, 2)
      assert.is_true(helper.count_lit(early) > 0)
      assert.equal(early:copy(0, 0, 25, early.height), late:copy(25, 0, 25, late.height))
    end
    assert.is_true(rendered('{ marquee = "שלום עולם" }', 2):bounds() < 50)
  end)
end)

describe("blink", function()
  it("darkens a slide, or one zone, for part of each period", function()
    for _, model in ipairs(helper.models) do
      local sign, lit = new_player(model, { { text = "Sale", blink = true } }), shown(model, "Sale")
      assert.equal(lit, at(sign, 0))
      assert.near(0.6, sign:step(0.1, NOON), 1e-3)
      assert.equal(shown(model, ""), at(sign, 0.6))
      assert.equal(lit, at(sign, 1))
    end
    local slide = { zones = { "Now", { text = "42", blink = 4 } } }
    assert.matches("Now.*42", shown(CELLS, slide, 2))
    assert.matches("Now *| *$", shown(CELLS, slide, 3))
    mistake("blink must be true, or a number of seconds from 0.2 to 60", { text = "a", blink = 0 })
  end)
end)

describe("zones", function()
  it("of one height take one size, which follows their values", function()
    local sign = new_player(WIDE, { { zones = { { text = "H", w = "50%" }, { text = "{v}", x = "50%" } } } })
    local heights = {}
    for i, value in ipairs { "H", "HHHHHHH", "H" } do
      sign.values:set("v", value, 0)
      local picture = at(sign, i / 10)
      assert.same(extent(picture, 0, 0, 128, 64), extent(picture, 128, 0, 128, 64))
      heights[i] = extent(picture, 0, 0, 128, 64)[2]
    end
    assert.is_true(heights[2] < heights[1] and heights[3] == heights[1])
  end)

  it("that differ by a dot take one size too, and the lowest lose nothing", function()
    local picture = shown(WIDE, { zones = { "H", "H", "H" } })
    assert.equal(extent(picture, 0, 0, 256, 21)[2], extent(picture, 0, 21, 256, 22)[2])
    local whole = helper.count_lit(vfd.canvas(40, 8):text(0, 0, "jog", { font = "mini" }))
    assert.equal(whole, helper.count_lit(shown("gu140x16g", { zones = { { text = "jog", h = 5 } } })))
  end)

  it("keep a heading larger than a long text, and a marquee as large as its neighbour", function()
    local picture = shown(WIDE, { zones = { "HH", ("HHHH "):rep(30) } })
    assert.same(extent(shown(WIDE, { zones = { { text = "HH", size = 16 }, "" } })), extent(picture, 0, 0, 256, 32))
    picture = shown(WIDE, { zones = { ("H"):rep(14), { marquee = "HH" } } }, 3)
    assert.same(extent(picture, 0, 0, 256, 32), extent(picture, 0, 32, 256, 32))
  end)
end)

describe("a list", function()
  local MENU = { { "Espresso", "2.80" }, { "Flat white", "13.40" }, { "Tea", "2" } }

  it("has its last column flush right, and turns pages", function()
    assert.equal("Espresso        2.80|Flat white     13.40", shown(CELLS, { list = MENU }))
    assert.equal("Tea                2|                    ", shown(CELLS, { list = MENU }, 5))
    for _, model in ipairs(helper.graphic) do
      local x, _, w = shown(model, { list = MENU }):bounds()
      assert.same({ 0, vfd.models[model].width }, { x, w })
    end
  end)

  it("lines up figures, centres headings, and wraps what is too long", function()
    local sizes = { { "Tea", 2.5, 3 }, { "Mocha", 12.25, 14 } }
    assert.equal("Tea          2.50  3|Mocha       12.25 14", shown(CELLS, { list = sizes }))
    assert.equal("       Drinks       |Tea                2", shown(CELLS, { list = { "Drinks", { "Tea", 2 } } }))
    local long = { { "Tea", "2" }, { "Chocolate croissant", "2.20" } }
    assert.equal("Chocolate       2.20|croissant           ", shown(CELLS, { list = long }, 5))
  end)

  it("runs columns together rather than break a word or a time", function()
    assert.equal("12:04 IC 3 Basel   7|Liestal             ", shown(CELLS, { list = { { "12:04", "IC 3", "Basel", "Liestal", "7" } } }))
  end)

  it("sets the cells of a row on one baseline", function()
    for _, model in ipairs(helper.graphic) do
      local picture = shown(model, { list = { { "HÅgЖ", "H" } } })
      local w, h = picture.width, picture.height
      assert.same(extent(picture, 0, 0, 1, h), extent(picture, w - 1, 0, 1, h))
    end
  end)

  it("shows every word of any rows", function()
    math.randomseed(16)
    for _ = 1, 30 do
      local rows, count, seen = {}, 0, ""
      for i = 1, math.random(9) do
        rows[i] = {}
        for j = 1, math.random(6) do
          local size = math.random(25)
          rows[i][j] = (("x"):rep(size):gsub(".", function() return math.random(6) == 1 and "x " or nil end))
          count = count + size
        end
      end
      local sign = new_player(CELLS, { { list = rows } }, { once = true })
      for t = 0, 500, 5 do
        seen = seen .. at(sign, t)
        if sign.finished then break end
      end
      assert.equal(count, select(2, seen:gsub("x", "")))
    end
  end)

  it("reads CSV however a spreadsheet saved it", function()
    for _, bytes in ipairs {
      'Käse,"2,80"\n"Tea, hot",3\n',
      "\u{FEFF}Käse;2,80;;\r\n;;;\r\n\r\nTea, hot;3;;\r\n",
      ";K\xE4se;2,80\r\n;\"Tea,\nhot\";3",
      "\xFF\xFE" .. ("K\xE4se\t2,80\r\nTea, hot\t3\r\n"):gsub(".", "%0\0"),
    } do
      assert.equal("Käse            2,80|Tea, hot           3", shown(CELLS, { list = process.file("prices.csv", bytes) }))
    end
  end)

  it("is not misled by a title, a stray semicolon or a missing price", function()
    local function csv(text) return shown(CELLS, { list = process.file("prices.csv", text) }) end
    assert.equal("        Menu        |Tea             2,80", csv("Menu\nTea;2,80\n"))
    assert.equal("Fish; chips     4.50|Water               ", csv("Fish; chips,4.50\nWater,\nTea,2\nEgg,1\n"))
  end)

  it("follows a value's rows, and values in its cells", function()
    local sign = new_player(CELLS, { { list = "{trains}", alt = "No trains" } })
    helper.holds("No trains", at(sign, 0))
    sign.values:set("trains", "12:04,Basel,7\n12:10,Bern,12", 0)
    assert.equal("12:04 Basel        7|12:10 Bern        12", at(sign, 1))
    sign = new_player(CELLS, { { list = { { "Queue", "{n}" } } }, values = { n = 3 } })
    assert.matches("^Queue +3|", at(sign, 0))
    sign.values:set("n", "10", 0)
    assert.matches("^Queue +10|", at(sign, 1))
  end)

  it("names what is wrong with it", function()
    mistake("list must be one or more rows", { list = {} })
    mistake("row 2, cell 1 must be a string, got true", { list = { { "a" }, { true } } })
    mistake("row 1 must be a list of cells", { list = { { name = "a" } } })
    mistake("save it as CSV", { list = "prices.xlsx" })
    mistake("has no rows", { list = process.file("empty.csv", ";;\n") })
    mistake("line 2 is never closed", { list = process.file("open.csv", 'a,1\n"b,2\n') })
    for words, text in pairs { ["at most 1000 rows"] = ("a,1\n"):rep(1001), ["at most 32 columns"] = ("a,"):rep(33) } do
      helper.holds(words, select(2, pcall(shown, CELLS, { list = process.file("big.csv", text) })))
    end
  end)
end)

describe("a bar", function()
  it("fills in proportion, by the number before its format", function()
    local sign = new_player(CELLS, { { bar = "{v}", min = -1, max = 1 }, values = { v = { format = "%d" } } })
    for value, lit in pairs { ["-5"] = 0, ["-0,5"] = 5, ["0.3"] = 13, ["9"] = 20 } do
      sign.values:set("v", value, 0)
      assert.equal(("█"):rep(lit) .. ("･"):rep(20 - lit), at(sign, 0):match("^[^|]*"))
    end
    for _, model in ipairs(helper.graphic) do
      local function lit(level) return helper.count_lit(shown(model, { bar = level })) end
      assert.near(0.25, (lit(25) - lit(0)) / (lit(100) - lit(0)), 0.01)
    end
  end)

  it("shows words when it has no number", function()
    assert.matches("^ *%-%- *|", shown(CELLS, { bar = "{v}" }))
    helper.holds("offline", at(new_player(CELLS, { { bar = "{v}" }, values = { v = "offline" } }), 0))
  end)

  it("names what is wrong with it", function()
    mistake('bar must be a number, or a value such as "{level}", got "level"', { bar = "level" })
    mistake("min must be less than max, got 100 and 100", { bar = 1, min = 100 })
  end)
end)

describe("a compiled playlist", function()
  it("shows lists, bars and blinks as the player does, and refuses their live values", function()
    local function render(path, t) return (process.ok(("vfdlua render -m %s %s --for %ss --format txt -o -"):format(WIDE, path, t))) end
    local out = process.path("sign.vfdm")
    local function compile(slides)
      local path = process.file("list.lua", "return {" .. slides .. "}")
      return path, process.run(("vfdlua compile -m %s --boot %s -o %s"):format(WIDE, path, out))
    end
    local path = compile '{ list = { { "Tea", "2" } } }, { zones = { "Tank", { bar = 40 } } }, { text = "Sale", blink = 4 }'
    for _, t in ipairs { 3, 8, 11.5, 13.5 } do
      assert.equal(render(path, t), render(out, t))
    end
    for _, slide in ipairs { '{ list = "{v}" }', '{ list = { { "a", "{v}" } } }', '{ zones = { "a", { bar = "{v}" } } }' } do
      helper.holds("slide 1: {v} is a live value", select(4, compile(slide)))
    end
  end)
end)

describe("an image", function()
  it("is lit by its shape, unless a slide or send gives a threshold", function()
    local rows = {}
    for y = 1, 64 do
      rows[y] = y > 16 and y <= 48 and ("\xFF"):rep(300) .. ("\x50"):rep(168) .. ("\xFF"):rep(300) or ("\xFF"):rep(768)
    end
    local header = string.pack("<c2I4I4I4I4i4i4I2I2", "BM", 54 + 768 * 64, 0, 54, 40, 256, 64, 1, 24) .. ("\0"):rep(24)
    local path = process.file("dark.bmp", header .. table.concat(rows))
    local all, shape = 256 * 64, 56 * 32
    for threshold, lit in pairs { [false] = shape, [128] = all - shape, [40] = all } do
      assert.equal(lit, helper.count_lit(shown(WIDE, { image = path, threshold = threshold or nil })))
      local module, flag = vfd.emulator(WIDE), threshold and "--threshold " .. threshold or ""
      module:feed((process.ok(("vfdlua send -m %s -d file:/dev/stdout --image %s %s"):format(WIDE, path, flag))))
      assert.equal(lit, helper.count_lit(module:screen()))
    end
    helper.holds("from 1 to 255", select(3, process.run("vfdlua send --threshold 0 --image " .. path)))
  end)
end)

describe("the gallery", function()
  if not (vfd.features.png and vfd.features.qrencode) then return end

  it("draws every example #plain", function()
    local source = process.read("scripts/build/gallery.lua")
    for name in process.ok("ls scripts/playlists"):gmatch("(%S+)%.lua") do
      helper.holds(('"%s"'):format(name), source)
    end
    local folder = process.folder()
    process.ok("vfdlua scripts/build/gallery.lua " .. folder)
    assert.is_true(helper.count_lit(vfd.image(folder .. "/examples.png")) > 0)
    assert.is_true(process.exists(folder .. "/tour.gif"))
  end)
end)

describe("a list with its accents apart from their letters", function()
  it("looks the same as one with them joined", function()
    local function list(name) return shown("gu126x32f", { list = { { name, "3.40" }, { "Tea", "2" }, { "Milk", "1" } } }) end
    assert.equal(list("Caf\u{E9} cr\u{E8}me"), list("Cafe\u{301} cre\u{300}me"))
  end)
end)
