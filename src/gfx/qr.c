#include "gfx/canvas.h"

#ifdef HAVE_QRENCODE
#include <qrencode.h>
#include <string.h>

enum { QR_BYTES = 7089 }; /* the largest symbol, holding digits */

/* A string can use the denser modes for digits and capitals, but cannot hold a zero byte. */
static QRcode *encode(const char *text, size_t size, int level) {
  if (size > QR_BYTES) return NULL;
  if (strlen(text) == size) return QRcode_encodeString(text, 0, level, QR_MODE_8, 1);
  return QRcode_encodeData((int)size, (const uint8_t *)text, 0, level);
}

bool canvas_qr(Buf *store, const char *text, size_t size, int level, Canvas *c, Error *err) {
  if (size == 0) return FAIL(err, ERR_ARGUMENT, "text must not be empty");
  QRcode *code = encode(text, size, level);
  if (!code) return FAIL(err, ERR_LIMIT, "%zu bytes are too many for a QR code", size);
  bool ok = canvas_new(store, code->width, code->width, c, err);
  for (int i = 0; ok && i < code->width * code->width; i++)
    if (code->data[i] & 1) canvas_dot(c, i % code->width, i / code->width, PEN_OR);
  QRcode_free(code);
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
