/* What a script did, as lists of timed operations. Every pass of the compiler takes such a list. */
#ifndef VFD_MACRO_RECORDING_H
#define VFD_MACRO_RECORDING_H

#include "plan/job.h"

enum { MOST_SLOTS = 8, TOP_LEVEL = MOST_SLOTS }; /* where operations are recorded */
enum { NO_LINE = 0, NO_ROW = -1 };

/* How closely the self-check looks at what an operation leaves on the glass. */
typedef enum {
  CHECK_ALWAYS,
  CHECK_SOMETIMES, /* one of many steps that the module takes by itself */
  CHECK_NEVER,     /* it falls between two ticks, and the program shows it at the second */
} Scrutiny;

/* One call of the script. A wait is only the time between two of them. */
typedef struct {
  Job job;       /* its data is the recording's, and equal data has one address */
  int datum;     /* and one number, from 0 up */
  int row;       /* of the command that it is or that its raw bytes hold, or NO_ROW */
  Micros at;     /* never less than that of the one before */
  int line;      /* the front end's number for a line of source */
  int wait_line; /* of the wait that follows it, or NO_LINE */
  Scrutiny scrutiny;
} Op;

/* Zeroed is empty. */
typedef struct {
  Buf list;
  Micros length; /* when the last wait ends */
} Ops;

static inline int ops_count(const Ops *ops) {
  return (int)(ops->list.size / sizeof(Op));
}
static inline Op *ops_at(const Ops *ops, int index) {
  return (Op *)(void *)ops->list.data + index;
}
static inline void ops_add(Ops *ops, const Op *op) {
  buf_add(&ops->list, op, sizeof *op);
}
/* `copy` must be empty. */
void ops_copy(Ops *copy, const Ops *ops);
void ops_wait(Ops *ops, Micros length, int line);
void ops_free(Ops *ops);

static inline bool op_shows(const Op *op) {
  return op->job.kind == JOB_SHOW;
}
/* Whether it leaves the picture, and the modes that drawing relies on, alone. */
bool op_is_quiet(const Model *model, const Op *op);
/* Whether they do the same, whenever and wherever they were made. */
bool op_equal(const Op *a, const Op *b);

/* A picture that the script named, or read from a file. */
typedef struct {
  const char *name;
  int width, height;
  const uint8_t *bits;
  int line;
  bool optional; /* it was only read, so it is left out if it cannot be stored */
} NamedImage;

/* Zeroed is empty. */
typedef struct {
  Ops tracks[TOP_LEVEL + 1];
  bool declared[MOST_SLOTS];
  Buf images; /* of NamedImage */
  Buf data;   /* each distinct datum */
  Buf index;  /* of those, by hash */
} Recording;

/* The recording's own copy of some bytes, with a zero after them; NULL if memory ran out. */
const uint8_t *recording_keep(Recording *r, const uint8_t *bytes, size_t size, int *datum);
int recording_data_count(const Recording *r);
/* Appends an operation at the track's present time, with a copy of its data. */
bool recording_add(Recording *r, Ops *track, Op op, Error *err);
void recording_free(Recording *r);

#endif
