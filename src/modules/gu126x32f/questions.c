#include "modules/gu126x32f/questions.h"

/* clang-format off */
const Question gu126_questions[QUESTION_COUNT] = {
  [ASK_HEX_AFTER_RESET] = {
    .name = "hex_after_reset",
    .topic = "Whether reset turns hex mode back on",
    .handling = "It may, so hex mode is turned off after each reset.",
    .readings = {
      [RESET_STARTS_HEX] = {"reset_starts_hex", "Hex mode is on after a reset."},
      [RESET_KEEPS_HEX] = {"reset_keeps_hex", "A reset leaves hex mode as it was."},
    },
  },
  [ASK_CURSOR_ROW] = {
    .name = "cursor_row",
    .topic = "Whether a character clears the cursor's row",
    .handling = "show trusts no dot after text.",
    .readings = {
      [TEXT_KEEPS_CURSOR_ROW] = {"text_keeps_cursor_row", "The row under a character is left alone."},
      [TEXT_CLEARS_CURSOR_ROW] = {"text_clears_cursor_row", "The row under a character is written as dark dots."},
    },
  },
  [ASK_AREA_CURSOR] = {
    .name = "area_cursor",
    .topic = "The cursor after an area command",
    .handling = "It is set again before use.",
    .readings = {
      [AREA_ENDS_BOTTOM_RIGHT] = {"area_ends_bottom_right", "It is at the area's bottom right."},
      [AREA_ENDS_TOP_LEFT] = {"area_ends_top_left", "It is at the area's top left."},
    },
  },
  [ASK_ODD_GLYPHS] = {
    .name = "odd_glyphs",
    .topic = "The glyphs at 5Eh, 5Fh, 7Eh and 7Fh",
    .handling = "They are ^, _, ~ and the euro sign.",
  },
  [ASK_FONT_ROWS] = {
    .name = "font_rows",
    .topic = "The rows of the mini and 10x14 fonts",
    .handling = "text leaves its lines to the module's own home and line feed.",
    .readings = {
      [ROWS_FOLLOW_FONT] = {"rows_follow_font", "Home is at y = 5 and 14, and rows are 6 and 15 dots apart."},
      [ROWS_FOLLOW_BANDS] = {"rows_follow_bands", "Home is at y = 7 and 15, and rows are 8 and 16 dots apart."},
    },
  },
  [ASK_AREA_ORDER] = {
    .name = "area_order",
    .topic = "The order of area_write's data, which needs firmware 3",
    .handling = "Only firmware = 3 lets show use it, in a write mode where both readings agree. Assuming the first saves that change of mode.",
    .readings = {
      [AREA_WRITE_FOLLOWS_CURSOR] = {"area_write_follows_cursor", "The bytes go the way that the cursor moves."},
      [AREA_WRITE_FOLLOWS_DATA] = {"area_write_follows_data", "Vertical bytes go down, and horizontal ones across."},
    },
  },
  [ASK_STORED_PREFIX] = {
    .name = "stored_prefix",
    .topic = "Whether a stored 60h is decoded again when a macro runs",
    .handling = "It may be, so such a macro starts with 1B 42.",
    .readings = {
      [MACRO_DECODES_HEX] = {"macro_decodes_hex", "In hex mode a stored 60h is a prefix."},
      [MACRO_IGNORES_HEX] = {"macro_ignores_hex", "A stored 60h is always itself."},
    },
  },
  [ASK_NESTED_MACROS] = {
    .name = "nested_macros",
    .topic = "One macro running another",
    .handling = "The compiler warns of it, and refuses what an assumed reading rules out. A circle is always refused.",
    .readings = {
      [NESTED_MACRO_RETURNS] = {"nested_macro_returns", "The other runs, and then the first goes on."},
      [NESTED_MACRO_JUMPS] = {"nested_macro_jumps", "The other runs, and the first ends there."},
      [NESTED_MACRO_IGNORED] = {"nested_macro_ignored", "The other does not run."},
    },
  },
  [ASK_SLOT_SPACE] = {
    .name = "slot_space",
    .topic = "Whether redefining a slot frees its space",
    .handling = "It may not, so an upload erases all slots first.",
    .readings = {
      [REDEFINING_FREES_SPACE] = {"redefining_frees_space", "The old macro's bytes are free again."},
      [REDEFINING_LEAKS_SPACE] = {"redefining_leaks_space", "Only macro_erase frees any bytes."},
    },
  },
  [ASK_SPI_REPLY] = {
    .name = "spi_reply",
    .topic = "The framing of a reply over SPI",
    .handling = "It is taken as the next byte clocked, while 00h is sent. Only port_read and poll depend on it.",
  },
  [ASK_IRQ_EDGE] = {
    .name = "irq_edge",
    .topic = "Whether /IRQ falls at each change of the port",
    .handling = "With irq= wired, poll reads the port after each fall.",
  },
  [ASK_RESET_PULSE] = {
    .name = "reset_pulse",
    .topic = "How long /RES must stay low",
    .handling = "With reset= wired, it is held low for 2 ms.",
  },
  [ASK_KEY_CODES] = {
    .name = "key_codes",
    .topic = "Key codes",
    .handling = "poll hands over the raw byte.",
  },
};
/* clang-format on */
