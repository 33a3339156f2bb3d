-- The methods that every display has.
local vfd = require "vfd"
local h = require "release.helper"

local SIZES = { gp1212a02a = { 256, 64 }, gu126x32f = { 126, 32 }, gu140x16g = { 140, 16 } }

describe("release: a display", function()
  for _, model in ipairs(h.models) do
    it("writes, clears, dims and resets a " .. model, function()
      local d <close> = h.open(model)
      assert.is_true(h.blank(d:screen()))
      assert.equal(d, d:text("Hi"):flush())
      assert.is_false(h.blank(d:screen()))
      assert.is_true(d:brightness(1):glass() > 0)
      assert.is_true(d:brightness(0):glass() < 15)
      local dimmed = d:brightness(50):glass()
      assert.near(50, dimmed, 15)
      assert.is_true(h.blank(d:clear():screen()))
      assert.same({ dimmed, false }, { d:glass() })
      assert.equal(100, (d:brightness(100):glass()))
      assert.is_true(h.blank(d:text("Hi"):reset():screen()))
      assert.equal(h.open(model):text("Hi"):screen():bytes(), d:text("Hi"):screen():bytes())
      assert.same({}, d:diagnostics())
      assert.is_true(d:connected())
      assert.is_true(h.blank(d:power_cycle():wait(2):screen()))
    end)

    it("sends raw bytes unaltered to a " .. model, function()
      assert.equal("A\0\xFF`", h.sent(model, function(d) d:raw("A\0\xFF`") end))
    end)
  end

  for _, model in ipairs(h.graphic) do
    for name, options in pairs { default = {}, plain = { plain = true }, firmware = model == "gu126x32f" and { firmware = 3 } or nil } do
      it(("shows canvases on a %s (%s), with other calls between them"):format(model, name), function()
        local d <close> = h.open(model, options)
        local c = d:canvas()
        assert.same(SIZES[model], { c.width, c.height })
        assert.is_true(h.blank(c))
        for step = 1, 12 do
          c:scroll(-1):text(step * 9, step % 9, tostring(step)):rect(step, 3, 30, 9, { fill = true, pen = "xor" })
          if step % 5 == 0 then d:text("native"):raw("raw") end
          assert.equal(c:bytes(), d:show(c):screen():bytes())
        end
        assert.equal(h.rows(c), table.concat(d:lines(), " "))
        local bytes = d:stats().bytes
        assert.equal(bytes, d:show(c:copy()):stats().bytes)
        assert.is_true(d:redraw():stats().bytes > bytes)
        assert.equal(c:bytes(), d:screen():bytes())
      end)
    end
  end

  it("shows a list of rows on the 20x2 module", function()
    local d <close> = h.open("m202md12ba")
    assert.same({ "top                 ", "bottom              " }, d:show({ "top", "bottom" }):lines())
    assert.same({ "one                 ", "two                 " }, d:clear():text("one\ntwo"):lines())
    assert.equal("M202MD12BA", d:id())
  end)

  it("uses a module's own characters, then stand-ins, and never sends a control character", function()
    assert.equal("e?", h.sent("gu126x32f", function(d) d:text("é日") end):sub(-2))
    h.lacks("\x19", h.sent("gu126x32f", function(d) d:text("a\x19b") end))
    h.holds("\x93\xFA\x96\x7B", h.sent("gp1212a02a", function(d) d:font_size(16):text("日本") end))
    assert.matches("\x1Bt\x11.*\x86", h.sent("gu140x16g", function(d) d:text("Ж") end))
    h.holds(h.bytes "1F 28 67 02 01", h.sent("gu140x16g", function(d) d:text("日本") end))
  end)

  it("sends a module's own command alone through native", function()
    assert.equal("\x1BJCD", h.sent("gp1212a02a", function(d) d.native:clear() end))
  end)

  it("clears only the selected window of a GU140X16G", function()
    local d <close> = h.open("gu140x16g")
    d:show(d:canvas():fill()):window_define(1, 0, 0, 40, 16):window_select(1):clear()
    assert.same({ 40, 0, 100, 16 }, { d:screen():bounds() })
  end)

  it("redraws the picture and the brightness for a module that has lost them", function()
    local picture = vfd.canvas(140, 16):rect(3, 3, 20, 9)
    local function draw(d) return d:brightness(50):show(picture) end
    local before = #h.sent("gu140x16g", draw)
    local module = h.fed("gu140x16g", h.sent("gu140x16g", function(d) draw(d):redraw() end):sub(before + 1))
    assert.same({ picture:bytes(), 50 }, { module:screen():bytes(), (module:glass()) })
  end)

  it("counts what it sends, and keeps virtual time", function()
    local d <close> = h.open("m202md12ba")
    local stats, time = d:stats(), d:time()
    local after = d:cursor(1, 1):tab():stats()
    assert.same({ 3, 2, 0, "string" }, { after.bytes - stats.bytes, after.commands - stats.commands, after.reconnects, type(after.flow) })
    assert.near(3600, d:wait(3600):time() - time, 1)
  end)

  it("says when the picture moves by itself", function()
    assert.is_true((select(2, h.open("m202md12ba"):scroll(0, 0.5, "moving"):glass())))
  end)

  it("tells its listeners", function()
    local d, tapped, watched = h.open("m202md12ba"), "", false
    d:listen("tap", function(bytes) tapped = tapped .. bytes end)
    d:listen("watch", function() watched = true end)
    d:listen("progress", function() end)
    d:text("Hi"):wait(1)
    h.holds("Hi", tapped)
    assert.is_true(watched)
  end)

  it("polls for keys, port changes and the end of a macro", function()
    local function event(e) return { e.type, e.value } end
    local d = h.open("gu126x32f"):serial_setup({ auto_send = true }):key_scan():power_cycle()
    assert.is_nil(d:poll())
    assert.same({ "key", 3 }, event(d:press_key(3):poll(1)))
    d = h.open("gu126x32f"):serial_setup({ auto_send = true }):port_direction(255):power_cycle()
    assert.same({ "port", 0xFE }, event(d:drive_port(0xFE):poll(1)))
    assert.equal(0xFE, d:port_read())
    assert.equal("macro_end", h.open("gp1212a02a"):macro_define("once", "\x1Bjw\x0A"):macro_start():poll(5).type)
  end)

  it("returns replies", function()
    assert.is_string(h.open("gp1212a02a"):id())
    local d <close> = h.open("gu126x32f")
    d:checksum()
    local idle = d:checksum()
    assert.equal(0x41, (d:raw("A"):checksum() - idle) % 256)
  end)

  it("takes the time from the computer by default", function()
    assert.matches("\x1BkS...", h.sent("gp1212a02a", function(d) d:clock_set() end))
    assert.matches("\x0C\x14.......", h.sent("m202md12ba", function(d) d:calendar(1) end))
  end)
end)
