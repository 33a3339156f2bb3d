/* The GU126x32F's driver. */
#include "modules/gu126x32f/driver.h"

#include <string.h>

static void greet(Stream *s) {
  SEND(s, CMD_HEX_MODE, false);
}

static void protect(Stream *s, const uint8_t *bytes, size_t size) {
  if (!memchr(bytes, HEX_PREFIX, size)) return;
  if (s->mirror->wire.setting[WIRE_HEX] || !stream_knows(s, KNOWN_HEX)) greet(s);
}

static void send_mode(Stream *s, const int *m) {
  SEND(s, CMD_WRITE_MODE, m[0], m[1], m[2], m[3], m[4]);
}

/* A cursor that has run off the screen can be put back only as far as the edge. */
static void send_cursor(Stream *s, Point at) {
  SEND(s, CMD_CURSOR, clamp(at.x, 0, WIDTH - 1), clamp(at.y, 0, HEIGHT - 1));
}

static void observe(Stream *s, const Call *call) {
  DriverState *k6 = (DriverState *)s;
  int id = call->id;
  if (id == RAW_BYTES) s->mirror->known &= ~(unsigned)KNOWN_HEX;
  if (id == CMD_MACRO_RUN) s->mirror->known &= ~(unsigned)(KNOWN_HEX | KNOWN_MODE | KNOWN_CURSOR);
  if (id == CMD_PORT_WRITE) k6->port_written = true;
  if (id == CMD_WRITE_MODE || id == CMD_RESET) k6->owes_mode = false;
  if (id == CMD_CURSOR || id == CMD_HOME || id == CMD_RESET ||
      (id >= CMD_AREA_FILL && id <= CMD_OUTLINE_CLEAR))
    k6->owes_cursor = false;
}

static void repay(DriverState *k6, bool mode, bool cursor) {
  Stream *s = &k6->stream;
  if (mode && k6->owes_mode && memcmp(k6->mode, mirror_ram(s)->mode, sizeof k6->mode) != 0)
    send_mode(s, k6->mode);
  if (cursor && k6->owes_cursor) send_cursor(s, k6->cursor);
  k6->owes_mode &= !mode;
  k6->owes_cursor &= !cursor;
}

static void prepare(Stream *s, const Call *call) {
  int id = call->id;
  bool writes = id == CMD_TEXT || id == CMD_GRAPHIC_WRITE || id == CMD_MACRO_RUN;
  bool relative = (id >= CMD_BACKSPACE && id <= CMD_CLEAR_LINE && id != CMD_HOME) ||
                  id == CMD_PIXEL_SET || id == CMD_PIXEL_CLEAR;
  bool reveals = id == CMD_WRITE_MODE && call->v[MODE_CURSOR_STYLE];
  repay((DriverState *)s, writes || id == CMD_AREA_WRITE, writes || relative || reveals);
  /* The module takes the length of this command's data from the write mode. */
  if (id == CMD_AREA_WRITE && !stream_knows(s, KNOWN_MODE)) send_mode(s, mirror_ram(s)->mode);
}

static void foresee(const Stream *s, WireState *wire) {
  const DriverState *k6 = (const DriverState *)s;
  if (k6->owes_mode) wire->setting[WIRE_VERTICAL] = k6->mode[MODE_DATA];
}

/* A stored macro draws with its caller's font and pen, so it sets neither. */
static void confirm_text_modes(Stream *s) {
  DriverState *k6 = (DriverState *)s;
  if (k6->text_ready || s->in_macro) return;
  if (!stream_knows(s, KNOWN_MODE)) send_mode(s, mirror_ram(s)->mode);
  if (!stream_knows(s, KNOWN_FONT)) SEND(s, CMD_FONT, mirror_ram(s)->font);
  k6->text_ready = true;
}

static void clear(Stream *s) {
  confirm_text_modes(s); /* home depends on the font */
  SEND(s, CMD_AREA_CLEAR, 0, 0, WIDTH, HEIGHT);
  SEND_BARE(s, CMD_HOME);
  s->picture_known = true;
}

static void newline(Stream *s) {
  SEND_BARE(s, CMD_CARRIAGE_RETURN);
  SEND_BARE(s, CMD_LINE_FEED);
}

static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err);
  if (ok) {
    repay((DriverState *)s, true, true);
    confirm_text_modes(s);
    stream_type(s, &fitted, newline);
  }
  buf_free(&fitted);
  return ok;
}

static void show(Stream *s, const uint8_t *picture) {
  DriverState *k6 = (DriverState *)s;
  if (!k6->owes_mode) memcpy(k6->mode, mirror_ram(s)->mode, sizeof k6->mode);
  if (!k6->owes_cursor) k6->cursor = mirror_ram(s)->cursor;
  k6->owes_mode = k6->owes_cursor = true;
  gu126_show(s, picture);
}

static void restore(Stream *s) {
  const Device *mirror = (Device *)s->mirror;
  Ram old = mirror->ram;
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, owed = ((DriverState *)s)->owes_mode;
  stream_forget(s);
  greet(s);
  show(s, old.screen);
  stream_restore_glow(s, known);
  SEND(s, CMD_FONT, old.font);
  if (((DriverState *)s)->port_written) SEND(s, CMD_PORT_WRITE, mirror->levels);
  if (!owed) repay((DriverState *)s, true, true);
  s->picture_known = exact;
}

static const char *event_name(const Stream *s) {
  const Device *mirror = (Device *)s->mirror;
  return mirror->eeprom.direction_set && !mirror->eeprom.scans_keys ? "port" : "key";
}

const Driver gu126x32f_driver = {.emulator = &gu126x32f_emulator,
                                 .size = sizeof(DriverState),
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
