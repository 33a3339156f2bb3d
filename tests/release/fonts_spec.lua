-- Text on a canvas, and its measurements.
local vfd = require "vfd"
local h = require "release.helper"

local function size(s, options)
  local w, height = vfd.measure(s, options)
  return { w, height }
end

local function drawn(s, options)
  return vfd.canvas(100, 40):text(0, 0, s, options)
end

describe("release: text on a canvas", function()
  it("keeps the built-in fonts' metrics", function()
    assert.same({ 12, 8 }, size "Hi")
    assert.same({ 12, 8 }, size("Hi", { font = "5x7" }))
    assert.same({ 8, 6 }, size("Hi", { font = "mini" }))
    assert.same({ 24, 16 }, size("Hi", { size = 16 }))
    assert.same({ 24, 16 }, size("Hi", { font = vfd.font("5x7", 16) }))
    assert.same({ 18, 16 }, size "Hi\nyou")
    assert.equal(12, (vfd.canvas(1, 1):measure("Hi")))
  end)

  it("is drawn from its top left, with a pen", function()
    assert.same({ 3, 4, 5, 7 }, { vfd.canvas(20, 20):text(3, 4, "H"):bounds() })
    assert.equal(drawn("H"):invert():bytes(), vfd.canvas(100, 40):fill():text(0, 0, "H", { pen = "clear" }):bytes())
  end)

  it("is aligned in its box", function()
    for align, x in pairs { left = 0, center = 47, right = 94 } do
      assert.near(x, drawn("H", { width = 100, align = align }):bounds(), 1)
    end
    for valign, y in pairs { top = 0, middle = 16, bottom = 32 } do
      assert.near(y, select(2, drawn("H", { height = 40, valign = valign }):bounds()), 1)
    end
  end)

  it("wraps between words, and fits its box", function()
    assert.equal(drawn("one\ntwo"):bytes(), drawn("one two", { width = 30, wrap = true }):bytes())
    assert.same({ 48, 32 }, size("Hi", { width = 50, height = 33, fit = true }))
  end)

  it("takes a font from a file", function()
    local path = h.file(
      "block.bdf",
      "STARTFONT 2.1\nFONT block\nSIZE 4 75 75\nFONTBOUNDINGBOX 3 4 0 0\nSTARTPROPERTIES 5\nPIXEL_SIZE 4\nFONT_ASCENT 4\nFONT_DESCENT 0\n"
        .. 'CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS 1\n'
        .. "STARTCHAR A\nENCODING 65\nSWIDTH 1000 0\nDWIDTH 4 0\nBBX 3 4 0 0\nBITMAP\nE0\nA0\nA0\nE0\nENDCHAR\nENDFONT\n"
    )
    local c = h.optional("libfreetype", drawn, "AA", { font = path })
    if c then assert.equal("###.### #.#.#.# #.#.#.# ###.###", h.rows(c:copy(c:bounds()))) end
  end)
end)
