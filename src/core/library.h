/* Optional libraries that are loaded on first use, so that a program pays only for those it uses.
 *
 *   #define QR_FUNCTIONS(F) F(QRcode_encodeData) F(QRcode_free)
 *   LIBRARY(qr, "libqrencode.so.4", "libqrencode4", QR_FUNCTIONS);
 *
 *   if (!library_load(&qr_library, "a QR code", err)) return false;
 *   qr.QRcode_free(code);
 */
#ifndef VFD_CORE_LIBRARY_H
#define VFD_CORE_LIBRARY_H

#include "core/error.h"

typedef struct {
  const char *soname;
  const char *package;          /* Debian's, for errors */
  const char *const *functions; /* their names, then NULL */
  void *table;                  /* a pointer for each, in the same order */
  bool is_loaded;
} Library;

/* Fills in the library's table, once. It stays loaded. Any thread may call this. */
bool library_load(Library *library, const char *feature, Error *err);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names that are being declared. */
#define LIBRARY_POINTER(function) __typeof__(function) *function;
#define LIBRARY_NAME(function) #function,

/* Defines `name`, a table of pointers typed from the library's header, and `name_library`. */
#define LIBRARY(name, soname, package, FUNCTIONS)                                                  \
  static struct { FUNCTIONS(LIBRARY_POINTER) } name;                                               \
  static const char *const name##_functions[] = {FUNCTIONS(LIBRARY_NAME) NULL};                    \
  static Library name##_library = {soname, package, name##_functions, &name, false}
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
