/* Canonical composition for Latin, Greek, Cyrillic, kana and Hangul. The pairs are those of the
 * Unicode Character Database. */
#include "text/unicode.h"

/* clang-format off */
static const struct { Rune mark; const Rune *bases, *results; } pairs[] = {
    {0x0300,
     U"AEIOUaeiouÜüNnЕИеиĒēŌōWwÂâĂăÊêÔôƠơƯưYy",
     U"ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝḔḕṐṑẀẁẦầẰằỀềỒồỜờỪừỲỳ"},
    {0x0301,
     U"AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØø¨ΑΕΗΙΟ"
     U"ΥΩϊαεηιϋουωϒГКгкÇçĒēÏïKkMmÕõŌōPpŨũWwÂâĂă"
     U"ÊêÔôƠơƯư",
     U"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿ΅ΆΈΉΊΌ"
     U"ΎΏΐάέήίΰόύώϓЃЌѓќḈḉḖḗḮḯḰḱḾḿṌṍṒṓṔṕṸṹẂẃẤấẮắ"
     U"ẾếỐốỚớỨứ"},
    {0x0302,
     U"AEIOUaeiouCcGgHhJjSsWwYyZzẠạẸẹỌọ",
     U"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẐẑẬậỆệỘộ"},
    {0x0303,
     U"ANOanoIiUuVvÂâĂăEeÊêÔôƠơƯưYy",
     U"ÃÑÕãñõĨĩŨũṼṽẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"},
    {0x0304,
     U"AaEeIiOoUuÜüÄäȦȧÆæǪǫÖöÕõȮȯYyИиУуGgḶḷṚṛ",
     U"ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭȪȫȬȭȰȱȲȳӢӣӮӯḠḡḸḹṜṝ"},
    {0x0306,
     U"AaEeGgIiOoUuУИиуЖжАаЕеȨȩẠạ",
     U"ĂăĔĕĞğĬĭŎŏŬŭЎЙйўӁӂӐӑӖӗḜḝẶặ"},
    {0x0307,
     U"CcEeGgIZzAaOoBbDdFfHhMmNnPpRrSsŚśŠšṢṣTtW"
     U"wXxYyſ",
     U"ĊċĖėĠġİŻżȦȧȮȯḂḃḊḋḞḟḢḣṀṁṄṅṖṗṘṙṠṡṤṥṦṧṨṩṪṫẆ"
     U"ẇẊẋẎẏẛ"},
    {0x0308,
     U"AEIOUaeiouyYΙΥιυϒЕІеіАаӘәЖжЗзИиОоӨөЭэУуЧ"
     U"чЫыHhÕõŪūWwXxt",
     U"ÄËÏÖÜäëïöüÿŸΪΫϊϋϔЁЇёїӒӓӚӛӜӝӞӟӤӥӦӧӪӫӬӭӰӱӴ"
     U"ӵӸӹḦḧṎṏṺṻẄẅẌẍẗ"},
    {0x0309,
     U"AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy",
     U"ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"},
    {0x030A,
     U"AaUuwy",
     U"ÅåŮůẘẙ"},
    {0x030B,
     U"OoUuУу",
     U"ŐőŰűӲӳ"},
    {0x030C,
     U"CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkƷʒjHh",
     U"ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǮǯǰȞȟ"},
    {0x030F,
     U"AaEeIiOoRrUuѴѵ",
     U"ȀȁȄȅȈȉȌȍȐȑȔȕѶѷ"},
    {0x0311,
     U"AaEeIiOoRrUu",
     U"ȂȃȆȇȊȋȎȏȒȓȖȗ"},
    {0x031B,
     U"OoUu",
     U"ƠơƯư"},
    {0x0323,
     U"BbDdHhKkLlMmNnRrSsTtVvWwZzAaEeIiOoƠơUuƯư"
     U"Yy",
     U"ḄḅḌḍḤḥḲḳḶḷṂṃṆṇṚṛṢṣṬṭṾṿẈẉẒẓẠạẸẹỊịỌọỢợỤụỰự"
     U"Ỵỵ"},
    {0x0324,
     U"Uu",
     U"Ṳṳ"},
    {0x0325,
     U"Aa",
     U"Ḁḁ"},
    {0x0326,
     U"SsTt",
     U"ȘșȚț"},
    {0x0327,
     U"CcGgKkLlNnRrSsTtEeDdHh",
     U"ÇçĢģĶķĻļŅņŖŗŞşŢţȨȩḐḑḨḩ"},
    {0x0328,
     U"AaEeIiUuOo",
     U"ĄąĘęĮįŲųǪǫ"},
    {0x032D,
     U"DdEeLlNnTtUu",
     U"ḒḓḘḙḼḽṊṋṰṱṶṷ"},
    {0x032E,
     U"Hh",
     U"Ḫḫ"},
    {0x0330,
     U"EeIiUu",
     U"ḚḛḬḭṴṵ"},
    {0x0331,
     U"BbDdKkLlNnRrTtZzh",
     U"ḆḇḎḏḴḵḺḻṈṉṞṟṮṯẔẕẖ"},
    {0x0338,
     U"←→↔⇐⇔⇒∃∈∋∣∥∼≃≅≈=≡≍<>≤≥≲≳≶≷≺≻⊂⊃⊆⊇⊢⊨⊩⊫≼≽⊑⊒"
     U"⊲⊳⊴⊵",
     U"↚↛↮⇍⇎⇏∄∉∌∤∦≁≄≇≉≠≢≭≮≯≰≱≴≵≸≹⊀⊁⊄⊅⊈⊉⊬⊭⊮⊯⋠⋡⋢⋣"
     U"⋪⋫⋬⋭"},
    {0x3099,
     U"かきくけこさしすせそたちつてとはひふへほうゝカキクケコサシスセソタチツテトハヒフ"
     U"ヘホウワヰヱヲヽ",
     U"がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲゴザジズゼゾダヂヅデドバビブ"
     U"ベボヴヷヸヹヺヾ"},
    {0x309A,
     U"はひふへほハヒフヘホ",
     U"ぱぴぷぺぽパピプペポ"},
};
/* clang-format on */

