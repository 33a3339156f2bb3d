/* Tells a file's format by its content, and names those that cannot be read. */
#include "gfx/image_reader.h"

#include "text/document.h"

#include <string.h>

#define READABLE "PNG, JPEG, GIF, WebP, SVG, BMP, PBM or XBM"
#define AS_PHOTO "export it as JPEG or PNG"
#define AS_DRAWING "export it as SVG or PNG"
#define AS_PIXELS "export it as PNG"
#define AS_FILM "export it as an animated GIF"
#define MAGIC(at, bytes) at, bytes, sizeof(bytes) - 1

typedef struct {
  size_t at;
  const char *magic;
  size_t size;
  bool (*read)(Reader *r);
  const char *name, *advice; /* if there is no `read` */
} Format;

/* The first that matches counts. */
static const Format formats[] = {
    {MAGIC(0, "\x89PNG"), .read = read_png},
    {MAGIC(0, "\xFF\xD8"), .read = read_jpeg},
    {MAGIC(0, "GIF8"), .read = read_gif},
    {MAGIC(0, "BM"), .read = read_bmp},
    {MAGIC(0, "P1"), .read = read_pbm},
    {MAGIC(0, "P4"), .read = read_pbm},
    {MAGIC(8, "WEBP"), .read = read_webp},
    {MAGIC(4, "ftypavi"), NULL, "an AVIF image", AS_PHOTO},
    {MAGIC(16, "avif"), NULL, "an AVIF image", AS_PHOTO},
    {MAGIC(20, "avif"), NULL, "an AVIF image", AS_PHOTO},
    {MAGIC(4, "ftyphe"), NULL, "a HEIC image", AS_PHOTO},
    {MAGIC(4, "ftypmif"), NULL, "a HEIC or HEIF image", AS_PHOTO},
    {MAGIC(4, "ftypmsf"), NULL, "a HEIC or HEIF image", AS_PHOTO},
    {MAGIC(4, "ftypcrx"), NULL, "a camera's raw image", AS_PHOTO},
    {MAGIC(0, "FUJIFILM"), NULL, "a camera's raw image", AS_PHOTO},
    {MAGIC(4, "ftyp"), NULL, "an MP4 or QuickTime video", AS_FILM},
    {MAGIC(0, "\x1A\x45\xDF\xA3"), NULL, "a WebM or Matroska video", AS_FILM},
    {MAGIC(8, "AVI "), NULL, "an AVI video", AS_FILM},
    {MAGIC(0, "II*\0"), NULL, "a TIFF image", AS_PHOTO},
    {MAGIC(0, "MM\0*"), NULL, "a TIFF image", AS_PHOTO},
    {MAGIC(0, "II+\0"), NULL, "a TIFF image", AS_PHOTO},
    {MAGIC(0, "MM\0+"), NULL, "a TIFF image", AS_PHOTO},
    {MAGIC(0, "\xFF\x0A"), NULL, "a JPEG XL image", AS_PHOTO},
    {MAGIC(4, "JXL "), NULL, "a JPEG XL image", AS_PHOTO},
    {MAGIC(4, "jP  "), NULL, "a JPEG 2000 image", AS_PHOTO},
    {MAGIC(0, "\xFF\x4F\xFF\x51"), NULL, "a JPEG 2000 image", AS_PHOTO},
    {MAGIC(0, "%PDF"), NULL, "a PDF or Illustrator document", AS_DRAWING},
    {MAGIC(0, "%!PS"), NULL, "an EPS or PostScript drawing", AS_DRAWING},
    {MAGIC(0, "\xC5\xD0\xD3\xC6"), NULL, "an EPS drawing", AS_DRAWING},
    {MAGIC(0, "\xD7\xCD\xC6\x9A"), NULL, "a WMF drawing", AS_DRAWING},
    {MAGIC(40, " EMF"), NULL, "an EMF drawing", AS_DRAWING},
    {MAGIC(8, "CDR"), NULL, "a CorelDRAW drawing", AS_DRAWING},
    {MAGIC(0, "8BPS"), NULL, "a Photoshop (PSD) document", AS_PIXELS},
    {MAGIC(0, "gimp xcf"), NULL, "a GIMP (XCF) document", AS_PIXELS},
    {MAGIC(0, "\0\0\1\0"), NULL, "a Windows icon (ICO)", AS_PIXELS},
    {MAGIC(0, "icns"), NULL, "an Apple icon (ICNS)", AS_PIXELS},
    {MAGIC(0, "qoif"), NULL, "a QOI image", AS_PIXELS},
    {MAGIC(0, "DDS "), NULL, "a DDS texture", AS_PIXELS},
    {MAGIC(0, "\x0A\x05\x01"), NULL, "a PCX image", AS_PIXELS},
    {MAGIC(0, "\0\0\2\0\0"), NULL, "a TGA image", AS_PIXELS},
    {MAGIC(0, "\0\0\x0A\0\0"), NULL, "a TGA image", AS_PIXELS},
    {MAGIC(0, "v/1\1"), NULL, "an OpenEXR image", AS_PIXELS},
    {MAGIC(0, "/* XPM"), NULL, "an XPM image", AS_PIXELS},
    {MAGIC(0, "P2"), NULL, "a PGM image", AS_PIXELS},
    {MAGIC(0, "P5"), NULL, "a PGM image", AS_PIXELS},
    {MAGIC(0, "P3"), NULL, "a PPM image", AS_PIXELS},
    {MAGIC(0, "P6"), NULL, "a PPM image", AS_PIXELS},
    {MAGIC(0, "P7"), NULL, "a PAM image", AS_PIXELS},
    {MAGIC(0, "\x1F\x8B"), NULL, "an SVGZ or other gzip file", "unpack it with gunzip"},
    {MAGIC(0, "PK\3\4"), NULL, "a ZIP archive or an office document", "take the picture out of it"},
};

static const Format *find_format(const Reader *r) {
  for (int i = 0; i < COUNT(formats); i++) {
    const Format *format = &formats[i];
    if (r->size < format->at + format->size) continue;
    if (memcmp(r->bytes + format->at, format->magic, format->size) == 0) return format;
  }
  return NULL;
}

static bool refuse(const Reader *r, const char *name, const char *advice) {
  return FAIL(r->err, ERR_FORMAT, "this is %s, which cannot be read: %s", name, advice);
}

static bool read_text(Reader *r, char *text) {
  bool is_markup = text[strspn(text, " \t\r\n")] == '<';
  const char *svg = strstr(text, "<svg");
  if (!svg) svg = strstr(text, ":svg ");
  const char *html = strcasestr(text, "<html");
  if (is_markup && html && (!svg || html < svg))
    return refuse(r, "a web page (HTML)", "save the picture itself from it");
  if (is_markup && svg) return read_svg(r, text);
  if (strstr(text, "#define") && strstr(text, "width")) return read_xbm(r, text);
  return FAIL(r->err, ERR_FORMAT, "not a " READABLE " image");
}

bool read_any(Reader *r) {
  if (!r->size) return FAIL(r->err, ERR_FORMAT, "the file is empty");
  const Format *format = find_format(r);
  if (format) return format->read ? format->read(r) : refuse(r, format->name, format->advice);
  Buf text = {0};
  if (!document_decode(r->bytes, r->size, NULL, &text, r->err)) {
    buf_clear(&text); /* Whatever its code page, the part that matters is ASCII. */
    buf_add(&text, r->bytes, r->size);
  }
  buf_byte(&text, 0);
  bool ok = buf_ok(&text, r->err) && read_text(r, (char *)text.data);
  buf_free(&text);
  return ok;
}
