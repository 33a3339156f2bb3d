/* lualib/, built into the interpreter by scripts/build/embed.sh. */
#ifndef VFD_CLI_LUALIB_H
#define VFD_CLI_LUALIB_H

#include <stddef.h>

typedef struct {
  const char *module, *chunk_name;
  const unsigned char *source;
  size_t size;
} LuaFile;

/* Ends with an entry whose module is NULL. */
extern const LuaFile lualib[];

#endif
