/* The GP1212A02A's state. */
#ifndef VFD_GP1212A02A_EMULATOR_H
#define VFD_GP1212A02A_EMULATOR_H

#include "emu/emu.h"
#include "modules/gp1212a02a/commands.h"

enum { GP_WINDOW_BYTES = GP_WIDTH * GP_BANDS, GP_DATA_BYTES = GP_DATA_WIDTH * GP_BANDS };
enum { GP_GLYPHS = 16, GP_SCROLL_CHARS = 100, GP_STRIP_WIDTH = GP_SCROLL_CHARS * 16 };

enum {
  GP_KNOWN_FONT = KNOWN_OWN,
  GP_KNOWN_STYLE = KNOWN_OWN << 1,
  GP_KNOWN_TEXTBOX = KNOWN_OWN << 2, /* which is selected */
  GP_KNOWN_BMPBOX = KNOWN_OWN << 3,
  GP_KNOWN_SCROLL = KNOWN_OWN << 4,
  GP_KNOWN_CLOCK = KNOWN_OWN << 5,
  GP_KNOWN_BLINK = KNOWN_OWN << 6,
  GP_KNOWN_BOX_AREA = KNOWN_OWN << 6,  /* shifted by a box's number */
  GP_KNOWN_BOX_STYLE = KNOWN_OWN << 9, /* likewise */
};

typedef struct {
  int cols, rows; /* 0 until it is defined */
  int x, y, font, shift;
  int col, row, style, wide;
  /* The character last written at each place. Blinking can be restored only by writing it again. */
  struct {
    uint16_t code;
    bool wide;
  } written[GP_BANDS][GP_WIDTH / 6];
} GpTextBox;

typedef struct {
  Rect area; /* w is 0 until it is defined */
  int style;
} GpBmpBox;

typedef struct {
  int count; /* oldest first */
  struct {
    int code;
    uint8_t bits[128];
  } glyphs[GP_GLYPHS];
} GpGlyphs;

typedef struct {
  Rect area;
  int font, rows;
  uint8_t text[GP_BANDS][GP_SCROLL_CHARS];
  int text_size[GP_BANDS];
  Call picture; /* the last scroll_bmp_data or scroll_bmp_flash */
  Call start;
  bool running;
  Micros since;
  int length; /* of what is scrolling, in dots */
} GpScroll;

/* All that a reset loses. Boxes are numbered from 1. */
typedef struct {
  uint8_t window[GP_WINDOW_BYTES], blinking[GP_WINDOW_BYTES], data[GP_DATA_BYTES];
  Point cursor;
  int area, font, reverse, size;
  GpTextBox textboxes[GP_BOXES + 1];
  GpBmpBox bmpboxes[GP_BOXES + 1];
  int textbox, bmpbox;
  int blink_period;
  Micros blink_since;
  GpScroll scroll;
  bool clock_set, clock_shown;
  Micros week_start;
  Call clock;
  GpGlyphs glyphs[GP_GLYPH_SIZES];
} GpState;

typedef struct {
  Emu emu;
  GpState ram;
  uint8_t strip[GP_STRIP_WIDTH * GP_BANDS]; /* the scrolling text, drawn */
  Micros booting_until, power_free_at;
  struct {
    bool defined, boots, running;
    size_t size, at;
    Micros wake, pass_start;
    Decoder decoder;
    uint8_t bytes[65535];
  } macro;
  GpGlyphs stored_glyphs[GP_GLYPH_SIZES];
  uint8_t programmed[GP_SECTORS][GP_SECTOR]; /* the flash, inverted, so that zeroed is erased */
} GpEmu;

extern const EmuType gp1212a02a_emulator;

/* Between this emulator's files. */
static inline Canvas gp_window(GpEmu *gp) {
  return canvas_over(gp->ram.window, GP_WIDTH, GP_HEIGHT);
}
/* The top left dot of a text box's cell. */
Point gp_textbox_place(const GpTextBox *box, int col, int row);
/* Blanks part of the window and ends its blinking. */
void gp_wipe(GpEmu *gp, Rect area);
/* A byte of a picture in Data memory (sector 0) or flash; dark beyond its edge. */
uint8_t gp_source_byte(const GpEmu *gp, int sector, int address, int bands, int column, int band);
/* Draws Shift-JIS text on one line and returns its width. */
int gp_draw_string(GpEmu *gp, Canvas *c, Point at, int font, const uint8_t *text, size_t size);
void gp_execute_text(GpEmu *gp, const Call *call);
void gp_execute_textbox(GpEmu *gp, const Call *call);
void gp_execute_scroll(GpEmu *gp, const Call *call);
/* Ends a scroll that has run its count, or any scroll if `stop`. */
void gp_settle_scroll(GpEmu *gp, bool stop);
void gp_render(Emu *emu, Canvas *screen);
bool gp_moving(const Emu *emu);

#endif
