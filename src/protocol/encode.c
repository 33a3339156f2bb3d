/* A call's bytes, field by field. */
#include "protocol/command.h"

/* The last two decimal digits of `value`, one in each half of a byte. */
static int bcd_byte(uint32_t value) {
  uint32_t tens = value / 10 % 10;
  uint32_t ones = value % 10;
  return (int)(tens << 4 | ones);
}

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
    if (f->size == 2) buf_byte(out, bcd_byte(value / 100));
    buf_byte(out, bcd_byte(value));
    break;
  case FIELD_DATA: buf_add(out, call->data, call->size); break;
  case FIELD_PADDED:
    buf_add(out, call->data, call->size);
    for (int64_t length = value; length < param->max; length++) buf_byte(out, 0xFF);
    break;
  case FIELD_ENDED:
    buf_add(out, call->data, call->size);
    if (value < param->max) buf_byte(out, f->add);
    break;
  }
}

void call_encode(const Call *call, Buf *out) {
  const Command *command = call->command;
  buf_add(out, command->prefix, (size_t)command->prefix_size);
  for (int i = 0; i < MAX_FIELDS && command->fields[i].kind; i++)
    encode_field(call, &command->fields[i], out);
}
