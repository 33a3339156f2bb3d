/* The GU140X16G's back end. It has no macros, so it packs a script's images into flash banks. */
#ifndef VFD_GU140X16G_COMPILER_H
#define VFD_GU140X16G_COMPILER_H

#include "macro/compiler.h"

extern const BackEnd gu140x16g_back_end;

#endif
