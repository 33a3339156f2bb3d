/* Errors. A function that can fail takes an Error last, fills it in, and returns false or NULL. */
#ifndef VFD_CORE_ERROR_H
#define VFD_CORE_ERROR_H

#include "core/base.h"

/* Programs test the names of these codes, so a name never changes. */
typedef enum {
  ERR_NONE,
  ERR_ARGUMENT,
  ERR_UNSUPPORTED,
  ERR_STATE,
  ERR_TEXT,
  ERR_LIMIT,
  ERR_FORMAT,
  ERR_IO,
  ERR_NOT_FOUND,
  ERR_PERMISSION,
  ERR_LOCKED,
  ERR_TIMEOUT,
  ERR_DISCONNECTED,
  ERR_REPLY,
  ERR_STORAGE,
  ERR_INTERRUPTED,
  ERR_CLOSED,
  ERR_COMPILE,
  ERR_TOO_LARGE,
  ERR_INTERNAL,
  ERR_MEMORY,
} ErrorCode;

typedef struct {
  ErrorCode code;
  char message[480];
} Error;

/* Fills in `err`. Control characters in the message become '?', since it may quote users' text. */
void error_set(Error *err, ErrorCode code, const char *format, ...) PRINTF(3);
/* The same from errno: "cannot VERB PATH: reason". */
void error_from_errno(Error *err, const char *verb, const char *path);
/* Puts "PREFIX: " before the message. */
void error_prefix(Error *err, const char *prefix);
const char *error_name(ErrorCode code);
/* What goes before an item in "a, b or c". */
static inline const char *list_separator(int index, bool is_last) {
  if (index == 0) return "";
  return is_last ? " or " : ", ";
}

#define FAIL(err, ...) (error_set(err, __VA_ARGS__), false)
#define FAIL_ERRNO(err, verb, path) (error_from_errno(err, verb, path), false)
#define FAIL_IN(err, prefix) (error_prefix(err, prefix), false)
#define FAIL_MEMORY(err) FAIL(err, ERR_MEMORY, "not enough memory")
#define FAIL_WITHOUT(err, feature, package)                                                        \
  FAIL(err, ERR_UNSUPPORTED, "%s needs a library that this build lacks (install %s and rebuild)",  \
       feature, package)

#endif
