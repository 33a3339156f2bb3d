-- For each of the module's open questions, an experiment that would settle it.

---@type table<string, vfd.Experiment>
return {
  hex_after_reset = {
    run = function(d) d.native:raw("\x19`41") end,
    question = 'Does it show "A" (hex mode is on), or "`41"?',
  },
  cursor_row = {
    run = function(d) d:area_fill(0, 0, 60, 16):cursor(0, 7):text("HHH") end,
    question = "Is there a dark line right under the letters?",
  },
  area_cursor = {
    run = function(d) d:outline_set(40, 10, 30, 12):text("X") end,
    question = "Where is the X, beside the box?",
  },
  odd_glyphs = {
    run = function(d) d:font("10x14"):home():raw("\x5E\x5F\x7E\x7F") end,
    question = "What are the four characters?",
  },
  font_rows = {
    run = function(d) d:font("10x14"):home():text("E\nE"):area_fill(20, 0, 20, 1):area_fill(20, 15, 20, 1) end,
    question = "Is the top of each E level with the line beside it?",
  },
  area_order = {
    run = function(d) d:write_mode { data = "vertical" }:area_write(0, 0, 8, 16, ("\xFF"):rep(8) .. ("\0"):rep(8)) end,
    question = "Is there one 8 by 8 square in the top left?",
  },
  stored_prefix = {
    destructive = true,
    run = function(d) d:eeprom_lock(false):macro_erase():macro_define(1, "`41"):raw("\x1BH\x01") end,
    question = 'Does it show "A" (it is), or "`41"?',
  },
  nested_macros = {
    destructive = true,
    run = function(d)
      d:eeprom_lock(false):macro_erase():macro_define(1, "1\x023"):macro_define(2, "2")
      d:macro_run(1)
    end,
    question = 'Does it show "123"?',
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
    question = 'Does it show "4"?',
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
