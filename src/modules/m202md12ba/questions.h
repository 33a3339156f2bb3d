/* What is unconfirmed about this module, and the readings of each question. */
#ifndef VFD_M202MD12BA_QUESTIONS_H
#define VFD_M202MD12BA_QUESTIONS_H

#include "protocol/question.h"

enum {
  ASK_SCROLL_MODE,
  ASK_DOUBTFUL_CELLS,
  QUESTION_COUNT,
};

extern const Question m202_questions[QUESTION_COUNT];

#endif
