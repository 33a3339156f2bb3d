/* The numbers in the heuristics of the GU140X16G's planner; planner.c explains the method. They
 * change what a frame costs, and never what it shows. */
#ifndef VFD_GU140X16G_TUNING_H
#define VFD_GU140X16G_TUNING_H

enum {
  /* The most columns that a picture or a band is looked for to either side. Raising it follows
   * faster tickers, and takes longer over every frame that has none. */
  MOST_SHIFT = 32,

  /* A change is large if it costs more than this many turns of the ring. Raising it gives fewer
   * screens a page, and makes pages age more slowly. */
  LARGE_CHANGE_TURNS = 2,
  /* How many large changes are remembered, to tell when a screen comes round again. Raising it
   * gives pages to screens in longer cycles. */
  REMEMBERED_SCREENS = 32,
  /* The large changes for which a page must go unused before it gives way. Raising it disturbs a
   * long cycle less, and adapts to a new one later. */
  PAGE_IDLE_CHANGES = 32,

  /* The frames for which a band must move before it gets a second side, which costs a whole
   * screen. Raising it wastes less on short moves, and saves less on long ones. Keep it below
   * RETRY_MOVES. */
  STEADY_MOVES = 8,
  /* The frames from one such try to the next. Raising it wastes less where two sides do not last,
   * and takes them up later where they would. */
  RETRY_MOVES = 64,
  /* Two sides must save one part in this many of each frame's price. Raising it accepts smaller
   * savings, which take longer to pay for the second side. */
  SAVING_DIVISOR = 16,

  /* The frames for which the ring may stand away from home, while each write has to go twice.
   * Raising it keeps pages through longer runs of small changes, at twice their price. */
  MOST_STAYS = 8,
  /* The share of its budget, in percent, that show_soon may take. At the default baud rate this
   * lets a whole screen through. Raising it makes an urgent picture wait longer. */
  BUDGET_PERCENT = 140,
  /* The fewest columns of a first step into a preloaded page. Lowering it takes more marquees for
   * transitions, and each such mistake blinks once. */
  LEAST_PAGE_STEP = 8,
  /* The frames for which such steps are taken for a transition. Raising it slides fast marquees
   * later. */
  LONGEST_TRANSITION = 20,
  /* The lit columns of a glass that counts as bare, as at a marquee's end. Raising it goes home
   * sooner, with a blink that is easier to see. */
  BARE_COLUMNS = 2,
  /* A preloaded picture takes the place of one that differs in less than one part in this many of
   * its inked columns. Raising it keeps more alike pictures apart, and sends more of them whole. */
  SLIGHT_CHANGE_DIVISOR = 5,
};

#endif
