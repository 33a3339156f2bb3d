local vfd = require "vfd"
local core = require "vfd.core"
local h = require "support.helper"

-- What an earlier program may have left in force. The display under test knows none of it.
local LEFTOVERS = {
  gp1212a02a = '"junk" 1B 4A 31 00 00 30 00 50 A5*20480 1B 5C 42 32 00 00 40 04 1B 5C 48 32 1B 5C 4D 31 1B 4A 46 33 1B 4A 6D 31 32 '
    .. "1B 4A 57 31 00 10 1B 5B 54 31 01 01 30 31 02 01 1B 5B 48 31 1B 6B 53 01 02 03 1B 6B 55 00 04 02 30 "
    .. '1B 5D 53 06 00 40 01 1B 5D 42 30 01 1B 5D 43 01 01 "x" 1B 5D 3E 30 00 30 00 1B 6A 6D 30 04 00 1B 6A 77 FF 1B 6A 64 31',
  m202md12ba = '"junk" 17 FF 0A 00 A8 0B 00 01 "abc" 02',
  gu126x32f = "11 00 00 7D 1F 1E 1A 7B 10 33 15",
  gu140x16g = "1F 28 77 10 01 41*140 1F 28 77 02 01 01 07 00 01 00 0E 00 01 00 11 1F 72 01 1F 77 03 1B 74 11 1B 52 02 1F 02 "
    .. "1F 28 67 40 02 02 1F 28 67 03 03 1B 26 01 48 48 05 FF*5 1B 25 01",
}

local GREETINGS = { gp1212a02a = "1B 6A 64 32", m202md12ba = "", gu126x32f = "1B 42", gu140x16g = "" }

--- A display, and a separate module with leftovers that gets its bytes.
local function open_used(model, options, readings)
  local d, sent = h.open(model, options)
  local module = vfd.emulator(model, { assume = readings })
  h.feed(module, LEFTOVERS[model] .. " " .. GREETINGS[model])
  return d, function()
    local bytes = sent()
    module:feed(bytes)
    return module, bytes
  end
end

local function harmless(command)
  return not (command.wears or command.replies or command.name == "power" or command.name == "dimming")
end

