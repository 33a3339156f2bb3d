#include "modules/gp1212a02a/questions.h"

/* clang-format off */
const Question gp1212_questions[QUESTION_COUNT] = {
  [ASK_SHARED_REPORTS] = {
    .name = "shared_reports",
    .topic = "Several commands in one HID report",
    .handling = "Each command starts a report.",
  },
  [ASK_SCROLL_GAP] = {
    .name = "scroll_gap",
    .topic = "The unit of the scroll gap, and where a scroll starts",
    .handling = "Only a gap of 0 is sent. The emulator starts from an empty box.",
    .readings = {
      {"gap_in_dots", "The gap counts steps of one dot."},
      {"gap_in_tenths", "The gap counts tenths of a second."},
    },
  },
  [ASK_AFTER_SCROLL] = {
    .name = "after_scroll",
    .topic = "The screen that a finished or stopped scroll leaves",
    .handling = "The box is redrawn afterwards.",
    .readings = {
      {"scroll_leaves_last", "The box keeps what it last showed."},
      {"scroll_leaves_blank", "The box goes blank."},
      {"scroll_leaves_old", "The picture from before the scroll comes back."},
    },
  },
  [ASK_GLYPH_ORDER] = {
    .name = "glyph_order",
    .topic = "The byte order inside user glyphs",
    .handling = "Glyphs are defined only when a script does so.",
    .readings = {
      {"glyphs_by_column", "The bytes run down each column in turn."},
      {"glyphs_by_band", "The bytes run along each band of eight rows in turn."},
    },
  },
  [ASK_BOX_STYLE] = {
    .name = "box_style",
    .topic = "Whether a BMP box's style changes what it already shows",
    .handling = "show sets all three boxes to normal, and then draws every dot.",
    .readings = {
      {"style_changes_shown", "The style applies at once to all of the box."},
      {"style_changes_new", "The style applies only to what is put in the box afterwards."},
    },
  },
  [ASK_COMMAND_TIMES] = {
    .name = "command_times",
    .topic = "How long ordinary commands take",
    .handling = "See the table of guessed times.",
  },
  [ASK_FLASH_TIMES] = {
    .name = "flash_times",
    .topic = "How long flash takes to erase and write",
    .handling = "See the table of guessed times.",
  },
  [ASK_MACRO_LIMIT] = {
    .name = "macro_limit",
    .topic = "The real size limit of a macro",
    .handling = "65,535 bytes. Large images go to flash, to keep macros short.",
  },
  [ASK_BOX_REDEFINED] = {
    .name = "box_redefined",
    .topic = "Whether a selected BMP box takes a new definition without being selected again",
    .handling = "A box is selected after each definition.",
    .readings = {
      {"box_follows_define", "It does."},
      {"box_needs_select", "It keeps its old area until it is selected again."},
    },
  },
  [ASK_WRITE_IN_TEXTBOX] = {
    .name = "write_in_textbox",
    .topic = "Whether a write by address works while a text box is selected",
    .handling = "The text box is cancelled first, and selected again afterwards.",
    .readings = {
      {"textbox_allows_writes", "It works."},
      {"textbox_blocks_writes", "The write is lost."},
    },
  },
  [ASK_TEXT_IN_BMPBOX] = {
    .name = "text_in_bmpbox",
    .topic = "Whether text works while a BMP box is selected",
    .handling = "The BMP box is cancelled first.",
    .readings = {
      {"bmpbox_allows_text", "It works."},
      {"bmpbox_blocks_text", "The text is lost."},
    },
  },
  [ASK_STOP_IN_WAIT] = {
    .name = "stop_in_wait",
    .topic = "Whether macro_stop cuts a macro's wait short",
    .handling = "Nothing is sent after it for 0.2 s, or for the macro's longest wait if that is known. A still boot macro waits in steps of 0.2 s.",
    .readings = {
      {"stop_cuts_wait", "The macro stops at once."},
      {"stop_follows_wait", "The module takes nothing more until the wait is over."},
    },
  },
  [ASK_CLOCK_AT_RESET] = {
    .name = "clock_at_reset",
    .topic = "Whether reset keeps the time",
    .handling = "The clock is taken to be lost.",
    .readings = {
      {"reset_clears_clock", "The clock must be set again."},
      {"reset_keeps_clock", "The clock runs on."},
    },
  },
};
/* clang-format on */
