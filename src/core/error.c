#include "core/error.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(Error *err, ErrorCode code, const char *format, ...) {
  char message[sizeof err->message]; /* an argument may be the old message */
  va_list args;
  va_start(args, format);
  vsnprintf(message, sizeof message, format, args);
  va_end(args);
  for (uint8_t *c = (uint8_t *)message; *c; c++) {
    bool high_control = c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0; /* U+0080 to U+009F */
    if (high_control) c[1] = '?';
    if (high_control || *c < 0x20 || *c == 0x7F) *c = '?';
  }
  memcpy(err->message, message, strlen(message) + 1);
  err->code = code;
}

void error_from_errno(Error *err, const char *verb, const char *path) {
  int cause = errno;
  ErrorCode code = ERR_IO;
  if (cause == ENOENT || cause == ENODEV || cause == ENXIO) code = ERR_NOT_FOUND;
  if (cause == EACCES || cause == EPERM) code = ERR_PERMISSION;
  if (cause == EBUSY) code = ERR_LOCKED;
  if (cause == ENOMEM) code = ERR_MEMORY;
  const char *reason = strerror(cause);
  error_set(err, code, "cannot %s %s: %c%s", verb, path, tolower((uint8_t)reason[0]), reason + 1);
}

void error_prefix(Error *err, const char *prefix) {
  error_set(err, err->code, "%s: %s", prefix, err->message);
}

const char *error_name(ErrorCode code) {
  static const char *const names[] = {
      "none",    "argument",    "unsupported", "state",   "text",      "limit",        "format",
      "io",      "not_found",   "permission",  "locked",  "timeout",   "disconnected", "reply",
      "storage", "interrupted", "closed",      "compile", "too_large", "internal",     "memory"};
  _Static_assert(COUNT(names) == ERR_MEMORY + 1, "one name for each code");
  return names[code];
}
