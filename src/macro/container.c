#include "macro/container.h"

#include <string.h>

/* Sizes and offsets, in bytes. */
enum {
  MAGIC_SIZE = 4,
  VERSION_AT = 4,
  MODEL_AT = 6,
  HEADER = MODEL_AT + MODEL_SIZE,
  SECTION_HEADER = 6,
  CRC_SIZE = 4,
};

/* The CRC-32 of zlib and PNG. */
static uint32_t crc32(const uint8_t *bytes, size_t size) {
  uint32_t crc = ~0U;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

bool container_next(Container *c, Section *section) {
  if (c->end - c->at < SECTION_HEADER) return false;
  *section = (Section){.kind = c->at[0],
                       .number = c->at[1],
                       .size = read_le(c->at + 2, 4),
                       .data = c->at + SECTION_HEADER};
  if (section->size > (size_t)(c->end - section->data)) return false;
  c->at = section->data + section->size;
  return true;
}

/* Whether the last section ends exactly where the CRC starts. */
static bool sections_fit(Container c) {
  Section section;
  while (container_next(&c, &section)) continue;
  return c.at == c.end;
}

bool container_open(Container *c, const uint8_t *bytes, size_t size, Error *err) {
  if (size < MAGIC_SIZE || memcmp(bytes, "VFDM", MAGIC_SIZE) != 0)
    return FAIL(err, ERR_FORMAT, "not a .vfdm program");
  if (size < HEADER + CRC_SIZE)
    return FAIL(err, ERR_FORMAT, "the program is damaged: it is cut short");
  uint32_t version = read_le(bytes + VERSION_AT, 2);
  if (version > CONTAINER_VERSION)
    return FAIL(
        err, ERR_FORMAT,
        "the program has format version %u, but this vfdlua reads up to %d: it is damaged, or "
        "needs a newer vfdlua",
        version, CONTAINER_VERSION);
  if (version == 0 || crc32(bytes, size - CRC_SIZE) != read_le(bytes + size - CRC_SIZE, CRC_SIZE))
    return FAIL(err, ERR_FORMAT, "the program is damaged: its CRC does not match");
  *c = (Container){.at = bytes + HEADER, .end = bytes + size - CRC_SIZE};
  memcpy(c->model, bytes + MODEL_AT, MODEL_SIZE);
  if (!sections_fit(*c))
    return FAIL(err, ERR_FORMAT, "the program is damaged: a section runs past its end");
  return true;
}

void container_begin(Buf *out, const Model *model) {
  char name[MODEL_SIZE] = "";
  memcpy(name, model->name, strnlen(model->name, sizeof name));
  buf_add(out, "VFDM", MAGIC_SIZE);
  buf_le(out, CONTAINER_VERSION, 2);
  buf_add(out, name, sizeof name);
}

void container_add(Buf *out, const Section *section) {
  buf_byte(out, section->kind);
  buf_byte(out, section->number);
  buf_le(out, (uint32_t)section->size, 4);
  buf_add(out, section->data, section->size);
}

void container_end(Buf *out) {
  buf_le(out, crc32(out->data, out->size), CRC_SIZE);
}
