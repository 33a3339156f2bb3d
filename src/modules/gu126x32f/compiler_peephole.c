#include "modules/gu126x32f/compiler_peephole.h"

#include "modules/gu126x32f/emulator.h"

#include <stdlib.h>

#define SCREEN ((Rect){0, 0, WIDTH, HEIGHT})
#define ANYWHERE ((Rect){0}) /* a footprint that depends on the caller */

/* The settings, as bits. */
enum { FONT = 1, MODE = 2, LEVEL = 4, POWER = 8, CURSOR = 16, ALL_SETTINGS = 31 };

/* Zeroed, it is a barrier: the operation is kept, and nothing is known after it. */
typedef struct {
  unsigned sets, reads;
  bool moves;   /* the cursor, from where it was */
  bool loses;   /* the cursor is undefined afterwards */
  bool borrows; /* it may change the cursor in any way, and gives the mode back */
  bool draws;
  bool boxed;  /* its arguments give its area */
  bool covers; /* it paints every dot of its area */
} Effect;

static Effect effect_of_row(int row) {
  switch (row) {
  case CMD_FONT: return (Effect){.sets = FONT};
  case CMD_WRITE_MODE: return (Effect){.sets = MODE};
  case CMD_DIMMING: return (Effect){.sets = LEVEL};
  case CMD_POWER: return (Effect){.sets = POWER};
  case CMD_CURSOR: return (Effect){.sets = CURSOR};
  case CMD_HOME: return (Effect){.sets = CURSOR, .reads = FONT};
  case CMD_BACKSPACE:
  case CMD_TAB:
  case CMD_LINE_FEED:
  case CMD_LINE_UP:
  case CMD_CARRIAGE_RETURN: return (Effect){.reads = CURSOR | FONT, .moves = true};
  case CMD_TEXT: return (Effect){.reads = CURSOR | FONT | MODE, .moves = true, .draws = true};
  case CMD_GRAPHIC_WRITE: return (Effect){.reads = CURSOR | MODE, .moves = true, .draws = true};
  case CMD_CLEAR_LINE: return (Effect){.reads = CURSOR | FONT, .draws = true};
  case CMD_PIXEL_SET:
  case CMD_PIXEL_CLEAR: return (Effect){.reads = CURSOR, .draws = true};
  case CMD_AREA_FILL:
  case CMD_AREA_CLEAR: return (Effect){.loses = true, .draws = true, .boxed = true, .covers = true};
  case CMD_AREA_INVERT:
  case CMD_OUTLINE_SET:
  case CMD_OUTLINE_CLEAR: return (Effect){.loses = true, .draws = true, .boxed = true};
  case CMD_AREA_WRITE: return (Effect){.reads = MODE, .loses = true, .draws = true, .boxed = true};
  default: return (Effect){0};
  }
}

/* The row that an operation is, or works as. */
static int row_of(const Op *op) {
  switch (op->job.kind) {
  case JOB_CALL: return op->row;
  case JOB_TEXT: return CMD_TEXT;
  case JOB_BRIGHTNESS: return CMD_DIMMING;
  default: return NO_ROW;
  }
}

static Effect effect_of(const Op *op) {
  if (op->job.kind == JOB_CLEAR)
    return (Effect){.sets = CURSOR, .reads = FONT, .draws = true, .covers = true};
  if (op_shows(op)) return (Effect){.borrows = true, .draws = true, .covers = true};
  return effect_of_row(row_of(op));
}

static bool is_barrier(Effect effect) {
  return !effect.sets && !effect.moves && !effect.draws;
}

static bool shows_cursor(const Op *op) {
  return row_of(op) == CMD_WRITE_MODE && call_arg(&op->job.call, "cursor") != CURSOR_OFF;
}

/* The operation that made each setting, by its bit; NULL where that is unknown. */
typedef struct {
  const Op *by[CURSOR + 1];
} Known;

static void note_settings(Known *known, const Op *op) {
  Effect effect = effect_of(op);
  if (is_barrier(effect)) *known = (Known){0};
  if (effect.moves || effect.loses || effect.borrows) known->by[CURSOR] = NULL;
  if (effect.borrows) known->by[MODE] = NULL;
  if (effect.sets) known->by[effect.sets] = op;
}

static Rect graphic_footprint(const Op *op, Point at, const Call *mode) {
  bool is_vertical = call_arg(mode, "data") == VERTICAL;
  Rect area = {at.x, at.y, is_vertical ? 1 : 8, is_vertical ? 8 : 1}; /* of one byte */
  if (call_arg(mode, "move") == VERTICAL)
    area.h *= (int)op->job.size;
  else
    area.w *= (int)op->job.size;
  return area;
}

static Rect text_footprint(const Op *op, Point at, const Call *mode, const Op *font) {
  static const Point widest_cells[] = {
      [FONT_MINI] = {6, 5}, [FONT_5X7] = {6, 7}, [FONT_10X14] = {11, 14}};
  if (!font || call_arg(mode, "move") == VERTICAL) return ANYWHERE;
  for (size_t i = 0; i < op->job.size; i++)
    if (op->job.data[i] < ' ' || op->job.data[i] > '~') return ANYWHERE;
  Point cell = widest_cells[call_arg(&font->job.call, "name")];
  return (Rect){at.x, at.y - cell.y, cell.x * (int)op->job.size, cell.y + 1};
}

