/* Shorthand for command tables, so that a row reads like its datasheet entry. A row starts with the
 * name, the sheet's section and one line of help. Fields name arguments by their index. */
#ifndef VFD_PROTOCOL_TABLE_H
#define VFD_PROTOCOL_TABLE_H

#include "protocol/command.h"

/* clang-format off */
#define ROW(name_, section_, help_) .name = (name_), .section = (section_), .help = (help_)
#define BYTES(...) .prefix = {__VA_ARGS__}, .prefix_size = sizeof((uint8_t[]){__VA_ARGS__})
#define ARGS(...) .params = {__VA_ARGS__}
#define THEN(...) .fields = {__VA_ARGS__}

#define CODES(...) .codes = (const uint8_t[]){__VA_ARGS__}
#define CHECK(function) .check = (function)
#define OR_DEFAULT(value) .optional = true, .fallback = (value)

/* Each of these takes further designators at its end, such as CODES, CHECK and OR_DEFAULT. */
#define INT(name_, min_, ...)     {.name = (name_), .kind = PARAM_INTEGER, .min = (min_), .max = __VA_ARGS__}
#define BY_8(name_, min_, ...)    INT(name_, min_, __VA_ARGS__, .step = 8)
#define BOOL(...)                 {.kind = PARAM_BOOLEAN, .max = 1, .name = __VA_ARGS__}
#define CHOICE(name_, count, ...) {.name = (name_), .kind = PARAM_CHOICE, .max = (count) - 1, .names = __VA_ARGS__}
#define NUMBERED(name_, count, ...) {.name = (name_), .kind = PARAM_NUMBERED, .max = (count) - 1, .names = __VA_ARGS__}
#define SECONDS(name_, min_, max_, ticks) {.name = (name_), .kind = PARAM_SECONDS, .min = (min_), .max = (max_), .step = (ticks)}
#define DATA(min_, ...)           {.name = "data", .kind = PARAM_DATA, .min = (min_), .max = __VA_ARGS__}
#define TEXT(min_, max_)          {.name = "s", .kind = PARAM_TEXT, .min = (min_), .max = (max_)}
#define FROM(arg_)                .origin = ((arg_) + 1)

#define FIXED(byte)       {.kind = FIELD_BYTE, .size = 1, .add = (byte)}
#define NUMBER(arg_, size_, div_, add_, key_) \
  {.kind = FIELD_NUMBER, .arg = (arg_), .size = (size_), .div = (div_), .add = (add_), .key = (key_)}
#define N8(arg)           NUMBER(arg, 1, 1, 0, false)
#define N16(arg)          NUMBER(arg, 2, 1, 0, false)
#define PLUS(add, arg)    NUMBER(arg, 1, 1, add, false)
#define KEY(add, arg)     NUMBER(arg, 1, 1, add, true)
#define EIGHTHS(arg, size) NUMBER(arg, size, 8, 0, false)
#define PAIR(arg_, mul_, other_, div_, size_) \
  {.kind = FIELD_PAIR, .arg = (arg_), .mul = (mul_), .other = (other_), .div = (div_), .size = (size_)}
#define LAST(arg_, from)  {.kind = FIELD_LAST, .arg = (arg_), .other = (from), .size = 1}
#define BITS(arg_, mul_, mask, size_) {.kind = FIELD_BITS, .arg = (arg_), .mul = (mul_), .add = (mask), .size = (size_)}
#define PAYLOAD(arg_)     {.kind = FIELD_DATA, .arg = (arg_)}

#define TEXT_ROW(section, measure_) \
  ROW("text", section, "Write text at the cursor."), ARGS(TEXT(0, 16 * (int64_t)LIMIT_TEXT_BYTES)), \
  THEN(PAYLOAD(0)), .measure = (measure_)
/* clang-format on */

#endif
