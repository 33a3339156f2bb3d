/* The GU140X16G's driver and planner: what their files share. */
#ifndef VFD_GU140X16G_DRIVER_H
#define VFD_GU140X16G_DRIVER_H

#include "modules/gu140x16g/emulator.h"
#include "plan/stream.h"

enum { G7_KEPT_PAGES = 2, G7_HISTORY = 32 };

typedef struct {
  int at; /* its first column; 0 is no page */
  int64_t since;
} G7Page;

typedef struct {
  Stream stream;
  /* What `show` has borrowed from the program. */
  bool borrowed;
  int mix, reverse, cursor_style, window;
  Point cursor;
  /* Hidden memory is the planner's, unless the program uses it. */
  bool user_has_hidden, hidden_soiled;
  bool written[G7_COLUMNS];    /* the hidden columns that the module really holds */
  G7Page pages[G7_KEPT_PAGES]; /* the screens that lie in it, newest first */
  uint64_t history[G7_HISTORY];
  int history_at;
  int64_t changes; /* large ones so far, which is what pages age by */
  int shift;       /* of a band in the last frame */
  int64_t moves;   /* frames in a row that had one */
  bool rewriting_by_raw;
} G7Stream;

static inline const G7State *g7_state(const Stream *s) {
  return &((G7Emu *)s->mirror)->ram;
}

/* These send their command unless it is known to be in force. */
void g7_set_mode(Stream *s, int id, int value);
void g7_set_window(Stream *s, int n);
void g7_set_cursor(Stream *s, Point at); /* in window 0 */

void g7_repay(Stream *s);
/* Sends again the modes that the mirror has but cannot vouch for. */
void g7_confirm_window(Stream *s);
void g7_confirm_mode(Stream *s, int id);
bool g7_text(Stream *s, const Buf *runes, Error *err);
void g7_show(Stream *s, const uint8_t *picture);

extern const Driver gu140x16g_driver;

#endif
