-- Help for every function and method. The REPL, `vfdlua help`, the reference pages and the editor
-- stubs all come from here and from the command tables.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.errors"

local help = {}

-- Each entry is a name, its parameters as "name:type" (with "?" if optional), what it returns, and
-- one line of help.
help.topics = {
  { class = "vfd", prefix = "vfd.", title = "Functions",
    { "open", "model:string device?:string options?:table", "vfd.Display?, string?, string?",
      "Open a display, or return nil, a message and a code." },
    { "list", "", "table[]", "The attached HID modules and serial ports, each with device, kind and description." },
    { "model", "name:string", "vfd.Model", "The entry of vfd.models for a name or part number." },
    { "encode", "model:string name:string ...:any", "string", "One command's bytes." },
    { "decode", "model:string bytes:string", "vfd.Entry[]",
      "The commands in some bytes, each with name, args and offset." },
    { "canvas", "w:integer h:integer bytes?:string", "vfd.Canvas",
      "A canvas: blank, or holding bytes as canvas:bytes gives them." },
    { "image", "path:string options?:table", "vfd.Canvas", "Read a PNG, JPEG, GIF, BMP, PBM or XBM file." },
    { "animation", "path:string options?:table", "table[]",
      "Read every frame of an image, each with canvas and seconds." },
    { "font", "name:string size?:integer", "userdata",
      "A built-in font, a font file, or a font that fontconfig knows." },
    { "measure", "s:string options?:table", "integer, integer, table",
      "The width and height of text, and its size and lines." },
    { "compile", "model:string source:string|function options?:table", "vfd.Program",
      "Compile a script, a playlist or a function." },
    { "load", "path:string", "vfd.Program", "Read a .vfdm file." },
    { "emulator", "model:string options?:table", "vfd.Emulator",
      "A bare emulator; given a baud rate, it reports overruns." },
  },
  { class = "vfd.Display", prefix = "display:", title = "Methods of every display",
    { "clear", "", "self", "Blank the screen and home the cursor, keeping font and brightness." },
    { "reset", "", "self", "Reset the module, wait, and make it ready for commands again." },
    { "text", "s:string", "self", "Write UTF-8 text in the module's own font; a newline starts the next row." },
    { "brightness", "percent:number", "self", "Set the nearest level; above 0 it is never dark." },
    { "canvas", "", "vfd.Canvas", "A blank canvas of the display's size." },
    { "show", "picture:vfd.Canvas|string[]", "self",
      "Send what differs from a canvas, or on the 20x2 module from a list of rows." },
    { "wait", "seconds:number", "self", "Flush and sleep; in a macro, the module's own wait." },
    { "raw", "bytes:string", "self", "Send bytes unaltered." },
    { "flush", "", "self", "Wait until all that was sent has left the wire." },
    { "close", "", "", "Close the device, leaving the picture up." },
    { "redraw", "", "self", "Send the picture, brightness, modes and RAM glyphs again." },
    { "stats", "", "table", "The bytes, commands and reconnects since opening, and the flow control in use." },
    { "time", "", "number", "Seconds since opening, on the display's real or virtual clock." },
    { "screen", "", "vfd.Canvas", "What the module should be showing." },
    { "lines", "", "string[]", "The same as rows: text on the 20x2 module, and # and . on the others." },
    { "glass", "", "integer, boolean", "The brightness in percent, and whether the picture is moving by itself." },
    { "diagnostics", "", "string[]", "Take the list of what the module should have ignored, and why." },
    { "poll", "timeout?:number", "table?", "The next key press, port change or end of macro, with type and value." },
    { "fd", "", "integer?", "A descriptor that is readable when poll has something new to read." },
    { "connected", "", "boolean, string?",
      "Whether the device is there; with reconnect, also try once to bring it back." },
    { "listen", "kind:string listener:function?", "function?", 'Set the "watch", "tap" or "progress" listener.' },
    { "upload", "program:vfd.Program|string options?:table", "self, string",
      "Store a program, and say what could be verified." },
    { "erase", "options?:table", "self, string", "Clear the stored macros and images." },
    { "use", "program:vfd.Program|string", "self", "Say which program a GU140X16G holds, for image." },
    { "image", "name:string x?:integer y?:integer", "self", "Draw an image from a GU140X16G's flash." },
    { "power_cycle", "", "self", "Switch the emulator off and on." },
    { "press_key", "code:integer", "self", "Press a key on an emulated GU126x32F." },
    { "drive_port", "levels:integer", "self", "Set the levels on an emulated GU126x32F's inputs." },
  },
  { class = "vfd.Canvas", prefix = "canvas:", title = "Methods of a canvas",
    { "get", "x:number y:number", "boolean", "Whether a dot is lit." },
    { "set", "x:number y:number on?:boolean", "self", "Light or darken a dot." },
    { "clear", "x?:number y?:number w?:number h?:number", "self", "Darken a rectangle, or everything." },
    { "fill", "x?:number y?:number w?:number h?:number", "self", "Light a rectangle, or everything." },
    { "invert", "x?:number y?:number w?:number h?:number", "self", "Invert a rectangle, or everything." },
    { "clip", "x?:number y?:number w?:number h?:number", "self",
      "Keep all drawing inside a rectangle; with none, stop clipping." },
    { "scroll", "dx:number dy?:number", "self", "Move what is inside the clip rectangle." },
    { "line", "x1:number y1:number x2:number y2:number options?:table", "self", "Draw a line, with both its ends." },
    { "rect", "x:number y:number w:number h:number options?:table", "self", "Draw a rectangle; options fill and pen." },
    { "circle", "x:number y:number radius:number options?:table", "self", "Draw a circle; options fill and pen." },
    { "polygon", "points:table options?:table", "self",
      "Draw {{x, y}, ...} or {x, y, ...}; options fill, open and pen." },
    { "blit", "source:vfd.Canvas x?:number y?:number options?:table", "self",
      "Copy another canvas; options pen and scale." },
    { "text", "x:number y:number s:string options?:table", "self",
      "Draw text, from its top left unless it is aligned." },
    { "measure", "s:string options?:table", "integer, integer, table", "The same as vfd.measure." },
    { "bar", "x:number y:number w:number h:number fraction:number options?:table", "self",
      "Draw a gauge from 0 to 1; options vertical, frame and pen." },
    { "sparkline", "x:number y:number w:number h:number values:number[] options?:table", "self",
      "Plot numbers; options min, max, fill and pen." },
    { "qr", "x:number y:number text:string options?:table", "self",
      "Draw a QR code; options scale, level, border and invert." },
    { "copy", "x?:number y?:number w?:number h?:number", "vfd.Canvas",
      "A new canvas holding a rectangle, or everything." },
    { "bounds", "", "integer, integer, integer, integer", "The x, y, w and h around the lit dots." },
    { "bytes", "", "string", "The dots column by column, bit 7 on top, as the modules take them." },
    { "save", "path:string options?:table", "self",
      "Write a .png, .gif, .pbm or .txt file; a scale above 1 looks like the glass." },
  },
}