/* The dots that an operation may touch. */
static Rect footprint(const Op *op, const Known *known) {
  Effect effect = effect_of(op);
  if (effect.boxed) return call_rect(&op->job.call);
  if (effect.covers) return SCREEN;
  if (!effect.draws || !known->by[CURSOR] || row_of(known->by[CURSOR]) != CMD_CURSOR)
    return ANYWHERE;
  Point at = call_point(&known->by[CURSOR]->job.call);
  int row = row_of(op);
  if (row == CMD_PIXEL_SET || row == CMD_PIXEL_CLEAR) return (Rect){at.x, at.y, 1, 1};
  if (!known->by[MODE] || row == CMD_CLEAR_LINE) return ANYWHERE;
  const Call *mode = &known->by[MODE]->job.call;
  if (call_arg(mode, "backwards")) return ANYWHERE;
  if (row == CMD_GRAPHIC_WRITE) return graphic_footprint(op, at, mode);
  return text_footprint(op, at, mode, known->by[FONT]);
}

/* Whether it only sets what is in force already. Home is not one, as it depends on the font. */
static bool is_redundant(const Op *op, const Known *known) {
  Effect effect = effect_of(op);
  if (!effect.sets || effect.reads) return false;
  return known->by[effect.sets] && op_equal(known->by[effect.sets], op);
}

/* Going forward: drops settings that are in force, and finds the footprints. Returns the count. */
static int drop_redundant(Op *ops, int count, Rect *footprints) {
  Known known = {0};
  int kept = 0;
  for (int i = 0; i < count; i++) {
    if (is_redundant(&ops[i], &known)) continue;
    ops[kept] = ops[i];
    footprints[kept] = footprint(&ops[kept], &known);
    note_settings(&known, &ops[kept]);
    kept++;
  }
  return kept;
}

/* What the operations after some point need of those before it. */
typedef struct {
  Canvas showing; /* the dots that they do not paint over */
  unsigned read;  /* the settings that they go on from */
  unsigned left;  /* and those that reach the caller */
} Needs;

static bool any_lit(const Canvas *canvas, Rect area) {
  area = area.w > 0 ? rect_intersect(area, SCREEN) : SCREEN;
  for (int x = area.x; x < area.x + area.w; x++)
    for (int y = area.y; y < area.y + area.h; y++)
      if (canvas_get(canvas, x, y)) return true;
  return false;
}

static bool is_needed(const Needs *needs, Effect effect, Rect area) {
  unsigned changes = effect.sets | (effect.moves ? CURSOR : 0);
  unsigned spoils = effect.loses || effect.borrows ? CURSOR : 0;
  if (is_barrier(effect) || needs->read & (changes | spoils) || needs->left & changes) return true;
  return effect.draws && any_lit(&needs->showing, area);
}

static void step_back(Needs *needs, Effect effect, Rect area) {
  unsigned replaced = effect.sets | (effect.loses ? CURSOR : 0);
  needs->read = is_barrier(effect) ? ALL_SETTINGS : (needs->read & ~replaced) | effect.reads;
  needs->left &= ~(replaced | (effect.borrows ? CURSOR : 0));
  if (effect.covers) canvas_fill(&needs->showing, area, PEN_CLEAR);
}

/* Going backward: drops what is painted over, if nothing needs its settings. Returns the count. */
static int drop_unneeded(Op *ops, int count, const Rect *footprints) {
  uint8_t bits[SCREEN_BYTES] = {0};
  Needs needs = {.showing = canvas_over(bits, WIDTH, HEIGHT), .left = ALL_SETTINGS};
  canvas_fill(&needs.showing, SCREEN, PEN_OR);
  int first = count;
  for (int i = count - 1; i >= 0; i--) {
    Effect effect = effect_of(&ops[i]);
    if (!is_needed(&needs, effect, footprints[i])) continue;
    step_back(&needs, effect, footprints[i]);
    first--;
    ops[first] = ops[i];
  }
  for (int i = first; i < count; i++) ops[i - first] = ops[i];
  return count - first;
}

/* A cursor that shows is part of the picture, and any operation may move it, so then all stay. */
bool gu126_peephole(Ops *ops, Error *err) {
  enum { MOST_ROUNDS = 64 }; /* each can only shorten it, and two or three are the rule */
  int count = ops_count(ops);
  for (int i = 0; i < count; i++)
    if (shows_cursor(ops_at(ops, i))) return true;
  if (count == 0) return true;
  Rect *footprints = allocate((size_t)count * sizeof *footprints, err);
  if (!footprints) return false;
  int before = count + 1;
  for (int round = 0; count < before && round < MOST_ROUNDS; round++) {
    before = count;
    count = drop_redundant(ops_at(ops, 0), count, footprints);
    count = drop_unneeded(ops_at(ops, 0), count, footprints);
  }
  ops->list.size = (size_t)count * sizeof(Op);
  free(footprints);
  return true;
}

/* Whether an operation after the first `count` goes on from the cursor that those leave. */
static bool needs_cursor_after(const Ops *ops, int count) {
  for (int i = count; i < ops_count(ops); i++) {
    Effect effect = effect_of(ops_at(ops, i));
    if (is_barrier(effect) || effect.reads & CURSOR || shows_cursor(ops_at(ops, i))) return true;
    if (effect.sets == CURSOR || effect.loses) return false;
  }
  return false;
}

/* The planner cannot put the cursor back where only the module knows that it was. */
int gu126_exact_prefix(const Ops *ops) {
  Known known = {0};
  int count = 0;
  bool exact = false;
  for (int i = 0; i < ops_count(ops); i++) {
    const Op *op = ops_at(ops, i);
    Effect effect = effect_of(op);
    if (is_barrier(effect) || shows_cursor(op)) break;
    Rect area = footprint(op, &known);
    note_settings(&known, op);
    if (!effect.draws) continue;
    if (effect.covers && rect_equal(area, SCREEN))
      exact = true;
    else if (area.w == 0 || row_of(op) == CMD_TEXT || row_of(op) == CMD_AREA_WRITE)
      exact = false;
    if (exact && !needs_cursor_after(ops, i + 1)) count = i + 1;
  }
  return count;
}
