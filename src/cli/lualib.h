/* lualib/, built into the interpreter by scripts/build/embed.sh. */
#ifndef VFD_CLI_LUALIB_H
#define VFD_CLI_LUALIB_H

#include <stddef.h>

typedef struct {
  const char *module, *chunk_name;
  const unsigned char *source;
  size_t size;
} LuaFile;

/* Each ends with an entry whose module is NULL. In the preview's page, that is a file's name. */
extern const LuaFile lualib[], page_files[];

#endif
