#include "modules/gp1212a02a/questions.h"

/* clang-format off */
const Question gp1212_questions[QUESTION_COUNT] = {
  [ASK_SHARED_REPORTS] = {
    .name = "shared_reports",
    .topic = "Several commands in one HID report",
    .handling = "Each command starts a report.",
  },
  [ASK_SCROLL_GAP] = {
    .name = "scroll_gap",
    .topic = "The unit of the scroll gap, and where a scroll starts",
    .handling = "Only a gap of 0 is sent. The emulator starts from an empty box, and counts the gap in dots.",
  },
  [ASK_AFTER_SCROLL] = {
    .name = "after_scroll",
    .topic = "The screen that a finished or stopped scroll leaves",
    .handling = "The box is redrawn afterwards.",
  },
  [ASK_GLYPH_ORDER] = {
    .name = "glyph_order",
    .topic = "The byte order inside user glyphs",
    .handling = "Column by column. Glyphs are defined only when a script does so.",
  },
  [ASK_BOX_STYLE] = {
    .name = "box_style",
    .topic = "Whether a BMP box's style changes what it already shows",
    .handling = "It does, and show sets all three boxes to normal.",
  },
  [ASK_COMMAND_TIMES] = {
    .name = "command_times",
    .topic = "How long ordinary commands take",
    .handling = "See the table of guessed times.",
  },
  [ASK_FLASH_TIMES] = {
    .name = "flash_times",
    .topic = "How long flash takes to erase and write",
    .handling = "See the table of guessed times.",
  },
  [ASK_MACRO_LIMIT] = {
    .name = "macro_limit",
    .topic = "The real size limit of a macro",
    .handling = "65,535 bytes. Large images go to flash, to keep macros short.",
  },
};
/* clang-format on */
