local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"

local function wearing(model, bytes)
  for _, entry in ipairs(vfd.decode(model, bytes)) do
    if (vfd.models[model].commands[entry.name] or {}).wears or entry.name == "flash_begin" then return entry.name end
  end
end

--- What a UART at another rate makes of bytes sent back to back.
local function misheard(bytes, sent_at, heard_at)
  local function level(time)
    local bit = math.floor(time * sent_at)
    local byte = bytes:byte(bit // 10 + 1)
    return byte and (byte << 1 | 0x200) >> bit % 10 & 1 or 1
  end
  local heard, time = {}, 0
  while time < #bytes * 10 / sent_at do
    if level(time) == 0 and level(time + 0.5 / heard_at) == 0 then
      local byte = 0
      for bit = 0, 7 do
        byte = byte | level(time + (bit + 1.5) / heard_at) << bit
      end
      heard[#heard + 1], time = string.char(byte), time + 9.5 / heard_at
    end
    time = time + 1 / 16 / heard_at
  end
  return table.concat(heard)
end

describe("doctor", function()
  it("finds the model of a module that answers", function()
    for _, model in ipairs { "gp1212a02a", "m202md12ba", "gu126x32f" } do
      local module <close> = process.emulate(model)
      helper.holds("-m " .. model, (select(2, process.run("vfdlua doctor --timeout 1 -d " .. module.link))))
    end
  end)

  it("finds the baud rate", function()
    for model, baud in pairs { gp1212a02a = 38400, gu126x32f = 4800 } do
      local module <close> = process.emulate(model, nil, "--baud " .. baud)
      local _, out = process.run(("vfdlua doctor --timeout 1 -m %s -d %s"):format(model, module.link))
      helper.holds(("use: -m %s -d %s --baud %d"):format(model, module.link, baud), out)
      helper.holds("bytes are lost, since the port is not set to the module's " .. baud, module:errors())
    end
  end)

  it("calls a handshake unproven until it has dropped", function()
    local module <close> = process.emulate("gu140x16g")
    for lines, verdict in pairs { cts = "CTS is high but unproven", ["dsr wired"] = "DSR is proven" } do
      local command = process.uart(process.file("lines", lines)) .. "vfdlua doctor -m gu140x16g -d " .. module.link
      helper.holds(verdict, (select(2, process.run(command))))
    end
  end)

  it("names the fix for a port that is absent, held or silent", function()
    helper.holds("fix:", (select(2, process.run("vfdlua doctor -d " .. process.path("absent")))))
    local module <close> = process.emulate("gu140x16g")
    local status, out = process.run("vfdlua doctor --timeout 0.05 -d " .. module.link)
    assert.equal(1, status)
    helper.holds("selftest -m gu140x16g", out)
    local player <close> = process.start(("vfdlua play -m gu140x16g -d %s %s"):format(module.link, process.file("a.txt", "a")))
    module:shows("#")
    process.await("the holder", function()
      return select(2, process.run("vfdlua doctor -m gu140x16g -d " .. module.link)):find(tostring(player.pid))
    end)
    helper.holds("give one with -d", (select(2, process.run("vfdlua list; vfdlua doctor"))))
  end)

  it("has no probe that writes flash or EEPROM, on any module at any rate", function()
    for _, model in ipairs(helper.models) do
      for _, rate in ipairs(vfd.models[model].bauds) do
        local heard = ""
        for _, try in ipairs(require "vfd.bringup.probe".plan {}) do
          local path = process.path("probe")
          assert(vfd.open(try.model, "file:" .. path)):close() -- for what opening sends
          local d, sent = helper.open(try.model)
          try.ask(d)
          heard = heard .. misheard(process.read(path), try.baud, rate) .. misheard(sent(), try.baud, rate)
        end
        assert.is_true(#heard > 10)
        assert.is_nil(wearing(model, heard), model .. " at " .. rate)
      end
    end
  end)
end)

describe("selftest", function()
  it("says that it cannot write the report before it asks anything", function()
    local status, out, err = process.run("vfdlua selftest --report " .. process.path("absent") .. "/report.txt")
    assert.same({ 1, "" }, { status, out })
    helper.holds("cannot write", err)
  end)

  for _, model in ipairs(helper.models) do
    it("walks a " .. model .. " through patterns and experiments", function()
      local report, bytes = process.path("report.txt"), process.path("bytes")
      helper.holds("bit order: you should see", process.ok("vfdlua selftest -m " .. model))
      process.ok(("vfdlua selftest -m %s -d file:%s --report %s"):format(model, bytes, report), "yes\n")
      assert.is_nil(wearing(model, process.read(bytes)))
      process.ok(("vfdlua selftest -m %s --report %s --destructive"):format(model, report), ("fine\n"):rep(30))
      for _, item in ipairs(require "vfd.core".questions(model)) do
        helper.holds(item.topic, process.read(report))
      end
      assert.is_nil(process.read(report):match("failed.*"))
    end)
  end
end)
