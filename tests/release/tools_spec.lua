-- What the sub-commands do with files and modules.
local vfd = require "vfd"
local h = require "release.helper"

local function wire(command, ...)
  local path = h.path("wire")
  h.ok(command .. " -d file:" .. path, ...)
  return h.read(path)
end

local function ink(path)
  return { vfd.image(path):bounds() }
end

describe("release: vfdlua", function()
  local box = h.file("box.lua", "display:show(display:canvas():fill(tonumber(... or 3), 2, 10, 5))")

  it("send leaves a message or an image", function()
    h.holds("Back at 2", table.concat(h.fed("m202md12ba", wire "vfdlua send -m m202md12ba Back at 2"):lines()))
    local image = h.path("half.pbm")
    vfd.canvas(140, 16):fill(0, 0, 70, 16):save(image)
    local module = h.fed("gu140x16g", wire("vfdlua send -m gu140x16g --image %s --invert --dither", image))
    assert.same({ 70, 0, 70, 16 }, { module:screen():bounds() })
  end)

  it("play reads a text file in a named encoding", function()
    h.holds("ｱｲ", table.concat(h.played("m202md12ba", h.file("a.txt", "\xB1\xB2"), "1s", nil, "--encoding Shift_JIS"):lines()))
  end)

  it("compile writes a program that render draws and upload stores", function()
    local program, picture = h.path("box.vfdm"), h.path("box.pbm")
    h.holds("box.lua:1", h.ok("vfdlua compile -m gu126x32f --slot 2 -O0 --list -o %s %s 7", program, box))
    h.ok("vfdlua render %s --slot 2 -o %s", program, picture)
    assert.same({ 7, 2, 10, 5 }, ink(picture))
    assert.same({ 7, 2, 10, 5 }, { h.fed("gu126x32f", wire("vfdlua upload --no-verify --run --slot 2 %s", program)):screen():bounds() })
    h.holds("macro_define", h.ok("vfdlua upload --dry-run -d %s %s", h.path("absent"), program))
  end)

  it("compile writes body, raw, hex and c", function()
    local command = "vfdlua compile -m gu126x32f --boot -o - " .. h.file("hi.lua", "display:text('Hi')") .. " --format "
    assert.equal("Hi", h.ok(command .. "body"))
    local raw = h.ok(command .. "raw")
    h.holds("\x1B\x00\x02Hi", raw)
    assert.equal(raw, h.bytes(h.ok(command .. "hex")))
    assert.matches("0x48,%s*0x69", h.ok(command .. "c"))
  end)

  it("compile puts a stream's waits beside it", function()
    local out = h.path("sign.bin")
    h.ok("vfdlua compile -m m202md12ba --format raw -o %s %s", out, h.file("a.lua", "display:text('a'):wait(1.5):text('b')"))
    h.holds("ab", h.fed("m202md12ba", h.read(out)):lines()[1])
    assert.matches("%d+%s+15%d%d\n", h.read(out .. ".waits"))
  end)

  it("compile takes a playlist that needs no host, and can leave the flash sectors alone", function()
    local raw = h.ok("vfdlua compile -m gp1212a02a --boot --sectors none --format raw -o - %s", h.playlist '{ "Open", font = "5x7" }')
    for _, command in ipairs(vfd.decode("gp1212a02a", raw)) do
      assert.are_not.equal("flash_erase", command.name)
    end
    local module = h.fed("gp1212a02a", raw)
    module:power_cycle()
    module:wait(2)
    assert.is_false(h.blank(module:screen()))
    assert.equal(1, h.status("vfdlua compile -m gp1212a02a --boot -o %s %s", h.path("a.vfdm"), h.playlist '{ "{live}" }'))
  end)

  it("upload takes a script, and erase clears it", function()
    h.ok("vfdlua upload -m gp1212a02a -d emu --boot --run --sectors 3-4 %s", box)
    h.holds("\x1BM", wire "vfdlua erase -m gu126x32f --no-verify")
    h.holds("macro_erase", h.ok("vfdlua erase -m gp1212a02a --dry-run -d %s", h.path("absent")))
  end)

  it("upload will not write a GU140X16G's flash without a busy line", function()
    local module <close> = h.emulate("gu140x16g")
    assert.equal(1, h.status("vfdlua upload -d %s --flow none tests/samples/v1-gu140x16g.vfdm", module.link))
  end)

  it("render draws scripts, playlists and captures", function()
    for _, format in ipairs { "pbm", "png", "gif" } do
      local path = h.path("box." .. format)
      local status, _, err = h.run(("vfdlua render -m gu140x16g --scale 1 -o %s %s"):format(path, box))
      if status == 0 then
        local frames = vfd.animation(path)
        assert.same({ 3, 2, 10, 5 }, { frames[#frames].canvas:bounds() })
      else
        h.holds("lib" .. format, err)
      end
    end
    local render = "vfdlua render -m m202md12ba --format txt -o - "
    h.holds("10:15", h.ok(render .. "--at '2026-03-27 10:15' --for 2s %s", h.playlist '{ { clock = "%H:%M" } }'))
    h.holds("Hi  ", h.ok(render .. "--hex %s", h.file("dump", "48 69")))
    h.holds("48 69", h.ok(render .. "--binary %s", h.file("dump", "48 69")))
  end)

  it("decode writes a script that sends the same bytes", function()
    local script, bytes = h.path("decoded.lua"), h.bytes "1F 58 03 48 69 1F 24 05 00 01 00"
    h.ok("vfdlua decode -m gu140x16g --binary -o %s %s", script, h.file("capture", bytes))
    h.holds("dimming(3)", h.read(script))
    local sent = h.path("wire")
    h.ok("vfdlua -m gu140x16g -d file:%s %s", sent, script)
    h.holds(bytes, h.read(sent))
    assert.matches("clear%(%).*Hi", h.ok 'echo "1BH,4AH,43H,44H 48 69" | vfdlua decode -m gp1212a02a')
    h.holds("clear()", h.ok("vfdlua decode -m gp1212a02a --hid --binary %s", h.file("reports", h.bytes "04 1B 4A 43 44 00*59")))
  end)

  it("doctor finds the model behind a port", function()
    local module <close> = h.emulate("gp1212a02a", "--baud 9600 --parity none")
    h.holds("gp1212a02a", select(2, h.run("vfdlua doctor -d " .. module.link)):lower())
    assert.equal(1, h.status("vfdlua doctor -d %s", h.path("absent")))
    h.ok "vfdlua list"
  end)

  it("selftest shows patterns, and writes a report", function()
    local report = h.path("report.txt")
    assert.equal(0, (h.run("vfdlua selftest -m m202md12ba --seconds 0.01 --report " .. report, ("yes\n"):rep(50))))
    h.holds("m202md12ba", h.read(report):lower())
  end)
end)
