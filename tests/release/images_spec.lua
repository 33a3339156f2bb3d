-- Reading and writing images.
local vfd = require "vfd"
local h = require "release.helper"

--- A 24-bit BMP file of greys, from a function of x and y.
local function bmp(w, height, grey)
  local pixels = {}
  for y = height - 1, 0, -1 do
    for x = 0, w - 1 do
      pixels[#pixels + 1] = string.char(grey(x, y)):rep(3)
    end
    pixels[#pixels + 1] = ("\0"):rep(-3 * w % 4)
  end
  local data = table.concat(pixels)
  local header = string.pack("<c2I4I4I4I4i4i4I2I2I4I4I4I4I4I4", "BM", 54 + #data, 0, 54, 40, w, height, 1, 24, 0, #data, 0, 0, 0, 0)
  return h.file("grey.bmp", header .. data)
end

describe("release: an image", function()
  local ramp = bmp(4, 1, function(x) return x * 85 end)

  it("is lit where it is bright, or in XBM where a bit is set", function()
    assert.equal("..##", h.rows(vfd.image(ramp)))
    assert.equal(".#. ##.", h.rows(vfd.image(h.file("a.pbm", "P1\n3 2\n1 0 1\n0 0 1\n"))))
    local xbm = "#define a_width 3\n#define a_height 2\nstatic char a_bits[] = { 0x01, 0x06 };\n"
    assert.equal("#.. .##", h.rows(vfd.image(h.file("a.xbm", xbm))))
  end)

  it("takes threshold, invert and dither", function()
    assert.equal("##..", h.rows(vfd.image(ramp, { invert = true })))
    assert.equal(".###", h.rows(vfd.image(ramp, { threshold = 40 })))
    local _, lit = h.rows(vfd.image(bmp(16, 16, function() return 128 end), { dither = true })):gsub("#", "")
    assert.is_true(lit > 32 and lit < 224)
  end)

  it("scales to fit, or only shrinks", function()
    assert.equal("....#### ....####", h.rows(vfd.image(ramp, { width = 8, height = 8 })))
    assert.equal("..##", h.rows(vfd.image(ramp, { width = 8, height = 8, enlarge = false })))
    assert.equal(2, vfd.image(ramp, { width = 2, enlarge = false }).width)
  end)

  it("is saved, and read back the same", function()
    local c = h.drawn("#..#. .##.. ....#")
    for _, format in ipairs { "pbm", "png", "gif" } do
      local path = h.path("saved." .. format)
      if h.optional("lib" .. format, function() return c:save(path, { scale = 1 }) or true end) then
        assert.equal(h.rows(c), h.rows(vfd.image(path)))
        local frames = vfd.animation(path)
        assert.same({ 1, h.rows(c), "number" }, { #frames, h.rows(frames[1].canvas), type(frames[1].seconds) })
      end
    end
    local path = h.path("saved.txt")
    c:save(path)
    assert.equal("#..#.\n.##..\n....#\n", h.read(path))
  end)

  it("is saved larger at a scale", function()
    local path = h.path("large.png")
    if h.optional("libpng", function() return vfd.canvas(10, 5):save(path, { scale = 4 }) or true end) then
      assert.is_true(vfd.image(path).width >= 40)
    end
  end)

  it("gives each frame of an animation with its time", function()
    local function frame(delay, data) return ("21 F9 04 00 %s 00 00 00 2C 00 00 00 00 01 00 01 00 00 02 02 %s 01 00 "):format(delay, data) end
    local gif = "GIF89a" .. h.bytes("01 00 01 00 80 00 00 00 00 00 FF FF FF " .. frame("32", "4C") .. frame("64", "44") .. "3B")
    local frames = h.optional("libgif", vfd.animation, h.file("two.gif", gif))
    if not frames then return end
    assert.same({ "#", 0.5, ".", 1 }, { h.rows(frames[1].canvas), frames[1].seconds, h.rows(frames[2].canvas), frames[2].seconds })
  end)
end)
