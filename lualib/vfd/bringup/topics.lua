-- A line of help for each function and method that is no module's command. The REPL, `vfdlua help`, the
-- reference pages and the editor stubs all come from here and from the command tables.
local modules = require "vfd.modules"

---@class vfd.Helped
---@field name string
---@field params {name: string, type: string, optional: boolean}[]
---@field returns string
---@field help string

---@class vfd.Topic: vfd.Helped[]
---@field class string
---@field prefix string
---@field title string

--- The entries in a text. Each is a line such as "f(a:string b?:table) boolean", and then its help.
---@param topic vfd.Topic
---@param text string
---@return vfd.Topic
local function describe(topic, text)
  for name, list, returns, help in text:gmatch("([%w_]+)(%b()) ?([^\n]*)\n +([^\n]+)") do
    local params = {}
    for param, optional, kind in list:sub(2, -2):gmatch("([%w.]+)(%??):(%S+)") do
      table.insert(params, { name = param, type = kind, optional = optional == "?" })
    end
    local wording = topic.class == "vfd.Display" and modules.wording("method_help", name)
    table.insert(topic, { name = name, params = params, returns = returns, help = wording or help })
  end
  return topic
end

local FUNCTIONS = [[
open(model:string device?:string options?:table) vfd.Display?, string?, string?
  Open a display, or return nil, a message and a code.
list() table[]
  The attached HID modules and serial ports, each with device, kind and description.
model(name:string) vfd.Model
  The entry of vfd.models for a name or part number.
encode(model:string name:string ...:any) string
  One command's bytes.
decode(model:string bytes:string) vfd.Entry[]
  The commands in some bytes, each with name, args and offset.
canvas(w:integer h:integer bytes?:string) vfd.Canvas
  A canvas: blank, or holding bytes as canvas:bytes gives them.
image(path:string options?:table) vfd.Canvas
  Read a PNG, JPEG, GIF, WebP, SVG, BMP, PBM or XBM file.
animation(path:string options?:table) table[]
  Read every frame of an image, each with canvas and seconds.
font(name:string size?:integer) userdata
  A built-in font, a font file, or a font that fontconfig knows.
measure(s:string options?:table) integer, integer, table
  The width and height of text, and its size and lines.
compile(model:string source:string|function options?:table) vfd.Program
  Compile a script, a playlist or a function.
player(display:vfd.Display playlist:table|string options?:table) table
  The signage engine, with set, alert and step, for an application's own loop.
load(path:string) vfd.Program
  Read a .vfdm file.
emulator(model:string options?:table) vfd.Emulator
  A bare emulator; given a baud rate, it reports overruns.
]]

