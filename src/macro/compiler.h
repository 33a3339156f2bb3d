/* The compiler: a recording in, a checked program out. A module's back end joins the passes that
 * suit it, and ends with the self-check. */
#ifndef VFD_MACRO_COMPILER_H
#define VFD_MACRO_COMPILER_H

#include "macro/body.h"
#include "macro/flash_layout.h"

/* A named picture's place in flash. */
typedef struct {
  char made_name[24]; /* for one that the script only showed */
  NamedImage image;
  size_t address;
} PlacedImage;

static inline const char *placed_name(const PlacedImage *placed) {
  return placed->image.name ? placed->image.name : placed->made_name;
}

/* A wait that a stream leaves to whoever replays it. */
typedef struct {
  size_t offset; /* after this many bytes */
  int64_t ms;
} HostWait;

typedef struct {
  int line;
  const char *text;
} Warning;

/* Zeroed is empty. After ERR_TOO_LARGE it holds what did not fit. */
typedef struct {
  bool filled[MOST_SLOTS];
  Body macros[MOST_SLOTS];
  Buf sectors[MOST_SECTORS]; /* by number */
  Buf flash_charges;
  Buf images;   /* of PlacedImage */
  Buf warnings; /* of Warning */
  Body stream;
  Buf waits;     /* of HostWait */
  Micros length; /* of the stream */
} Program;

void program_free(Program *program);

typedef struct {
  bool boot, optimise, plain, strict;
  int slot; /* for the top level, where there are slots; 0 leaves it to the back end */
  int firmware;
  Assumptions assumed;
  unsigned sectors;              /* a bit for each that may be used, by number */
  Buf old_sectors[MOST_SECTORS]; /* what the module holds, to be kept where it is */
} CompileOptions;

typedef struct {
  const Driver *driver;
  const Model *model;
  CompileOptions options;
  Recording *recording;
  Program program;
  Error error;
  int error_line;
} Compilation;

/* Fails at a line of the source. */
#define FAIL_AT(c, line, ...) ((c)->error_line = (line), FAIL(&(c)->error, __VA_ARGS__))
/* `what` has its verb, as in "the macro is". The front end adds which lines cost most. */
bool fail_too_large(Compilation *c, const char *what, size_t size, size_t limit);
bool fail_empty(Compilation *c);
/* The text must be a constant. */
void compile_warn(Compilation *c, int line, const char *text);

typedef enum {
  STREAM_LIVE,  /* as a display's, with its greeting pending */
  STREAM_MACRO, /* for storing; nothing is known of the state that it will start in */
  STREAM_BOOT,  /* the same, but it starts with the modes of power-up */
} StreamUse;

/* A stream with the compilation's options, or NULL with its error. */
Stream *compile_stream(Compilation *c, StreamUse use, const Assumptions *assumed);

/* What a module adds to the compiler. Every field is optional. */
typedef struct {
  bool (*compile)(Compilation *c); /* fills the program with macros or flash */
  /* The module's own wait in a stream, whose one argument counts steps. */
  struct {
    int row;
    Micros step; /* 0 if it has none */
  } pause;
} BackEnd;

#endif
