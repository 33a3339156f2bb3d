local vfd = require "vfd"
local h = require "support.helper"

local function hex_of(source)
  return h.hex(h.bytes((source:gsub('"(.-)"', function(text) return " " .. h.hex(text) .. " " end))))
end

--- The bytes of a second label, once the first has settled the modes.
local function bytes_of(model, ...)
  local d, sent = h.open(model)
  d:clear():label(0, 0, "x")
  sent()
  d:label(...)
  return h.hex(sent())
end

describe("a label", function()
  it("is the datasheet's cursor command and characters", function()
    assert.equal(hex_of '1B 4A 57 30 42 01 "Hi"', bytes_of("gp1212a02a", 40, 16, "Hi"))
    assert.equal(hex_of '1B 4A 46 33 1B 4A 57 30 42 01 "Hi"', bytes_of("gp1212a02a", 40, 16, "Hi", { size = 32 }))
    assert.equal(hex_of '10 04 0A "Hi"', bytes_of("gu126x32f", 4, 3, "Hi"))
    assert.equal(hex_of '1E 10 04 11 "Hi" 1D', bytes_of("gu126x32f", 4, 3, "Hi", { size = 16 }))
    assert.equal(hex_of '1F 28 67 03 00 1F 24 28 00 01 00 "Hi" 1F 28 67 03 01', bytes_of("gu140x16g", 40, 8, "Hi"))
    assert.equal(hex_of '10 17 "Hi"', bytes_of("m202md12ba", 3, 1, "Hi"))
  end)

  it("fills, aligns and cuts in a field, and takes several lines", function()
    local d = h.open("m202md12ba"):show { ("#"):rep(20), ("#"):rep(20) }
    d:label(1, 0, "ab", { width = 6, align = "right" }):label(10, 0, "abcdefgh", { width = 5 })
    d:label(1, 1, "ab", { width = 6, align = "center" }):label(17, 0, "x\nyyy", { align = "right" })
    assert.same({ "#    ab###abcde####x", "#  ab  ##########yyy" }, d:lines())
  end)

  it("is refused with its cause, and nothing is sent", function()
    local d, sent = h.open("gp1212a02a")
    sent()
    h.raises("argument", "y must be a multiple of 8", d.label, d, 0, 3, "x")
    h.raises("argument", "y must be 0 to 32", d.label, d, 0, 40, "x", { size = 32 })
    h.raises("argument", "y must be 0 to 48", d.label, d, 0, 56, "x\ny")
    h.raises("argument", "18 wide, but only 16 is left", d.label, d, 240, 0, "abc")
    h.raises("argument", "width must be 6 to 16", d.label, d, 240, 0, "abc", { width = 17 })
    h.raises("argument", "size must be at least 7", d.label, d, 0, 0, "x", { size = 5 })
    h.raises("argument", "left", d.label, d, 0, 0, "x", { align = "middle" })
    assert.equal("", sent())
    local strict = h.open("m202md12ba", { strict = true })
    h.raises("argument", "would be cut at 2", strict.label, strict, 0, 0, "abc", { width = 2 })
  end)

  it("is measured by the datasheets' cells", function()
    local function extent(model, ...) return { h.open(model):measure_label(...) } end
    assert.same({ 36, 24 }, extent("gp1212a02a", "a日", { size = 30 }))
    assert.same({ 22, 30 }, extent("gu126x32f", "ab\nc", { size = 14 }))
    assert.same({ 13, 6 }, extent("gu126x32f", "MG!", { size = 5 }))
    assert.same({ 32, 16 }, extent("gu140x16g", "Я日Я", { size = 16 }))
    assert.same({ 3, 1 }, extent("m202md12ba", "abc"))
  end)

  it("takes on a GU140X16G the room that was measured, in any mix of scripts", function()
    local d = h.open("gu140x16g")
    d:show(d:canvas():rect(0, 0, 140, 16, { fill = true })):label(0, 0, "日Яé語 ", { size = 16 })
    local screen = d:screen()
    assert.same({ false, true }, { screen:get(55, 8), screen:get(56, 8) })
  end)

  for _, model in ipairs(h.models) do
    it("stays text on the " .. model, function()
      local d, sent = h.open(model)
      d:label(0, 0, "x")
      sent()
      d:label(0, 0, "a\x1B@\x0C\x19`1B")
      for _, name in ipairs(h.names(model, sent())) do
        assert.truthy(name ~= "reset" and name ~= "clear", name)
      end
      assert.same({}, d:diagnostics())
    end)
  end

  for _, model in ipairs(h.graphic) do
    local spec = vfd.models[model]

    it("leaves the program's cursor and font as they were, on the " .. model, function()
      local plain, mixed = h.open(model), h.open(model)
      plain:clear():text("a"):text("b")
      mixed:clear():text("a"):label(60, 0, "XY", { size = 16 }):label(60, 0, "", { size = 16, width = 30 }):text("b")
      assert.equal(plain:screen(), mixed:screen())
    end)

    it("blanks just its field, on the " .. model, function()
      for width = 17, 30 do
        for _, align in ipairs { "left", "center", "right" } do
          local d, bare = h.open(model), h.open(model)
          local lit = d:canvas():rect(0, 0, spec.width, spec.height, { fill = true })
          local x = 5 + ({ left = 0, center = (width - 12) // 2, right = width - 12 })[align]
          local wanted = lit:copy():clear(5, 8, width, 8):blit(bare:clear():label(x, 8, "Hi"):screen(), 0, 0, { pen = "set" })
          assert.equal(wanted, d:show(lit):label(5, 8, "Hi", { width = width, align = align }):screen())
        end
      end
    end)

    -- These modules are sent other letters than the mirror saw, as a ROM has other shapes than ours.
    it("leaves no dots under a later picture, under any reading, on the " .. model, function()
      math.randomseed(15)
      local d, sent = h.open(model)
      local others, frames = h.possible_modules(model, nil, 2), {}
      local function feed(bytes)
        for _, other in ipairs(others) do
          other.module:feed(bytes)
        end
      end
      feed((require "vfd.modules".of(model).replay or {}).opened or "")
      for step = 1, 150 do
        local c = h.random_frame(frames, spec.width, spec.height)
        d:show(c)
        feed(sent())
        for _, other in ipairs(others) do
          assert.equal(c, other.module:screen(), ("step %d, %s"):format(step, other.name))
        end
        for _ = 1, step == 100 and 40 or math.random(0, 3) do
          local size, width = h.pick { 8, 16 }, h.pick { 25, 40, false }
          local y = math.random(0, (spec.height - size) // 8) * 8
          d:label(math.random(0, spec.width - 40), y, "---", { size = size, width = width or nil, align = "center" })
          feed((sent():gsub("%-%-%-", "W@M"):gsub("%-%-", "W@")))
        end
      end
    end)

    it("costs the next picture only its own place, on the " .. model, function()
      math.randomseed(3)
      local d, sent = h.open(model)
      local c = vfd.canvas(spec.width, spec.height, h.noise(spec.width * spec.height // 8))
      d:show(c):label(0, 0, "ab")
      sent()
      d:show(c)
      assert.truthy(#sent() < 80)
    end)
  end
end)

describe("rotate = 180", function()
  for _, model in ipairs(h.graphic) do
    it("turns pictures on the " .. model, function()
      local d = h.open(model, { rotate = 180 })
      local screen = d:show(d:canvas():set(1, 2, true)):screen()
      assert.equal(d:canvas():set(d.width - 2, d.height - 3, true), screen)
      assert.equal(180, d.rotate)
      h.raises("unsupported", "cannot be rotated", d.label, d, 0, 0, "x")
      h.raises("unsupported", "cannot be rotated", d.text, d, "x")
    end)
  end

  it("is refused for other angles, and for characters", function()
    h.holds("rotate must be 0 or 180", (select(2, vfd.open("gu126x32f", "emu", { rotate = 90 }))))
    h.holds("cannot be rotated", (select(2, vfd.open("m202md12ba", "emu", { rotate = 180 }))))
  end)
end)
