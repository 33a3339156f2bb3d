-- The size of compiled signs against version 0.1.0 and against what a person would write, and the time to compile.
local bench = require "support.bench"
local process = require "support.process"
local signs = require "support.signs"

local GP, GU = "gp1212a02a", "gu126x32f"
local ITEMS = { "Start job", "Settings", "Calibrate", "Network", "About", "Shut down" }
local TEXT = signs.prose(203)

local function playlist(slide, text) return process.file("sign.lua", ("return {%s}"):format(slide:format(text))) end

-- The versions by hand are the module's own commands, which -O0 stores as they are.

local function marquee_by_hand(d)
  d = d.native:clear():scrollbox_define(0, 16, 256, 32):scroll_text_setup(32, 1)
  for first = 1, #TEXT, 100 do
    local part = TEXT:sub(first, first + 99)
    d:scroll_text(0, part):scroll_start("text", 1, 40):wait((256 + 16 * #part) * 0.04)
  end
end

local function blink_by_hand(d)
  d = d.native:font_size(24):char_address(0, 0):text("Coffee + cake"):font_size(32)
  d:char_address(40, 32):text("4.50 EUR"):wait(0.5):char_address(40, 32):text("        "):wait(0.5)
end

local function menu_by_hand(d)
  d = d.native:area_clear(0, 0, 126, 32):outline_set(0, 0, 126, 32):write_mode({}):font("5x7")
  for i, item in ipairs(ITEMS) do
    d:cursor(4 + (i - 1) // 3 * 62, 10 + (i - 1) % 3 * 9):text(item)
  end
end

local function size_of(model, source, optimise)
  local start = os.clock()
  local size = vfd.compile(model, source, { boot = model == GP, optimise = optimise }):size()
  return size, os.clock() - start
end

-- `released` is what version 0.1.0 made of it.
local SIGNS = {
  { "marquee, font rom", GP, playlist("{marquee = %q, font = 'rom'}", TEXT), most = 400, hand = marquee_by_hand },
  { "marquee", GP, playlist("{marquee = %q}", TEXT), most = 19567 },
  { "marquee of 350", GP, playlist("{marquee = %q}", signs.prose(350)), most = 65536 },
  { "marquee in a zone", GP, playlist("{zones = {{text = 'Aurora'}, {marquee = %q}}}", TEXT), most = 19567 },
  { "blinking offer", GP, signs.blink("Coffee + cake", "4.50 EUR", 10), most = 1800 },
  { "blinking offer, labels", GP, signs.blink_in_labels("Coffee + cake", "4.50 EUR", 10), most = 120, hand = blink_by_hand },
  { "menu, labels", GU, signs.menu(ITEMS, true), most = 90, hand = menu_by_hand },
  { "typewriter", GP, signs.typewriter("Fresh bread every morning from 7"), released = 1051 },
  { "bounce", GP, signs.bounce("SALE TODAY", 4), released = 5820 },
  { "wipe", GP, signs.wipe("OPEN", "7 to 18", 8), released = 4306 },
}

local product, count = 1, 0
for _, sign in ipairs(SIGNS) do
  local name, model, source = table.unpack(sign)
  local size, seconds = size_of(model, source)
  local most = sign.most or sign.released
  local by_hand = sign.hand and (", %d by hand"):format((size_of(model, sign.hand, false))) or ""
  bench.report(size <= most and seconds < 1, "%-24s %6d bytes (at most %d%s) in %.2f s", name, size, most, by_hand, seconds)
  if sign.released then
    product, count = product * sign.released / size, count + 1
  end
end
bench.report(product ^ (1 / count) >= 1.15, "the last three: %.2f times smaller than in 0.1.0", product ^ (1 / count))

local long = vfd.compile(GP, playlist("{marquee = %q}", signs.prose(3600)), { boot = true })
bench.report(long:size() > 200000, "a marquee of 3,600 characters: a macro of %d bytes, and %d in all", #long.macros[1], long:size())

math.randomseed(1)
local frames = {}
for i = 1, 100 do
  frames[i] = vfd.canvas(256, 64, (("."):rep(2048):gsub(".", function() return string.char(math.random(0, 255)) end)))
end

local function slides(word)
  return function(d)
    for i, frame in ipairs(frames) do
      d:show(i == 2 and frame:copy():clear(0, 0, 99, 16):text(0, 0, word, { size = 16 }) or frame):wait(1)
    end
  end
end

local upload_seconds = require "vfd.programs.pacing".upload_seconds
local old = vfd.compile(GP, slides("rye"), { boot = true })
local new = vfd.compile(GP, slides("spelt"), { boot = true, since = old })
local whole, edit = upload_seconds(GP, old:steps(), 9600), upload_seconds(GP, new:steps(old), 9600)
bench.report(edit <= whole / 5, "one word of %d bytes, with since: %.0f s to upload, against %.0f s", old:size(), edit, whole)
bench.finish()