local DISPLAY = [[
clear() self
  Blank the screen and home the cursor, keeping font and brightness.
reset() self
  Reset the module, wait, and make it ready for commands again.
text(s:string) self
  Write UTF-8 text in the module's own font; a newline starts the next row.
label(x:integer y:integer s:string options?:table) self
  Write text in the module's own font by its top left; the options are size, width and align.
measure_label(s:string options?:table) integer, integer
  The width and height that a label would take; the option is size.
brightness(percent:number) self
  Set the nearest level; above 0 it is never dark.
canvas() vfd.Canvas
  A blank canvas of the display's size.
show(picture:vfd.Canvas|string[]) self
  Send what differs from a canvas, or on a character module from a list of rows.
wait(seconds:number) self
  Flush and sleep; in a macro, the module's own wait.
raw(bytes:string) self
  Send bytes unaltered.
flush() self
  Wait until all that was sent has left the wire.
close()
  Close the device, leaving the picture up.
redraw() self
  Send the picture, brightness, modes and RAM glyphs again.
stats() table
  The bytes, commands and reconnects since opening, the flow control in use, and whether its handshake is proven.
preload(picture:vfd.Canvas) boolean
  Send a picture to spare memory, unseen, so that showing it is a flip; false if there is no room.
preloaded(picture:vfd.Canvas) boolean
  Whether a picture is wholly in spare memory now.
backlog(part?:string) number
  Seconds of link time still queued; with "glass", leaving out preloads and refreshes.
refresh() self
  The same as redraw, but in the background it uses only idle link time.
resync() boolean?
  End any command that the module is stuck in, and say if it answers; nil if it cannot on this link.
test_handshake() string
  Try to make the handshake line drop, and say if it is "proven", "unproven" or "none".
busy_time() number?
  Wait out the last command, and give its seconds by the handshake line; nil if that is not proven.
time() number
  Seconds since opening, on the display's real or virtual clock.
screen() vfd.Canvas
  What the module should be showing.
lines() string[]
  The same as rows: text on a character module, and # and . on the others.
glass() integer, boolean
  The brightness in percent, and whether the picture is moving by itself.
diagnostics() string[]
  Take the list of remarks on bytes that the module ignored or that came too soon.
poll(timeout?:number) table?
  The next event, with its value and a type: "key", "port", "input" (either of those) or "macro_end".
fd() integer?
  A descriptor that is readable when poll has something new to read.
connected() boolean, string?
  Whether the device is there; with reconnect, also try once to bring it back.
listen(kind:string listener:function?) function?
  Set the "watch", "tap" or "progress" listener.
upload(program:vfd.Program|string options?:table) self, string
  Store a program, and say what could be verified.
erase(options?:table) self, string
  Clear the stored macros and images.
use(program:vfd.Program|string) self
  Say which program the module holds, for image.
image(name:string x?:integer y?:integer) self
  Draw an image from the module's flash.
power_cycle() self
  Switch the emulator off and on.
press_key(code:integer) self
  Press a key on an emulated module.
drive_port(levels:integer) self
  Set the levels on an emulated module's inputs.
]]

local CANVAS = [[
get(x:number y:number) boolean
  Whether a dot is lit.
set(x:number y:number on?:boolean) self
  Light or darken a dot.
clear(x?:number y?:number w?:number h?:number) self
  Darken a rectangle, or everything.
fill(x?:number y?:number w?:number h?:number) self
  Light a rectangle, or everything.
invert(x?:number y?:number w?:number h?:number) self
  Invert a rectangle, or everything.
clip(x?:number y?:number w?:number h?:number) self
  Keep all drawing inside a rectangle; with none, stop clipping.
scroll(dx:number dy?:number) self
  Move what is inside the clip rectangle.
line(x1:number y1:number x2:number y2:number options?:table) self
  Draw a line, with both its ends.
rect(x:number y:number w:number h:number options?:table) self
  Draw a rectangle; options fill and pen.
circle(x:number y:number radius:number options?:table) self
  Draw a circle; options fill and pen.
polygon(points:table options?:table) self
  Draw {{x, y}, ...} or {x, y, ...}; options fill, open and pen.
blit(source:vfd.Canvas x?:number y?:number options?:table) self
  Copy another canvas; options pen and scale.
text(x:number y:number s:string options?:table) self
  Draw text, from its top left unless it is aligned.
measure(s:string options?:table) integer, integer, table
  The same as vfd.measure.
bar(x:number y:number w:number h:number fraction:number options?:table) self
  Draw a gauge from 0 to 1; options vertical, frame and pen.
sparkline(x:number y:number w:number h:number values:number[] options?:table) self
  Plot numbers; options min, max, fill and pen.
qr(x:number y:number text:string options?:table) self
  Draw a QR code; options scale, level, border and invert.
copy(x?:number y?:number w?:number h?:number) vfd.Canvas
  A new canvas holding a rectangle, or everything.
bounds() integer, integer, integer, integer
  The x, y, w and h around the lit dots.
bytes() string
  The dots column by column, bit 7 on top, as the modules take them.
save(path:string options?:table) self
  Write a .png, .gif, .pbm or .txt file; a scale above 1 looks like the glass.
]]

---@type vfd.Topic[]
return {
  describe({ class = "vfd", prefix = "vfd.", title = "Functions" }, FUNCTIONS),
  describe({ class = "vfd.Display", prefix = "display:", title = "Methods of every display" }, DISPLAY),
  describe({ class = "vfd.Canvas", prefix = "canvas:", title = "Methods of a canvas" }, CANVAS),
}
