#include "protocol/command.h"

#include <stdio.h>
#include <string.h>

static bool fail_unknown(const Model *model, const char *name, Error *err) {
  char names[sizeof err->message] = "";
  for (int q = 0; q < model->question_count; q++)
    for (int r = 0; r < reading_count(&model->questions[q]); r++) {
      size_t at = strlen(names);
      snprintf(names + at, sizeof names - at, "%s%s", at ? ", " : "",
               model->questions[q].readings[r].name);
    }
  if (!names[0])
    return FAIL(err, ERR_ARGUMENT, "assume: the %s has no readings to choose from, got \"%.40s\"",
                model->part, name);
  return FAIL(err, ERR_ARGUMENT,
              "assume: the %s has no reading \"%.40s\"; `vfdlua help %s` describes them: %s",
              model->part, name, model->name, names);
}

static bool settle(const Model *model, int q, int r, Assumptions *assumed, Error *err) {
  const Reading *readings = model->questions[q].readings;
  if (assumed->settled[q] && assumed->reading[q] != r)
    return FAIL(err, ERR_ARGUMENT, "assume: %s and %s answer the same question, so give only one",
                readings[assumed->reading[q]].name, readings[r].name);
  assumed->settled[q] = true;
  assumed->reading[q] = (uint8_t)r;
  return true;
}

bool model_assume(const Model *model, const char *name, Assumptions *assumed, Error *err) {
  for (int q = 0; q < model->question_count; q++)
    for (int r = 0; r < reading_count(&model->questions[q]); r++)
      if (strcmp(model->questions[q].readings[r].name, name) == 0)
        return settle(model, q, r, assumed, err);
  return fail_unknown(model, name, err);
}