describe("show", function()
  for _, model in ipairs(h.graphic) do
    local spec = vfd.models[model]
    for label, options in pairs {
      default = {},
      plain = { plain = true },
      ["firmware 3"] = { firmware = 3 },
      fast = { baud = 38400 },
    } do
      it(("leaves the %s's screen equal to the canvas, among native commands (%s)"):format(model, label), function()
        math.randomseed(#label)
        local names = h.commands(model, harmless)
        local possible = require "vfd.support.readings".possible(model, nil, 6)
        for round = 1, 8 do
          local readings = round > 2 and possible[#possible - round + 3] or nil -- the mixes come last
          local frames, decoder, d, sync = {}, core.decoder(model), open_used(model, options, readings)
          for step = 1, 120 do
            if round % 2 == 0 and math.random(5) == 1 then
              local name = h.pick(names)
              local args = h.random_args(model, name)
              local bytes = vfd.encode(model, name, table.unpack(args))
              h.pick {
                function() pcall(d[name], d, table.unpack(args)) end,
                function() pcall(d.native.text, d.native, "ab") end,
                function() d:raw(bytes) end,
                function() d:raw(#bytes > 3 and bytes:sub(1, -2) or "") end,
                function() d:clear() end,
              }()
            end
            local c = h.random_frame(frames, spec.width, spec.height)
            sync()
            d:show(c)
            local module, bytes = sync()
            assert.equal(c, d:screen(), ("mirror, round %d, step %d"):format(round, step))
            assert.equal(c, module:screen(), ("step %d under %s"):format(step, table.concat(readings or {}, ",")))
            for _, entry in ipairs(round % 2 == 1 and decoder:feed(bytes) or {}) do
              assert.is_false(entry.name == "clear" or entry.name ~= "raw" and spec.commands[entry.name].wears)
            end
            d:show(c)
            assert.equal("", select(2, sync()))
          end
        end
      end)
    end

    it("keeps to confirmed commands when plain, on the " .. model, function()
      math.randomseed(5)
      local frames, d, sent = {}, h.open(model, { plain = true, firmware = 3 })
      d:show(d:canvas())
      sent()
      for _ = 1, 150 do
        d:show(h.random_frame(frames, spec.width, spec.height))
      end
      for _, entry in ipairs(vfd.decode(model, sent())) do
        assert.truthy(
          ({
            bmp_write = entry.args[4] == "y" and entry.args[5] == "window",
            write_mode = true,
            graphic_write = true,
            image_write = true,
            cursor = model ~= "gu140x16g" or entry.args[1] < 140,
          })[entry.name],
          entry.name
        )
      end
    end)

    it("sends the whole state again on redraw, to a " .. model .. " that has lost it", function()
      math.randomseed(6)
      local names = h.commands(
        model,
        function(command)
          return harmless(command)
            and not command.name:find("^macro")
            and not (
              "self_test blink scroll_start textbox_style bmpbox_style "
              .. "screen_saver clock_show cursor_style write_mode bmpbox_load_flash"
            ):find("%f[%w_]" .. command.name .. "%f[^%w_]")
        end
      )
      for _ = 1, 20 do
        local d, sent = h.open(model)
        d:clear():brightness(50)
        for _ = 1, 25 do
          local name = h.pick(names)
          pcall(d[name], d, table.unpack(h.random_args(model, name)))
          if math.random(8) == 1 then d:show(h.random_frame({}, spec.width, spec.height)) end
        end
        local before = d:raw(""):screen()
        sent()
        local module = vfd.emulator(model)
        module:feed(d:redraw() and sent())
        assert.same({ before, (d:glass()) }, { module:screen(), (module:glass()) })
        module:feed(d:text("Hé") and sent())
        assert.equal(d:screen(), module:screen())
      end
    end)
  end

  for _, model in ipairs(h.models) do
    it("is matched by clear and text in setting every mode that it relies on, on the " .. model, function()
      local d, sent = h.open(model)
      local module = h.fed(model, LEFTOVERS[model] .. " " .. GREETINGS[model])
      if model == "gu140x16g" then h.feed(module, "1F 28 67 01 02 1F 28 67 02 01 1F 28 67 0F 00") end
      module:feed(d:clear():text("Hi [é]\nthere") and sent())
      local screen = module:screen()
      if model == "m202md12ba" then
        assert.same(d:lines(), module:lines())
      else
        assert.equal(d:screen(), screen)
      end
    end)
  end
end)

describe("on the M202MD12BA, show", function()
  it("changes one digit in three bytes, and never wipes the screen", function()
    local d, sent = h.open("m202md12ba")
    d:show { "Total 12.50", ("x"):rep(20) }
    sent()
    assert.equal("10 07 33", h.hex(d:show { "Total 13.50", ("x"):rep(20) } and sent()))
    d:show { "Total 13.50", ("x"):rep(19) .. "y" }
    sent()
    assert.equal("10 00 74", h.hex(d:show { "total 13.50", ("x"):rep(19) .. "y" } and sent()))
  end)

  it("is right among native commands", function()
    math.randomseed(7)
    local d, names = h.open("m202md12ba"), h.commands("m202md12ba", harmless)
    local rows = { (" "):rep(20), (" "):rep(20) }
    for _ = 1, 1500 do
      local name, row, at = h.pick(names), math.random(2), math.random(0, 18)
      if math.random(3) == 1 then d[name](d, table.unpack(h.random_args("m202md12ba", name))) end
      rows[row] = rows[row]:sub(1, at) .. math.random(10, 99) .. rows[row]:sub(at + 3)
      assert.same(rows, d:show(rows):wait(0.6):lines())
    end
  end)

  it("restores marks, blinking and a scroll on redraw", function()
    local d, sent = h.open("m202md12ba")
    for _, act in ipairs {
      function() d:text("abc"):mark_on(3):blink(1, 0, 1):cursor_style("on"):dimming(2) end,
      function() d:scroll(1, 0.5, "hello") end,
      function() d:all_on() end,
    } do
      act()
      sent()
      local module = vfd.emulator("m202md12ba")
      module:feed(d:redraw() and sent())
      assert.same({ d:wait(0.6):screen(), d:glass() }, { module:wait(0.6):screen(), module:glass() })
    end
  end)
end)

describe("the planner", function()
  local function cost(d, sent, c) return #(sent() and d:show(c) and sent()) end
  local function page(d, n) return d:canvas():text(0, 0, (("page %d "):format(n * 1111)):rep(60), { width = d.width, wrap = true }) end

  it("shows a page that it has seen before in a few bytes", function()
    for model, most in pairs { gp1212a02a = 5, gu140x16g = 9 } do
      local d, sent = h.open(model)
      for _, first in ipairs { 1, 4 } do -- and a new set of pages takes over from the old
        for n = 0, first == 1 and 5 or 59 do
          d:show(page(d, first + n % 3))
        end
        for n = 0, 2 do
          assert.is_true(cost(d, sent, page(d, first + n)) <= most, model)
        end
      end
    end
  end)

  it("sends only the new columns of a band that moves, either way", function()
    for _, way in ipairs { -1, 2 } do
      local d, sent = h.open("gp1212a02a")
      local function frame(i) return d:canvas():text(0, 0, "NEWS"):text(way * i - 3000, 48, ("Moving along. "):rep(40), { size = 16 }) end
      local total = 0
      for i = 1, 1000 do
        total = total + cost(d, sent, frame(i))
      end
      assert.is_true(total < 27 * 1000, total)
    end
    local d, sent = h.open("gu140x16g", { assume = "scroll_moves_memory" })
    for i = 1, 600 do
      local size = cost(d, sent, d:canvas():text(-i, 0, ("Moving along. "):rep(9), { size = 16 }))
      assert.is_true(i < 3 or size <= 26, size)
    end
  end)

  it("loads a GP1212A02A's sprite from Data memory once it has been seen at each height", function()
    local d, sent = h.open("gp1212a02a")
    for step = 1, 40 do
      sent()
      d:show(d:canvas():rect(0, 0, 256, 64):circle(20 + 2 * step, 6 + step, 4, { fill = true }))
    end
    assert.equal("bmpbox_define bmpbox_select bmpbox_load_data", h.names("gp1212a02a", sent()))
  end)

  it("moves a GU140X16G's ticker under a still heading, writing only to hidden memory", function()
    for _, speeds in ipairs { { 1 }, { -2 }, { 1, 3, 2 } } do
      local d, update = open_used("gu140x16g", { assume = "scroll_moves_memory" })
      local x = -100
      for step = 1, 40 do
        x = x - speeds[step % #speeds + 1]
        local frame = d:canvas():text(0, 0, "NEW"):text(x, 8, ("Fresh bread, "):rep(6))
        d:show(frame)
        local module, bytes = update()
        assert.equal(frame, module:screen())
        assert.is_true(step < 12 or #bytes < 80, #bytes)
        for _, entry in ipairs(step < 12 and {} or vfd.decode("gu140x16g", bytes)) do
          assert.is_true(entry.name ~= "cursor" or entry.args[1] >= 140)
        end
      end
    end
  end)

  it("uses the GU126x32F's area commands", function()
    local d, sent = h.open("gu126x32f")
    d:show(d:canvas())
    sent()
    assert.equal("11 03 05 66 18", h.hex(d:show(d:canvas():fill(3, 5, 100, 20)) and sent()))
    assert.equal("area_clear outline_set", h.names("gu126x32f", d:show(d:canvas()):show(d:canvas():rect(3, 5, 100, 20)) and sent()))
    d:show(page(d, 1))
    sent()
    assert.equal("13 00 00 7D 1F", h.hex(d:show(page(d, 1):invert()) and sent()))
  end)

  it("leaves the program its own Data memory, boxes, pen and hidden memory", function()
    local d = h.open("gp1212a02a")
    d:bmp_write(0, 0, ("\xFF"):rep(16), "y", "data"):bmpbox_define(1, 10, 0, 2, 8):bmpbox_select(1)
    for n = 0, 40 do
      d:show(page(d, n % 12))
    end
    assert.equal("10 0 2 8", h.ink(d:show(d:canvas()):bmpbox_load_data(0, 0)))

    d = h.open("gu126x32f")
    d:write_mode { pen = "xor" }:cursor(0, 9):show(d:canvas():fill(0, 9, 4, 1)):graphic_write("\xFF")
    assert.equal("4 9 4 1", h.ink(d))

    d = h.open("gu140x16g")
    for n = 0, 8 do
      d:show(page(d, n % 3))
    end
    assert.equal("0 0 0 0", h.ink(d:scroll(280, 1, 0)))
  end)

  it("never clears a lit dot that stays lit", function()
    math.randomseed(8)
    for _, model in ipairs(h.graphic) do
      local frames, d, sent = {}, h.open(model)
      local module = h.fed(model, model == "gu126x32f" and "1B 42" or "")
      for _ = 1, 80 do
        local old, new = d:screen(), h.random_frame(frames, d.width, d.height)
        local kept = old:blit(new, 0, 0, { pen = "and" })
        for _, entry in ipairs(vfd.decode(model, d:show(new) and sent())) do
          module:feed(entry.bytes)
          assert.equal(kept, module:screen():blit(kept, 0, 0, { pen = "and" }))
        end
      end
    end
  end)
end)
