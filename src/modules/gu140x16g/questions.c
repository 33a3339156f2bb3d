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
  [ASK_BAD_SUM] = {
    .name = "bad_sum",
    .topic = "How long BUSY lasts after a right sum, and after a wrong one",
    .handling = "An upload takes more than 0.5 s for a wrong sum. Unless BUSY was seen to be short, any message stays up for 3 s.",
  },
  [ASK_BUSY_FLAG] = {
    .name = "busy_flag",
    .topic = "How soon D7 is valid after /RD falls, and is let go after it rises",
    .handling = "With rd=, one GPIO call is allowed for each.",
  },
  [ASK_RESET_PIN] = {
    .name = "reset_pin",
    .topic = "Whether the serial connector's /RESET works while the parallel port is in use",
    .handling = "It is pulsed only if reset= names it.",
  },
};
/* clang-format on */
