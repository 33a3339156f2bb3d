-- The .vfdm format, and the stored samples of the first release.
local vfd = require "vfd"
local h = require "release.helper"

local function crc32(bytes)
  local crc = 0xFFFFFFFF
  for i = 1, #bytes do
    crc = crc ~ bytes:byte(i)
    for _ = 1, 8 do
      crc = crc >> 1 ~ (crc & 1) * 0xEDB88320
    end
  end
  return crc ~ 0xFFFFFFFF
end

--- A program's bytes, from sections that are each a kind, a number and data.
local function container(version, model, ...)
  local bytes = string.pack("<c4I2c16", "VFDM", version, model)
  for _, section in ipairs { ... } do
    bytes = bytes .. string.pack("<c1Bs4", table.unpack(section))
  end
  return bytes .. string.pack("<I4", crc32(bytes))
end

local function loaded(bytes)
  return vfd.load(h.file("a.vfdm", bytes))
end

describe("release: a .vfdm file", function()
  local slot = { "M", 2, h.bytes "11 01 02 0A 06" }

  it("is written as the manual lays it out", function()
    local path = h.path("a.vfdm")
    vfd.compile("gu126x32f", function(d) d:text("Hi") end, { slot = 2 }):save(path)
    assert.equal(container(1, "gu126x32f", { "M", 2, "Hi" }), h.read(path))
  end)

  it("is read as the manual lays it out", function()
    local d = h.open("gu126x32f"):upload(loaded(container(1, "gu126x32f", slot)))
    assert.same({ 1, 2, 10, 5 }, { d:macro_run(2):screen():bounds() })
    local macro = h.bytes "1B 5C 42 31 00 00 02 01 1B 5C 48 31 1B 5C 46 32 00 00 01 1B 6A 77 0A"
    d = h.open("gp1212a02a"):upload(loaded(container(1, "gp1212a02a", { "F", 2, "\xFF\xFF" }, { "M", 1, macro })))
    assert.same({ 0, 0, 2, 8 }, { d:power_cycle():wait(2):screen():bounds() })
    local images = loaded(container(1, "gu140x16g", { "F", 0, "\0\xFF\xFF\xFF" }, { "I", 0, string.pack("<I4I2I2", 1, 3, 8) .. "bar" }))
    assert.same({ 0, 0, 3, 8 }, { h.open("gu140x16g"):upload(images, { force = true }):image("bar"):screen():bounds() })
  end)

  it("is refused when damaged, newer or for another model, before anything is sent", function()
    local good = container(1, "gu126x32f", slot)
    assert.equal("format", h.code(loaded, good:sub(1, -2)))
    assert.equal("format", h.code(loaded, (good:gsub("\x11\x01", "\x12\x01"))))
    assert.has_error(function() loaded(container(999, "gu126x32f", slot)) end)
    assert.equal("", h.sent("gp1212a02a", function(d) assert.has_error(function() d:upload(loaded(good)) end) end))
  end)
end)

describe("release: the stored sample", function()
  for _, model in ipairs(h.graphic) do
    it(("for the %s shows its picture"):format(model), function()
      local d <close> = h.open(model)
      d:upload(vfd.load(("tests/samples/v1-%s.vfdm"):format(model)), { force = true })
      d:power_cycle():wait(1)
      if model == "gu140x16g" then d:image("frame") end
      assert.equal(h.read(("tests/samples/v1-%s.txt"):format(model)), table.concat(d:lines(), "\n") .. "\n")
    end)
  end

  for _, model in ipairs(h.models) do
    it("playlist plays on a " .. model, function()
      h.ok("vfdlua play --check -m %s tests/samples/v1-playlist.lua", model)
      local _, log = h.played(model, "tests/samples/v1-playlist.lua", "40s")
      assert.matches("slide 1\n.*slide 2\n.*slide 3\n.*slide 4\n.*slide 5\n.*slide 6\n.*slide 8\n.*slide 9\n", log)
    end)
  end

  it("text file has a message in each paragraph", function()
    h.holds("Second message", table.concat(h.played("m202md12ba", "tests/samples/v1-playlist.txt", "7s"):lines()))
  end)
end)
