/* What is unconfirmed about this module, and the readings of each question. */
#ifndef VFD_M202MD12BA_QUESTIONS_H
#define VFD_M202MD12BA_QUESTIONS_H

#include "protocol/question.h"

enum {
  ASK_SCROLL_MODE,
  ASK_DOUBTFUL_CELLS,
  QUESTION_COUNT,
};

/* The readings of the first, in order. */
enum { SCROLL_ROW_IN_BIT_0, SCROLL_ROW_IN_BIT_1 };

extern const Question m202_questions[QUESTION_COUNT];

#endif
