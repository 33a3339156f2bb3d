/* Labels: text in a module's own font, placed by its top left.
 *
 * The mirror has only our likeness of that font, so it cannot say which dots a label lit. The
 * stream remembers where labels lie, and blanks those places before it next plans a picture. */
#ifndef VFD_PLAN_LABEL_H
#define VFD_PLAN_LABEL_H

#include "plan/stream.h"

typedef enum { LABEL_LEFT, LABEL_CENTRE, LABEL_RIGHT } LabelAlign;

/* In dots, or on a character module in cells. */
typedef struct {
  int x, y;
  int size;  /* the tallest font that is no taller is used */
  int width; /* of a field that it fills, or 0 */
  LabelAlign align;
} Label;

enum { DEFAULT_LABEL_SIZE = 8 };

typedef struct {
  int size;   /* the least that a label may ask for to get it */
  int height; /* of a line */
  int code;   /* the driver's own name for it */
} RomFont;

/* What a driver tells of its fonts. */
struct Lettering {
  const RomFont *fonts; /* from the smallest */
  int count;
  int row_step; /* y is a multiple of it */
  bool (*fit)(Stream *s, const RomFont *font, const Buf *runes, Buf *fitted, Error *err);
  int (*advance)(Stream *s, const RomFont *font, Rune rune);
  /* Overwrites whole cells with one line that fits, and leaves the program's modes as they were. */
  void (*type)(Stream *s, const RomFont *font, Point at, const Buf *fitted);
};

/* Sends nothing if it fails. */
bool label_write(Stream *s, const Label *label, const char *text, size_t size, Error *err);
/* The width and height that a text would take with no field. */
bool label_measure(Stream *s, int font_size, const char *text, size_t size, Point *extent,
                   Error *err);
/* Blanks all labels, so that the mirror's picture is the module's again. */
void labels_erase(Stream *s);

#endif
