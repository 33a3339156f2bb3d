#include "macro/compiler.h"

void program_free(Program *program) {
  for (int slot = 0; slot < MOST_SLOTS; slot++) body_free(&program->macros[slot]);
  for (int sector = 0; sector < MOST_SECTORS; sector++) buf_free(&program->sectors[sector]);
  buf_free(&program->flash_charges);
  buf_free(&program->images);
  buf_free(&program->warnings);
  body_free(&program->stream);
  buf_free(&program->waits);
  *program = (Program){0};
}

bool fail_too_large(Compilation *c, const char *what, size_t size, size_t limit) {
  return FAIL_AT(c, NO_LINE, ERR_TOO_LARGE, "%s too large by %zu bytes (%zu of %zu)", what,
                 size - limit, size, limit);
}

bool fail_empty(Compilation *c) {
  return FAIL_AT(c, NO_LINE, ERR_COMPILE, "the script draws nothing");
}

void compile_warn(Compilation *c, int line, const char *text) {
  buf_add(&c->program.warnings, &(Warning){line, text}, sizeof(Warning));
}

Stream *compile_stream(Compilation *c, StreamUse use, const Assumptions *assumed) {
  Stream *s = stream_new(c->driver, assumed, &c->error);
  if (!s) return NULL;
  s->plain = c->options.plain;
  s->strict = c->options.strict;
  s->firmware = c->options.firmware;
  s->in_macro = use != STREAM_LIVE;
  if (use == STREAM_BOOT) s->mirror->known = ~0U;
  stream_greet(s);
  return s;
}