bool rune_is_mark(Rune rune) {
  return (rune >= 0x300 && rune <= 0x36F) || rune == 0x3099 || rune == 0x309A;
}

/* A Hangul syllable is numbered by its lead, vowel and tail. Tail 0 is none, and has no rune. */
enum { FIRST_LEAD = 0x1100, FIRST_VOWEL = 0x1161, NO_TAIL = 0x11A7, FIRST_SYLLABLE = 0xAC00 };
enum { LEADS = 19, VOWELS = 21, TAILS = 28 };

/* Runes are unsigned, so one below a range counts as far above it. */
static Rune compose_hangul(Rune base, Rune next) {
  Rune lead = base - FIRST_LEAD;
  Rune vowel = next - FIRST_VOWEL;
  if (lead < LEADS && vowel < VOWELS) return FIRST_SYLLABLE + (lead * VOWELS + vowel) * TAILS;
  Rune syllable = base - FIRST_SYLLABLE;
  Rune tail = next - NO_TAIL;
  bool lacks_tail = syllable < LEADS * VOWELS * TAILS && syllable % TAILS == 0;
  return lacks_tail && tail > 0 && tail < TAILS ? base + tail : 0;
}

Rune rune_compose(Rune base, Rune mark) {
  if (!rune_is_mark(mark)) return compose_hangul(base, mark);
  for (int i = 0; i < COUNT(pairs); i++) {
    if (pairs[i].mark != mark) continue;
    int at = rune_find(pairs[i].bases, base);
    if (at >= 0) return pairs[i].results[at];
  }
  return 0;
}

bool rune_decompose(Rune rune, Rune *base, Rune *mark) {
  if (rune < U'À') return false; /* the first character that has parts */
  for (int i = 0; i < COUNT(pairs); i++) {
    int at = rune_find(pairs[i].results, rune);
    if (at < 0) continue;
    *base = pairs[i].bases[at];
    *mark = pairs[i].mark;
    return true;
  }
  return false;
}
