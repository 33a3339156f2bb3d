/* The numbers that steer the GU126x32F's planner, whose method planner.c describes. They change
 * what a frame costs to plan and to send, but never the picture. */
#ifndef VFD_GU126X32F_TUNING_H
#define VFD_GU126X32F_TUNING_H

enum {
  /* An area command is tried only if it puts this many dots right, since each trial plans the whole
   * frame. Raising it plans faster, and misses small shapes. */
  FEWEST_DOTS = 24,
  /* The same in a macro, which is planned once and has few bytes to spend. */
  FEWEST_DOTS_IN_MACRO = 4,
  /* Area commands before the writing starts. Raising it helps frames of many boxes, and lengthens
   * the worst planning time. */
  MOST_AREAS = 48,
  /* Parts that the writing may be cut into. Raising it follows scattered changes more closely, and
   * takes time and stack. */
  MOST_PARTS = 128,
  /* A change of write mode serves several parts, so each bears one in this many of its price.
   * Raising it changes the mode more readily. */
  PARTS_PER_MODE_CHANGE = 2,
  /* Only a part up to this wide may shed a thin edge. Raising it tries that on wider parts, whose
   * edges are seldom of one colour. */
  WIDEST_TRIMMED_PART = 24,
  /* The columns beyond the last whole strip, and the rows below the last whole band, are a thin
   * edge if there are no more than these. Raising either tries to shed thicker edges. */
  THIN_EDGE_COLUMNS = 2,
  THIN_EDGE_ROWS = 1,
};

#endif
