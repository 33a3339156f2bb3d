local vfd = require "vfd"
local icons = require "vfd.live.lcdproc.icons"
local helper = require "support.helper"
local lcdproc = require "support.lcdproc"

local widget = lcdproc.widget

local function showing(model, lines)
  local sign = lcdproc.sign(model)
  local send, client = sign:join()
  assert.falsy(send("screen_add s\n" .. lines):find("huh"))
  return sign, send, client
end

local function picture(model, lines) return showing(model, lines):run(0) end
local function text(lines) return showing("m202md12ba", lines):text(0) end

for model, grid in pairs {
  gp1212a02a = { columns = 21, rows = 4, width = 12, height = 16, margin = 2 },
  gu126x32f = { columns = 21, rows = 4, width = 6, height = 8, margin = 0 },
  gu140x16g = { columns = 23, rows = 2, width = 6, height = 8, margin = 1 },
} do
  describe("the grid of the " .. model, function()
    local w, h, margin = grid.width, grid.height, grid.margin

    it("is announced", function()
      local size = ("wid %d hgt %d cellwid %d cellhgt %d"):format(grid.columns, grid.rows, w, h)
      assert.equal("connect LCDproc 0.5.9 protocol 0.3 lcd " .. size, lcdproc.sign(model):join(true) "hello")
    end)

    it("puts each letter in its cell", function()
      local wanted = vfd.canvas(vfd.models[model].width, vfd.models[model].height):text(margin + 2 * w, h, "Grüße TM!", { size = h })
      assert.is_true(wanted == picture(model, widget("a", "string", "3 2 {Gru\u{308}\xDFe ™!}")))
    end)

    it("draws bars to the dot", function()
      for length = 1, 2 * h do
        local x, _, across = picture(model, widget("a", "hbar", "2 1 " .. length)):bounds()
        local _, y, _, up = picture(model, widget("a", "vbar", "2 2 " .. length)):bounds()
        assert.same({ margin + w, length, 2 * h - length, length }, { x, across, y, up })
      end
      assert.equal(5 * w, select(3, picture(model, widget("a", "pbar", "1 1 10 500 {} {}")):bounds()))
    end)

    it("has a different big digit for each number, as high as the glass", function()
      local seen = {}
      for digit = 0, 10 do
        local canvas = picture(model, widget("a", "num", "4 " .. digit))
        local x, _, across, up = canvas:bounds()
        assert.is_true(x >= margin + 3 * w and x + across <= margin + (digit == 10 and 4 or 6) * w)
        assert.equal(digit < 10, up == grid.rows * h)
        assert.is_nil(seen[canvas:bytes()])
        seen[canvas:bytes()] = true
      end
    end)

    it("draws each icon inside its cell", function()
      for name in pairs(icons) do
        local x, y, across, up = picture(model, widget("a", "icon", "2 2 " .. name)):bounds()
        assert.is_true(up > 0 and x >= margin + w and x + across < margin + 2 * w and y >= h and y + up < 2 * h, name)
      end
    end)
  end)
end

describe("a client's text", function()
  it("is UTF-8 where it is valid, and Latin-1 elsewhere", function()
    local wanted = picture("gu126x32f", widget("a", "string", "1 1 {café 21°}"))
    assert.is_true(wanted == picture("gu126x32f", widget("a", "string", "1 1 {caf\xE9 21\xB0}")))
    assert.is_true(wanted == picture("gu126x32f", widget("a", "string", "1 1 {caf\xE9 21°}")))
    assert.equal("Grüße|Grüße", text(widget("a", "string", "1 1 Grüße") .. widget("b", "string", "1 2 Gr\xFC\xDFe")))
  end)

  it("may come after a byte order mark, and in lines that end in CRLF", function()
    assert.equal("a|", text("\u{FEFF}widget_add s a string\r\nwidget_set s a 1 1 a\r"))
  end)

  it("is never a command to the module", function()
    assert.equal("a b c|red", text(widget("a", "string", "1 1 {a\\nb\31\15\\tc}") .. widget("b", "string", "1 2 \27[31mred\x9F")))
  end)
end)

