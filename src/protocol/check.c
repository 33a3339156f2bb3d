/* Parameters: their ranges, and the words for them. */
#include "protocol/command.h"

#include <stdio.h>
#include <string.h>

bool param_choice(const Param *param, int index, char name[24]) {
  if (index < 0 || index > param->max) return false;
  const char *at = param->names;
  for (int i = 0; i < index; i++) at += strcspn(at, "|") + 1;
  snprintf(name, 24, "%.*s", (int)strcspn(at, "|"), at);
  return true;
}

bool choice_is_number(const char *name) {
  return name[strspn(name, "-.0123456789")] == 0;
}

static void append(char *text, size_t size, const char *more) {
  strncat(text, more, size - strlen(text) - 1);
}

void param_describe_widths(const Param *p, char *text, size_t size) {
  text[0] = 0;
  for (int i = 0; p->widths[i]; i++) {
    char item[16];
    snprintf(item, sizeof item, "%s%d", list_separator(i, !p->widths[i + 1]), p->widths[i]);
    append(text, size, item);
  }
}

static void describe_range(const Param *p, int64_t min, int64_t max, char *text, size_t size) {
  char range[48];
  if (min == max)
    snprintf(range, sizeof range, "%lld", (long long)min);
  else
    snprintf(range, sizeof range, "%lld to %lld", (long long)min, (long long)max);

  if (p->kind == PARAM_SECONDS) {
    snprintf(text, size, "%g to %g seconds in steps of %g", (double)min / p->step,
             (double)max / p->step, 1.0 / p->step);
  } else if (p->kind == PARAM_GLYPHS) {
    char widths[32];
    param_describe_widths(p, widths, sizeof widths);
    snprintf(text, size, "%s strings of %s bytes", range, widths);
  } else if (p->kind == PARAM_DATA) {
    snprintf(text, size, "%s bytes", range);
  } else if (p->kind == PARAM_TEXT || p->kind == PARAM_MESSAGE) {
    snprintf(text, size, "%s bytes in the module's characters", range);
  } else if (p->step && min != max) {
    snprintf(text, size, "a multiple of %d from %s", p->step, range);
  } else {
    snprintf(text, size, "%s", range);
  }
}

/* Each run of consecutive numbers, as in "0 to 5, 16 to 19, ". */
static void describe_numbers(const Param *p, char *text, size_t size) {
  int first = 0;
  while (first <= p->max) {
    int last = first;
    while (last < p->max && param_code(p, last + 1) == param_code(p, last) + 1) last++;
    char run[32];
    snprintf(run, sizeof run, "%d to %d, ", (int)param_code(p, first), (int)param_code(p, last));
    append(text, size, run);
    first = last + 1;
  }
}

static void describe_choices(const Param *p, char *text, size_t size) {
  char name[24];
  for (int i = 0; param_choice(p, i, name); i++) {
    const char *quote = choice_is_number(name) ? "" : "\"";
    char item[48];
    snprintf(item, sizeof item, "%s%s%s%s", list_separator(i, i == p->max), quote, name, quote);
    append(text, size, item);
  }
}

void param_describe(const Param *p, char *text, size_t size) {
  text[0] = 0;
  if (p->kind == PARAM_BOOLEAN) append(text, size, "true or false");
  if (p->kind == PARAM_NUMBERED) describe_numbers(p, text, size);
  if (p->names) describe_choices(p, text, size);
  if (!text[0]) describe_range(p, p->min, p->max, text, size);
}

static bool within(const Call *call, int arg, int64_t min, int64_t max, const char *why,
                   Error *err) {
  const Param *p = &call->command->params[arg];
  int64_t value = call->v[arg];
  bool stepped = p->kind == PARAM_INTEGER && p->step;
  if (value >= min && value <= max && (!stepped || value % p->step == 0)) return true;
  char range[120];
  describe_range(p, min, max, range, sizeof range);
  char got[32];
  if (p->kind == PARAM_SECONDS)
    snprintf(got, sizeof got, "%g", (double)value / p->step);
  else
    snprintf(got, sizeof got, "%lld", (long long)value);
  if (why) return FAIL(err, ERR_ARGUMENT, "%s must be %s, got %s (%s)", p->name, range, got, why);
  return FAIL(err, ERR_ARGUMENT, "%s must be %s, got %s", p->name, range, got);
}

bool call_within(const Call *call, const char *name, int64_t min, int64_t max, const char *why,
                 Error *err) {
  return within(call, param_index(call->command, name), min, max, why, err);
}

bool call_check(const Call *call, const WireState *wire, Error *err) {
  const Command *command = call->command;
  for (int i = 0; i < MAX_PARAMS && command->params[i].name; i++) {
    const Param *p = &command->params[i];
    int64_t start = p->origin ? call->v[p->origin - 1] : 0;
    const char *why = start ? "it must end inside the edge" : NULL;
    if (p->check && !p->check(call, wire, err)) return false;
    if (!within(call, i, p->min, p->max - start, why, err)) return false;
  }
  return true;
}
