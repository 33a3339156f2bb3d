/* The GP1212A02A's state. */
#ifndef VFD_GP1212A02A_EMULATOR_H
#define VFD_GP1212A02A_EMULATOR_H

#include "emu/emu.h"
#include "modules/gp1212a02a/commands.h"

enum { WINDOW_BYTES = WIDTH * BANDS, DATA_BYTES = DATA_WIDTH * BANDS };
enum { GLYPHS_PER_SIZE = 16, SCROLL_CHARS = 100, STRIP_WIDTH = SCROLL_CHARS * 16 };

enum {
  KNOWN_FONT = KNOWN_OWN,
  KNOWN_STYLE = KNOWN_OWN << 1,
  KNOWN_TEXTBOX = KNOWN_OWN << 2, /* which is selected */
  KNOWN_BMPBOX = KNOWN_OWN << 3,
  KNOWN_SCROLL = KNOWN_OWN << 4,
  KNOWN_CLOCK = KNOWN_OWN << 5,
  KNOWN_BLINK = KNOWN_OWN << 6,
  KNOWN_BOX_AREA = KNOWN_OWN << 6,  /* shifted by a box's number */
  KNOWN_BOX_STYLE = KNOWN_OWN << 9, /* likewise */
};

typedef struct {
  int cols, rows; /* 0 until it is defined */
  int x, y, font, shift;
  int col, row, style, wide;
  /* The character last written at each place. Blinking can be restored only by writing it again. */
  struct {
    uint16_t code;
    bool wide;
  } written[BANDS][WIDTH / 6];
} TextBox;

typedef struct {
  Rect area; /* w is 0 until it is defined */
  int style;
} BmpBox;

typedef struct {
  int count; /* oldest first */
  struct {
    int code;
    uint8_t bits[128];
  } glyphs[GLYPHS_PER_SIZE];
} GlyphSet;

typedef struct {
  Rect area;
  int font, rows;
  uint8_t text[BANDS][SCROLL_CHARS];
  int text_size[BANDS];
  Call picture; /* the last scroll_bmp_data or scroll_bmp_flash */
  Call start;
  bool running;
  Micros since;
  int length; /* of what is scrolling, in dots */
} Scroll;

/* All that a reset loses. Boxes are numbered from 1. */
typedef struct {
  uint8_t window[WINDOW_BYTES], blinking[WINDOW_BYTES], data[DATA_BYTES];
  Point cursor;
  int area, font, reverse, size;
  TextBox textboxes[BOXES + 1];
  BmpBox bmpboxes[BOXES + 1];
  int textbox, bmpbox;
  int blink_period;
  Micros blink_since;
  Scroll scroll;
  bool clock_set, clock_shown;
  Micros week_start;
  Call clock;
  GlyphSet glyphs[GLYPH_SIZES];
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
  uint8_t strip[STRIP_WIDTH * BANDS]; /* the scrolling text, drawn */
  Micros booting_until, power_free_at;
  struct {
    bool defined, boots, running;
    size_t size, at;
    Micros wake, pass_start;
    Decoder decoder;
    uint8_t bytes[65535];
  } macro;
  GlyphSet stored_glyphs[GLYPH_SIZES];
  uint8_t programmed[SECTORS][SECTOR_BYTES]; /* the flash, inverted, so that zeroed is erased */
} Emulator;

extern const EmuType gp1212a02a_emulator;

/* Between this emulator's files. */
static inline Canvas window_canvas(Emulator *vfd) {
  return canvas_over(vfd->ram.window, WIDTH, HEIGHT);
}
/* The top left dot of a text box's cell. */
Point gp1212_textbox_place(const TextBox *box, int col, int row);
/* Blanks part of the window and ends its blinking. */
void gp1212_wipe(Emulator *vfd, Rect area);
/* A byte of a picture in Data memory (sector 0) or flash; dark beyond its edge. */
uint8_t gp1212_source_byte(const Emulator *vfd, int sector, int address, int bands, int column,
                           int band);
/* Draws Shift-JIS text on one line and returns its width. */
int gp1212_draw_string(Emulator *vfd, Canvas *c, Point at, int font, const uint8_t *text,
                       size_t size);
void gp1212_execute_text(Emulator *vfd, const Call *call);
void gp1212_execute_textbox(Emulator *vfd, const Call *call);
void gp1212_execute_scroll(Emulator *vfd, const Call *call);
/* Ends a scroll that has run its count, or any scroll if `stop`. */
void gp1212_settle_scroll(Emulator *vfd, bool stop);
void gp1212_render(Emu *emu, Canvas *screen);
bool gp1212_moving(const Emu *emu);

#endif
