-- For each of the module's open questions, an experiment that would settle it.

---@type table<string, vfd.Experiment>
return {
  hex_after_reset = {
    run = function(d) d:raw("\x1BB\x19`41") end,
    question = "What does it show?",
    answers = { reset_starts_hex = "A", reset_keeps_hex = "`41" },
  },
  cursor_row = {
    run = function(d) d:area_fill(0, 0, 60, 16):area_fill(62, 8, 20, 8):cursor(0, 7):text("   ") end,
    question = "A dark notch is cut in a lit block. How does the lit part under it compare with the bar on the right?",
    answers = { text_keeps_cursor_row = "it is one dot higher", text_clears_cursor_row = "it is just as high" },
  },
  area_cursor = {
    run = function(d) d:outline_set(40, 10, 30, 12):text("X") end,
    question = "At which corner of the box is the X?",
    answers = { area_ends_bottom_right = "the bottom right", area_ends_top_left = "the top left" },
  },
  odd_glyphs = {
    run = function(d) d:font("10x14"):home():raw("\x5E\x5F\x7E\x7F") end,
    question = "What are the four characters?",
  },
  font_rows = {
    run = function(d) d:font("10x14"):home():text("E\nE"):area_fill(20, 0, 20, 1):area_fill(20, 15, 20, 1) end,
    question = "Is the top of each E level with the line beside it?",
    answers = { rows_follow_font = "yes", rows_follow_bands = "no, the first is one dot lower and the second two" },
  },
  area_order = {
    run = function(d) d:write_mode { data = "vertical" }:area_write(0, 0, 8, 16, ("\xFF"):rep(8) .. ("\0"):rep(8)) end,
    question = "What is in the top left?",
    answers = { area_write_follows_cursor = "a square", area_write_follows_data = "a tall, narrow bar" },
  },
  stored_prefix = {
    destructive = true,
    run = function(d) d:eeprom_lock(false):macro_erase():macro_define(1, "`41"):raw("\x1BH\x01") end,
    question = "What does it show?",
    answers = { macro_decodes_hex = "A", macro_ignores_hex = "`41" },
  },
  nested_macros = {
    destructive = true,
    run = function(d)
      d:eeprom_lock(false):macro_erase():macro_define(1, "1\x023"):macro_define(2, "2")
      d:macro_run(1)
    end,
    question = "What does it show?",
    answers = { nested_macro_returns = "123", nested_macro_jumps = "12", nested_macro_ignored = "13" },
  },
  slot_space = {
    destructive = true,
    run = function(d)
      d:eeprom_lock(false):macro_erase()
      for round = 1, 4 do
        d:macro_define(1, ("\x0D"):rep(200) .. round)
      end
      d:macro_run(1):macro_erase()
    end,
    question = "What does it show?",
    answers = { redefining_frees_space = "4", redefining_leaks_space = "2" },
  },
  spi_reply = {
    run = function(d) return ("port: %02Xh"):format(d:port_read()) end,
    question = "Over SPI only: which of P0 to P7 are low, and did anything appear on the glass?",
  },
  irq_edge = {
    run = function(d) return d:text("Ground an input"):poll(5) and "a change came" or "no change came" end,
    question = "With irq= only: did you ground one of the port's inputs in time?",
  },
  reset_pulse = {
    run = function(d) d:text("Not reset"):reset() end,
    question = "With reset= only: is the glass blank?",
  },
  key_codes = {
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
