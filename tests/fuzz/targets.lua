-- The fuzz targets. Each takes any bytes, and raises if a promise about them is broken.
local port, answer = ...
package.path = "lualib/?.lua;lualib/?/init.lua"
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.support.errors"

local targets = {}

--- A refusal must be one of the library's coded errors.
local function attempt(f, ...)
  local ok, result = pcall(f, ...)
  if not ok and not errors.is(result) then error(result, 0) end
  return ok and result
end

for model in pairs(vfd.models) do
  targets[model] = function(bytes)
    local parts = {}
    for i, entry in ipairs(vfd.decode(model, bytes)) do
      parts[i] = entry.bytes
    end
    assert(table.concat(parts) == bytes, "decoding lost bytes")
    local whole <close> = vfd.emulator(model)
    local split <close> = vfd.emulator(model)
    local cut = (bytes:byte() or 0) % (#bytes + 1)
    assert(whole:feed(bytes) == split:feed(bytes:sub(1, cut)) .. split:feed(bytes:sub(cut + 1)), "the replies differ")
    assert(whole:screen():bytes() == split:screen():bytes(), "the screens differ")
    whole:feed("", 3, 3)
    whole:screen()
    whole:power_cycle()
    whole:screen()
  end
end

local function crc32(bytes)
  local crc = 0xFFFFFFFF
  for i = 1, #bytes do
    crc = crc ~ bytes:byte(i)
    for _ = 1, 8 do
      crc = crc >> 1 ~ (crc & 1) * 0xEDB88320
    end
  end
  return string.pack("<I4", crc ~ 0xFFFFFFFF)
end

function targets.vfdm(bytes)
  local program = require "vfd.programs.program"
  attempt(program.parse, bytes, "input")
  local sound = bytes:sub(1, -5) -- with a right CRC, the parser goes deeper
  local parsed = attempt(program.parse, sound .. crc32(sound), "input")
  if parsed then assert(program.parse(parsed:dump(), "again"):dump() == parsed:dump()) end
end

function targets.hex(bytes)
  local capture = require "vfd.bringup.capture"
  attempt(capture.read, bytes, "input")
  attempt(capture.strip_hid, bytes)
  capture.parse_hex(bytes)
end

function targets.text(bytes)
  for _, encoding in ipairs { false, "Shift_JIS" } do
    local text = attempt(core.decode_text, bytes, "input", encoding or nil)
    assert(not text or utf8.len(text), "the text is not UTF-8")
  end
  for model in pairs(vfd.models) do
    for _, entry in ipairs(vfd.decode(model, attempt(vfd.encode, model, "text", bytes) or "")) do
      assert(entry.name == "text", "text became a command")
    end
    local d <close> = vfd.open(model, "emu", { clock = "virtual" })
    attempt(d.text, d, bytes)
  end
  local canvas = vfd.canvas(64, 32)
  attempt(canvas.text, canvas, 0, 0, bytes, { width = 64, height = 32, fit = true, wrap = true })
end

function targets.replies(bytes)
  local kind = ({
    { "gp1212a02a", "id" },
    { "m202md12ba", "id" },
    { "gu126x32f", "checksum" },
    { "gu126x32f", "port_read" },
  })[(bytes:byte() or 0) % 4 + 1]
  local d <close> = assert(vfd.open(kind[1], port, { timeout = 0.002, flow = "none" }))
  answer(bytes:sub(2, #bytes // 2))
  d:listen("tap", function(_, received) return received or answer(bytes:sub(#bytes // 2 + 1)) end)
  attempt(d[kind[2]], d)
  while attempt(d.poll, d, 0) do
  end
end

function targets.control(bytes)
  local protocol = require "vfd.live.protocol"
  local d <close> = vfd.open("m202md12ba", "emu", { clock = "virtual" })
  local list = require "vfd.signage.playlist".from({ "{a} {b}" }, "fuzz.lua", {})
  local player = require "vfd.signage.player".new(list, vfd.models.m202md12ba, { log = error })
  local sign = { player = player, output = { display = d }, now = function() return 0 end }
  player:step(0, 0)
  protocol.splitter(function(line)
    local reply = protocol.answer(sign, line)
    assert(reply == "" or reply:find("^ok[^%c]*\n$") or reply:find("^error [^%c]*\n$"), "the reply is not one clean line")
  end)(bytes .. "\n")
  player:step(1, 1)
  d:show(player.wanted.picture)
end

-- Two clients have said hello, and the first has a screen "s". Lines that start with "!" are the second's.
function targets.lcdproc(bytes)
  local model = ({ "m202md12ba", "gp1212a02a", "gu140x16g" })[#bytes % 3 + 1]
  local d <close> = vfd.open(model, "emu", { clock = "virtual" })
  local list = require "vfd.signage.playlist".from({ "a", seconds = 0.5 }, "fuzz.lua", {})
  local player = require "vfd.signage.player".new(list, vfd.models[model], { log = error })
  local service = require "vfd.live.lcdproc.service".new { player = player, now = function() return player.now end }
  local function hear(line) assert(not line:find("[\0-\31]"), "a reply is not one clean line") end
  local first, from_first = service:join(hear)
  local second, from_second = service:join(hear)
  from_first("hello\nscreen_add s\nscreen_set s -priority foreground\n")
  from_second("hello\n")
  for mark, line in bytes:gmatch("(!?)([^\n]+)") do
    (mark == "" and from_first or from_second)(line .. "\n")
    player:step(player.now + 0.2, 0)
    service:step(player.now)
  end
  d:show(player.wanted.picture or player.stage.dark)
  for _, client in ipairs { first, second } do
    service:leave(client)
    for things, count in pairs(client.held) do
      assert(count == 0 or things == "keys", "a client that has left still holds something")
    end
  end
  assert(#player.guests == 0, "a screen has outlived its client")
end

-- The first line is a path into JSON, and the rest is what a source gave.
function targets.values(bytes)
  local convert = require "vfd.live.convert"
  local line, text = bytes:match("^([^\n]*)\n?(.*)$")
  local path = require "vfd.live.field".path(line)
  for _, declared in ipairs {
    { json = path },
    { json = path, scale = 1000, format = "%d" },
    { format = "%.1f" },
    { rows = true, json = path },
    { rows = true, columns = { path } },
  } do
    local shown = attempt(convert.value, declared, text)
    assert(not shown or utf8.len(shown), "the value is not UTF-8")
  end
end

local function read_image(bytes, options, read)
  local path = os.getenv("VFD_FUZZ_FOLDER") .. ".input"
  io.open(path, "wb"):write(bytes):close()
  return attempt(read or vfd.image, path, options)
end

--- Mends a PNG's checksums, so that a changed chunk is still read.
local function mend_png(bytes)
  local parts, at = { bytes:sub(1, 8) }, 9
  while at + 11 <= #bytes do
    local size = string.unpack(">I4", bytes, at)
    local chunk = bytes:sub(at + 4, at + 7 + size)
    parts[#parts + 1] = string.pack(">I4", size) .. chunk .. crc32(chunk):reverse()
    at = at + 12 + size
  end
  return table.concat(parts)
end

-- Only small pictures go on to the automatic mode, which is slower.
function targets.image(bytes)
  if bytes:find("^\x89PNG") then bytes = mend_png(bytes) end
  local first = read_image(bytes, { width = 100, height = 100, enlarge = false })
  if not first or math.max(first.width, first.height) == 100 then return end
  local options = { width = 1 + #bytes % 40, height = 1 + #bytes % 17, mode = "auto" }
  for _, frame in ipairs(read_image(bytes, options, vfd.animation) or {}) do
    assert(frame.canvas.width <= options.width and frame.canvas.height <= options.height, "the picture does not fit")
  end
end

-- All of a grey JPEG of 8 by 4 pixels that comes after its EXIF segment.
local JPEG = "\xFF\xDB\0\x43\0"
  .. ("\1"):rep(64)
  .. "\xFF\xC0\0\x0B\8\0\4\0\8\1\1\x11\0"
  .. "\xFF\xC4\0\x14\0\1"
  .. ("\0"):rep(16)
  .. "\xFF\xC4\0\x14\x10\1"
  .. ("\0"):rep(16)
  .. "\xFF\xDA\0\8\1\1\0\0\x3F\0\x3F\xFF\xD9"

function targets.exif(bytes)
  local canvas = read_image(string.pack(">c4I2c6", "\xFF\xD8\xFF\xE1", #bytes + 8, "Exif") .. bytes .. JPEG)
  assert(canvas and canvas.width * canvas.height == 32, "bad EXIF data spoilt the image")
end

return targets
