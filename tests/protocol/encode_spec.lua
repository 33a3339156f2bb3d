local vfd = require "vfd"
local h = require "support.helper"

local ENV = { D = function(n) return ("\xAA"):rep(n) end, T = function(n) return ("x"):rep(n) end, pack = table.pack }

local function parse(line)
  local name, source, hex = line:match("^([%w_]+)(%b()) = (.*)$")
  local marks, index = {}, 0
  for arg in source:sub(2, -2):gsub("%b{}", "{}"):gmatch("[^,]+") do
    index = index + 1
    marks[index] = arg:match("^%s*([<>])")
  end
  return name, load("return pack" .. source:gsub("[<>]", ""), line, "t", ENV)(), marks, h.bytes(hex)
end

local function beyond(value, mark, param)
  local step = mark == ">" and 1 or -1
  if type(value) == "string" then return #value + step >= 0 and (value:sub(1, 1)):rep(#value + step) or nil end
  return value + step * (param.type == "seconds" and 1 / param.step or param.step)
end

for model, lines in pairs(require "protocol.vectors") do
  describe(model, function()
    local commands, ends = vfd.models[model].commands, {}
    for line in lines:gmatch("[^\n]+") do
      local name, args, marks, bytes = parse(line)
      ends[name] = ends[name] or {}
      for index, mark in pairs(marks) do
        ends[name][index .. mark] = true
      end

      it("encodes " .. line, function()
        assert.equal(h.hex(bytes), h.hex(vfd.encode(model, name, table.unpack(args))))
        local d, sent = h.open(model)
        if name:find("^flash_") and model == "gu140x16g" and name ~= "flash_begin" then d:flash_begin() end
        sent()
        d.native[name](d.native, table.unpack(args))
        assert.equal(h.hex(bytes), h.hex(sent()))
        for index, mark in pairs(marks) do
          local param, wrong = commands[name].params[math.min(index, #commands[name].params)], { table.unpack(args) }
          wrong[index] = beyond(args[index], mark, param)
          h.raises("argument", name .. ": ", vfd.encode, model, name, table.unpack(wrong, 1, args.n))
          h.raises("argument", " must be ", d[name], d, table.unpack(wrong, 1, args.n))
          assert.equal("", sent())
        end
      end)
    end

    it("has a vector for every command, and for both ends of every number", function()
      for name, command in pairs(commands) do
        assert.truthy(ends[name], name)
        for index, param in ipairs(command.params) do
          if (param.type == "integer" or param.type == "seconds") and not param.in_table then
            assert.truthy(ends[name][index .. "<"] and ends[name][index .. ">"], name .. " " .. param.name)
          end
        end
      end
    end)
  end)
end

describe("a bad call", function()
  it("names the line, the method, the argument and its range", function()
    local d = h.open("gp1212a02a")
    local _, err = pcall(load("local d = ...\nd:dimming(9)", "@sign.lua"), d)
    assert.equal("sign.lua:2: dimming: level must be 0 to 5, got 9", tostring(err))
    assert.same({ "argument", "dimming: level must be 0 to 5, got 9" }, { err.code, err.message })
    assert.equal("oh: " .. tostring(err), "oh: " .. err)
  end)

  for _, case in ipairs {
    { "gp1212a02a", "bmpbox_define(1, 0, 12, 8, 8)", "y must be a multiple of 8 from 0 to 56, got 12" },
    { "gp1212a02a", "bmpbox_define(1, 200, 0, 57, 8)", "w must be 1 to 56, got 57" },
    { "gp1212a02a", "dimming(2.5)", "level must be 0 to 5 (a whole number), got 2.5" },
    { "gp1212a02a", "dimming('3')", 'got "3"' },
    { "gp1212a02a", "dimming()", "got nil" },
    { "gp1212a02a", "dimming(0/0)", "level must be 0 to 5" },
    { "gp1212a02a", "dimming(math.mininteger)", "level must be 0 to 5" },
    { "gp1212a02a", "dimming(256 + 3)", "got 259" },
    { "gp1212a02a", "dimming(1, 2)", "takes 1 argument, got 2" },
    { "gp1212a02a", "clear(1)", "takes 0 arguments" },
    { "gp1212a02a", "power(1)", "on must be true or false, got 1" },
    { "gp1212a02a", "macro_wait(0.25)", "seconds must be 0 to 25.5 seconds in steps of 0.1, got 0.25" },
    { "gp1212a02a", "font_size(12)", "font must be 8, 16, 24 or 32, got 12" },
    { "gp1212a02a", "bmpbox_style('bold')", 'style must be "normal", "reverse" or "blink"' },
    { "gp1212a02a", "bmpbox_write(12)", "data must be 1 to 2048 bytes, got 12" },
    { "gp1212a02a", "glyph_define('6x8', 0x88, 'abcdef')", "code must be 32 to 127 or 160 to 223" },
    { "gp1212a02a", "scroll_text(0, ('日'):rep(51))", "got 102" },
    { "gp1212a02a", "scroll_bmp_flash(1, 65000, 64, 100)", "address must be 0 to 64736" },
    { "gp1212a02a", "clock_set(1, 2)", "minute must be 0 to 59" },
    { "gp1212a02a", "brightness(101)", "percent must be 0 to 100, got 101" },
    { "gp1212a02a", "wait(-1)", "seconds must be 0 to" },
    { "gp1212a02a", "text({})", "s must be a string, got table" },
    { "gp1212a02a", "show(vfd.canvas(2, 2))", "canvas must be 256 by 64 dots, got 2 by 2" },
    { "m202md12ba", "calendar(0, {year = 2023, month = 2, day = 29})", "day must be 1 to 28, got 29" },
    { "m202md12ba", "calendar(0, {year = 10000, month = 2, day = 1})", "year must be 0 to 9999" },
    { "m202md12ba", "calendar(0, {year = 2000, month = 13, day = 1})", "month must be 1 to 12" },
    { "m202md12ba", "scroll(0, 1, {'a', {pause = 13}})", "pause must be 0.1 to 12.7 seconds" },
    { "m202md12ba", "scroll(0, 1, {'a', 5})", "a part of message must be text" },
    { "m202md12ba", "show{('x'):rep(21)}", "row 1 must be 0 to 20 characters, got 21" },
    { "m202md12ba", "show{'a', 'b', 'c'}", "rows must have 0 to 2 entries" },
    { "gu126x32f", "write_mode{pne = 'xor'}", 'got "pne"' },
    { "gu126x32f", "serial_setup{baud = 115200}", "baud must be 4800, 9600, 19200 or 38400" },
    { "gu126x32f", "area_write(0, 0, 3, 10, 'abcdef')", "data must be 10 bytes, got 6" },
    { "gu140x16g", "code_page(6)", 'n must be 0 to 5, 16 to 19, "cp437"' },
    { "gu140x16g", "image_write(4, 16, 'abc')", "data must be 8 bytes, got 3" },
    { "gu140x16g", "glyph_define(255, 'abcde', 'abcde')", "codes end at 255" },
  } do
    it(("%s:%s sends nothing"):format(case[1], case[2]), function()
      local d, sent = h.open(case[1])
      h.raises("argument", case[3], load("local d, vfd = ...; d:" .. case[2]), d, vfd)
      assert.equal("", sent())
    end)
  end

  it("to another module's method says which have it", function()
    local d = h.open("m202md12ba")
    h.raises("unsupported", "power: the m202md12ba has no such method; gp1212a02a, gu126x32f and gu140x16g have it", d.power, d, true)
    h.raises("unsupported", 'did you mean "dimming"', d.diming, d, 1)
    h.raises("unsupported", "gu126x32f has it", vfd.encode, "gp1212a02a", "area_fill", 0, 0, 1, 1)
    h.raises("argument", "call methods with ':'", d.clear)
    h.raises("argument", "the GU126x32F-K612A4's, not", h.open("gu126x32f").dimming, d, 1)
    assert.is_nil(d.nothing_like_it)
  end)
end)

describe("defaults", function()
  it("take the date and time from now, or from epoch seconds", function()
    local when = os.time { year = 2024, month = 2, day = 29, hour = 13, min = 5, sec = 9 }
    assert.equal("0C 14 20 24 02 29 13 05 09", h.hex(vfd.encode("m202md12ba", "calendar", 1, when)))
    assert.equal("0C 00 20 24 02 29 13 05 09", h.hex(vfd.encode("m202md12ba", "calendar", 0, os.date("*t", when))))
    local before, bytes, after = os.date("*t"), vfd.encode("gp1212a02a", "clock_set"), os.date("*t")
    local now = bytes:byte(6) == before.min and before or after
    assert.same({ now.wday - 1, now.hour, now.min }, { bytes:byte(4, 6) })
  end)

  it("of serial_setup are the link's own on a display", function()
    local d, sent = h.open("gu126x32f", { baud = 9600, parity = "even" })
    d:serial_setup { auto_send = true }
    assert.equal("1B 49 85", h.hex(sent()))
  end)

  it("let area_write follow a display's write mode, and let encode take either length", function()
    local d, sent = h.open("gu126x32f")
    d:write_mode { data = "vertical" }:area_write(0, 0, 3, 10, "abcdef")
    assert.equal("write_mode area_write", h.names("gu126x32f", sent()))
    assert.equal(11, #vfd.encode("gu126x32f", "area_write", 0, 0, 3, 10, "abcdef"))
    assert.equal(15, #vfd.encode("gu126x32f", "area_write", 0, 0, 3, 10, "abcdefghij"))
  end)
end)

describe("vfd.open", function()
  it("takes part numbers in any case", function()
    assert.equal("gu126x32f", vfd.open("GU126X32F-k612a4").model)
    assert.equal("GU140X16G-7900 on emu", tostring(vfd.open("gu140x16g-7900")))
  end)

  for _, case in ipairs {
    { { "gp1212" }, "argument", 'did you mean "gp1212a02a"' },
    { { "m202md12ba", "emu", { baud = 19200 } }, "argument", "baud must be 9600, got 19200" },
    { { "gu126x32f", "emu", { parity = "odd" } }, "argument", 'parity must be "none" or "even"' },
    { { "gu126x32f", "emu", { buad = 1 } }, "argument", 'got "buad"' },
    { { "gu126x32f", "hid" }, "unsupported", "has no hid interface" },
    { { "gu126x32f", "usb" }, "argument", 'unknown device "usb"' },
    { { "gu126x32f", "file:" }, "argument", "needs a path" },
    { { "gu126x32f", "/no/such/port" }, "not_found", "vfdlua list" },
    { { "gu126x32f", "/dev/null" }, "argument", "not a serial port" },
    { { "gu126x32f", "/dev/null", { clock = "virtual" } }, "argument", "virtual time" },
    { { "gp1212a02a", "hid:/dev/null" }, "io", "not a hidraw device" },
    { { "gp1212a02a", "i2c:/dev/null" }, "argument", "not an I2C bus" },
    { { "gu126x32f", "spi:/dev/null" }, "argument", "not an SPI device" },
    { { "gu126x32f", "file:/dev/full" }, "io", "no space left" },
  } do
    it("returns nil, a message and a code: " .. case[3], function()
      local d, message, code = vfd.open(table.unpack(case[1]))
      assert.same({ nil, case[2] }, { d, code })
      h.holds(case[3], message)
    end)
  end
end)
