-- Drawing on a canvas.
local vfd = require "vfd"
local h = require "release.helper"

describe("release: a canvas", function()
  local function is(rows, canvas) assert.equal(rows, h.rows(canvas)) end

  it("sets and gets dots, and clips at its edges", function()
    local c = vfd.canvas(3, 2):set(0, 0):set(2, 1, true):set(1, 1):set(1, 1, false):set(9, -9)
    assert.same({ true, false }, { c:get(0, 0), c:get(1, 1) })
    is("#.. ..#", c)
  end)

  it("fills, clears and inverts a rectangle, or everything", function()
    is("#### ####", vfd.canvas(4, 2):fill())
    is(".##. ....", vfd.canvas(4, 2):fill(1, 0, 2, 1))
    is("#..# ####", vfd.canvas(4, 2):fill():clear(1, 0, 2, 1))
    is(".... ....", vfd.canvas(4, 2):fill():clear())
    is("..## .#.#", h.drawn("##.. #.#."):invert())
    is("#.#. #.#.", h.drawn("##.. #.#."):invert(1, 0, 2, 1))
  end)

  it("keeps drawing and scrolling inside the clip rectangle", function()
    is(".##. ...#", vfd.canvas(4, 2):clip(1, 0, 2, 1):fill():clip():set(3, 1))
    is("... .#.", h.drawn("#.. ..."):scroll(1, 1))
    is("##.#", h.drawn("#.##"):clip(1, 0, 2, 1):scroll(-1))
  end)

  it("draws lines, rectangles, circles and polygons", function()
    is("#.. .#. ..#", vfd.canvas(3, 3):line(0, 0, 2, 2))
    is("#.#", h.drawn("###"):line(1, 0, 1, 0, { pen = "clear" }))
    is(".#### .#..# .####", vfd.canvas(5, 3):rect(1, 0, 4, 3))
    is(".#### .#### .####", vfd.canvas(5, 3):rect(1, 0, 4, 3, { fill = true }))
    local ring, disc = vfd.canvas(20, 20):circle(9, 7, 4), vfd.canvas(20, 20):circle(9, 7, 4, { fill = true })
    assert.same({ 5, 3, 9, 9 }, { ring:bounds() })
    assert.same({ false, true }, { ring:get(9, 7), disc:get(9, 7) })
    is("### #.# ###", vfd.canvas(3, 3):polygon { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 0, 2 } })
    is("### ..# ###", vfd.canvas(3, 3):polygon({ 0, 0, 2, 0, 2, 2, 0, 2 }, { open = true }))
    is("### ### ###", vfd.canvas(3, 3):polygon({ 0, 0, 2, 0, 2, 2, 0, 2 }, { fill = true }))
  end)

  it("copies another canvas, with each pen and at a scale", function()
    for pen, rows in pairs { set = "###.", ["or"] = "###.", clear = ".#..", xor = ".##.", ["and"] = "#...", overwrite = "#.#." } do
      is(rows, h.drawn("##.."):blit(h.drawn("#.#."), 0, 0, { pen = pen }))
    end
    is("#..", vfd.canvas(3, 1):blit(h.drawn("#")))
    is("..... .##.. .##..", vfd.canvas(5, 3):blit(h.drawn("#."), 1, 1, { scale = 2 }))
  end)

  it("draws gauges and sparklines", function()
    is("##.. ##..", vfd.canvas(4, 2):bar(0, 0, 4, 2, 0.5, { frame = false }))
    is(".. .. .. ##", vfd.canvas(2, 4):bar(0, 0, 2, 4, 0.25, { frame = false, vertical = true }))
    assert.same({ 1, 2, 20, 6 }, { vfd.canvas(30, 9):bar(1, 2, 20, 6, 0):bounds() })
    local line = vfd.canvas(6, 4):sparkline(0, 0, 6, 4, { 3, 9 })
    assert.same({ true, true, false }, { line:get(0, 3), line:get(5, 0), line:get(5, 3) })
    is("... ### ...", vfd.canvas(3, 3):sparkline(0, 0, 3, 3, { 5, 5 }, { min = 0, max = 10 }))
    is("... ### ###", vfd.canvas(3, 3):sparkline(0, 0, 3, 3, { 5, 5 }, { min = 0, max = 10, fill = true }))
  end)

  it("draws QR codes", function()
    local function qr(options) return vfd.canvas(64, 64):qr(2, 3, "1", options) end
    local plain = h.optional("libqrencode", qr, { scale = 1, border = 0, level = "L" })
    if not plain then return end
    assert.same({ 2, 3, 21, 21 }, { plain:bounds() })
    assert.same({ 2, 3, 46, 46 }, { qr({ scale = 2, border = 1 }):bounds() })
    assert.equal(plain:invert(2, 3, 21, 21):bytes(), qr({ scale = 1, border = 0, level = "L", invert = true }):bytes())
  end)

  it("copies itself, and gives its bounds and its bytes", function()
    local c = h.drawn(".... .##. ..#.")
    is("## .#", c:copy(1, 1, 2, 2))
    c:copy():fill()
    assert.same({ 1, 1, 2, 2 }, { c:bounds() })
    assert.equal("\x80\x00\x01\x40", vfd.canvas(2, 16):set(0, 0):set(1, 7):set(1, 9):bytes())
    assert.same({ 1, 9, 1, 1 }, { vfd.canvas(2, 16, "\0\0\0\x40"):bounds() })
  end)
end)
