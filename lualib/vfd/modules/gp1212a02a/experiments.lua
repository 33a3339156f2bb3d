-- What neither the datasheet nor a known driver settles, each with an experiment that would.

--- How long `act` keeps the module from answering.
---@param d vfd.Display
---@param act function
---@return string
local function timed(d, act)
  local start = d:time()
  act()
  d:id()
  return ("%.2f s until the next reply, with flow %s"):format(d:time() - start, d:stats().flow)
end

---@type vfd.Question[]
return {
  {
    topic = "Several commands in one HID report",
    assumed = "Each command starts a report.",
    run = function(d)
      local path = d.device:match("^hid:(.+)")
      if not path then return "not tried: it needs -d hid:PATH" end
      local node <close> = assert(io.open(path, "wb"))
      node:write(string.pack("Bs1", 0, "\x1BJF3ONE\x1BJF1two"), ("\0"):rep(49))
    end,
    question = 'Does it show a large "ONE" and then a small "two"?',
  },
  {
    topic = "The unit of the scroll gap, and where a scroll starts",
    assumed = "Only a gap of 0 is sent. The emulator starts from an empty box, and counts the gap in dots.",
    run = function(d)
      d:scrollbox_define(0, 0, 128, 16):scroll_text_setup(16, 1):scroll_text(0, "gap")
      d:scroll_start("text", 0, 20, 100):wait(12)
    end,
    question = "Did the word enter from the right, and how many seconds passed between passes?",
  },
  {
    topic = "The screen that a finished or stopped scroll leaves",
    assumed = "The box is redrawn afterwards.",
    run = function(d)
      d:text("old picture"):scrollbox_define(0, 0, 128, 16):scroll_text_setup(16, 1):scroll_text(0, "end")
      d:scroll_start("text", 1):wait(5)
    end,
    question = "What is in the top left now?",
  },
  {
    topic = "The byte order inside user glyphs",
    assumed = "Column by column. Glyphs are defined only when a script does so.",
    run = function(d) d:glyph_define("8x16", 0x41, "\xFF\xFF" .. ("\0"):rep(14)):font_size(16):text("A") end,
    question = "Is it one upright line, 16 dots high? If not, what is it?",
  },
  {
    topic = "Whether a BMP box's style changes what it already shows",
    assumed = "It does, and show sets all three boxes to normal.",
    run = function(d)
      d:bmpbox_define(1, 0, 0, 32, 8):bmpbox_select(1):bmpbox_write(("\xF0"):rep(32)):bmpbox_style("reverse")
    end,
    question = "Is the bar in the top four rows, or in the four below them?",
  },
  {
    topic = "How long ordinary commands take",
    assumed = "See the table of guessed times.",
    run = function(d) d:raw(("\x1BJD4\x1BJD5x"):rep(40)) end,
    question = "Are there exactly 40 letters?",
  },
  {
    topic = "How long flash takes to erase and write",
    assumed = "See the table of guessed times.",
    destructive = true,
    run = function(d)
      return timed(d, function() d:flash_erase(4):flash_write(4, ("\x55"):rep(256)) end)
    end,
    question = "Did the screen flicker or freeze?",
  },
  {
    topic = "The real size limit of a macro",
    assumed = "65,535 bytes. Large images go to flash, to keep macros short.",
    destructive = true,
    run = function(d)
      d:macro_define("once", ("\x1Bjw\0"):rep(16380) .. "the end"):macro_start():wait(10):macro_stop():macro_erase()
    end,
    question = 'Does it show "the end"?',
  },
}
