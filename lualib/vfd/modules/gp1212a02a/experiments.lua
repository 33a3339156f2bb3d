-- For each of the module's open questions, an experiment that would settle it.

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
    question = "Did the word enter from the right, and how many seconds passed between passes?",
  },
  after_scroll = {
    run = function(d)
      d:text("old picture"):scrollbox_define(0, 0, 128, 16):scroll_text_setup(16, 1):scroll_text(0, "end")
      d:scroll_start("text", 1):wait(5)
    end,
    question = "What is in the top left now?",
  },
  glyph_order = {
    run = function(d) d:glyph_define("8x16", 0x41, "\xFF\xFF" .. ("\0"):rep(14)):font_size(16):text("A") end,
    question = "Is it one upright line, 16 dots high? If not, what is it?",
  },
  box_style = {
    run = function(d)
      d:bmpbox_define(1, 0, 0, 32, 8):bmpbox_select(1):bmpbox_write(("\xF0"):rep(32)):bmpbox_style("reverse")
    end,
    question = "Is the bar in the top four rows, or in the four below them?",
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
