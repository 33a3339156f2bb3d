/* Rows and arguments, by their names. */
#include "protocol/command.h"

#include <assert.h>
#include <string.h>

int model_command(const Model *model, const char *name) {
  for (int id = 0; id < model->count; id++)
    if (strcmp(model->commands[id].name, name) == 0) return id;
  return -1;
}

int param_count(const Command *command) {
  int count = 0;
  while (count < MAX_PARAMS && command->params[count].name) count++;
  return count;
}

int param_index(const Command *command, const char *name) {
  for (int i = 0; i < MAX_PARAMS && command->params[i].name; i++)
    if (command->params[i].name[0] == name[0] && strcmp(command->params[i].name, name) == 0)
      return i;
  assert(!"the row has no such argument");
  return 0;
}

int64_t call_value(const Call *call, const char *name) {
  return call->v[param_index(call->command, name)];
}

Point call_point(const Call *call) {
  return (Point){call_arg(call, "x"), call_arg(call, "y")};
}

Rect call_rect(const Call *call) {
  Point at = call_point(call);
  return (Rect){at.x, at.y, call_arg(call, "w"), call_arg(call, "h")};
}
