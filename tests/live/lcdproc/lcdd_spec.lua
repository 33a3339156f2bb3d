-- The same commands go to Debian's LCDd and to us.
local lcdproc = require "support.lcdproc"
local process = require "support.process"

local widget = lcdproc.widget
local LETTERS = "abcdefghijklmnopqrstuvwxyz"
local FRAMES = 50 -- of LCDd's that are compared: more than any of these screens takes to come round

local CONFIG = [[
[server]
DriverPath=%s/
Driver=text
Bind=127.0.0.1
Port=%d
User=%s
ServerScreen=blank
FrameInterval=2000
[text]
Size=20x2
]]

local SESSION = [[
noop
hello
hello again
nonsense
HELLO
noop
client_set
client_set -name {a b}
client_set name a
screen_add
screen_add s
screen_add s
screen_del
screen_del other
screen_set
screen_set s
screen_set other -name a
screen_set s -name
screen_set s -name a -wid 20 hgt 2
screen_set s -colour red -name b
screen_set s -priority 128 -priority 0 -priority INFO -priority hidden
screen_set s -duration x -timeout -1 -heartbeat heart -cursor odd
screen_set s -backlight toggle -backlight open -backlight blink -backlight flash
screen_set s -cursor_x 0 -cursor_x 21 -cursor_x 20 -cursor_y 3
widget_add s a
widget_add other a string
widget_add s a odd
widget_add s a string
widget_add s a string
widget_add s f frame
widget_add s b string -in f
widget_add s c string -in other
widget_add s c string -in
widget_add s t title
widget_add s h hbar
widget_add s i icon
widget_add s r scroller
widget_add s n num
widget_set s a
widget_set other a 1
widget_set s other 1
widget_set s a 1 1
widget_set s a 1 1 a b
widget_set s a -1 1 a
widget_set s a 1.5 1x ""
widget_set s a 1 1 {open
widget_set s a 1 1 "open
widget_set s a 1 1 a\
widget_set s b 1 1 x
widget_set s t a b
widget_set s h 1 1 -2.5
widget_set s i 1 1 ODD
widget_set s i 1 1 play
widget_set s r 1 1 20 1 x 1 a
widget_set s r 1 1 20 1 horizontal x a
widget_set s f 1 1 20 2 20 4 m 1
widget_set s f 1 1 20 2 x 4 v 1
widget_set s n 1 11
widget_del
widget_del other a
widget_del s other
widget_del s f
widget_set s b 1 1 x
client_add_key
client_add_key A
client_add_key A
client_add_key -exclusively B C
client_add_key -shared B
client_add_key -exclusively A
client_add_key -odd D
client_del_key
client_del_key A Z
backlight
backlight off
output
output 5
output x
sleep 61
menu_add_item
menu_add_item "" m menu "Menu"
menu_add_item m c checkbox "Box" -value on -allow_gray true
menu_set_item m c -text x -value off
menu_set_item m c
menu_del_item m c
menu_del_item c
menu_set_main ""
menu_goto
screen_del s
screen_del s]]

local function rows_in_frame(values)
  local lines = widget("f", "frame", values)
  for row = 1, 4 do
    lines = lines .. widget("r" .. row, "string", ("1 %d {row %d}"):format(row, row), "f")
  end
  return lines
end

local function icons(names)
  local lines, count = "", 0
  for name in names:gmatch("%S+") do
    lines = lines .. widget(name, "icon", ("%d %d %s"):format(1 + count % 10 * 2, 1 + count // 10, name))
    count = count + 1
  end
  return lines
end

local SCREENS = {
  ["strings"] = widget("a", "string", "3 1 {one two}") .. widget("b", "string", '18 2 "cut off"') .. widget("c", "string", "6 1 { + }"),
  ["strings off the glass"] = widget("a", "string", "0 1 a") .. widget("b", "string", "1 3 b") .. widget("c", "string", "25 2 cd"),
  ["quotes and escapes"] = widget("a", "string", [[1 1 "a\"b{c}\q"]]) .. widget("b", "string", [[1 2 a\ b{c "d\}}]]),
  ["a title"] = widget("t", "title", "Hi"),
  ["a title that just fits"] = widget("t", "title", LETTERS:sub(1, 14)),
  ["a long title"] = widget("t", "title", LETTERS:sub(1, 20)),
  ["short scrollers"] = widget("a", "scroller", "3 1 12 1 h 1 abc") .. widget("b", "scroller", "1 2 10 2 m 1 abcdefghij"),
  ["a vertical scroller"] = widget("a", "scroller", "2 1 6 2 v 2 " .. LETTERS:sub(1, 22)),
  ["a frame"] = widget("t", "title", "Rows") .. rows_in_frame("3 2 20 2 18 4 v 2"),
  ["a fast frame"] = rows_in_frame("1 1 20 2 20 4 v -2"),
  ["a still frame"] = rows_in_frame("1 1 20 2 20 4 v 0"),
  ["a tall screen"] = "screen_set s -hgt 4 -duration 32\n" .. widget("a", "string", "1 1 top") .. widget("b", "string", "1 4 bottom"),
  ["icons"] = icons "BLOCK_FILLED HEART_OPEN HEART_FILLED CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT"
    .. widget("x", "icon", "1 2 STOP")
    .. widget("y", "icon", "4 2 NEXT"),
  ["more icons"] = icons "SELECTOR_AT_RIGHT ELLIPSIS PAUSE PLAY PLAYR FF FR PREV REC",
}
-- At two steps a tick LCDd cuts an odd lap short, and we do not, so that marquee has an even one.
for _, motion in ipairs { "h 1", "h 2", "h -2", "h 0", "m 1", "m 2", "m -2", "m 0" } do
  SCREENS["a scroller, " .. motion] = widget("a", "scroller", ("2 1 11 1 %s %s"):format(motion, LETTERS:sub(1, motion == "m -2" and 15 or 14)))
end

local BARS = {
  horizontal = widget("a", "hbar", "1 1 11") .. widget("b", "hbar", "3 2 200") .. widget("c", "hbar", "10 1 -9"),
  vertical = widget("a", "vbar", "1 2 0") .. widget("b", "vbar", "2 2 1") .. widget("c", "vbar", "3 2 9") .. widget("d", "vbar", "4 2 16"),
}

describe("beside LCDd #plain", function()
  local lcdd, port

  setup(function()
    port = process.free_port()
    local drivers = process.ok("dirname $(find /usr/lib -path '*/lcdproc/text.so')"):sub(1, -2)
    local config = process.file("LCDd.conf", CONFIG:format(drivers, port, process.ok("id -un"):sub(1, -2)))
    lcdd = process.start("stdbuf -oL /usr/sbin/LCDd -f -c " .. config)
  end)

  teardown(function() local _ <close> = lcdd end)

  --- Its text driver prints one frame for each tick. The first two may be from before the last command.
  local function their_frames(lines)
    local peer <close> = lcdproc.connect(port)
    assert.falsy(peer:ask("hello\n" .. lines):find("huh"))
    local start = #lcdd:output()
    local frames = process.await("LCDd's frames", function()
      local list = {}
      for top, bottom in lcdd:output():gmatch("%+\n|([^\n]*)|\n|([^\n]*)|\n", start) do
        table.insert(list, top .. bottom)
      end
      return list[FRAMES + 2] and list
    end)
    peer:ask("screen_del s")
    return table.concat(frames, "\n", 3, FRAMES + 2)
  end

  local function our_frames(lines)
    local sign, frames = lcdproc.sign("m202md12ba"), {}
    sign:join()(lines)
    for tick = 1, 2 * FRAMES do
      frames[tick] = table.concat(sign:run(0.125)):gsub("█", "#")
    end
    return table.concat(frames, "\n")
  end

  local function compare(widgets, simplify)
    local lines = "screen_add s\nscreen_set s -heartbeat off -priority alert\n" .. widgets:sub(1, -2)
    local theirs, ours = simplify(their_frames(lines)), simplify(our_frames(lines))
    assert.matches("%S", theirs)
    assert(ours:find(theirs, 1, true), ("LCDd showed\n%s\nand we showed\n%s"):format(theirs, ours))
  end

  it("we give the same replies", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    local us <close> = lcdproc.connect(server.port)
    local them <close> = lcdproc.connect(port)
    local function replies(peer) return (peer:hears('huh? Invalid command "next"\n'):gsub("listen s\n", ""):gsub("ignore s\n", "")) end
    local lines = SESSION:gsub("[^\n]+", "%0\nnext") .. "\n"
    us:send(lines)
    them:send(lines)
    for line in SESSION:gmatch("[^\n]+") do
      assert.equal(replies(them), replies(us), line)
    end
    us:send("bye\n")
    them:send("bye\n")
    lcdproc.await("both to hang up", function() return us.ended and them.ended end)
  end)

  it("we send listen and ignore in the same order", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    for _, each in ipairs { port, server.port } do
      local peer <close> = lcdproc.connect(each)
      peer:send("hello\nscreen_add a\nscreen_set a -priority foreground\n"):hears("listen a\n")
      peer:send("screen_add b\nscreen_set b -priority alert -timeout 4\n"):hears("ignore a\nlisten b\n")
      assert.equal("ignore b\n", peer:hears("listen a\n"))
      assert.equal("huh? Unknown screen id\n", peer:ask("screen_del b"))
      assert.equal("ignore a\nsuccess\n", peer:ask("screen_del a"))
    end
  end)

  for name, widgets in pairs(SCREENS) do
    it("we show " .. name .. " alike, tick for tick", function() compare(widgets, tostring) end)
  end

  for name, widgets in pairs(BARS) do
    it("our " .. name .. " bars cover the same cells", function()
      compare(widgets, function(frames) return (frames:gsub("%S", "#")) end)
    end)
  end
end)
