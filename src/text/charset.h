/* The modules' character sets, and fitting text to what one of them has. */
#ifndef VFD_TEXT_CHARSET_H
#define VFD_TEXT_CHARSET_H

#include "text/unicode.h"

#include <iconv.h>

/* A page is the upper half (80h to FFh) of a one-byte set, as a string. '?' marks a cell that is
 * empty, doubtful, or has no single Unicode character; no text is mapped to it. */
enum { PAGE_RUNES = 128 + 1 };
extern const Rune page_cp437[PAGE_RUNES], page_cp850[PAGE_RUNES], page_cp852[PAGE_RUNES],
    page_cp858[PAGE_RUNES], page_cp860[PAGE_RUNES], page_cp863[PAGE_RUNES], page_cp865[PAGE_RUNES],
    page_cp866[PAGE_RUNES], page_cp1252[PAGE_RUNES];

/* JIS X 0201's codes A1h to DFh, for pages that have them. */
#define HALF_WIDTH_KANA U"｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"

/* For codes 80h to FFh. No such character is -1, and no such code 0. */
int page_encode(const Rune *page, Rune rune);
Rune page_decode(const Rune *page, int code);

/* Two-byte sets. */
typedef enum { WIDE_JAPANESE, WIDE_KOREAN, WIDE_SIMPLIFIED, WIDE_TRADITIONAL, WIDE_SETS } WideSet;

/* iconv descriptors, opened on first use. Zeroed is ready. */
typedef struct {
  iconv_t to_code[WIDE_SETS], to_rune[WIDE_SETS];
} Converters;

/* A code is lead byte * 256 + trail byte. */
int wide_encode(Converters *converters, WideSet set, Rune rune);
Rune wide_decode(Converters *converters, WideSet set, int code);
bool wide_is_lead(WideSet set, int byte);
bool wide_is_trail(WideSet set, int byte);
void converters_close(Converters *converters);

/* What a module or a font can show. */
typedef struct {
  bool (*has)(void *context, Rune rune);
  void *context;
  const char *owner; /* for errors: a part number, say */
  Buf *replaced;     /* optional: gains each rune that took a stand-in, the stand-in, and a 0 */
} Repertoire;

/* Appends `in` to `out`, with a readable stand-in, or '?', for each rune that the repertoire lacks.
 * With `strict` such a rune is an error. '\n' is kept. Greek or Cyrillic words are spelt in Latin
 * letters if the repertoire lacks that alphabet and the text needs more of it than there is. */
bool text_fit(const Buf *in, const Repertoire *repertoire, bool strict, Buf *out, Error *err);

#endif
