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
};
/* clang-format on */