describe("the 20x2", function()
  it("has bars, arrows and digits of its own characters", function()
    assert.equal("██||[████    ]", text(widget("a", "hbar", "1 1 11") .. widget("b", "pbar", "1 2 10 500")))
    assert.equal("  _|_=█", text(widget("a", "vbar", "1 2 1") .. widget("b", "vbar", "2 2 4") .. widget("c", "vbar", "3 2 9")))
    assert.equal(" 7 :↑|", text(widget("a", "num", "1 7") .. widget("b", "num", "4 10") .. widget("c", "icon", "5 1 ARROW_UP")))
  end)

  it("hides what is put at 0", function()
    assert.equal("|", text(widget("a", "num", "0 0") .. widget("b", "icon", "0 0 BLOCK_FILLED") .. widget("c", "hbar", "0 0 9")))
  end)

  it("clips and scrolls frames, one inside another", function()
    local outer = widget("f", "frame", "3 2 6 2 6 1 h 1") .. widget("g", "frame", "2 1 6 1 5 1 v 0", "f")
    local sign = showing("m202md12ba", outer .. widget("a", "string", "1 1 abcdefgh", "g"))
    assert.same({ "|   abc", "|  abcd", "|  bcde", "|   abc" }, { sign:text(0), sign:text(), sign:text(), sign:text() })
  end)

  it("blinks a cursor and a heart when asked", function()
    local sign = showing("m202md12ba", "screen_set s -cursor block -cursor_x 2 -heartbeat on\n" .. widget("a", "string", "1 1 abc"))
    assert.same({ "a█c                #|", "abc                -|" }, { sign:text(0), sign:text(0.5) })
  end)

  it("shows a change and a deletion by the next tick", function()
    local sign, send = showing("m202md12ba", widget("a", "string", "1 1 old"))
    assert.equal("old|", sign:text(0))
    send "widget_set s a 1 1 new"
    assert.equal("new|", sign:text())
    send "widget_del s a"
    assert.equal("|", sign:text())
  end)
end)

describe("a client's limit", function()
  local function repeated(format, count)
    local lines = {}
    for i = 1, count do
      lines[i] = format:gsub("N", i):gsub("M", i - 1)
    end
    return table.concat(lines, "\n")
  end

  for refusal, case in pairs {
    ["at most 64 screens"] = { "screen_add N", 63 },
    ["at most 1024 widgets"] = { "widget_add s N string", 1023 },
    ["at most 64 keys"] = { "client_add_key N", 64 },
    ["at most 65536 bytes of text"] = { "widget_add s N title\nwidget_set s N " .. ("x"):rep(2048), 32 },
    ["inside at most 8 frames"] = { "widget_add s N frame -in M", 8 },
  } do
    it("of " .. refusal .. " is named", function()
      local _, send = showing("m202md12ba", "widget_add s 0 frame")
      local all = repeated(case[1], case[2] + 1)
      local allowed = repeated(case[1], case[2])
      assert.falsy(send(allowed):find("huh"))
      helper.holds(refusal, send(all:sub(#allowed + 2)))
    end)
  end

  it("on a line or a name loses only that line", function()
    local _, send = showing("m202md12ba", "noop")
    assert.equal("huh? A line may have at most 4096 bytes|noop complete", send(("x"):rep(5000) .. "\nnoop"))
    helper.holds("at most 128 bytes", send("screen_add " .. ("x"):rep(129)))
    helper.holds("no control character", send [[screen_add a\nb]])
  end)

  it("counts only what it still has", function()
    local _, send, client = showing("m202md12ba", widget("f", "frame", "1 1 9 2 9 2 v 0") .. widget("a", "string", "1 1 abc", "f"))
    send "widget_set s a 1 1 ab"
    assert.same({ screens = 1, widgets = 2, ["bytes of text"] = 2 }, client.held)
    send "screen_del s"
    assert.same({ screens = 0, widgets = 0, ["bytes of text"] = 0 }, client.held)
  end)
end)
