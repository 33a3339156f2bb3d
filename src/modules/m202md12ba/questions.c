#include "modules/m202md12ba/questions.h"

/* clang-format off */
const Question m202_questions[QUESTION_COUNT] = {
  [ASK_SCROLL_MODE] = {
    .name = "scroll_mode",
    .topic = "The layout of the scroll command's mode byte",
    .handling = "scroll takes it raw, and marquees are moved by the host. The emulator reads bit 0 as the row and bit 1 as the direction.",
  },
  [ASK_DOUBTFUL_CELLS] = {
    .name = "doubtful_cells",
    .topic = "The doubtful cells of the character table",
    .handling = "No text is mapped to them.",
  },
};
/* clang-format on */
