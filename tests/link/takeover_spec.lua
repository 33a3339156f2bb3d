-- After a program is killed in the middle of a command.
local vfd = require "vfd"
local core = require "vfd.core"
local fake = require "support.fake"
local h = require "support.helper"
local process = require "support.process"

--- Runs a script on a port, and kills it once it has sent that many bytes.
local function kill_after(bytes, model, link, flags, script)
  local killer = "display:listen('progress', function(n) if n >= %d then os.execute 'kill -KILL $PPID' end end) d = display "
  local command = ("exec vfdlua -m %s -d %s %s -e %s"):format(model, link, flags, process.quote(killer:format(bytes) .. script))
  assert.equal(137, (process.run(command)))
end

local function shown_by(model, script)
  local d = h.open(model)
  load("local display = ... " .. script)(d)
  return table.concat(d:lines(), "\n")
end

describe("after a kill", function()
  local PICTURE = "display:show(display:canvas():rect(2, 2, 60, 12):text(6, 4, 'back'))"

  for _, model in ipairs(h.graphic) do
    it("in a frame, the next program draws the right picture on the " .. model, function()
      local module <close> = process.emulate(model, nil, "--baud 38400")
      local noise = "local t = {} for i = 1, d.width * d.height // 8 do t[i] = string.char(i * i % 251) end "
      kill_after(100, model, module.link, "--baud 38400", noise .. "d:show(vfd.canvas(d.width, d.height, table.concat(t)))")
      local out = process.ok(("vfdlua -m %s -d %s --baud 38400 -"):format(model, module.link), "print(display:stats().interrupted) " .. PICTURE)
      assert.equal("command\n", out)
      module:shows(shown_by(model, PICTURE))
      assert.is_nil(core.leftover(module.link))
    end)
  end

  it("in a write to flash, the upload is right when it is run again #plain", function()
    local module <close> = process.emulate("gp1212a02a", nil, "--baud 38400")
    kill_after(500, "gp1212a02a", module.link, "--baud 38400", "d:flash_write(1, ('\\xF0'):rep(5000))")
    local upload = "vfdlua upload -m gp1212a02a --baud 38400 --run -d %s %s"
    local _, err = process.ok(upload:format(module.link, process.file("sign.lua", PICTURE)))
    h.holds("was stopped inside a command", err)
    h.holds("; verified", err)
    module:shows(shown_by("gp1212a02a", PICTURE))
  end)

  it("in a write to EEPROM, doctor gets the module back at the rate that was in use, and says to upload again", function()
    local module <close> = process.emulate("gu126x32f", nil, "--baud 9600")
    kill_after(20, "gu126x32f", module.link, "--baud 9600", "d:macro_define(1, ('x'):rep(100))")
    local _, out = process.run("vfdlua doctor --timeout 1 -d " .. module.link)
    h.holds("fix: run the upload again", out)
    h.holds("found a GU126x32F-K612A4 at 9600 baud", out)
  end)

  it("in re-write mode, the bank is finished as erased and the mode is left, before any text #plain", function()
    local module <close> = fake.start()
    kill_after(600, "gu140x16g", module.link, "--baud 115200", "d:flash_begin(true):flash_write(0, ('a'):rep(32768))")
    process.ok(("vfdlua send -m gu140x16g -d %s --baud 115200 BEST"):format(module.link))
    local bytes = fake.received(module)
    assert.truthy(bytes:find("^\x1C\x7C\x4D\xD0MODEIN\x42\xBD\0a+\xFF+\x45\xBA\x1B\x40"))
    assert.is_true(#bytes:match("a+\xFF+") >= 32768)
  end)

  it("with no word left of it, a module that can reply is still got back", function()
    local module <close> = process.emulate("gp1212a02a", nil, "--baud 38400")
    process.ok("cat > " .. module.link, h.bytes "1B 4A 30 00 00 30 00 04 55*100")
    local d <close> = assert(vfd.open("gp1212a02a", module.link, { baud = 38400 }))
    assert.same({ true, "00.10" }, { d:resync(), d:id() })
  end)

  it("between two commands, nothing needs doing", function()
    local module <close> = fake.start()
    process.run(("exec vfdlua -m m202md12ba -d %s -e \"display:raw('a') os.execute 'kill -KILL \\$PPID'\""):format(module.link))
    process.ok(("vfdlua -m m202md12ba -d %s -e \"display:raw('b')\""):format(module.link))
    assert.equal("ab", fake.received(module))
  end)
end)
