local vfd = require "vfd"
local core = require "vfd.core"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

local function picture(d)
  return d:canvas():text(0, 0, ("Stored "):rep(40), { width = d.width, wrap = true })
end

describe("a .vfdm file", function()
  for model, expected in pairs { gp1212a02a = "0 0 256 64", gu126x32f = "0 0 126 32", gu140x16g = "0 0 140 16" } do
    it("of version 1 still opens whole, for the " .. model, function()
      local path = ("tests/samples/v1-%s.vfdm"):format(model)
      assert.equal(process.read(path), vfd.load(path):dump())
      local d = h.open(model)
      assert.equal(expected, h.ink(d:upload(path, { run = true })))
      assert.equal(process.read("tests/samples/v1-" .. model .. ".txt"), tostring(d:screen()))
    end)
  end

  it("has the documented layout, with zlib's CRC", function()
    local path = process.path("a.vfdm")
    vfd.compile("gu126x32f", function(d) d:text("Hi") end):save(path)
    assert.equal("VFDM\1\0gu126x32f\0\0\0\0\0\0\0M\1\2\0\0\0Hi", process.read(path):sub(1, -5))
    assert.equal(
      ("%d\n"):format(string.unpack("<I4", process.read(path), -4)),
      (process.ok(('/usr/bin/python3 -c \'import zlib; print(zlib.crc32(open("%s", "rb").read()[:-4]))\''):format(path)))
    )
  end)

  it("is refused, before anything is sent, if it is damaged, newer, or for another model", function()
    local good, d, sent = process.read("tests/samples/v1-gu126x32f.vfdm"), h.open("gu126x32f")
    for at = 1, #good do
      h.raises("format", "vfdm", d.upload, d, process.file("cut.vfdm", good:sub(1, at - 1)))
      h.raises(
        "format",
        "vfdm",
        d.upload,
        d,
        process.file("bit.vfdm", good:sub(1, at - 1) .. string.char(good:byte(at) ~ 4) .. good:sub(at + 1))
      )
    end
    h.raises("format", "needs a newer vfdlua", d.upload, d, process.file("new.vfdm", "VFDM\2" .. good:sub(6)))
    h.raises("argument", "is for the gp1212a02a", d.upload, d, "tests/samples/v1-gp1212a02a.vfdm")
    for _, sections in ipairs {
      {},
      { { "M", 8, "" } },
      { { "M", 1, ("x"):rep(256) } },
      { { "M", 1, "" }, { "M", 1, "" } },
      { { "X", 0, "" } },
    } do
      h.raises("format", "odd.vfdm", d.upload, d, process.file("odd.vfdm", core.pack("gu126x32f", sections)))
    end
    h.raises("format", "holds flash_erase", vfd.load, process.file("odd.vfdm", core.pack("gp1212a02a", { { "M", 1, "\27jA1" } })))
    h.raises("argument", 'did you mean "run"', d.upload, d, "tests/samples/v1-gu126x32f.vfdm", { rnu = true })
    assert.equal("", sent())
  end)
end)

