/* The GP1212A02A's state, which the driver also reads from its mirror, and what the emulator's
 * files share.
 *
 * The window, which is what the glass shows, and Data memory are both stored column by column,
 * BANDS bytes to each. An address counts those bytes. */
#ifndef VFD_GP1212A02A_EMULATOR_H
#define VFD_GP1212A02A_EMULATOR_H

#include "emu/emu.h"
#include "modules/gp1212a02a/commands.h"

enum {
  WINDOW_BYTES = WIDTH * BANDS,
  DATA_BYTES = DATA_WIDTH * BANDS,
  DATA_MEMORY = 0, /* in place of a sector of flash */
  GLYPHS_PER_SIZE = 16,
  MOST_GLYPH_BYTES = 128,
  MOST_TEXT_COLS = WIDTH / 6,      /* in the narrowest font */
  SCROLL_CHARS = 100,              /* bytes in a row of scrolling text */
  STRIP_WIDTH = SCROLL_CHARS * 16, /* such a row in the widest font */
  MOST_MACRO_BYTES = 65535,
};

#define FIRMWARE_VERSION "00.10"

/* Bits of an Emu's `known`. */
enum {
  KNOWN_FONT = KNOWN_OWN,
  KNOWN_STYLE = KNOWN_OWN << 1,
  KNOWN_TEXTBOX = KNOWN_OWN << 2, /* which is selected */
  KNOWN_BMPBOX = KNOWN_OWN << 3,  /* likewise */
  KNOWN_SCROLL = KNOWN_OWN << 4,
  KNOWN_CLOCK = KNOWN_OWN << 5,
  KNOWN_BLINK = KNOWN_OWN << 6,
};
/* After those, each BMP box has a bit for its area and one for its style. */
static inline unsigned known_box_area(int box) {
  return (unsigned)KNOWN_BLINK << box;
}
static inline unsigned known_box_style(int box) {
  return known_box_area(BOXES) << box;
}

typedef struct {
  uint16_t code; /* 0 if no character starts here */
  bool wide;
} WrittenChar;

typedef struct {
  int cols, rows; /* 0 until it is defined */
  int x, y;
  int font;
  int shift;    /* textbox_define's choice, not dots */
  int col, row; /* the cursor */
  int style, size;
  /* The character last written at each place. Blinking can be restored only by writing it again. */
  WrittenChar written[BANDS][MOST_TEXT_COLS];
} TextBox;

typedef struct {
  Rect area; /* w is 0 until it is defined */
  int style;
} BmpBox;

typedef struct {
  int code;
  uint8_t bits[MOST_GLYPH_BYTES];
} UserGlyph;

typedef struct {
  int count;
  UserGlyph glyphs[GLYPHS_PER_SIZE]; /* oldest first */
} GlyphSet;

typedef struct {
  Rect area; /* w is 0 until it is defined */
  int font, rows;
  uint8_t text[BANDS][SCROLL_CHARS];
  int text_size[BANDS];
  Call picture; /* the last scroll_bmp_data or scroll_bmp_flash */
  bool running;
  Call start; /* the scroll_start that set it running */
  Micros since;
  int length; /* of what is scrolling, in dots */
  int gap;    /* between passes, in steps */
} Scroll;

/* All that a reset loses. Boxes are numbered from 1, and box 0 is never defined. */
typedef struct {
  uint8_t window[WINDOW_BYTES];
  uint8_t blinking[WINDOW_BYTES]; /* the dots of the window that are in blinking text */
  uint8_t data[DATA_BYTES];
  Point cursor; /* for text outside the boxes, as are the next four */
  int area, font, style, size;
  TextBox textboxes[BOXES + 1];
  BmpBox bmpboxes[BOXES + 1];
  int textbox, bmpbox; /* which are selected */
  Rect selected_area;  /* of the BMP box, when it was selected */
  int blink_period;    /* blink_period's choice, not seconds */
  Micros blink_since;
  Scroll scroll;
  bool clock_set, clock_shown;
  Micros week_start; /* when the clock read midnight on Sunday */
  Call clock;        /* the last clock_show */
  GlyphSet glyphs[GLYPH_SIZES];
} Ram;

