local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local folder = process.folder()
local names = process.ok(("/usr/bin/python3 tests/gfx/make_images.py %s && ls %s"):format(folder, folder))
local expected = vfd.canvas(12, 8):fill(0, 0, 4, 2):set(11, 7)
local NEEDS = { png = "png", jpg = "jpeg", gif = "gif" }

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
    h.raises("format", "not a PNG, JPEG, GIF, BMP, PBM or XBM", vfd.image, "README.md")
    h.raises("not_found", "no such file", vfd.image, "nothing.png")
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
    for lost = 1, 40 do
      h.raises("format", "truncated", vfd.image, process.file("cut.gif", bytes:sub(1, -1 - lost)))
    end
  end)

  it("reads each frame of an animation, with its time", function()
    local found = {}
    for i, frame in ipairs(vfd.animation(folder .. "/moving.gif")) do
      found[i] = { h.ink(frame.canvas), frame.seconds }
    end
    assert.same({ { "0 0 2 2", 0.1 }, { "4 0 2 2", 0.25 }, { "8 0 2 2", 0.1 } }, found)
    assert.equal(expected, vfd.image(folder .. "/double-interlaced.gif", { width = 12 }))
  end)
end)
