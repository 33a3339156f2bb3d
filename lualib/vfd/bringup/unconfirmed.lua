-- What no datasheet or known driver settles, each with an experiment that would. `vfdlua selftest
-- --report` runs these, and docs/unconfirmed.md is made from them.

---@class vfd.Experiment
---@field topic string
---@field assumed string what vfdlua and its emulators do meanwhile
---@field run fun(d: vfd.Display, force: boolean?): string? it may return something that it measured
---@field question string
---@field destructive? boolean it writes flash or EEPROM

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

---@type table<string, vfd.Experiment[]>
local experiments = {}

experiments.gp1212a02a = {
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

experiments.m202md12ba = {
  {
    topic = "The layout of the scroll command's mode byte",
    assumed = "scroll takes it raw, and marquees are moved by the host. "
      .. "The emulator reads bit 0 as the row and bit 1 as the direction.",
    run = function(d)
      for _, mode in ipairs { 0, 1, 2, 3, 0x10, 0x80 } do
        d:clear():scroll(mode, 0.1, ("mode %d "):format(mode)):wait(3)
      end
    end,
    question = "For each mode that showed: which row, and which way?",
  },
  {
    topic = "The doubtful cells of the character table",
    assumed = "No text is mapped to them.",
    run = function(d) d:raw("\x83\x8B\x92\x93\x96\x9B\x9C\x9F\xEC\xED\xF4") end,
    question = "What are the 11 characters?",
  },
}

experiments.gu126x32f = {
  {
    topic = "Whether reset turns hex mode back on",
    assumed = "It may, so hex mode is turned off after each reset.",
    run = function(d) d.native:raw("\x19`41") end,
    question = 'Does it show "A" (hex mode is on), or "`41"?',
  },
  {
    topic = "Whether a character clears the cursor's row",
    assumed = "The emulator leaves it. show never mixes with text.",
    run = function(d) d:area_fill(0, 0, 60, 16):cursor(0, 7):text("HHH") end,
    question = "Is there a dark line right under the letters?",
  },
  {
    topic = "The cursor after an area command",
    assumed = "It is set again before use. The emulator leaves it at the last corner.",
    run = function(d) d:outline_set(40, 10, 30, 12):text("X") end,
    question = "Where is the X, beside the box?",
  },
  {
    topic = "The glyphs at 5Eh, 5Fh, 7Eh and 7Fh",
    assumed = "They are ^, _, ~ and the euro sign.",
    run = function(d) d:font("10x14"):home():raw("\x5E\x5F\x7E\x7F") end,
    question = "What are the four characters?",
  },
  {
    topic = "The rows of the mini and 10x14 fonts",
    assumed = "Home is at y = 5 and 14, and rows are 6 and 15 dots apart.",
    run = function(d) d:font("10x14"):home():text("E\nE"):area_fill(20, 0, 20, 1):area_fill(20, 15, 20, 1) end,
    question = "Is the top of each E level with the line beside it?",
  },
  {
    topic = "The order of area_write's data, which needs firmware 3",
    assumed = "It follows the cursor's direction. Only firmware = 3 lets show use it.",
    run = function(d) d:write_mode { data = "vertical" }:area_write(0, 0, 8, 16, ("\xFF"):rep(8) .. ("\0"):rep(8)) end,
    question = "Is there one 8 by 8 square in the top left?",
  },
  {
    topic = "Whether a stored 60h is decoded again when a macro runs",
    assumed = "It may be, so such a macro starts with 1B 42.",
    destructive = true,
    run = function(d) d:eeprom_lock(false):macro_erase():macro_define(1, "`41"):raw("\x1BH\x01") end,
    question = 'Does it show "A" (it is), or "`41"?',
  },
  {
    topic = "One macro running another",
    assumed = "The compiler warns of it.",
    destructive = true,
    run = function(d)
      d:eeprom_lock(false):macro_erase():macro_define(1, "1\x023"):macro_define(2, "2")
      d:macro_run(1)
    end,
    question = 'Does it show "123"?',
  },
  {
    topic = "Whether redefining a slot frees its space",
    assumed = "It may not, so an upload erases all slots first.",
    destructive = true,
    run = function(d)
      d:eeprom_lock(false):macro_erase()
      for round = 1, 4 do
        d:macro_define(1, ("\x0D"):rep(200) .. round)
      end
      d:macro_run(1):macro_erase()
    end,
    question = 'Does it show "4"?',
  },
  {
    topic = "Key codes",
    assumed = "poll hands over the raw byte.",
    destructive = true,
    run = function(d)
      local codes = {}
      d:eeprom_lock(false):key_scan():text("Press each key")
      for event in function() return d:poll(5) end do
        codes[#codes + 1] = event.value
      end
      return "codes: " .. table.concat(codes, " ")
    end,
    question = "Which keys did you press, in order? (They come only with auto_send stored by serial_setup.)",
  },
}

experiments.gu140x16g = {
  {
    topic = "How long ordinary commands take",
    assumed = "See the table of guessed times.",
    run = function(d) d:dimming(4):text("12345678901234567890"):dimming(8):text("abcdefghijklmnopqrst") end,
    question = "Are both rows full, ending in 0 and t?",
  },
  {
    topic = "What a 17th user glyph does",
    assumed = "The emulator ignores it.",
    run = function(d)
      for code = 0x41, 0x51 do
        d:glyph_define(code, ("\xFE"):rep(5))
      end
      d:glyph_enable(true):text("ABCDEFGHIJKLMNOPQ")
    end,
    question = "Which letters still show among the blocks?",
  },
  {
    topic = "How long flash takes to write",
    assumed = "See the table of guessed times. flash_begin needs a busy line.",
    destructive = true,
    run = function(d, force)
      local start = d:time()
      d:flash_begin(force or false):flash_write(15, ""):flash_check(0xFF * 32768):flash_end():text("done"):flush()
      return ("%.2f s for one bank, with flow %s"):format(d:time() - start, d:stats().flow)
    end,
    question = 'Does it show "done", with no error before that?',
  },
}

return experiments
