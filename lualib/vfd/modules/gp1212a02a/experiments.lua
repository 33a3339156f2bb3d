-- For each of the module's open questions, an experiment that would settle it.

local SQUARE = ("\xFF"):rep(8)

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

---@type table<string, vfd.Experiment>
return {
  shared_reports = {
    run = function(d)
      local path = d.device:match("^hid:(.+)")
      if not path then return "not tried: it needs -d hid:PATH" end
      local node <close> = assert(io.open(path, "wb"))
      node:write(string.pack("Bs1", 0, "\x1BJF3ONE\x1BJF1two"), ("\0"):rep(49))
    end,
    question = 'Does it show a large "ONE" and then a small "two"?',
  },
  scroll_gap = {
    run = function(d)
      d:scrollbox_define(0, 0, 128, 16):scroll_text_setup(16, 1):scroll_text(0, "gap")
      d:scroll_start("text", 0, 20, 100):wait(12)
    end,
    question = "How often did the word enter from the right?",
    answers = { gap_in_dots = "three times", gap_in_tenths = "once" },
  },
  after_scroll = {
    run = function(d)
      d:text("old picture"):scrollbox_define(0, 0, 128, 16):scroll_text_setup(16, 1):scroll_text(0, "end")
      d:scroll_start("text", 1):wait(2):scroll_stop()
    end,
    question = "What is in the top left now?",
    answers = {
      scroll_leaves_last = 'the word "end", or part of it',
      scroll_leaves_blank = "nothing",
      scroll_leaves_old = 'the words "old picture"',
    },
  },
  glyph_order = {
    run = function(d) d:glyph_define("8x16", 0x41, "\xFF\xFF" .. ("\0"):rep(14)):font_size(16):text("A") end,
    question = "What is in the top left?",
    answers = { glyphs_by_column = "a line, 1 dot wide and 16 high", glyphs_by_band = "a bar, 2 dots wide and 8 high" },
  },
  box_style = {
    run = function(d)
      d:bmpbox_define(1, 0, 0, 32, 8):bmpbox_select(1):bmpbox_write(("\xF0"):rep(32)):bmpbox_style("reverse")
    end,
    question = "Where is the bar?",
    answers = { style_changes_shown = "four rows down from the top", style_changes_new = "at the very top" },
  },
  box_redefined = {
    run = function(d)
      d.native:bmpbox_define(1, 0, 0, 8, 8):bmpbox_select(1):bmpbox_define(1, 248, 0, 8, 8):bmpbox_write(SQUARE)
    end,
    question = "Where is the square?",
    answers = { box_follows_define = "at the right", box_needs_select = "at the left" },
  },
  write_in_textbox = {
    run = function(d) d.native:textbox_define(1, 0, 32, 8, 4, 1):textbox_select(1):bmp_write(0, 0, SQUARE, "x") end,
    question = "What is in the top left?",
    answers = { textbox_allows_writes = "a square", textbox_blocks_writes = "nothing" },
  },
  text_in_bmpbox = {
    run = function(d) d.native:bmpbox_define(1, 0, 32, 8, 8):bmpbox_select(1):text("text") end,
    question = "What is in the top left?",
    answers = { bmpbox_allows_text = 'the word "text"', bmpbox_blocks_text = "nothing" },
  },
  stop_in_wait = {
    destructive = true,
    run = function(d)
      d:macro_define("once", "\x1Bjw\x32") -- a wait of 5 s
      d:raw("\x1Bjd1\x1Bjd2stopped"):wait(6):macro_erase() -- the display adds no pause to a stop in raw bytes
    end,
    question = 'When did the word "stopped" appear?',
    answers = { stop_cuts_wait = "at once", stop_follows_wait = "after five seconds, or never" },
  },
  clock_at_reset = {
    run = function(d) d:clock_set(1, 12, 34):reset():clock_show(0, 0, 16) end,
    question = "What is in the top left?",
    answers = { reset_clears_clock = "nothing", reset_keeps_clock = "the time 12:34" },
  },
  command_times = {
    run = function(d) d:raw(("\x1BJD4\x1BJD5x"):rep(40)) end,
    question = "Are there exactly 40 letters?",
  },
  flash_times = {
    destructive = true,
    run = function(d)
      return timed(d, function() d:flash_erase(4):flash_write(4, ("\x55"):rep(256)) end)
    end,
    question = "Did the screen flicker or freeze?",
  },
  macro_limit = {
    destructive = true,
    run = function(d)
      d:macro_define("once", ("\x1Bjw\0"):rep(16380) .. "the end"):macro_start():wait(10):macro_stop():macro_erase()
    end,
    question = 'Does it show "the end"?',
  },
}
