#include "modules/gu140x16g/questions.h"

/* clang-format off */
const Question gu140_questions[QUESTION_COUNT] = {
  [ASK_COMMAND_TIMES] = {
    .name = "command_times",
    .topic = "How long ordinary commands take",
    .handling = "See the table of guessed times.",
  },
  [ASK_EXTRA_GLYPH] = {
    .name = "extra_glyph",
    .topic = "What a 17th user glyph does",
    .handling = "The emulator ignores it.",
  },
  [ASK_FLASH_TIMES] = {
    .name = "flash_times",
    .topic = "How long flash takes to write",
    .handling = "See the table of guessed times. flash_begin needs a busy line.",
  },
  [ASK_SCROLL] = {
    .name = "scroll",
    .topic = "What the scroll action moves",
    .handling = "While the total shift is not zero, show writes at both possible addresses. The shift goes back to zero before text, and on closing.",
    .readings = {
      [SCROLL_MOVES_MEMORY] = {"scroll_moves_memory", "The data moves, and x = 0 is always the left edge of the glass."},
      [SCROLL_MOVES_VIEW] = {"scroll_moves_view", "Addresses stay put, and the glass shows another part of the ring until a reset."},
    },
  },
};
/* clang-format on */
