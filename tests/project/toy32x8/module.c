/* A made-up module, with all that a module must have and no more: 32 by 8 dots, and five commands.
 * A real one gives its table, its emulator and its driver a file each. */
#include "modules/module.h"

#include "protocol/table.h"

#include <string.h>

enum { WIDTH = 32, HEIGHT = 8, CELL_WIDTH = 6 };
enum { CMD_TEXT, CMD_CLEAR, CMD_COLUMN, CMD_DIMMING, CMD_RESET };

static int encode_rune(Converters *converters, const WireState *wire, Rune rune) {
  (void)converters, (void)wire;
  return rune >= ' ' && rune <= '~' ? (int)rune : -1;
}

static Rune decode_rune(Converters *converters, const WireState *wire, int code) {
  (void)converters, (void)wire;
  return code <= '~' ? (Rune)code : 0;
}

static size_t measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                           size_t have) {
  (void)call, (void)wire, (void)have;
  return data[0] < ' ' ? NOT_THIS_COMMAND : 1;
}

/* clang-format off */
static const Command commands[] = {
  [CMD_TEXT] = {TEXT_ROW("1", measure_text)},
  [CMD_CLEAR] = {ROW("clear", "2", "Blank the screen."), BYTES(0x0C)},
  [CMD_COLUMN] = {ROW("column", "3", "Set the eight dots of one column."),
    BYTES(0x1B, 0x43), ARGS(INT("x", 0, WIDTH - 1), INT("dots", 0, 255)), THEN(N8(0), N8(1))},
  [CMD_DIMMING] = {ROW("dimming", "4", "Set the brightness: half or full."), BYTES(0x1B, 0x44), ARGS(INT("level", 0, 1)), THEN(N8(0))},
  [CMD_RESET] = {ROW("reset", "5", "Return to the state at power-up."), BYTES(0x1B, 0x40)},
};

static const Model model = {
  .name = "toy32x8", .part = "TOY32X8", .maker = "Toyland", .width = WIDTH, .height = HEIGHT, .graphic = true,
  .interfaces = ON_SERIAL, .bauds = {9600}, .levels = {50, 100}, .level_count = 2,
  .commands = commands, .count = COUNT(commands), .encode_rune = encode_rune, .decode_rune = decode_rune,
};
/* clang-format on */

typedef struct {
  Emu emu;
  uint8_t columns[WIDTH];
  int cursor;
} Toy;

static void reset(Emu *emu) {
  Toy *toy = (Toy *)emu;
  memset(toy->columns, 0, WIDTH);
  toy->cursor = 0;
}

static void write_char(Toy *toy, int code) {
  uint8_t bits[CELL_WIDTH];
  Canvas cell = canvas_over(bits, CELL_WIDTH, HEIGHT);
  Canvas screen = canvas_over(toy->columns, WIDTH, HEIGHT);
  rom_glyph(&toy->emu, emu_rune(&toy->emu, code), &cell);
  canvas_blit(&screen, toy->cursor, 0, &cell, PEN_OVERWRITE);
  toy->cursor = MIN(toy->cursor + CELL_WIDTH, WIDTH);
}

static void execute(Emu *emu, const Call *call) {
  Toy *toy = (Toy *)emu;
  if (call->id == CMD_TEXT) write_char(toy, call->data[0]);
  if (call->id == CMD_CLEAR) reset(emu);
  if (call->id == CMD_RESET) emu_reset(emu);
  if (call->id == CMD_DIMMING) emu->level = call_arg(call, "level");
  if (call->id == CMD_COLUMN) toy->columns[call_arg(call, "x")] = (uint8_t)call_arg(call, "dots");
}

static void render(Emu *emu, Canvas *screen) {
  memcpy(screen->bits, ((Toy *)emu)->columns, WIDTH);
}

static bool moving(const Emu *emu) {
  (void)emu;
  return false;
}

static const EmuType emulator = {
    .model = &model,
    .size = sizeof(Toy),
    .dots = {WIDTH, HEIGHT},
    .reset = reset,
    .execute = execute,
    .render = render,
    .moving = moving,
};

static void clear(Stream *s) {
  SEND_BARE(s, CMD_CLEAR);
  s->picture_known = true;
}

/* There is only one row, so a new line starts it again. */
static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err);
  if (ok) stream_type(s, &fitted, clear);
  buf_free(&fitted);
  return ok;
}

static void show(Stream *s, const uint8_t *picture) {
  const Toy *mirror = (const Toy *)s->mirror;
  for (int x = 0; x < WIDTH; x++)
    if (!s->picture_known || picture[x] != mirror->columns[x]) SEND(s, CMD_COLUMN, x, picture[x]);
}

static void restore(Stream *s) {
  stream_forget(s);
  show(s, ((const Toy *)s->mirror)->columns);
}

static const Driver driver = {
    .emulator = &emulator,
    .size = sizeof(Stream),
    .clear = clear,
    .text = text,
    .show = show,
    .restore = restore,
};

const Module toy32x8_module = {.model = &model, .driver = &driver};
