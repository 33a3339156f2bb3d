/* The GU126x32F's back end: up to eight small macros. */
#ifndef VFD_GU126X32F_COMPILER_H
#define VFD_GU126X32F_COMPILER_H

#include "macro/compiler.h"

enum { BOOT_SLOT = 0 };

extern const BackEnd gu126x32f_back_end;

/* compiler_check.c */

/* Warns of each macro that runs another, or refuses it if that is assumed not to work. */
bool gu126_check_nesting(Compilation *c, const Ops *ops);
/* The self-check, for the program's slots. `scripts` has each one's operations. */
bool gu126_check(Compilation *c, const Ops *const scripts[]);
void gu126_name_slot(int slot, char *name, size_t size);

#endif
