local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

local MODEL = "m202md12ba"

local function padded(...)
  return { ("%-20s"):format(select(1, ...)), ("%-20s"):format(select(2, ...) or "") }
end

describe("an M202MD12BA", function()
  it("ends all_on for clear, text and show", function()
    assert.same(padded("a", ""), h.open(MODEL):all_on():clear():text("a"):lines())
    assert.same(padded("a", ""), h.open(MODEL):all_on():text("a"):lines())
    assert.same(padded("a", ""), h.open(MODEL):all_on():show({ "a" }):lines())
  end)

  it("ends an all_on that another process left", function()
    local path = process.file("wire", "")
    for _, command in ipairs { "send -m m202md12ba -d file:%s Hi", [[-m m202md12ba -d file:%s -e 'display:clear():text("Hi")']] } do
      process.ok("vfdlua " .. command:format(path))
      local module = h.fed(MODEL, "0F")
      module:feed(process.read(path))
      h.holds("Hi", table.concat(module:lines()))
    end
  end)

  it("on a port, resets only after a program that left all_on", function()
    local fake = require "support.fake"
    local module <close> = fake.start ""
    for _, draw in ipairs {
      function(d) d:dimming(2) end,
      function(d) d:clear():text("a"):all_on() end,
      function(d) d:clear():text("b") end,
    } do
      local d <close> = assert(vfd.open(MODEL, module.link, { flow = "none" }))
      draw(d)
    end
    local before, after = fake.received(module):match("^(.-)\x0F(.*)$")
    local emulator = vfd.emulator(MODEL)
    emulator:feed(before)
    assert.equal(40, (emulator:glass()))
    emulator:feed("\x0F" .. after)
    assert.same(padded("b", ""), emulator:lines())
  end)

  it("keeps this program's brightness and marks through that", function()
    local d = h.open(MODEL):dimming(2):mark_on(19):clear()
    assert.same({ 40, "115 18 3 2" }, { d:glass(), h.ink(d) })
  end)

  it("writes lines beside a scroll, and redraws them, under each reading", function()
    for mode = 0, 3 do
      local d, sent = h.open(MODEL)
      d:clear():scroll(mode, 12.7, "-"):text("abcd\nxy"):redraw():text("z")
      local bytes = sent()
      for _, each in ipairs(h.possible_modules(MODEL)) do
        each.module:feed(bytes)
        local lines = each.module:lines()
        table.sort(lines)
        assert.same(padded("", "xyzd"), lines, each.name)
      end
    end
  end)

  it("scrolls as each answer of its experiment says", function()
    local d, sent = h.open(MODEL)
    require "vfd.modules.m202md12ba.experiments".scroll_mode.run(d)
    local bytes = sent()
    for reading, lines in pairs { scroll_row_in_bit_0 = padded("", ("%20s"):format("m")), scroll_row_in_bit_1 = padded("m", "") } do
      local module = vfd.emulator(MODEL, { assume = { reading } })
      module:feed(bytes)
      assert.same(lines, module:wait(0.25):lines())
    end
  end)
end)
