/* What is unconfirmed about this module, and the readings of each question. */
#ifndef VFD_GU140X16G_QUESTIONS_H
#define VFD_GU140X16G_QUESTIONS_H

#include "protocol/question.h"

enum {
  ASK_COMMAND_TIMES,
  ASK_EXTRA_GLYPH,
  ASK_FLASH_TIMES,
  ASK_SCROLL,
  ASK_BAD_SUM,
  ASK_BUSY_FLAG,
  ASK_RESET_PIN,
  QUESTION_COUNT,
};

enum { SCROLL_MOVES_MEMORY, SCROLL_MOVES_VIEW, SCROLL_READINGS };

extern const Question gu140_questions[QUESTION_COUNT];

#endif
