-- For each of the module's open questions, an experiment that would settle it.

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
