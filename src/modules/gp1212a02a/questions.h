/* What is unconfirmed about this module, and the readings of each question. */
#ifndef VFD_GP1212A02A_QUESTIONS_H
#define VFD_GP1212A02A_QUESTIONS_H

#include "protocol/question.h"

enum {
  ASK_SHARED_REPORTS,
  ASK_SCROLL_GAP,
  ASK_AFTER_SCROLL,
  ASK_GLYPH_ORDER,
  ASK_BOX_STYLE,
  ASK_COMMAND_TIMES,
  ASK_FLASH_TIMES,
  ASK_MACRO_LIMIT,
  QUESTION_COUNT,
};

extern const Question gp1212_questions[QUESTION_COUNT];

#endif
