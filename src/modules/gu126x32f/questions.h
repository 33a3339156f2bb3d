/* What is unconfirmed about this module, and the readings of each question. */
#ifndef VFD_GU126X32F_QUESTIONS_H
#define VFD_GU126X32F_QUESTIONS_H

#include "protocol/question.h"

enum {
  ASK_HEX_AFTER_RESET,
  ASK_CURSOR_ROW,
  ASK_AREA_CURSOR,
  ASK_ODD_GLYPHS,
  ASK_FONT_ROWS,
  ASK_AREA_ORDER,
  ASK_STORED_PREFIX,
  ASK_NESTED_MACROS,
  ASK_SLOT_SPACE,
  ASK_KEY_CODES,
  QUESTION_COUNT,
};

extern const Question gu126_questions[QUESTION_COUNT];

#endif
