-- What neither the datasheet nor a known driver settles, each with an experiment that would.

---@type vfd.Question[]
return {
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
