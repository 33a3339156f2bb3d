#include "modules/gu126x32f/questions.h"

/* clang-format off */
const Question gu126_questions[QUESTION_COUNT] = {
  [ASK_HEX_AFTER_RESET] = {
    .name = "hex_after_reset",
    .topic = "Whether reset turns hex mode back on",
    .handling = "It may, so hex mode is turned off after each reset.",
  },
  [ASK_CURSOR_ROW] = {
    .name = "cursor_row",
    .topic = "Whether a character clears the cursor's row",
    .handling = "The emulator leaves it. show never mixes with text.",
  },
  [ASK_AREA_CURSOR] = {
    .name = "area_cursor",
    .topic = "The cursor after an area command",
    .handling = "It is set again before use. The emulator leaves it at the last corner.",
  },
  [ASK_ODD_GLYPHS] = {
    .name = "odd_glyphs",
    .topic = "The glyphs at 5Eh, 5Fh, 7Eh and 7Fh",
    .handling = "They are ^, _, ~ and the euro sign.",
  },
  [ASK_FONT_ROWS] = {
    .name = "font_rows",
    .topic = "The rows of the mini and 10x14 fonts",
    .handling = "Home is at y = 5 and 14, and rows are 6 and 15 dots apart.",
  },
  [ASK_AREA_ORDER] = {
    .name = "area_order",
    .topic = "The order of area_write's data, which needs firmware 3",
    .handling = "It follows the cursor's direction. Only firmware = 3 lets show use it.",
  },
  [ASK_STORED_PREFIX] = {
    .name = "stored_prefix",
    .topic = "Whether a stored 60h is decoded again when a macro runs",
    .handling = "It may be, so such a macro starts with 1B 42.",
  },
  [ASK_NESTED_MACROS] = {
    .name = "nested_macros",
    .topic = "One macro running another",
    .handling = "The compiler warns of it.",
  },
  [ASK_SLOT_SPACE] = {
    .name = "slot_space",
    .topic = "Whether redefining a slot frees its space",
    .handling = "It may not, so an upload erases all slots first.",
  },
  [ASK_KEY_CODES] = {
    .name = "key_codes",
    .topic = "Key codes",
    .handling = "poll hands over the raw byte.",
  },
};
/* clang-format on */
