#include "protocol/command.h"

#include <string.h>

static void encode_field(const Call *call, const Field *f, Buf *out) {
  const Param *param = &call->command->params[f->arg];
  uint32_t value = f->kind == FIELD_BYTE ? 0 : (uint32_t)param_code(param, call->v[f->arg]);
  uint32_t other = (uint32_t)call->v[f->other];
  switch ((FieldKind)f->kind) {
  case FIELD_END: break;
  case FIELD_BYTE: buf_byte(out, f->add); break;
  case FIELD_NUMBER: buf_le(out, value / f->div + f->add, f->size); break;
  case FIELD_BIG_ENDIAN: buf_le(out, __builtin_bswap32(value), 4); break;
  case FIELD_PAIR: buf_le(out, value * f->mul + other / f->div, f->size); break;
  case FIELD_LAST: buf_le(out, other + value - 1, 1); break;
  case FIELD_CODE: buf_le(out, value, other >= f->add ? 2 : 1); break;
  case FIELD_DECIMAL: buf_printf(out, "%u", value + 1); break;
  case FIELD_BITS:
    buf_le(out, 0, f->size);
    if (!out->failed) out->data[out->size - 1] |= value * f->mul;
    break;
  case FIELD_BCD:
    if (f->size == 2) buf_le(out, value / 1000 << 4 | value / 100 % 10, 1);
    buf_le(out, value / 10 % 10 << 4 | value % 10, 1);
    break;
  case FIELD_DATA:
  case FIELD_PADDED:
  case FIELD_ENDED:
    buf_add(out, call->data, call->size);
    if (f->kind == FIELD_ENDED && value < param->max) buf_byte(out, f->add);
    while (f->kind == FIELD_PADDED && value++ < param->max) buf_byte(out, 0xFF);
    break;
  }
}

void call_encode(const Call *call, Buf *out) {
  const Command *command = call->command;
  buf_add(out, command->prefix, (size_t)command->prefix_size);
  for (int i = 0; i < MAX_FIELDS && command->fields[i].kind; i++)
    encode_field(call, &command->fields[i], out);
}

static void describe_number(const Param *param, const Field *f, Buf *out) {
  bool listed = param->kind == PARAM_BOOLEAN || param->codes || (param->names && param->max < 7);
  for (int i = (int)param->min; listed && i <= param->max; i++)
    buf_printf(out, "%s%02X", i > param->min ? "/" : "", (int)param_code(param, i) + f->add);
  if (listed) return;
  if (f->add) buf_printf(out, "%02X+", f->add);
  if (f->size > 1) buf_printf(out, "n%d(", 8 * f->size);
  buf_printf(out, "%s", param->kind >= PARAM_DATA ? "length" : param->name);
  if (f->div > 1) buf_printf(out, "/%d", f->div);
  if (param->kind == PARAM_SECONDS) buf_printf(out, "*%d", param->step);
  if (f->size > 1) buf_byte(out, ')');
}

static void describe_field(const Command *command, const Field *f, Buf *out) {
  const Param *param = &command->params[f->arg];
  const char *name = param->name, *other = command->params[f->other].name;
  switch ((FieldKind)f->kind) {
  case FIELD_END: break;
  case FIELD_BYTE: buf_printf(out, "%02X", f->add); break;
  case FIELD_NUMBER: describe_number(param, f, out); break;
  case FIELD_BIG_ENDIAN: buf_printf(out, "high_first32(%s)", name); break;
  case FIELD_PAIR:
    buf_printf(out, f->div > 1 ? "n16(%s*%d+%s/8)" : "%s*%d+%s", name, f->mul, other);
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
    if (i || command->prefix_size) buf_byte(out, f->kind == FIELD_BITS && !f->size ? '+' : ' ');
    describe_field(command, f, out);
  }
}
