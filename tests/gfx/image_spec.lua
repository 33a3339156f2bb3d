local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local folder = process.folder()
local names = process.ok(("/usr/bin/python3 tests/gfx/make_images.py %s && ls %s"):format(folder, folder))
local expected = vfd.canvas(12, 8):fill(0, 0, 4, 2):set(11, 7)
local NEEDS = { png = "png", jpg = "jpeg", gif = "gif", webp = "webp" }

describe("vfd.image", function()
  for name in names:gmatch("same[^\n]*") do
    local feature, path = NEEDS[name:match("%a+$")], folder .. "/" .. name
    it("reads " .. name .. ", and refuses it cut short", function()
      if feature and not vfd.features[feature] then return h.raises("unsupported", "install lib" .. feature, vfd.image, path) end
      assert.equal(expected, vfd.image(path))
      local bytes = process.read(path)
      for size = 0, #bytes - 8, #bytes // 20 + 1 do
        h.raises("format", "cut", vfd.image, process.file("cut", bytes:sub(1, size)))
      end
    end)
  end

  it("reads a PBM in ASCII, and an XBM as Windows saves it", function()
    assert.equal("#. .#", h.rows(vfd.image(process.file("a.pbm", "P1\r\n# note\r\n2 2\r\n0 1\r\n10"))))
    assert.equal(expected, vfd.image(process.file("a.xbm", "\u{FEFF}" .. process.read(folder .. "/same.xbm"):gsub("\n", "\r\n"))))
  end)

  it("scales to fit, keeping the shape, and inverts", function()
    local path = folder .. "/same.pbm"
    assert.equal(vfd.canvas(24, 16):blit(expected, 0, 0, { scale = 2 }), vfd.image(path, { width = 100, height = 16 }))
    assert.equal("##.... ...... ...... ......", h.rows(vfd.image(path, { width = 6 })))
    assert.equal(expected, vfd.image(path, { width = 100, enlarge = false }))
    assert.equal(expected:copy():invert(), vfd.image(path, { invert = true }))
  end)

  it("refuses what is too large before reading it, and what is no image", function()
    h.raises("limit", "too large at 30000 by 30000", vfd.image, process.file("big.pbm", "P4 30000 30000 x"))
    h.raises("limit", "the limit is 33554432 bytes", vfd.image, "/dev/zero")
    h.raises("format", "not a PNG, JPEG, GIF, WebP, SVG, BMP, PBM or XBM", vfd.image, "README.md")
    h.raises("not_found", "no such file", vfd.image, "nothing.png")
  end)

  it("skips an XBM's comments", function()
    local xbm = "/* a short logo { width 1 */\n#define a_width 9 // wide\n#define a_height 2\n"
      .. "static char a_bits[] = {\n0xff, 0x01, // row 0\n/* 0x00, */ 0x01, 0x01 };"
    assert.equal("######### #.......#", h.rows(vfd.image(process.file("a.xbm", xbm))))
  end)

  it("names a format that it cannot read, with advice", function()
    for extension, name in pairs { tiff = "TIFF", pdf = "PDF", ico = "ICO", eps = "EPS", ppm = "PPM", tga = "TGA", pcx = "PCX" } do
      h.raises("format", name, vfd.image, folder .. "/other." .. extension)
    end
    for start, words in pairs {
      ["\0\0\0\24ftypheic"] = "HEIC image, which cannot be read: export it as JPEG or PNG",
      ["\0\0\0\24ftypavif"] = "AVIF",
      ["8BPS\0\1"] = "PSD",
      ["<!DOCTYPE html><html><svg/>"] = "web page",
      [""] = "empty",
    } do
      h.raises("format", words, vfd.image, process.file("a.png", start))
    end
  end)

  it("reads back what a canvas saves", function()
    for _, extension in ipairs { "pbm", vfd.features.png and "PNG", vfd.features.gif and "gif" } do
      local path = process.path("saved." .. extension)
      assert.equal(expected:save(path), vfd.image(path))
    end
    local path = process.path("saved.txt")
    assert.equal("#.\n..\n", vfd.canvas(2, 2):set(0, 0):save(path) and process.read(path))
  end)

  if not (vfd.features.png and vfd.features.gif) then return end

  it("leaves what is transparent dark, even when inverting", function()
    assert.equal(0, h.count_lit(vfd.image(folder .. "/same-alpha.png", { invert = true })))
  end)

  it("thresholds or dithers", function()
    local path = folder .. "/quarter.png"
    assert.same({ 0, 4096 }, { h.count_lit(vfd.image(path)), h.count_lit(vfd.image(path, { threshold = 64 })) })
    assert.near(1024, h.count_lit(vfd.image(path, { dither = true })), 40)
    assert.equal(1024, h.count_lit(vfd.image(path, { dither = "ordered" })))
  end)

  it("refuses an animation that is cut short, even for its first frame", function()
    local bytes = process.read(folder .. "/moving.gif")
    assert.equal("0 0 2 2", h.ink(vfd.image(folder .. "/moving.gif")))
    for lost = 2, 20 do
      h.raises("format", "truncated", vfd.image, process.file("cut.gif", bytes:sub(1, -1 - lost)))
    end
  end)

  local function inks(path, options)
    local found = {}
    for i, frame in ipairs(vfd.animation(path, options)) do
      found[i] = { h.ink(frame.canvas), frame.seconds }
    end
    return found
  end
  local MOVING = { { "0 0 2 2", 0.1 }, { "4 0 2 2", 0.25 }, { "8 0 2 2", 0.1 } }

  it("reads each frame of an animation, with its time", function()
    for _, extension in ipairs { "gif", "png", vfd.features.webp and "webp" } do
      assert.same(MOVING, inks(folder .. "/moving." .. extension))
    end
    assert.equal(expected, vfd.image(folder .. "/double-interlaced.gif", { width = 12 }))
  end)

  it("reads a GIF that lacks only its trailer", function()
    assert.same(MOVING, inks(process.file("a.gif", process.read(folder .. "/moving.gif"):sub(1, -2))))
  end)

  it("lays an APNG's frames over each other, without its still", function()
    assert.equal(expected, vfd.image(folder .. "/layers.png"))
    local frames = vfd.animation(folder .. "/layers.png")
    assert.same({ 3, 4, 12 }, { #frames, h.count_lit(frames[1].canvas), h.count_lit(frames[3].canvas) })
  end)

  it("refuses an APNG that is cut short or has a wrong byte", function()
    local bytes = process.read(folder .. "/moving.png")
    for at = 9, #bytes - 12, 7 do
      h.raises("format", "damaged", vfd.animation, process.file("a.png", bytes:sub(1, at)))
    end
    local at = bytes:find("fdAT") + 10
    local wrong = bytes:sub(1, at - 1) .. string.char(bytes:byte(at) ~ 1) .. bytes:sub(at + 1)
    h.raises("format", "damaged", vfd.animation, process.file("a.png", wrong))
  end)

  describe('with mode = "auto"', function()
    local BARS = vfd.canvas(32, 8):fill(0, 0, 8, 8):fill(16, 0, 16, 8)
    local function auto(name, width, height)
      return vfd.image(folder .. "/" .. name, { mode = "auto", width = width, height = height, enlarge = false })
    end

    for name in names:gmatch("logo%-[^\n]*") do
      local feature = NEEDS[name:match("%a+$")]
      if not feature or vfd.features[feature] then
        it("lights and trims " .. name, function() assert.equal(h.rows(BARS), h.rows(auto(name, 100, 8))) end)
      end
    end

    it("takes white for the ground of a shape that is cropped close", function()
      assert.equal("#..# #..#", h.rows(auto("cropped.png", 4, 4)))
    end)

    it("cuts a word out of its badge", function()
      assert.equal(vfd.canvas(32, 8):fill(4, 2, 24, 4):invert(), auto("badge.png", 32, 32))
    end)

    it("keeps a thin ring closed and thin at every size", function()
      local function leaks(c, x, y)
        if x < 0 or y < 0 or x >= c.width or y >= c.height then return true end
        if c:get(x, y) then return false end
        c:set(x, y)
        return leaks(c, x - 1, y) or leaks(c, x + 1, y) or leaks(c, x, y - 1) or leaks(c, x, y + 1)
      end
      for _, name in ipairs { "ring-one-bit.png", "ring-dark.png" } do
        for _, size in ipairs { 16, 32, 64 } do
          local ring = auto(name, size, size)
          assert.near(3 * size, h.count_lit(ring), 0.7 * size)
          assert.is_false(ring:get(size // 2, size // 2) or leaks(ring, size // 2, size // 2))
        end
      end
    end)

    it("dithers what is shaded", function()
      local _, runs = h.rows(auto("shaded.png", 64, 64)):gsub("#+", "")
      assert.is_true(runs > 500, runs)
    end)

    it("leaves a one-bit image as it is", function()
      assert.equal(expected, auto("same.pbm", 256, 64))
      assert.equal(vfd.image(folder .. "/halftone.png", { width = 80 }), auto("halftone.png", 80, 64))
      assert.equal(expected, auto("same.gif", 256, 64))
      assert.equal(vfd.image(folder .. "/one-bit.png", { width = 80 }), auto("one-bit.png", 80, 64))
    end)

    it("gives way to invert, dither and threshold", function()
      local path = folder .. "/logo-black.bmp"
      for key, value in pairs { invert = false, dither = false, threshold = 128 } do
        assert.equal(vfd.image(path), vfd.image(path, { mode = "auto", [key] = value }))
      end
      h.raises("argument", "mode", vfd.image, path, { mode = "best" })
    end)

    it("trims all frames alike", function()
      local frames = vfd.animation(folder .. "/moving-dark.gif", { mode = "auto" })
      assert.same({ "##........ ##........", "........## ........##" }, { h.rows(frames[1].canvas), h.rows(frames[3].canvas) })
    end)

    it("reads a JPEG of 52 megapixels, and refuses it cut short #plain", function()
      if not vfd.features.jpeg then return end
      process.ok(("/usr/bin/python3 tests/gfx/make_images.py %s huge"):format(folder))
      for _, name in ipairs { "huge.jpg", "huge-progressive.jpg" } do
        assert.equal(BARS, auto(name, 100, 8))
        assert.equal(vfd.image(folder .. "/one-bit.png", { width = 80 }), vfd.image(folder .. "/" .. name, { width = 80 }))
        h.raises("format", "truncated", vfd.image, process.file("cut.jpg", process.read(folder .. "/" .. name):sub(1, -1000)))
      end
    end)
  end)
end)

describe("an SVG", function()
  local function svg(attributes, body)
    return ('<svg xmlns="http://www.w3.org/2000/svg" xmlns:xi="http://www.w3.org/2001/XInclude" %s>%s</svg>'):format(attributes, body)
  end
  local function rows(text, options) return h.rows(vfd.image(process.file("a.svg", text), options)) end
  local PAGE, DOT = 'width="4" height="2"', '<rect x="1" width="1" height="1" fill="white"/>'

  if not vfd.features.svg then
    return it("names its library", function() h.raises("unsupported", "librsvg2-dev", rows, svg(PAGE, DOT)) end)
  end

  it("has the size of its page, its viewBox or its ink", function()
    assert.equal(".#.. ....", rows(svg(PAGE, DOT)))
    assert.equal(".#.. ....", rows(svg('viewBox="0 0 4 2"', DOT)))
    assert.equal(".#", rows(svg("", DOT)))
  end)

  it("fills the size asked for in the automatic mode", function()
    local black = svg(PAGE, '<rect x="1" width="2" height="1"/>')
    assert.equal("###### ###### ######", rows(black, { mode = "auto", width = 6, height = 6, enlarge = false }))
  end)

  it("is read in any encoding", function()
    local text = svg(PAGE, "<title>caf\xE9</title>" .. DOT)
    local wide = ('<?xml version="1.0" encoding="UTF-16"?>' .. text):gsub(".", "%0\0")
    for _, saved in ipairs { text, '<?xml version="1.0" encoding="ISO-8859-1"?>' .. text, "\xFF\xFE" .. wide } do
      assert.equal(".#.. ....", rows(saved))
    end
  end)

  it("reads no other file", function()
    local other = process.file("other.svg", svg(PAGE, '<rect id="all" width="4" height="2" fill="white"/>'))
    local style = process.file("other.css", "rect { fill: black }")
    for _, prefix in ipairs { "", "file://" } do
      assert.equal(".#.. ....", rows(svg(PAGE, DOT .. ('<use href="%s#all"/>'):format(prefix .. other))))
      assert.equal(".#.. ....", rows(svg(PAGE, DOT .. ('<style>@import url("%s");</style>'):format(prefix .. style))))
      local include = ('<xi:include href="%s"><xi:fallback/></xi:include>'):format(prefix .. other)
      local entity = ('<!DOCTYPE svg [<!ENTITY other SYSTEM "%s">]>'):format(prefix .. other)
      for _, text in ipairs { svg(PAGE, DOT .. include), entity .. svg(PAGE, DOT .. "&other;") } do
        local ok, result = pcall(rows, text)
        assert.equal(ok and ".#.. ...." or "format", ok and result or result.code)
      end
      h.raises("format", "embed it", rows, svg(PAGE, ('<image href="%s"/>'):format(prefix .. other)))
    end
  end)

  it("is refused if it is damaged, blank or too large", function()
    h.raises("format", "damaged", rows, svg(PAGE, DOT):sub(1, -5))
    h.raises("format", "draws nothing", rows, svg(PAGE, ""))
    h.raises("limit", "too large", rows, svg('width="1e9" height="1e9"', DOT))
  end)
end)
