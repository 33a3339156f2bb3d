#include "modules/m202md12ba/questions.h"

/* clang-format off */
const Question m202_questions[QUESTION_COUNT] = {
  [ASK_SCROLL_MODE] = {
    .name = "scroll_mode",
    .topic = "The layout of the scroll command's mode byte",
    .handling = "scroll takes it raw, and marquees are moved by the host. Text beside a scroll never names its row.",
    .readings = {
      [SCROLL_ROW_IN_BIT_0] = {"scroll_row_in_bit_0", "Bit 0 chooses the bottom row, and bit 1 moves to the right."},
      [SCROLL_ROW_IN_BIT_1] = {"scroll_row_in_bit_1", "Bit 1 chooses the bottom row, and bit 0 moves to the right."},
    },
  },
  [ASK_DOUBTFUL_CELLS] = {
    .name = "doubtful_cells",
    .topic = "The doubtful cells of the character table",
    .handling = "No text is mapped to them.",
  },
};
/* clang-format on */
