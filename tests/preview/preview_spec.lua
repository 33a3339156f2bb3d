local vfd = require "vfd"
local places = require "vfd.preview.places"
local helper = require "support.helper"
local preview = require "support.preview"
local process = require "support.process"

local CELLS, GP, GU = "m202md12ba", "gp1212a02a", "gu126x32f"
local cells = preview.cells

local function slides(source, flags, folder)
  return preview.start("sign.lua", source, "-m m202md12ba " .. (flags or ""), folder)
end

describe("the line of a mistake", function()
  local SOURCE = [==[
local function pair(a, b) return { a, b } end -- return {
return {
  "commas, and } in a string", --[[ and, in
  a comment ]]
  seconds = 0,
  { text = [[one,
two]], when = pair(1, 2) };
  {
    text = 'it\'s',
    secnds = 3,
  },
}]==]

  it("is found for a slide, a key in it, and a key of the playlist, however the file was saved", function()
    local utf16 = "\xFF\xFE" .. SOURCE:gsub(".", "%0\0")
    local by_name = SOURCE:gsub("\nreturn {", "\nlocal sign = {") .. "\nreturn sign"
    for _, saved in ipairs { SOURCE, "\u{FEFF}" .. SOURCE:gsub("\n", "\r\n"), utf16, by_name } do
      local path = process.file("sign.lua", saved)
      local found = places.of(path)
      for message, line in pairs { ["slide 1: x"] = 3, ["seconds must"] = 5, ["slide 2: x"] = 6, ["slide 2: when"] = 7 } do
        assert.equal(line, found:find(path .. ": " .. message).line, message)
      end
      local message = 'slide 3: unknown key "secnds" (did you mean "text"?)'
      assert.same({ text = message, line = 10, source = "secnds = 3," }, found:find(path .. ": " .. message))
      assert.same({ text = "other.lua:3: boom" }, found:find("other.lua:3: boom"))
      assert.equal(5, found:find("..." .. path:sub(-12) .. ":5: boom").line)
    end
  end)

  it("is left out, and not guessed, where slides are made by code", function()
    for _, source in ipairs {
      'local list = {\n"a",\n}\ntable.insert(list, 1, { txet = "b" })\nreturn list',
      'return {\n"a",\ntable.unpack(more),\n}',
    } do
      local found = places.of(process.file("sign.lua", source))
      assert.is_nil(found:find(source:find("insert") and "slide 1: x" or "slide 3: x").line)
    end
  end)
end)

describe("vfdlua preview", function()
  if not preview.is_built then
    return it("names its package when the build lacks it", function()
      helper.holds("libmicrohttpd-dev", select(3, process.run("vfdlua preview " .. process.file("a.txt", "a"))))
    end)
  end

  it("answers only on loopback, with the token, the right Host and no other Origin", function()
    local sign <close> = slides 'return { "one" }'
    local port, token = sign.url:match("^http://127%.0%.0%.1:(%d+)/(%x+)/$")
    assert.equal(32, #token)
    helper.holds((" 0100007F:%04X 00000000:0000 0A"):format(port), process.read("/proc/net/tcp"))
    assert.equal(200, (sign:ask("")))
    assert.equal(200, (sign:ask("", ("-H 'host: localhost:%d' -H 'Origin: http://localhost:%d'"):format(port, port))))
    for _, path in ipairs { "/", "/page.js", "/state", "/" .. token:sub(2) .. "/", "/" .. token .. "0/" } do
      assert.equal(403, (sign:ask(path)), path)
    end
    for _, header in ipairs { "Host: sign.example:" .. port, "Host: 127.0.0.1", "Origin: http://sign.example", "Origin: null" } do
      assert.equal(403, (sign:ask("pause", "-d '' -H " .. process.quote(header))), header)
    end
    assert.equal(403, (sign:ask("/" .. token .. "0")))
    assert.equal(307, (sign:ask("/" .. token)))
    assert.same({ sign:ask("") }, { sign:ask("/" .. token, "-L") })
    assert.equal(405, (sign:ask("pause")))
    assert.is_nil(sign:part("setup").paused)
    for _, path in ipairs { "sign.lua", "../sign.lua", "README.md", sign.path:sub(2), "%2F" .. sign.path } do
      assert.equal(404, (sign:ask(path)), path)
    end
    local status, _, complaint = process.run(("vfdlua preview %s --port %d"):format(sign.path, port))
    assert.equal(1, status)
    helper.holds("cannot listen on port " .. port, complaint)
    assert.equal(0, sign.child:signal("TERM"):wait())
  end)

  it("refuses wrong orders and options with their range", function()
    local sign <close> = slides 'return { "one" }'
    for _, case in ipairs {
      { "baud?model=m202md12ba", "300", "baud must be 9600" },
      { "key?model=gu126x32f", "256", "0 to 255" },
      { "key?model=m202md12ba", "1", "has no keys" },
      { "at", "tomorrow", "the time must be like" },
      { "show", "lcd", "model must be" },
      { "alert", " ", "1 to 1024 bytes" },
      { "value?name=1x", "", "no value can be named" },
      { "value?name=x", ("x"):rep(65537), "at most 65536 bytes" },
    } do
      local status, reason = sign:try(case[1], case[2])
      assert.is_true(status >= 400)
      helper.holds(case[3], reason)
    end
    sign:shows(CELLS, cells "one")
    helper.holds("0 to 65535", select(3, process.run("vfdlua preview --port 65536 " .. sign.path)))
    helper.holds("--baud must be", select(3, process.run("vfdlua preview --baud 7 " .. sign.path)))
    helper.holds("missing.lua", select(3, process.run("vfdlua preview missing.lua")))
  end)

  it("follows each save at the same slide, and keeps the last good picture under a mistake", function()
    local sign <close> = slides 'return { seconds = 900, "one", "two" }'
    sign:shows(CELLS, cells "one"):order("slide", 2):shows(CELLS, cells "two")
    sign:save('return { seconds = 900, "one", "2" }'):shows(CELLS, cells "2")
    for source, line in pairs {
      ['return {\n"one"\n"two" }'] = 3,
      ['return {\n"one",\n\n{ txet = "two" } }'] = 4,
      ['display:text("half")\ndisplay:wait(0.1)\n\n\ndisplay:brightness(101)'] = 5,
    } do
      sign:save(source):part("mistakes " .. CELLS, function(list) return list[1].line == line end)
      sign:shows(CELLS, cells "2")
    end
    sign:save(""):part("mistakes " .. CELLS, function(list) return list[1].text:find("draws nothing") end)
    sign:shows(CELLS, cells "2")
    os.remove(sign.path)
    sign:part("mistakes " .. CELLS, function(list) return list[1].text:find("sign.lua") end)
    sign:save('return { seconds = 900, "one", "again" }'):shows(CELLS, cells "again")
    sign:part("clock", function() return not sign.parts["mistakes " .. CELLS] end)
  end)

  it("follows the files that the file loads, and outlives an endless loop", function()
    local folder = process.folder()
    process.write(folder .. "/words.lua", 'return "one"')
    process.write(folder .. "/day.txt", "soup")
    local sign <close> = slides('return { seconds = 900, (require "words"), { file = "day.txt" } }', "", folder)
    sign:shows(CELLS, cells "one")
    process.write(folder .. "/words.lua", 'return "two"')
    sign:shows(CELLS, cells "two"):order("slide", 2):shows(CELLS, cells "soup")
    process.write(folder .. "/day.txt", "stew")
    sign:shows(CELLS, cells "stew")
    sign:save("while true do end"):part("busy " .. CELLS)
    sign:save('return { "out" }'):shows(CELLS, cells "out")
  end)

  it("shows what a script drew before it blocked, and ends it with the preview", function()
    local pid = process.path("pid")
    local sign <close> = slides(('display:text("         Hi") os.execute("echo $$ > %s; exec sleep 900")'):format(pid))
    sign:shows(CELLS, cells "Hi")
    local sleeper = process.await("the sleeper", function() return tonumber(process.read(pid) or "") end)
    sign.child:signal("KILL")
    process.await("its end", function() return not process.exists("/proc/" .. sleeper) end)
  end)

  it("times each slide of a long playlist, and finds a mistake in the code of its last", function()
    local many = ('{ text = "a", seconds = 900 },\n'):rep(150)
    local sign <close> = slides("return {\n" .. many .. '{ text = "b", seconds = 7 } }')
    sign:part("outline " .. CELLS, function(outline) return outline.slides[151].seconds == 7 end)
    sign:save("return {\n" .. many .. "{ draw = function() error('boom') end } }"):order("show", GU)
    local mistake = sign:part("mistakes " .. GU)[1]
    assert.same({ 152, "slide 151: boom" }, { mistake.line, mistake.text })
  end)

  it("takes values, alerts and a date", function()
    local sign <close> = slides(
      [[return { { text = "No. {n}", when = { days = "mon" } }, { text = "Shut", when = { days = "sun" } },
        values = { n = { default = "--" } } }]],
      "--at '2026-03-23 09:00'"
    )
    sign:shows(CELLS, cells "No. --"):order("value?name=n", "42"):shows(CELLS, cells "No. 42")
    assert.same({ 2 }, sign:part("progress " .. CELLS).resting)
    sign:order("alert", "Fire drill"):shows(CELLS, cells "Fire drill"):order("dismiss"):shows(CELLS, cells "No. 42")
    sign:order("at", "2026-03-22T09:00"):shows(CELLS, cells "Shut")
    sign:order("pause"):order("at", "2026-03-30T09:00"):shows(CELLS, cells "No. 42")
    sign:order("value?name=n", ""):shows(CELLS, cells "No. --")
  end)

  it("steps through a picture as it crosses the link, at the speed that is chosen", function()
    local noise = vfd.canvas(256, 64, helper.noise(2048))
    local source = ("display:wait(10):show(vfd.canvas(256, 64, %q))"):format(noise:bytes())
    local sign <close> = preview.start("noise.lua", source, "-m gp1212a02a --plain")
    sign:order("pause")
    local last
    for _, baud in ipairs { 9600, 38400 } do
      sign:order("baud?model=" .. GP, baud):order("step")
      local torn = preview.canvas(sign:part("picture " .. GP, function(part)
        return sign.parts.clock.time > 10 and part.dots:find("[^0]") and preview.canvas(part) ~= last
      end))
      last = torn
      assert.is_true(select(3, torn:bounds()) < 64)
      local link = sign:part("link " .. GP)
      assert.near(2048 * 10 / baud, link.backlog, 0.15)
    end
    sign:order("play"):part("link " .. GP, function(link) return link.load > 0.3 end)
    sign:shows(GP, noise)
  end)

  it("takes a step that comes before a restarted run's first picture", function()
    local gate = process.file("gate", "")
    local source = 'while not os.rename(%q, %q) do os.execute("sleep 0.02") end display:wait(50):text("late")'
    local sign <close> = preview.start("late.lua", source:format(gate, gate), "-m m202md12ba")
    sign:order("pause")
    os.remove(gate)
    sign:order("restart"):order("step")
    process.write(gate, "")
    sign:part("clock", function(clock) return clock.time >= 50 end)
    assert.is_true(sign:part("setup").paused)
  end)

  it("gives a script keys, the page's clock and its own display, and shows what it prints", function()
    local sign <close> = preview.start(
      "app.lua",
      [[local d <close> = assert(vfd.open("gu126x32f", arg[1]))
      print(os.date("%Y"))
      d:show(d:canvas():fill(0, 0, d:poll(900).value, 8))]],
      "-m gu126x32f --at 2031-01-01 " .. process.path("no-port")
    )
    assert.equal("2031", sign:part("notes " .. GU, function(notes) return notes[1] end)[1].text)
    sign:order("key?model=" .. GU, 17):shows(GU, vfd.canvas(126, 32):fill(0, 0, 17, 8))
    sign:part("notes " .. GU, function(notes) return notes[2] and notes[2].text == "the script has ended" end)
    sign:order("power"):shows(GU, vfd.canvas(126, 32))
  end)

  it("steers a playlist by its keys, on all modules or one", function()
    local sign <close> = preview.start("sign.lua", 'return { seconds = 900, "a", "b", keys = { [17] = "next" } }')
    for name in pairs(vfd.models) do
      sign:part("picture " .. name, function(picture) return picture.dots:find("[^0]") end)
    end
    sign:order("key?model=" .. GU, 17):part("progress " .. GU, function(progress) return progress.slide == 2 end)
    assert.equal(1, sign:part("progress " .. GP).slide)
  end)

  it("runs a file from flash through a power cut, with its stores and its costliest line", function()
    local noise = vfd.canvas(256, 64, helper.noise(2048))
    local source = ("display:brightness(100)\ndisplay:show(vfd.canvas(256, 64, (%q):gsub('..', function(x) return "
      .. "string.char(tonumber(x, 16)) end) .. ''))\ndisplay:wait(5)"):format((helper.hex(noise:bytes()):gsub(" ", "")))
    local sign <close> = preview.start("logo.lua", source, "-m gp1212a02a")
    local outline = sign:order("flash", "on"):part("outline " .. GP)
    assert.equal(2, outline.costs[1].line)
    assert.is_true(outline.costs[1].bytes >= 2048)
    assert.is_true(outline.stores[1].used > 0 and outline.stores[1].used <= outline.stores[1].size)
    local cut_at = sign:shows(GP, noise):order("power"):part("clock").time
    sign:part("clock", function(clock) return clock.time > cut_at + 0.5 end)
    sign:shows(GP, noise):order("show", CELLS)
    helper.holds("has no storage", sign:part("mistakes " .. CELLS)[1].text)
  end)

  it("shows a module that is upside down as it is mounted, from flash too", function()
    local corner = vfd.canvas(256, 64):fill(0, 0, 8, 8)
    local source = "return { rotate = 180, { draw = function(c) c:fill(0, 0, 8, 8) end, seconds = 5 } }"
    local sign <close> = preview.start("sign.lua", source, "-m gp1212a02a")
    sign:shows(GP, corner):order("flash", "on"):part("outline " .. GP, function(outline) return outline.stores end)
    sign:part("clock", function(clock) return clock.time > 0.5 end)
    sign:shows(GP, corner)
  end)

  it("shows a program on its own module, and a capture", function()
    local box = vfd.canvas(126, 32):fill(0, 0, 20, 16)
    local stored = vfd.compile(GU, function(d) d:show(box) end, { slot = 3 })
    local program <close> = preview.start("box.vfdm", stored:dump())
    assert.equal("Slot 3", program:shows(GU, box):part("outline " .. GU).slides[1].title)
    local capture <close> = preview.start("bytes.hex", ("20 "):rep(9) .. "48 69", "-m m202md12ba")
    capture:shows(CELLS, cells "Hi")
  end)

  it("saves the picture as a PNG, and what has played as a GIF", function()
    if not (vfd.features.png and vfd.features.gif) then return end
    local sign <close> = slides 'return { seconds = 900, "one", "two" }'
    sign:shows(CELLS, cells "one"):order("slide", 2):shows(CELLS, cells "two")
    local expected = process.path("two.png")
    cells("two"):save(expected, { scale = 4 })
    assert.equal(process.read(expected), select(2, sign:ask(CELLS .. ".png")))
    local frames = vfd.animation(process.file("sign.gif", select(2, sign:ask(CELLS .. ".gif"))))
    assert.is_true(#frames >= 2)
    assert.equal(vfd.image(expected), frames[#frames].canvas)
  end)
end)
