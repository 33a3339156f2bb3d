-- Usage: vfdlua seeds.lua TARGET FOLDER. Writes valid inputs for a fuzzer to start from.
package.loaded.luassert = {}
local helper = require "support.helper"
local target, folder = ...
math.randomseed(1)

local seeds = ({
  hex = {
    "1B 4A\n0x1b,0x4a\n1BH,4AH",
    "00000000: 1b4a 4344  .JCD\n",
    "char a[] = { 0x1b };",
    "00000000  00 00 00 00  |....|\n*\n00000020\n",
    "\2ab" .. ("\0"):rep(61),
  },
  text = { "Grüße “x” 表ｱ 한\n e\u{301}", "\xFF\xFEa\0\r\0\n\0", "\xEF\xBB\xBFa\r\n", "caf\xE9", "\x95\x5C", "אב (1) بكم นี้ हि 🍕 Щ \27[1m" },
  replies = { "\0........\x0200.10\3", "\1............M202MD12BA", "\2abc", "\3abc" },
  exif = { "II*\0\8\0\0\0\1\0\x12\1\3\0\1\0\0\0\6\0\0\0", "MM\0*\0\0\0\8\0\1\1\x12\0\3\0\0\0\1\0\3\0\0" },
  control = { "set a 1\nunset a\nalert seconds=2 priority=3 -- hi\\n{a}\nstatus\nstatus text\nscreenshot", "next\nslide 1\nbrightness 40%\npower auto" },
  lcdproc = {
    'widget_add s a title\nwidget_set s a {A title that is too long \xE9}\nwidget_add s b string\nwidget_set s b 2 2 "a\\"é 表"',
    "widget_add s f frame\nwidget_set s f 1 1 9 2 20 4 v 1\nwidget_add s a hbar -in f\nwidget_set s a 1 2 33\nwidget_del s f",
    "widget_add s a scroller\nwidget_set s a 1 1 3 2 v -2 abcdefghij\nwidget_set s a 1 1 3 1 m 1 abcd\nwidget_set s a 1 1 3 1 h -1 abcd",
    "widget_add s a vbar\nwidget_set s a 1 2 9\nwidget_add s b pbar\nwidget_set s b 1 1 9 500 a b",
    "widget_add s a num\nwidget_set s a 1 10\nwidget_add s b icon\nwidget_set s b 5 1 PLAY",
    "screen_set s -priority alert -timeout 2 -duration 1 -hgt 9 -cursor on -cursor_x 2 -heartbeat on -backlight flash",
    "!screen_add t\n!screen_set t -priority 1\nscreen_del s\n!screen_set t -priority hidden\nbacklight toggle\n!bye",
    'client_set -name a\nclient_add_key -exclusively A\n!client_add_key A\nclient_del_key A\nmenu_add_item "" a menu\ninfo\nsleep 1',
  },
  values = { 'a.b[1]\n{"a": {"b": [21.5, null]}}', '.\n[{"a": 1}, ["x", true]]', '["a"]\nsep=;\n"a ""b""";2,80\r\n', "a\n-21,5" },
  image = {
    "P1\n2 2\n1 0 0 1",
    "P4\n8 1\n\xAA",
    "#define a_width 8\n#define a_height 1\nstatic char a_bits[] = { 0x55 }; /* a */ // b",
    '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="9" height="4" viewBox="0 0 9 4"><circle r="3"/></svg>',
  },
})[target] or {}

for _, bits in ipairs(target == "image" and { 1, 4, 8, 16, 24, 32 } or {}) do
  for compression = 0, 3 do
    seeds[#seeds + 1] = string.pack("<c2I4I4I4I4i4i4I2I2I4I4I4I4I4I4", "BM", 126, 0, 66, 40, 2, 2, 1, bits, compression, 60, 0, 0, 2, 0)
      .. helper.bytes("00 00 FF 00 00 FF 00 00 FF 00 00 00 01*58 00 01")
  end
end
if target == "image" then assert(os.execute(("/usr/bin/python3 tests/gfx/make_images.py %q"):format(folder))) end
for _, model in ipairs(target == "vfdm" and helper.graphic or {}) do
  seeds[#seeds + 1] = io.open(("tests/samples/v1-%s.vfdm"):format(model), "rb"):read("a")
end
local names = vfd.models[target] and helper.commands(target, function() return true end) or {}
for i = 1, 4 * #names do
  seeds[i] = ""
  for _ = 1, 12 do
    local name = helper.pick(names)
    local args = helper.random_args(target, name)
    local bytes = args and vfd.encode(target, name, table.unpack(args)) or ""
    seeds[i] = seeds[i] .. (#bytes < 300 and bytes or "")
  end
end

for i, seed in ipairs(seeds) do
  assert(io.open(("%s/seed-%d"):format(folder, i), "wb")):write(seed):close()
end
