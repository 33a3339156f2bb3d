#include "text/legacy.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Sets that iconv knows by another name. A registry may go on with a year. */
static const struct {
  const char *registry, *name;
  int code_size;
} renamed[] = {
    {"JISX0208", "EUC-JP", 2}, {"GB2312", "GB2312", 2},      {"KSC5601", "EUC-KR", 2},
    {"BIG5", "BIG5", 2},       {"JISX0201", "SHIFT_JIS", 1}, {"TIS620", "TIS-620", 1},
};

static bool open_named(Legacy *legacy, const char *name) {
  iconv_t opened = iconv_open(name, "UTF-32LE");
  if ((intptr_t)opened != -1) legacy->converter = opened;
  return legacy->converter;
}

void legacy_open(Legacy *legacy, const char *registry, const char *encoding) {
  for (int i = 0; i < COUNT(renamed); i++) {
    if (strncasecmp(registry, renamed[i].registry, strlen(renamed[i].registry)) != 0) continue;
    legacy->code_size = renamed[i].code_size;
    bool is_big5 = strcmp(renamed[i].name, "BIG5") == 0;
    legacy->seven_bit = legacy->code_size == 2 && !is_big5 && strcmp(encoding, "0") == 0;
    open_named(legacy, renamed[i].name);
    return;
  }
  char name[64];
  snprintf(name, sizeof name, "%s-%s", registry, encoding);
  legacy->code_size = 1;
  bool names_code_page = strncasecmp(encoding, "CP", 2) == 0; /* as in "microsoft-cp1251" */
  open_named(legacy, names_code_page ? encoding : name);
}

/* The two-byte sets have ASCII only in full width. */
static Rune full_width(Rune rune) {
  if (rune == ' ') return 0x3000;
  return rune > ' ' && rune <= '~' ? rune - '!' + U'！' : rune;
}

int legacy_code(const Legacy *legacy, Rune rune) {
  enum { EUC_KANA_LEAD = 0x8E };
  if (legacy->code_size == 2) rune = full_width(rune);
  uint8_t in[4] = {(uint8_t)rune, (uint8_t)(rune >> 8), (uint8_t)(rune >> 16)};
  uint8_t out[2] = {0};
  char *source = (char *)in;
  char *target = (char *)out;
  size_t size = sizeof in;
  size_t room = (size_t)legacy->code_size;
  if (iconv(legacy->converter, &source, &size, &target, &room) != 0 || room) return -1;
  int code = (int)read_be(out, legacy->code_size);
  if (!legacy->seven_bit) return code;
  return out[0] == EUC_KANA_LEAD ? -1 : code & 0x7F7F;
}

void legacy_close(Legacy *legacy) {
  if (legacy->converter) iconv_close(legacy->converter);
  *legacy = (Legacy){0};
}
