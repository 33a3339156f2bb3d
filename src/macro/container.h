/* The .vfdm file: a header, sections, and a CRC. docs/macros.md has the format. This layer checks
 * the framing; what a section may hold for a model is checked before upload. */
#ifndef VFD_MACRO_CONTAINER_H
#define VFD_MACRO_CONTAINER_H

#include "protocol/command.h"

enum { CONTAINER_VERSION = 1, MODEL_SIZE = 16 };

typedef struct {
  uint8_t kind, number;
  const uint8_t *data; /* inside the file */
  size_t size;
} Section;

typedef struct {
  char model[MODEL_SIZE + 1];
  const uint8_t *at, *end;
} Container;

/* Checks the whole file, so that container_next cannot fail. */
bool container_open(Container *c, const uint8_t *bytes, size_t size, Error *err);
/* False after the last section. */
bool container_next(Container *c, Section *section);

void container_begin(Buf *out, const Model *model);
void container_add(Buf *out, const Section *section);
void container_end(Buf *out);

#endif
