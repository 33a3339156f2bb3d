/* The GU140X16G's driver and planner: what their files share. */
#ifndef VFD_GU140X16G_DRIVER_H
#define VFD_GU140X16G_DRIVER_H

#include "modules/gu140x16g/emulator.h"
#include "plan/stream.h"

enum { KEPT_PAGES = 2, REMEMBERED_SCREENS = 32 };

typedef struct {
  int at; /* its first column; 0 is no page */
  int64_t since;
} Page;

typedef struct {
  Stream stream;
  /* What `show` has borrowed from the program. */
  bool borrowed;
  int mix, reverse, cursor_style, window;
  Point cursor;
  /* Hidden memory is the planner's, unless the program uses it. */
  bool user_has_hidden, hidden_soiled;
  bool written[MEMORY_COLUMNS]; /* the hidden columns that the module really holds */
  Page pages[KEPT_PAGES];       /* the screens that lie in it, newest first */
  uint64_t history[REMEMBERED_SCREENS];
  int history_at;
  int64_t changes; /* large ones so far, which is what pages age by */
  int shift;       /* of a band in the last frame */
  int64_t moves;   /* frames in a row that had one */
  bool rewriting_by_raw;
} DriverState;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((Emulator *)s->mirror)->ram;
}

/* These send their command unless it is known to be in force. */
void gu140_set_mode(Stream *s, int id, int value);
void gu140_set_window(Stream *s, int n);
void gu140_set_cursor(Stream *s, Point at); /* in window 0 */

void gu140_repay(Stream *s);
/* Sends again the modes that the mirror has but cannot vouch for. */
void gu140_confirm_window(Stream *s);
void gu140_confirm_mode(Stream *s, int id);
bool gu140_text(Stream *s, const Buf *runes, Error *err);
void gu140_show(Stream *s, const uint8_t *picture);

extern const Driver gu140x16g_driver;

#endif
