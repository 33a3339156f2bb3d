local vfd = require "vfd"
local core = require "vfd.core"
local h = require "support.helper"

for _, model in ipairs(h.models) do
  describe("decoding for the " .. model, function()
    it("undoes the encoding of every command", function()
      math.randomseed(1)
      for _, name in ipairs(h.commands(model, function() return true end)) do
        for _ = 1, 12 do
          local args = assert(h.random_args(model, name), name)
          local bytes, before = vfd.encode(model, name, table.unpack(args)), ""
          if model == "gu140x16g" and name:find("^flash_[wce]") then before = vfd.encode(model, "flash_begin") end
          if name == "area_write" and #args[5] ~= args[4] * ((args[3] + 7) // 8) then before = "\x1A\x80" end
          local entries = vfd.decode(model, before .. bytes)
          local last = entries[#entries]
          assert.same({ name, #before, true }, { last.name, last.offset, last.exact })
          assert.equal(bytes, vfd.encode(model, name, table.unpack(last.args)))
          for i, param in ipairs(vfd.models[model].commands[name].params) do
            if param.type == "integer" or param.type == "choice" or param.type == "boolean" then assert.same(args[i], last.args[i]) end
          end
        end
      end
    end)

    it("loses no byte of random input, and gives the same commands however it is split", function()
      math.randomseed(2)
      for _ = 1, 30 do
        local bytes, decoder = h.noise(400):gsub("[\xF0-\xFF]", h.pick { "\x1B", "\x1F" }), core.decoder(model)
        local whole, split, joined, at = {}, {}, {}, 1
        for i, entry in ipairs(vfd.decode(model, bytes)) do
          joined[i], whole[#whole + 1] = entry.bytes, entry.name ~= "text" and entry.offset .. entry.name or nil
        end
        while at <= #bytes do
          local size = math.random(5)
          for _, entry in ipairs(decoder:feed(bytes:sub(at, at + size - 1), at + size > #bytes)) do
            split[#split + 1] = entry.name ~= "text" and entry.offset .. entry.name or nil
          end
          at = at + size
        end
        assert.equal(bytes, table.concat(joined))
        assert.same(whole, split)
      end
    end)
  end)
end

describe("the decoder", function()
  it("keeps what it cannot read as raw, with the reason", function()
    local entries = vfd.decode("gp1212a02a", h.bytes "41 1B 4A 44 39 42 1B 4A")
    assert.equal("text raw text raw", h.names("gp1212a02a", h.bytes "41 1B 4A 44 39 42 1B 4A"))
    assert.same({ 1, "dimming: invalid level in 1B 4A 44 39" }, { entries[2].offset, entries[2].error })
  end)

  it("does not take a Shift-JIS trail byte for anything else", function()
    assert.same({ "表示" }, vfd.decode("gp1212a02a", h.bytes "95 5C 8E A6")[1].args)
  end)

  it("follows the code page, the national set and the two-byte set", function()
    local entries = vfd.decode("gu140x16g", h.bytes "1B 74 11 80 1B 52 02 5B 1F 28 67 01 02 1F 28 67 02 01 1F 28 67 0F 02 B0 A2")
    assert.same({ "А", "Ä", "阿" }, { entries[2].args[1], entries[4].args[1], entries[8].args[1] })
  end)

  it("reads hex mode once it has been turned on", function()
    assert.same({ 96, 7 }, vfd.decode("gu126x32f", "\x10`\7")[1].args)
    assert.same({ 63, 1 }, vfd.decode("gu126x32f", "\x1BH`10`3F`01")[2].args)
  end)
end)
