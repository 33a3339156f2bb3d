/* Text files as people save them. */
#ifndef VFD_TEXT_DOCUMENT_H
#define VFD_TEXT_DOCUMENT_H

#include "core/buf.h"

/* Appends the file's text as UTF-8 with '\n' line ends. A byte-order mark decides the encoding,
 * then `encoding` (an iconv name, or NULL). Otherwise it is UTF-16 if it looks so, UTF-8 if it is
 * valid, and Windows-1252 if it reads as Western text; anything else is an error that names the
 * line. */
bool document_decode(const uint8_t *bytes, size_t size, const char *encoding, Buf *out, Error *err);

#endif
