#include "gfx/canvas.h"

#ifdef HAVE_QRENCODE
#include "core/library.h"

#include <qrencode.h>
#include <string.h>

/* clang-format off */
#define QR_FUNCTIONS(F) \
  F(QRcode_encodeData) F(QRcode_encodeString) F(QRcode_free)
/* clang-format on */
LIBRARY(qr, "libqrencode.so.4", "libqrencode4", QR_FUNCTIONS);

enum { QR_BYTES = 7089 }; /* the largest symbol, holding digits */

/* A string can use the denser modes for digits and capitals, but cannot hold a zero byte. */
static QRcode *encode(const char *text, size_t size, int level) {
  if (size > QR_BYTES) return NULL;
  if (strlen(text) == size) return qr.QRcode_encodeString(text, 0, level, QR_MODE_8, 1);
  return qr.QRcode_encodeData((int)size, (const uint8_t *)text, 0, level);
}

bool canvas_qr(Buf *store, const char *text, size_t size, int level, Canvas *c, Error *err) {
  if (!library_load(&qr_library, "a QR code", err)) return false;
  if (size == 0) return FAIL(err, ERR_ARGUMENT, "text must not be empty");
  QRcode *code = encode(text, size, level);
  if (!code) return FAIL(err, ERR_LIMIT, "%zu bytes are too many for a QR code", size);
  bool ok = canvas_new(store, code->width, code->width, c, err);
  for (int i = 0; ok && i < code->width * code->width; i++)
    if (code->data[i] & 1) canvas_dot(c, i % code->width, i / code->width, PEN_OR);
  qr.QRcode_free(code);
  return ok;
}
#else
bool canvas_qr(Buf *store, const char *text, size_t size, int level, Canvas *c, Error *err) {
  (void)store;
  (void)text;
  (void)size;
  (void)level;
  (void)c;
  return FAIL_WITHOUT(err, "a QR code", "libqrencode-dev");
}
#endif
