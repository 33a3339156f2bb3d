-- The REPL and the preview as a terminal of 80 by 24 shows them.
local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"

local Window = {}
Window.__index = Window

--- A command in a tmux of its own.
local function window(command)
  local self = setmetatable({ tmux = "tmux -u -f /dev/null -S " .. process.path("tmux") }, Window)
  -- libedit never frees its copy of the name of a key's function.
  local settings = "env -u PAGER -u VFD_PREVIEW LSAN_OPTIONS=suppressions=" .. process.file("leaks", "leak:wcsdup\n")
  local line = ("%s %s; echo ended with $?; exec cat"):format(settings, command)
  process.ok(("SHELL=/bin/sh %s new-session -d -x 80 -y 24 %s"):format(self.tmux, process.quote(line)))
  return self
end

function Window:__close()
  process.run(self.tmux .. " kill-server")
end

--- Waits until the screen matches a pattern, and returns it.
function Window:shows(pattern)
  local screen
  local ok = pcall(process.await, pattern, function()
    screen = process.ok(self.tmux .. " capture-pane -p"):gsub("%s+$", "")
    return screen:find(pattern)
  end)
  assert(ok, ("no %q in\n%s"):format(pattern, screen))
  return screen
end

function Window:type(keys, pattern)
  process.ok(("%s send-keys -l %s"):format(self.tmux, process.quote(keys)))
  return self:shows(pattern)
end

local function repl(model, settings)
  local self = window(("%s vfdlua -m %s"):format(settings or "", model))
  self:shows(">$")
  return self
end

local function count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

--- How many dots the braille and half blocks in a text stand for.
local function dots_in(text)
  local dots = count(text, "▀") + count(text, "▄") + 2 * count(text, "█")
  for _, code in utf8.codes(text) do
    for bit = 0, code >> 8 == 0x28 and 7 or -1 do
      dots = dots + (code >> bit & 1)
    end
  end
  return dots
end

local function dots_drawn_by(model, source)
  local d <close> = helper.open(model)
  assert(load(source, "source", "t", { d = d }))()
  return count(table.concat(d:lines()), "#")
end

describe("the REPL at 80 by 24", function()
  it("has a first page of help that fits, whose examples work, and leaves on exit", function()
    for _, model in ipairs(helper.models) do
      local w <close> = repl(model)
      local page = w:type("help\r", "%.trace.*\n>$")
      helper.holds("> help\n", page)
      local examples = page:match("Try:\n(.-\n)\n")
      process.ok("vfdlua -m " .. model, examples)
      w:type("exit\r", "ended with 0")
    end
  end)

  it("pages long help by Space and Enter, stops at q, and leaves later keys for the prompt", function()
    local w <close> = repl("gp1212a02a")
    local first = w:type("help d\r", "^Futaba GP1212A02A.*more %(%d+%%%)")
    local second_line = first:match("\n([^\n]*)")
    w:type("\r", "^" .. second_line:gsub("%p", "%%%0") .. ".*more")
    w:type(" ", "textbox_clear%(.*more")
    assert.is_nil(w:type("q6 * 7\r", "42\n>$"):find("-- more", 1, true))
    w:type("help d\r", "more %(")
    w:type("\3", "interrupted\n>$")
  end)

  it("gives long help to PAGER", function()
    local w <close> = repl("gp1212a02a", "PAGER='sed -n 1s/^/paged:/p'")
    w:type("help d\r", "paged:Futaba[^\n]*\n>$")
  end)

  it("crops to what is lit, with every dot, and leaves room to type", function()
    local sources = {
      'd:text("Hello, world")',
      'd:show(d:canvas():text(0, 0, ("wide "):rep(8)))',
      'd:show(d:canvas():text(0, 0, "top"):text(d.width - 18, d.height - 8, "end"))',
    }
    for _, model in ipairs(helper.graphic) do
      for _, source in ipairs(sources) do
        local w <close> = repl(model)
        local picture = w:type(source .. "\r", "┘\n>$"):match("┌.*┘")
        assert.equal(dots_drawn_by(model, source), dots_in(picture))
        assert.is_true(count(picture, "\n") < 12, picture)
      end
    end
  end)

  it("says when it shows a part, and has the rest under .glass", function()
    local source = 'for i = 1, 8 do d:label(0, 8 * i - 8, ("small "):rep(7)) end'
    local w <close> = repl("gp1212a02a")
    w:type(source .. "\r", "x 0%-155.*%.glass shows the rest.*┘\n>$")
    local left = w:type(".glass\r", "more %("):match("┌.*├")
    local right = w:type(" ", "┘\n>$"):match("├.*┘")
    assert.equal(dots_drawn_by("gp1212a02a", source), dots_in(left .. right))
  end)

  it("draws no picture over what a statement prints", function()
    local w <close> = repl("m202md12ba")
    local screen = w:type('d:text("a"):wait(0.01) print(6 * 7) d:text("b"):wait(0.01):text("c") error(8 * 8, 0)\r', "abc.*\n>$")
    helper.holds("\n42\n", screen)
    helper.holds("\n64\n", screen)
  end)
end)

local KITTY_OK, WITH_SIXEL, WITHOUT_SIXEL = "\27_Gi=31;OK\27\\", "\27[?62;4;22c", "\27[?64;42;14c"
local CELL_10_BY_20 = "\27[6;20;10t"
local SCENE = 'display:show(display:canvas():rect(0, 0, 256, 64):text(3, 3, "Sixel, kitty"))'
local NOISE = "math.randomseed(1) c = display:canvas() for _ = 1, 9000 do c:set(math.random(0, 255), math.random(0, 63)) end display:show(c)"