typedef struct {
  bool defined;
  bool boots; /* it starts at a reset, and repeats */
  bool running;
  size_t size;
  size_t at;   /* the next byte to run */
  Micros wake; /* when that byte is due */
  Micros pass_start;
  Micros longest_wait; /* that it has begun */
  Decoder decoder;
  uint8_t bytes[MOST_MACRO_BYTES];
} StoredMacro;

typedef struct {
  Emu emu;
  Ram ram;
  uint8_t strip[STRIP_WIDTH * BANDS]; /* the scrolling text, drawn */
  Micros booting_until;
  Micros power_free_at; /* when the tube may next be switched */
  StoredMacro macro;
  bool doubts_stop; /* set by a driver: the next macro_stop is given time for a wait to end */
  GlyphSet stored_glyphs[GLYPH_SIZES];
  uint8_t programmed[SECTORS][SECTOR_BYTES]; /* the flash, inverted, so that zeroed is erased */
} Emulator;

extern const EmuType gp1212a02a_emulator;

static inline Canvas window_canvas(Ram *ram) {
  return canvas_over(ram->window, WIDTH, HEIGHT);
}
static inline Canvas blinking_canvas(Ram *ram) {
  return canvas_over(ram->blinking, WIDTH, HEIGHT);
}
static inline int address_of(Point dot) {
  return dot.x * BANDS + dot.y / 8;
}

typedef struct {
  int weekday, hour, minute;
} ClockTime;

static inline ClockTime clock_time(const Ram *ram, Micros now) {
  int64_t minutes = (now - ram->week_start) / (60 * SECOND);
  int64_t hours = minutes / 60;
  return (ClockTime){
      .weekday = (int)(hours / 24 % 7), .hour = (int)(hours % 24), .minute = (int)(minutes % 60)};
}

/* emulator_bitmap.c */

/* Where a picture is kept. */
typedef struct {
  int sector; /* or DATA_MEMORY */
  int address;
  int bands; /* from one of its columns to the next */
} StoredImage;

/* The picture that a call names: by "x" and "y", or by "sector", "address" and "image_h". */
StoredImage gp1212_data_image(const Call *call);
StoredImage gp1212_flash_image(const Call *call);
/* Dark beyond the edge of the memory. */
uint8_t gp1212_image_byte(const Emulator *vfd, StoredImage image, int column, int band);
/* Blanks part of the window and ends its blinking. */
void gp1212_wipe(Emulator *vfd, Rect area);
void gp1212_write_bitmap(Emulator *vfd, const Call *call);
void gp1212_execute_bmpbox(Emulator *vfd, const Call *call);

/* emulator_text.c */

/* The top left dot of a text box's cell. */
Point gp1212_textbox_place(const TextBox *box, int col, int row);
/* Draws Shift-JIS text on one line and returns its width. */
int gp1212_draw_string(Emulator *vfd, Canvas *target, Point at, int font, const uint8_t *text,
                       size_t size);
/* A character, or a mode of the text outside the boxes. */
void gp1212_execute_text(Emulator *vfd, const Call *call);
void gp1212_execute_textbox(Emulator *vfd, const Call *call);

/* emulator_storage.c */

void gp1212_execute_storage(Emulator *vfd, const Call *call);

/* emulator_motion.c */

void gp1212_execute_scroll(Emulator *vfd, const Call *call);
/* Leaves in the window what the scroll box shows now. */
void gp1212_stop_scroll(Emulator *vfd);
/* Stops a scroll that has run its count. */
void gp1212_settle_scroll(Emulator *vfd);
void gp1212_render(Emu *emu, Canvas *screen);
bool gp1212_moving(const Emu *emu);

#endif
