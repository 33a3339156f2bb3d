/* A row's bytes in the notation of help and the reference pages. */
#include "protocol/command.h"

enum { MOST_LISTED = 7 }; /* more choices than this are shown by the argument's name */

/* Each byte that the argument can be, as in "00/01". */
static void list_codes(const Param *param, const Field *f, Buf *out) {
  for (int i = (int)param->min; i <= param->max; i++) {
    if (i > param->min) buf_byte(out, '/');
    buf_printf(out, "%02X", (int)param_code(param, i) + f->add);
  }
}

static void describe_number(const Param *param, const Field *f, Buf *out) {
  bool few_choices = param->names && param->max < MOST_LISTED;
  if (param->kind == PARAM_BOOLEAN || param->codes || few_choices) {
    list_codes(param, f, out);
    return;
  }
  if (f->add) buf_printf(out, "%02X+", f->add);
  if (f->size > 1) buf_printf(out, "n%d(", 8 * f->size);
  buf_printf(out, "%s", param->kind >= PARAM_DATA ? "length" : param->name);
  if (f->div > 1) buf_printf(out, "/%d", f->div);
  if (param->kind == PARAM_SECONDS) buf_printf(out, "*%d", param->step);
  if (f->size > 1) buf_byte(out, ')');
}

static void describe_field(const Command *command, const Field *f, Buf *out) {
  const Param *param = &command->params[f->arg];
  const char *name = param->name;
  const char *other = command->params[f->other].name;
  switch ((FieldKind)f->kind) {
  case FIELD_END: break;
  case FIELD_BYTE: buf_printf(out, "%02X", f->add); break;
  case FIELD_NUMBER: describe_number(param, f, out); break;
  case FIELD_BIG_ENDIAN: buf_printf(out, "high_first32(%s)", name); break;
  case FIELD_PAIR:
    if (f->div > 1)
      buf_printf(out, "n16(%s*%d+%s/8)", name, f->mul, other);
    else
      buf_printf(out, "%s*%d+%s", name, f->mul, other);
    break;
  case FIELD_LAST:
    buf_printf(out, "%s+%s-1", other, param->kind >= PARAM_DATA ? "count" : name);
    break;
  case FIELD_BITS: buf_printf(out, "%s[%02X]", name, f->add); break;
  case FIELD_DECIMAL: buf_printf(out, "ascii(%s+1)", name); break;
  case FIELD_BCD: buf_printf(out, "bcd(%s)", name); break;
  case FIELD_CODE:
  case FIELD_DATA: buf_printf(out, "%s", name); break;
  case FIELD_PADDED: buf_printf(out, "%s FF...", name); break;
  case FIELD_ENDED: buf_printf(out, "%s %02X", name, f->add); break;
  }
}

void command_describe(const Command *command, Buf *out) {
  for (int i = 0; i < command->prefix_size; i++)
    buf_printf(out, i ? " %02X" : "%02X", command->prefix[i]);
  for (int i = 0; i < MAX_FIELDS && command->fields[i].kind; i++) {
    const Field *f = &command->fields[i];
    bool shares_byte = f->kind == FIELD_BITS && f->size == 0;
    if (i > 0 || command->prefix_size) buf_byte(out, shares_byte ? '+' : ' ');
    describe_field(command, f, out);
  }
}
