/* The GU126x32F's driver. */
#include "modules/gu126x32f/driver.h"

#include <string.h>

static void greet(Stream *s) {
  SEND(s, K6_HEX_MODE, false);
}

static void protect(Stream *s, const uint8_t *bytes, size_t size) {
  if (!memchr(bytes, HEX_PREFIX, size)) return;
  if (s->mirror->wire.setting[WIRE_HEX] || !stream_knows(s, K6_KNOWN_HEX)) greet(s);
}

static void send_mode(Stream *s, const int *m) {
  SEND(s, K6_WRITE_MODE, m[0], m[1], m[2], m[3], m[4]);
}

/* A cursor that has run off the screen can be put back only as far as the edge. */
static void send_cursor(Stream *s, Point at) {
  SEND(s, K6_CURSOR, clamp(at.x, 0, K6_WIDTH - 1), clamp(at.y, 0, K6_HEIGHT - 1));
}

static void observe(Stream *s, const Call *call) {
  K6Stream *k6 = (K6Stream *)s;
  int id = call->id;
  if (id == RAW_BYTES) s->mirror->known &= ~(unsigned)K6_KNOWN_HEX;
  if (id == K6_MACRO_RUN)
    s->mirror->known &= ~(unsigned)(K6_KNOWN_HEX | K6_KNOWN_MODE | KNOWN_CURSOR);
  if (id == K6_PORT_WRITE) k6->port_written = true;
  if (id == K6_WRITE_MODE || id == K6_RESET) k6->owes_mode = false;
  if (id == K6_CURSOR || id == K6_HOME || id == K6_RESET ||
      (id >= K6_AREA_FILL && id <= K6_OUTLINE_CLEAR))
    k6->owes_cursor = false;
}

static void repay(K6Stream *k6, bool mode, bool cursor) {
  Stream *s = &k6->stream;
  if (mode && k6->owes_mode && memcmp(k6->mode, k6_state(s)->mode, sizeof k6->mode) != 0)
    send_mode(s, k6->mode);
  if (cursor && k6->owes_cursor) send_cursor(s, k6->cursor);
  k6->owes_mode &= !mode;
  k6->owes_cursor &= !cursor;
}

static void prepare(Stream *s, const Call *call) {
  int id = call->id;
  bool writes = id == K6_TEXT || id == K6_GRAPHIC_WRITE || id == K6_MACRO_RUN;
  bool relative = (id >= K6_BACKSPACE && id <= K6_CLEAR_LINE && id != K6_HOME) ||
                  id == K6_PIXEL_SET || id == K6_PIXEL_CLEAR;
  bool reveals = id == K6_WRITE_MODE && call->v[K6_CURSOR_STYLE];
  repay((K6Stream *)s, writes || id == K6_AREA_WRITE, writes || relative || reveals);
  /* The module takes the length of this command's data from the write mode. */
  if (id == K6_AREA_WRITE && !stream_knows(s, K6_KNOWN_MODE)) send_mode(s, k6_state(s)->mode);
}

static void foresee(const Stream *s, WireState *wire) {
  const K6Stream *k6 = (const K6Stream *)s;
  if (k6->owes_mode) wire->setting[WIRE_VERTICAL] = k6->mode[K6_DATA];
}

/* A stored macro draws with its caller's font and pen, so it sets neither. */
static void confirm_text_modes(Stream *s) {
  K6Stream *k6 = (K6Stream *)s;
  if (k6->text_ready || s->in_macro) return;
  if (!stream_knows(s, K6_KNOWN_MODE)) send_mode(s, k6_state(s)->mode);
  if (!stream_knows(s, K6_KNOWN_FONT)) SEND(s, K6_FONT, k6_state(s)->font);
  k6->text_ready = true;
}

static void clear(Stream *s) {
  confirm_text_modes(s); /* home depends on the font */
  SEND(s, K6_AREA_CLEAR, 0, 0, K6_WIDTH, K6_HEIGHT);
  SEND_BARE(s, K6_HOME);
  s->picture_known = true;
}

static void newline(Stream *s) {
  SEND_BARE(s, K6_CARRIAGE_RETURN);
  SEND_BARE(s, K6_LINE_FEED);
}

static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err);
  if (ok) {
    repay((K6Stream *)s, true, true);
    confirm_text_modes(s);
    stream_type(s, &fitted, newline);
  }
  buf_free(&fitted);
  return ok;
}

static void show(Stream *s, const uint8_t *picture) {
  K6Stream *k6 = (K6Stream *)s;
  if (!k6->owes_mode) memcpy(k6->mode, k6_state(s)->mode, sizeof k6->mode);
  if (!k6->owes_cursor) k6->cursor = k6_state(s)->cursor;
  k6->owes_mode = k6->owes_cursor = true;
  k6_show(s, picture);
}

static void restore(Stream *s) {
  const K6Emu *mirror = (K6Emu *)s->mirror;
  K6State old = mirror->ram;
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, owed = ((K6Stream *)s)->owes_mode;
  stream_forget(s);
  greet(s);
  show(s, old.screen);
  stream_restore_glow(s, known);
  SEND(s, K6_FONT, old.font);
  if (((K6Stream *)s)->port_written) SEND(s, K6_PORT_WRITE, mirror->levels);
  if (!owed) repay((K6Stream *)s, true, true);
  s->picture_known = exact;
}

static const char *event_name(const Stream *s) {
  const K6Emu *mirror = (K6Emu *)s->mirror;
  return mirror->eeprom.direction_set && !mirror->eeprom.scans_keys ? "port" : "key";
}

const Driver gu126x32f_driver = {.emulator = &gu126x32f_emulator,
                                 .size = sizeof(K6Stream),
                                 .greet = greet,
                                 .protect = protect,
                                 .prepare = prepare,
                                 .foresee = foresee,
                                 .observe = observe,
                                 .clear = clear,
                                 .text = text,
                                 .show = show,
                                 .restore = restore,
                                 .event_name = event_name};
