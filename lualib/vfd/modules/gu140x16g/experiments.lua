-- For each of the module's open questions, an experiment that would settle it.
local core = require "vfd.core"

---@type table<string, vfd.Experiment>
return {
  command_times = {
    run = function(d) d:dimming(4):text("12345678901234567890"):dimming(8):text("abcdefghijklmnopqrst") end,
    question = "Are both rows full, ending in 0 and t?",
  },
  extra_glyph = {
    run = function(d)
      for code = 0x41, 0x51 do
        d:glyph_define(code, ("\xFE"):rep(5))
      end
      d:glyph_enable(true):text("ABCDEFGHIJKLMNOPQ")
    end,
    question = "Which letters still show among the blocks?",
  },
  scroll = {
    run = function(d) d:raw("OLD" .. core.encode(d.model, "scroll", 280, 1, 0) .. "\x1F\x24\0\0\0\0NEW") end,
    question = "What does the glass show?",
    answers = { scroll_moves_memory = "the word NEW", scroll_moves_view = "nothing" },
  },
  bad_sum = {
    destructive = true,
    run = function(d, force)
      local right = d:flash_begin(force or false):flash_check(0):busy_time()
      local wrong = d:flash_check(1):busy_time()
      d:wait(3):flash_end()
      if not (right and wrong) then return "nothing, as there is no busy line" end
      return ("%.3f s after a right sum, and %.3f s after a wrong one"):format(right, wrong)
    end,
    question = "What message did the glass show?",
  },
  busy_flag = {
    run = function(d) d:pause(1):text(("1234567890"):rep(20)) end,
    question = "If the device has rd= and no busy=: do both rows read 1234567890 twice?",
  },
  reset_pin = {
    run = function(d) d:text("still here"):wait(1):reset() end,
    question = "If the device is parallel, with reset= on the serial connector's pin 6: did the words vanish?",
  },
  flash_times = {
    destructive = true,
    run = function(d, force)
      local start = d:time()
      d:flash_begin(force or false):flash_write(15, ""):flash_check(0xFF * 32768):flash_end():text("done"):flush()
      return ("%.2f s for one bank, with flow %s"):format(d:time() - start, d:stats().flow)
    end,
    question = 'Does it show "done", with no error before that?',
  },
}
