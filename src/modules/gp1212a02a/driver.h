/* The GP1212A02A's driver: what it remembers between frames, beyond what its mirror holds. */
#ifndef VFD_GP1212A02A_DRIVER_H
#define VFD_GP1212A02A_DRIVER_H

#include "modules/gp1212a02a/emulator.h"
#include "modules/gp1212a02a/tuning.h"
#include "plan/label.h"

/* A rectangle whose y and h count bands. It is empty if w is 0. */
typedef Rect Region;

/* Columns of Data memory, from `start` to just before `end`. */
typedef struct {
  int start, end;
} Columns;

/* A region whose contents move sideways, and the stretch of Data memory that it slides along. */
typedef struct {
  Region region;
  int shift;      /* columns to the left in each frame; negative to the right */
  Columns track;  /* empty until it has been stored */
  int at;         /* the column of the track that is at the region's left edge */
  Region sliding; /* the part of the region that is loaded, which grows to be all of it */
} Lane;

typedef struct {
  uint64_t hash; /* of a region that has been shown */
  bool stored;
  int column;
} CacheSlot;

/* What the planner has put in Data memory. Nothing here is ever evicted: a slot is a hint, which
 * counts only while the mirror's Data memory still matches. */
typedef struct {
  CacheSlot slots[CACHE_SLOTS];
  uint8_t written[DATA_WIDTH]; /* a bit for each band that the module really holds */
  int next_column;
  int64_t debt; /* the price of storing, less what the cache has saved */
} RegionCache;

/* A screen's width of Data memory, kept for a whole picture. */
typedef struct {
  int64_t used_at; /* a count of uses, or 0 while the page is free */
  uint64_t hash;   /* of the picture that it holds, or is being filled with */
  int doubted;     /* columns at its right that are to be sent again, in case they were lost */
} Page;

enum { FIRST_PAGE_COLUMN = DATA_WIDTH - PAGES * WIDTH };
static inline int page_column(int page) {
  return FIRST_PAGE_COLUMN + page * WIDTH;
}

/* Of the text outside the boxes. */
typedef struct {
  Point cursor;
  int area, font, style, size;
} TextModes;

typedef enum { POWER_NEVER_SET, POWER_OFF, POWER_ON } PowerSetting;

typedef struct {
  Stream stream;
  bool macro_may_run;
  bool macro_started; /* by the program, and not only perhaps by a reset */
  PowerSetting power;
  Micros power_free_at; /* when the tube may next be switched */

  BmpBox user_boxes[BOXES + 1]; /* as the program left them */
  int user_box;                 /* the one that it selected */
  Columns user_columns;         /* that it uses; `end` is 0 if there are none */

  struct {
    int number, style, size;
  } cancelled_textbox; /* to be selected again, unless its number is NO_BOX */

  bool text_modes_borrowed; /* by a label */
  TextModes user_text_modes;

  bool boxes_borrowed;        /* the planner has changed the boxes since */
  bool box_reused[BOXES + 1]; /* it last used this one without defining it */
  RegionCache cache;
  Lane lanes[LANES];
  Page pages[PAGES];
  int64_t page_uses;
  uint64_t awaited_hash; /* of the last picture that was too dear to show soon; 0 once one is up */
  bool paging;           /* that picture is going to a page first */
} DriverState;

extern const Driver gp1212a02a_driver;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((Emulator *)s->mirror)->ram;
}

/* driver_boxes.c */

/* Makes the BMP boxes as the program left them. */
void gp1212_return_boxes(Stream *s);
/* Text may be lost while a BMP box is selected, and pictures while a text box is. */
void gp1212_cancel_bmpbox(Stream *s);
void gp1212_cancel_textbox(Stream *s);
void gp1212_return_textbox(Stream *s);

/* A bmp_write, whose first byte goes to band `at.y` of column `at.x`. */
static inline void send_bitmap(Stream *s, int area, Point at, int direction, const uint8_t *bytes,
                               int size) {
  gp1212_cancel_textbox(s);
  SEND_DATA(s, CMD_BMP_WRITE, bytes, size, at.x, 8L * at.y, 0, direction, area);
}

/* driver_labels.c */

extern const Lettering gp1212_lettering;
void gp1212_return_text_modes(Stream *s);

/* driver.c */

/* A running macro makes the module ignore every other command. */
void gp1212_stop_macro(Stream *s);
void gp1212_note_macro_start(Stream *s);
/* Stops a macro that nothing is known of, such as a boot macro. */
void gp1212_greet(Stream *s);
/* Stops a macro that would swallow an exact command or raw bytes. */
void gp1212_make_way(Stream *s, int id);
/* Sends again the text modes that the mirror has but cannot vouch for. */
void gp1212_confirm_text_modes(Stream *s);

/* The Driver's functions that are in planner.c, planner_pages.c and driver_restore.c. */

Progress gp1212_show_soon(Stream *s, const uint8_t *picture, int budget);
Progress gp1212_preload(Stream *s, const uint8_t *picture, int budget);
void gp1212_restore(Stream *s);
void gp1212_show(Stream *s, const uint8_t *picture);
/* The same, once any macro is stopped. It may leave the text box cancelled. */
void gp1212_draw(Stream *s, const uint8_t *picture);

#endif
