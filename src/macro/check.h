/* The self-check. It keeps true that a program shows what its script does, on every module that
 * the datasheet may describe. */
#ifndef VFD_MACRO_CHECK_H
#define VFD_MACRO_CHECK_H

#include "macro/compiler.h"

enum { MIXES = 3, MOST_POSSIBLE = MOST_QUESTIONS * MOST_READINGS + MIXES };

typedef struct {
  int count;
  Assumptions list[MOST_POSSIBLE];
} Possible;

/* Modules that may be the real one: the first readings, each other reading alone, and some mixes.
 * All agree with what is assumed. */
void possible_modules(const Model *model, const Assumptions *assumed, Possible *possible);

/* Whether two emulators have the same dots lit, as brightly. */
bool look_alike(Emu *a, Emu *b);
/* A new emulator that has been fed the bytes, or NULL with the compilation's error. */
Emu *emulator_fed(Compilation *c, const Assumptions *assumed, const Buf *bytes);

typedef struct {
  int pass; /* from 1; 0 if there is no difference */
  Micros at;
  int line;
} Difference;

/* Compares the script with a module that has been sent `upload`, which stores the program and
 * starts it. A boot program must look the same on its second pass. False only for an error. */
bool check_timeline(Compilation *c, const Ops *script, const Buf *upload, Difference *difference);

/* The error for a program that fails the check. `when` is such as "in slot 1". */
bool fail_mismatch(Compilation *c, int line, const char *when);
bool fail_mismatch_at(Compilation *c, int line, Micros time);

#endif
