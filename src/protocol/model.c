#include "modules/gp1212a02a/commands.h"
#include "modules/gu126x32f/commands.h"
#include "modules/gu140x16g/commands.h"
#include "modules/m202md12ba/commands.h"

#include <string.h>

const Model *const models[] = {&gp1212a02a, &m202md12ba, &gu126x32f, &gu140x16g};
const int model_count = COUNT(models);

/* strcasecmp would depend on the locale. Names have only letters, digits and '-'. */
static bool same_name(const char *a, const char *b) {
  while (*a > ' ' && *b > ' ' && (*a | 0x20) == (*b | 0x20)) a++, b++;
  return !*a && !*b;
}

const Model *model_find(const char *name) {
  for (int i = 0; i < model_count; i++)
    if (same_name(name, models[i]->name) || same_name(name, models[i]->part)) return models[i];
  return NULL;
}

int model_command(const Model *model, const char *name) {
  for (int id = 0; id < model->count; id++)
    if (strcmp(model->commands[id].name, name) == 0) return id;
  return -1;
}
