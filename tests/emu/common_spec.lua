local vfd = require "vfd"
local h = require "support.helper"

for _, model in ipairs(h.models) do
  describe("the " .. model .. " emulator", function()
    it("survives random bytes, and ends the same however they are split", function()
      math.randomseed(3)
      local names = h.commands(model, function(command) return not command.name:find("^flash_[bw]") end)
      for _ = 1, 25 do
        local parts = {}
        for i = 1, 60 do
          local name = h.pick(names)
          local bytes = vfd.encode(model, name, table.unpack(h.random_args(model, name)))
          parts[i] = math.random(4) > 1 and bytes or bytes:sub(1, math.random(#bytes)) .. h.noise(math.random(6))
        end
        local bytes, whole, split = table.concat(parts), vfd.emulator(model), vfd.emulator(model)
        local replies, pieces = whole:feed(bytes), {}
        for byte in bytes:gmatch(".") do
          pieces[#pieces + 1] = split:feed(byte)
        end
        assert.equal(replies, table.concat(pieces))
        assert.equal(whole:wait(3):screen(), split:wait(3):screen())
        assert.same(whole:diagnostics(), split:diagnostics())
      end
    end)
  end)
end

describe("the timing model", function()
  local function overruns(model, baud, ...)
    local module = vfd.emulator(model, { baud = baud })
    for _, part in ipairs { ... } do
      module:feed(h.bytes(part[2]), part[1], part[3])
    end
    return (select(3, module:timing()))
  end

  it("finds GU126x32F text too fast at 38400 baud, but not at 19200", function()
    assert.is_true(overruns("gu126x32f", 38400, { 0, "41*10" }) > 0)
    assert.equal(0, overruns("gu126x32f", 19200, { 0, "41*100" }))
  end)

  it("knows the sheets' busy times", function()
    for _, case in ipairs {
      { "gu126x32f", "1B 4D", 0.1 },
      { "gu126x32f", "0E", 0.0025 },
      { "gu126x32f", "11 00 00 01 01", 0.001 },
      { "gu126x32f", "1B 4C", 0.005 },
      { "gu126x32f", "1B 01", 0.01 },
      { "gp1212a02a", "1B 4A 52 53", 2 },
      { "m202md12ba", "41", 0.001 },
    } do
      local model, bytes, busy = table.unpack(case)
      local lead = (#h.bytes(bytes) - 1) * 0.0001
      assert.equal(1, overruns(model, 100000, { 0, bytes }, { lead + busy * 0.9, "09" }), bytes)
      assert.equal(0, overruns(model, 100000, { 0, bytes }, { lead + busy + 0.0001, "09" }), bytes)
    end
  end)

  it("lets the GU140X16G hold 12 bytes while it pauses", function()
    assert.equal(0, overruns("gu140x16g", 38400, { 0, "1F 28 61 01 01 41*11" }))
    assert.is_true(overruns("gu140x16g", 38400, { 0, "1F 28 61 01 01 41*13" }) > 0)
  end)

  it("gives bytes of uncertain time the benefit of the doubt", function()
    assert.equal(0, overruns("gu126x32f", 38400, { 0, "41*10", 0.01 }))
  end)
end)