--- All that a script writes to a terminal that gives these answers when asked for its attributes.
local function output_with(answers, source)
  local keys = process.file("keys", "")
  local command = "env -u VFD_PREVIEW TERM=xterm socat OPEN:%s,ignoreeof!!STDOUT 'EXEC:vfdlua %s,pty,setsid,ctty,stderr'"
  -- On a loaded machine the answer could come too late, so the script's clock stands still while it waits.
  local script = process.file("scene.lua", 'require "vfd.core".now = function() return 0 end\n' .. source .. '\ndisplay:wait(0.001) print "done"')
  local child <close> = process.start(command:format(keys, script))
  child:says("\27[c")
  process.write(keys, answers)
  return child:says("done"):output()
end

--- Checks, by Pillow, that a PNG is the GP1212A02A's glass at scale 3 after some source has run.
local function check_glass(png, source)
  local d <close> = helper.open("gp1212a02a")
  assert(load(source, "source", "t", { display = d, math = math }))()
  local reader = process.file(
    "read.py",
    [[
import sys
from PIL import Image
image = Image.open(sys.argv[1]).convert("RGB")
assert image.size == (780, 204), image.size
for y in range(64):
    print("".join("#" if image.getpixel((3 * x + 7, 3 * y + 7))[1] > 200 else "." for x in range(256)))
]]
  )
  assert.equal(table.concat(d:lines(), "\n") .. "\n", (process.ok(("/usr/bin/python3 %s %s"):format(reader, png))))
end

describe("a terminal with graphics", function()
  it("gets sixel that libsixel reads as the glass", function()
    for _, source in ipairs { SCENE, NOISE } do
      local output = output_with(CELL_10_BY_20 .. WITH_SIXEL, source)
      local sixel, png = process.file("glass.six", output:match("\27P.-\27\\")), process.path("glass.png")
      process.ok(("sixel2png -i %s -o %s"):format(sixel, png))
      check_glass(png, source)
      helper.holds("\27[11A", output) -- 204 pixels are 11 rows of 20
    end
  end)

  it("gets a PNG in chunks of at most 4096 bytes, if it knows kitty's protocol", function()
    if not vfd.features.png then return end
    local output = output_with(KITTY_OK .. CELL_10_BY_20 .. WITH_SIXEL, NOISE):match("\27%[c(.*)")
    local chunks, marks = {}, ""
    for keys, chunk in output:gmatch("\27_G([^;]*);(.-)\27\\") do
      assert.matches(#chunks == 0 and "^a=T,f=100,i=%d+,C=1,q=2,m=%d$" or "^q=2,m=%d$", keys)
      assert.is_true(#chunk <= 4096 and #chunk % 4 == 0)
      table.insert(chunks, chunk)
      marks = marks .. keys:sub(-1)
    end
    assert.matches("^1+0$", marks)
    check_glass(process.file("glass.png", (process.ok("base64 -d", table.concat(chunks)))), NOISE)
  end)

  it("gets characters if it claims neither", function()
    local output = output_with("\27_Gi=31;ENOTSUPPORTED:no\27\\" .. WITHOUT_SIXEL, SCENE):match("\27%[c(.*)")
    helper.holds("┌ GP1212A02A", output)
    assert.is_nil(output:find("\27[P_]"))
  end)

  it("loses no key that is pressed while it answers", function()
    if not process.ok([[vfdlua -e 'print(require "vfd.host".editor ~= nil)']]):find("true") then return end
    local keys = process.file("keys", "")
    local command = "env -u VFD_PREVIEW TERM=xterm LSAN_OPTIONS=suppressions=%s socat OPEN:%s,ignoreeof!!STDOUT 'EXEC:vfdlua,pty,setsid,ctty,stderr'"
    local child <close> = process.start(command:format(process.file("leaks", "leak:wcsdup\n"), keys))
    child:says("> ")
    process.write(keys, 'require "vfd.core".now = function() return 0 end d:text("x")\r')
    child:says("\27[c")
    io.open(keys, "ab"):write("6 * 707\r7 * ", WITH_SIXEL, "1111\r"):close()
    child:says("4242"):says("7777")
  end)

  it("refuses a kind that there is not", function()
    local w <close> = window("VFD_PREVIEW=sixl vfdlua")
    w:shows('VFD_PREVIEW must be text, sixel or kitty, got "sixl".*ended with 2')
  end)
end)

describe("emulate --keys", function()
  it("steers the menu through a named pipe, and says why a line does nothing", function()
    local pipe = process.path("keys")
    process.ok("mkfifo " .. pipe)
    local module <close> = process.emulate("gu126x32f", nil, "--keys " .. pipe)
    local function say(lines)
      process.ok("cat > " .. pipe, lines)
    end
    local menu = ("vfdlua -m gu126x32f -d %s scripts/menu.lua"):format(module.link)
    say("key 2\r\npress\nport 256")
    module:says("needs key_scan"):says('"press" is not key CODE'):says("port: levels must be a whole number from 0 to 255")
    process.ok(menu .. " setup")
    say("power\nmark\n")
    module:says('"mark"')
    local running <close> = process.start(menu)
    module:shows("####")
    say("key 2\n")
    say("key 0x03\n")
    assert.equal(0, running:wait())
    assert.equal("Settings\n", running:output())
  end)

  it("reads standard input, and refuses a file", function()
    local w <close> = window(("vfdlua emulate -m m202md12ba --pty %s --keys -"):format(process.path("port")))
    w:shows("is on")
    w:type("key 1\r", "has no port")
    local status, _, err = process.run(("vfdlua emulate --pty %s --keys README.md"):format(process.path("port")))
    assert.equal(1, status)
    helper.holds("named pipe", err)
  end)
end)