--- `name(a, b [, c])`, for a command or for an entry of `topics`.
---@param entry vfd.Command|string[]
---@return string
function help.signature(entry)
  local params, text, closing = entry.params, "", ""
  if not params then
    params = {}
    for name, optional in entry[2]:gmatch("([%w.]+)(%??):") do
      params[#params + 1] = { name = name, optional = optional == "?" }
    end
  end
  for i, param in ipairs(params) do
    local opens_table = param.in_table and not (params[i - 1] or {}).in_table
    if param.optional and not param.in_table then
      text, closing = text .. (i > 1 and " [, " or "["), closing .. "]"
    else
      text, closing = text .. (i > 1 and ", " or "") .. (opens_table and "{" or ""),
        closing .. (opens_table and "}" or "")
    end
    text = text .. param.name .. (param.in_table and "=" or param.type == "glyphs" and ", ..." or "")
  end
  return ("%s(%s%s)"):format(entry.name or entry[1], text, closing)
end

---@param param table
---@return string
function help.range(param)
  return param.type == "text" and param.min == 0 and "UTF-8 text" or param.range
end

--- What a user should know before sending the command.
---@param command vfd.Command
---@return string?
function help.caution(command)
  return command.replies and "needs a link that can carry replies" or command.wears and "wears flash or EEPROM"
    or not command.in_macro and "not allowed in a macro" or nil
end

---@param model vfd.Model
---@param command vfd.Command
---@return string
function help.command(model, command)
  local lines = { help.signature(command), "  " .. command.help }
  for _, param in ipairs(command.params) do
        lines[#lines + 1] = ("  %-10s %s"):format(param.name, help.range(param))
  end
  lines[#lines + 1] = "  bytes:     " .. command.bytes
  lines[#lines + 1] = ("  datasheet: %s, section %s"):format(model.part, command.section)
  lines[#lines + 1] = help.caution(command) and "  note:      " .. help.caution(command)
  return table.concat(lines, "\n")
end

--- A model, and a line for each of its commands.
---@param model vfd.Model
---@return string
function help.model(model)
  local lines = { ("%s %s: %d by %d %s; %s"):format(model.maker, model.part, model.width, model.height,
    model.capabilities.graphics and "dots" or "characters", table.concat(model.interfaces, ", ")) }
  for _, command in ipairs(core.commands(model.name)) do
    lines[#lines + 1] = ("  %s\n      %s"):format(help.signature(command), command.help)
  end
  return table.concat(lines, "\n")
end

--- Help on a function, or on all whose names hold a word; nil and a hint if there is none.
---@param model vfd.Model
---@param subject function|string
---@return string?
---@return string?
function help.find(model, subject)
  local owners, found, names = { vfd, core.methods[model.name], core.canvas_methods }, {}, {}
  ---@param owner table
  ---@param name string
  ---@param describe fun(): string
  local function consider(owner, name, describe)
    names[#names + 1] = name
    if rawget(owner, name) == subject or (type(subject) == "string" and name:find(subject:lower(), 1, true)) then
      table.insert(found, name == subject and 1 or #found + 1, describe())
    end
  end
  for i, topic in ipairs(help.topics) do
    for _, entry in ipairs(topic) do
      consider(owners[i], entry[1],
        function() return ("%s%s\n  %s"):format(topic.prefix, help.signature(entry), entry[4]) end)
    end
  end
  for _, command in ipairs(core.commands(model.name)) do
    consider(owners[2], command.name, function() return help.command(model, command) end)
  end
  if #found > 0 then return table.concat(found, "\n\n") end
  return nil, ("the %s has nothing named %s%s"):format(model.name, errors.show(subject), errors.suggest(subject, names))
end

return help
