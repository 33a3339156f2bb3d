/* The GU140X16G's characters. Codes below 80h are ASCII, but for twelve that the national set
 * replaces. Those from 80h come from the code page, unless the tall font and two-byte mode are both
 * on and the byte can start a character of the two-byte set. */
#ifndef VFD_GU140X16G_CHARACTERS_H
#define VFD_GU140X16G_CHARACTERS_H

#include "modules/gu140x16g/commands.h"

static inline bool is_two_byte_code(int code) {
  return code > 0xFF;
}

/* A rune's code in the current code page, whatever the other settings are; or -1. */
int gu140_page_code(const WireState *wire, Rune rune);

/* The Model's `encode_rune` and `decode_rune`, and the `measure` of its row for text. */
int gu140_encode_rune(Converters *converters, const WireState *wire, Rune rune);
Rune gu140_decode_rune(Converters *converters, const WireState *wire, int code);
size_t gu140_measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                          size_t have);

#endif