describe("upload", function()
  it("stops the macro, erases only what it writes, and the program then runs from power-up", function()
    local d, sent = h.open("gp1212a02a")
    local program, reports = vfd.compile("gp1212a02a", function(m) m:show(picture(m)):wait(5) end, { boot = true, sectors = { 2 } }), {}
    d:upload(program, { run = true }):wait(1)
    sent()
    local _, verdict = d:upload(program, { progress = function(done, total) reports[#reports + 1] = done / total end })
    assert.equal("macro_stop id macro_stop macro_erase flash_erase flash_write macro_define id", h.names("gp1212a02a", sent()))
    assert.same({ 1, {} }, { reports[#reports], d:diagnostics() })
    h.holds("cannot be read back", verdict)
    assert.equal(picture(d), d:power_cycle():wait(1):screen())
    assert.equal("0 0 0 0", h.ink(d:erase():power_cycle():wait(1)))
  end)

  it("unlocks the GU126x32F, gives notice, and checks the sum over a real port", function()
    local module <close> = process.emulate("gu126x32f")
    process.ok(("vfdlua -m gu126x32f -d %s -e 'display:eeprom_lock(true)'"):format(module.link))
    local _, err = process.ok(("vfdlua upload -d %s --run tests/samples/v1-gu126x32f.vfdm"):format(module.link))
    assert.truthy(err:find("every slot is being erased.*checksum matches"), err)
    module:shows(process.read("tests/samples/v1-gu126x32f.txt"))
    assert.falsy(module:errors():find("byte %d"), module:errors())
  end)

  it("erases nothing if the module is silent, and advises nothing that could store garbage", function()
    local module <close> = fake.start()
    local status, _, err = process.run("vfdlua upload tests/samples/v1-gu126x32f.vfdm --timeout 0.2 -d " .. module.link)
    assert.same({ 1, "" }, { status, (fake.received(module):gsub("\27[BC]", ""):gsub("\8", "")) })
    h.holds("nothing was erased", err)
    h.holds("switch it off and on", err)
    assert.falsy(err:find("verify"), err)
  end)

  it("fails on a wrong sum", function()
    local module <close> = fake.start "if all:find('\\27C$') and #got > 0 then send('\\0') end"
    local command = "vfdlua upload tests/samples/v1-gu126x32f.vfdm -d " .. module.link
    h.holds("bytes were lost or changed", select(3, process.run(command)))
    h.holds("not verified: verifying was turned off", select(2, process.ok(command .. " --no-verify")))
  end)

  it("stops between commands at Ctrl-C, and a second run repairs the module #plain", function()
    local module <close> = process.emulate("gu126x32f")
    local source = process.file("two.lua", "for slot = 1, 2 do macro(slot, function(d) d:text((' '):rep(200)):home():text('ok') end) end")
    local command = ("vfdlua upload -m gu126x32f -d %s --run %s"):format(module.link, source)
    local child <close> = process.start(command)
    child:says("being erased")
    process.sleep(0.4)
    assert.equal(1, child:signal("INT"):wait())
    h.holds("interrupted at a safe point", child:errors())
    h.holds("checksum matches", select(2, process.ok(command)))
    module:shows(tostring(h.fed("gu126x32f", '"ok"'):screen()))
  end)

  it("says plainly when it cannot verify, and writes to a file what --format raw holds", function()
    for model, source in pairs { gp1212a02a = "macros/shop_sign.lua", gu126x32f = "macros/icon_set.lua" } do
      local path = process.path("bytes")
      h.holds("not verified", select(2, process.ok(("vfdlua upload -m %s -d file:%s %s"):format(model, path, source))))
      local raw = process.ok(("vfdlua compile -m %s %s --format raw -o -"):format(model, source))
      assert.equal(raw, process.read(path):sub(-#raw))
    end
  end)

  it("opens no device for a dry run", function()
    local out = process.ok("vfdlua upload -d /no/such/port --dry-run tests/samples/v1-gp1212a02a.vfdm")
    assert.truthy(out:find("flash_erase%(1%).*macro_define.*about [%d.]+ s at 9600 baud"), out)
    h.holds("flash_write(15", process.ok("vfdlua erase -m gu140x16g --dry-run"))
    h.holds("erase done", select(2, process.ok("vfdlua erase -m gu126x32f")))
    h.holds("has no macros", select(3, process.run("vfdlua erase -m m202md12ba")))
  end)

  it("raises a progress function's error only once the command is whole", function()
    local d, sent = h.open("gu140x16g")
    assert.has_error(function()
      d:upload("tests/samples/v1-gu140x16g.vfdm", { progress = function() d:close() end })
    end)
    assert.equal("flash_begin flash_end", h.names("gu140x16g", sent()))
  end)
end)

describe("vfdlua compile", function()
  local hello = process.file("hello.lua", "display:text('Hi')\nprint('noise')")

  it("writes each format", function()
    local function compiled(flags) return (process.ok(("vfdlua compile -m gu126x32f %s -o - %s"):format(hello, flags))) end
    assert.equal("Hi", compiled "--format body")
    assert.equal("1B 42 1B 55 1B 4D 1B 00 02 48 69\n", compiled "--format hex --boot")
    local source = process.path("sign.c")
    process.ok(("vfdlua compile -m m202md12ba scripts/hello.lua -o %s && cc -Wall -Werror -c %s -o /dev/null"):format(source, source))
    assert.truthy(process.read(source):find("_sign_waits%[%] VFD_STORED = {\n  {%d+, 1500},"))
    process.ok(("vfdlua compile -m m202md12ba scripts/hello.lua --format raw -o %s"):format(source))
    assert.truthy(process.read(source .. ".waits"):find("\n%d+ 1500\n"))
  end)

  it("lists offset, bytes, command and line, then space and time", function()
    local out = process.ok("vfdlua compile --list --boot --sectors 2-3 macros/shop_sign.lua")
    assert.truthy(
      out:find("\n%x%x%x%x  1B 6A 77 06 +macro_wait%(0.6%) +macros/shop_sign.lua:%d+\n.*sector 2: %d+ of 65536.*running time: 16.7 s"),
      out
    )
    h.holds("slot 5: 12 of 255", process.ok("vfdlua compile -m gu126x32f --list macros/icon_set.lua"))
    h.holds('image "closed": 140 by 16', process.ok("vfdlua compile -m gu140x16g --list macros/stored_images.lua"))
  end)

  it("leaves an existing output alone when it fails", function()
    local out = process.file("out.vfdm", "old")
    for source, words in pairs {
      ["\nx = = 1"] = ":2: unexpected symbol",
      ["\nerror('no')"] = ":2: no",
      [""] = "draws nothing",
      ["display:text(“a”)"] = "curly quote",
    } do
      local status, _, err = process.run(("vfdlua compile %s -o %s"):format(process.file("bad.lua", source), out))
      assert.same({ 1, "old" }, { status, process.read(out) })
      h.holds(words, err)
    end
  end)
end)
