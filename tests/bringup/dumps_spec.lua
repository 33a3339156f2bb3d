local vfd = require "vfd"
local capture = require "vfd.bringup.capture"
local h = require "support.helper"
local process = require "support.process"

local BYTES = "\x1B@Caf\xE9 12 ab|\0\r\nface 'b\"\\ cafe\xFF."

local function read(text, kind)
  return capture.read(text, "dump", kind)
end

--- Each 16 bytes, through a function of their offset, their hex and their characters.
local function rows(format)
  local lines = {}
  for at = 1, #BYTES, 16 do
    local part = BYTES:sub(at, at + 15)
    lines[#lines + 1] = format(at - 1, h.hex(part), (part:gsub("[^ -~]", ".")))
  end
  return table.concat(lines, "\r\n") .. "\r\n"
end

local function each(format)
  local index = 0
  return (BYTES:gsub(".", function(byte)
    index = index + 1
    return format(byte:byte(), index)
  end))
end

describe("a dump", function()
  for _, tool in ipairs {
    "xxd",
    "xxd -g1",
    "xxd -u -c 8",
    "xxd -p",
    "xxd -i",
    "xxd -i <",
    "hexdump",
    "hexdump -C",
    "hexdump -b",
    "hexdump -c",
    "od",
    "od -x",
    "od -b",
    "od -tx1",
    "od -Ad -tx1",
    "od -Ax -tx1z",
    "od -An -v -tx1",
    "/usr/bin/python3 -c 'import sys; print(open(sys.argv[1], \"rb\").read())'",
    "/usr/bin/python3 -c 'import sys; print(bytearray(open(sys.argv[1], \"rb\").read()))'",
    "/usr/bin/python3 -c 'import sys; print(list(open(sys.argv[1], \"rb\").read()))'",
  } do
    it("from " .. tool .. " gives the bytes that were dumped", function()
      math.randomseed(#tool)
      local samples = { BYTES, BYTES:sub(1, 20), "\x1B@1\xFE", "\x1B" .. ("\0"):rep(170) .. "ab", h.noise(333) }
      for _, bytes in ipairs(samples) do
        local dump = process.ok("LC_ALL=C " .. tool .. " " .. process.file("capture", bytes))
        assert.equal(h.hex(bytes), h.hex(read(dump)), dump)
      end
    end)
  end

  local RULER = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F"
  for name, text in pairs {
    Wireshark = rows(function(at, hex, text) return ("%04x   %-47s   %s"):format(at, hex:lower(), text) end),
    ["Wireshark without characters"] = rows(function(at, hex) return ("%04x   %s"):format(at, hex:lower()) end),
    ["a program with one space"] = rows(function(at, hex) return ("%04X %s"):format(at, hex) end),
    tcpdump = rows(function(at, hex, text) return ("\t0x%04x:  %-39s  %s"):format(at, hex:gsub("(..) (..)", "%1%2"), text) end),
    HxD = "Offset(h) " .. RULER .. "\r\n\r\n" .. rows(function(at, hex, text) return ("%08X  %-47s  %s"):format(at, hex, text) end),
    ["PowerShell 5"] = "\r\n           Path: C:\\a.bin\r\n\r\n           " .. RULER .. "\r\n\r\n" .. rows(
      function(at, hex, text) return ("%08X   %-47s  %s"):format(at, hex, text) end
    ),
    ["PowerShell 7"] = "\n   Label: a.bin\n\n          Offset Bytes      Ascii\n                 " .. RULER .. "\n          ------ --- -----\n" .. rows(
      function(at, hex, text) return ("%016X %-47s %s"):format(at, hex, text) end
    ),
    ["Logic 1"] = "Time [s],Value,Parity Error,Framing Error\n" .. each(function(b, i) return ("0.%04d,0x%02X,,\n"):format(i, b) end),
    ["Logic 2"] = 'name,type,start_time,duration,"data"\n' .. each(function(b, i) return ('"Async","data",%d.5,0.001,0x%02X\n'):format(i, b) end),
    ["an analyser in decimal"] = "Time;Data\n" .. each(function(b, i) return ("0,%d;%d\n"):format(i, b) end),
    sigrok = each(function(b, i) return ("%d-%d uart-1: %02X\n"):format(10 * i, 10 * i + 9, b) end),
    ["Arduino's monitor"] = rows(function(at, hex) return ("14:05:%02d.120 -> %s"):format(at, hex) end),
    ["a log with dates"] = rows(function(at, hex) return ("[2026-03-04 14:05:%02d.120] TX: %s"):format(at, hex) end),
    ["a log with bare times"] = rows(function(at, hex) return ("14:05:%02d %s"):format(at, hex) end),
    ["a log with seconds"] = rows(function(at, hex) return ("%d.25 %s"):format(at + 10, hex) end),
    ["C with comments"] = "/* 27 bytes */ uint8_t d[] = { // init, 0x99\n" .. each(function(b) return b .. ", /* 0x00 */\n" end) .. "};",
  } do
    it("as from " .. name .. " is read, in UTF-16 too", function()
      assert.equal(h.hex(BYTES), h.hex(read(text)))
      assert.equal(BYTES, read("\xFF\xFE" .. text:gsub(".", "%0\0")))
    end)
  end

  it("of bytes with colons between is no time", function() assert.equal("\x10\x20\x30\x1B", read "10:20:30:1b") end)

  for cause, text in pairs {
    ["could be decimal or hex"] = "[27, 64, 72]",
    ["could be an offset, a time or data"] = "1000 1B 40\n1250 48 65\n",
    ["its offset does not follow"] = "0000   1b 40\n0010   48 65\n",
    ["both directions"] = "10:00:00.1 TX: 1B 43\n10:00:00.2 RX: 5E\n",
    ["a second array"] = "char a[] = { 1, 2 };\nchar b[] = { 3 };",
    ["no bytes follow"] = "Time [s],Value,Parity Error,Framing Error\n",
    ["a second channel"] = "name,start_time,data\nTX,1,0x1B\nRX,2,0x5E\n",
    ["radix set to hex"] = "Time [s],Value\n0.1,'27'\n0.2,H\n",
    ["check its baud rate"] = "Time [s],Value,Parity Error,Framing Error\n0.1,0x1B,,Error\n",
    ["low byte first"] = "00000000: 6548401b 206f6c6c  .@Hello \n",
    ["use od -tx1"] = "0000000  27  64  72\n0000003\n",
    ['"Hello" is not a byte'] = "14:05:01.120 -> Hello\n",
  } do
    it("is refused with its cause: " .. cause, function() h.raises("format", cause, read, text) end)
  end

  it("is drawn by render though its name ends in .txt", function()
    local dump = process.file("dump.txt", "0000   48 69 21   Hi!\n")
    assert.equal("Hi! ", process.ok("vfdlua render -m m202md12ba -o - " .. dump):sub(1, 4))
  end)
end)

describe("a decoded script", function()
  it("takes a GU126x32F to be in hex mode, unless the capture starts later", function()
    local dump = "1A 80 10 00 00 18 02 60 60 FF"
    h.holds('graphic_write("`\\xFF")', (process.ok("vfdlua decode -m gu126x32f", dump):gsub("\\x60", "`")))
    h.holds('graphic_write("``")', (process.ok("vfdlua decode -m gu126x32f --midstream", dump):gsub("\\x60", "`")))
  end)

  for _, model in ipairs(h.models) do
    it("draws the same picture as its capture, on the " .. model, function()
      math.randomseed(7)
      local names = h.commands(model, function(c) return c.name ~= "flash_begin" and c.name ~= "power" end)
      for round = 1, 150 do
        local parts = {}
        for i = 1, 25 do
          local name = h.pick(names)
          local args = i % 5 > 0 and h.random_args(model, name)
          parts[i] = args and vfd.encode(model, name, table.unpack(args)) or h.pick { "ab", "``", "`41", "`1B", "`4g", h.noise(2) }
        end
        local bytes, module = table.concat(parts), vfd.emulator(model)
        local d, sent = h.open(model)
        load("local display = ... " .. require "vfd.bringup.decompile".script(model, bytes))(d)
        local replayed = vfd.emulator(model)
        replayed:feed((require "vfd.modules".of(model).replay or {}).opened or "")
        replayed:feed(sent())
        module:feed(bytes)
        assert.equal(module:screen(), replayed:screen(), ("round %d: %s"):format(round, h.hex(bytes):sub(1, 300)))
      end
    end)
  end

  it("is not said to have ignored what it did, nor to have come too soon", function()
    local file = process.file("capture.hex", "1B 4A 42 30 1B 4A 42 31 1B 5C 42 31 00 00 01 01 1B 5C 48 31 1B 5C 5D 02 00 01 02")
    local _, err = process.ok("vfdlua render -m gp1212a02a -o - " .. file)
    assert.equal("vfdlua: at byte 26: bmpbox_write: 2 bytes overflow a box of 1\n", err)
  end)
end)
