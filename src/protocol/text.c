/* Text in the character set that a module has in force. */
#include "protocol/command.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

typedef struct {
  const Model *model;
  Converters *converters;
  const WireState *wire;
} InForce;

static int encode(const InForce *in, Rune rune) {
  return in->model->encode_rune(in->converters, in->wire, rune == '\n' ? ' ' : rune);
}

static bool has(void *in_force, Rune rune) {
  return encode(in_force, rune) >= 0;
}

void text_add_code(Buf *out, int code) {
  if (code > 0xFF) buf_byte(out, code >> 8);
  buf_byte(out, code & 0xFF);
}

bool text_fit_to(const Model *model, Converters *converters, const WireState *wire,
                 const Buf *runes, bool strict, Buf *fitted, Error *err) {
  InForce in = {model, converters, wire};
  Repertoire repertoire = {.has = has, .context = &in, .owner = model->part};
  return text_fit(runes, &repertoire, strict, fitted, err);
}

bool text_encode(const Model *model, Converters *converters, const WireState *wire,
                 const char *text, size_t size, bool strict, Buf *out, Error *err) {
  InForce in = {model, converters, wire};
  Buf read = {0};
  Buf fitted = {0};
  bool ok = text_read(text, size, strict, &read, err) &&
            text_fit_to(model, converters, wire, &read, strict, &fitted, err);
  for (size_t i = 0; ok && i < runes_count(&fitted); i++)
    text_add_code(out, encode(&in, runes_of(&fitted)[i]));
  buf_free(&read);
  buf_free(&fitted);
  return ok && buf_ok(out, err);
}

int text_code(const Model *model, const WireState *wire, const uint8_t *bytes, size_t size,
              size_t *used) {
  const Command *text = &model->commands[COMMAND_TEXT];
  bool is_wide = size > 1 && text->measure(NULL, wire, bytes, 2) == 2;
  *used = is_wide ? 2 : 1;
  return (int)read_be(bytes, (int)*used);
}

void text_decode(const Model *model, Converters *converters, const WireState *wire,
                 const uint8_t *bytes, size_t size, Buf *out) {
  size_t used;
  for (size_t at = 0; at < size; at += used) {
    int code = text_code(model, wire, bytes + at, size - at, &used);
    Rune rune = code < 0x20 ? 0 : model->decode_rune(converters, wire, code);
    utf8_add(out, rune ? rune : REPLACEMENT_CHARACTER);
  }
}
