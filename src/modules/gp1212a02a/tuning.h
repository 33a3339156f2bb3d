/* The numbers behind the GP1212A02A planner's heuristics; planner.c tells the method. They change
 * what a frame costs and how long it takes to plan, never what it shows. `make bench` measures
 * both. Sizes are in bytes of picture, each one column of one band, unless said otherwise. */
#ifndef VFD_GP1212A02A_TUNING_H
#define VFD_GP1212A02A_TUNING_H

/* Lanes: planner_lanes.c, and planner_cache.c for their memory. */
enum {
  /* Lanes followed at once. More serve more tickers, which then compete for Data memory. */
  LANES = 2,
  /* Columns moved in a frame. Higher finds faster motion, and searches longer when there is none.
   */
  MOST_SHIFT = 32,
  /* Columns changed. Higher leaves more small moving things to be cached or written. */
  NARROWEST_LANE = 24,
  /* The same under a budget. Higher writes more of a marquee's first frames, slowly and torn. */
  NARROWEST_SOON_LANE = 6,
  /* Under a budget a lane takes in blank bands up to a multiple of this, as a band that joins later
   * must be stored all at once. Higher stalls less, and sends more in each frame. */
  LANE_ROW_BANDS = 2,
  /* A lane is at least this many shifts wide. Higher takes fewer chance likenesses for motion, and
   * misses fast narrow lanes. */
  LEAST_SHIFTS_WIDE = 2,
  /* Columns of Data memory for a lane. Higher finds longer texts there on their next pass, and
   * leaves less for the cache. */
  LANE_LENGTH = 2048,
  /* Under a budget, the pages below this column give way to a lane. Higher copies fewer columns to
   * where it wraps, and keeps fewer pictures. */
  SHORTEST_SOON_TRACK = 1280,
  /* Frames that a new lane must have room to slide for. Higher starts fewer when memory is short.
   */
  LEAST_SLIDES = 4,
  /* How many of a moving lane's columns may have changed as well. Higher keeps a lane through
   * larger changes, and takes more chance likenesses for motion. */
  LANE_CHANGE_PERCENT = 50,
  /* Columns by which a lane widens at a time, when it could not be stored all at once. Higher
   * makes fewer frames slower by more. */
  LANE_GROWTH = 8,
  /* Columns copied together to where a lane will wrap. Higher sends fewer bytes, less evenly. */
  WRAP_BATCH = 4,
};

/* Whole pictures in Data memory: planner_pages.c. */
enum {
  /* Pictures held. More leave less for lanes and the cache. */
  PAGES = 8,
  /* Loads that may make up a frame. Higher finds more mixtures, and searches longer. */
  MOST_PIECES = 3,
  /* A page is changed to suit a frame if that is this many times cheaper than writing the frame.
   * Higher spoils fewer pages. */
  PATCH_ADVANTAGE = 2,
  /* A preloaded picture takes the place of one that differs in less than one part in this many of
   * its inked bytes. Higher keeps more alike pictures apart, and sends more of them whole. */
  SLIGHT_CHANGE_DIVISOR = 8,
  /* A picture that comes again is worth a page if writing it costs this many bytes. Higher makes
   * fewer pictures wait to appear whole. */
  WORTH_A_PAGE = 512,
};

/* Blobs: planner_blobs.c and planner.c. */
enum {
  /* With more blobs than this, none is looked up. Higher caches busier frames, and plans slower. */
  MOST_BLOBS = 16,
  /* With more than this, they are first looked up as one. Higher remembers fewer combinations. */
  FEW_BLOBS = 2,
  /* Changes that span more of the screen than this are looked up as a whole page. Higher does so
   * more rarely, and a page that follows a different one is then missed more often. */
  PAGE_PERCENT = 50,
  /* Columns of unchanged ink that a blob may cross. Higher keeps wider characters whole, and joins
   * more neighbours. */
  BLOB_REACH = 12,
  /* Bands in a row of text. Higher keeps more stacked rows as one blob. */
  LEAST_TEXT_ROW_BANDS = 2,
  /* How much of an existing box a blob must fill to take its shape. Higher defines more boxes, and
   * stores fewer needless bytes. */
  SNAP_PERCENT = 75,
};

/* The cache in Data memory: planner_cache.c. Its debt is counted as the price of so many bytes. */
enum {
  /* Regions remembered. More forget fewer through collisions, and take the host's memory. */
  CACHE_SLOTS = 1024,
  /* The debt allowed for a region at first sight. Higher learns sooner, and loses more on frames
   * that never repeat. */
  FIRST_SIGHT_DEBT = 400,
  /* The same for a region seen before, or for a lane. */
  SECOND_SIGHT_DEBT = 1200,
  /* Or this many times the region's size, if that is more. Higher learns more pages at once. */
  SECOND_SIGHT_DEBT_REGIONS = 3,
  /* The most savings that are kept. Higher lets a good run pay for a longer bad one. */
  MOST_CREDIT = 2048,
  /* With more savings than this, small regions are stored at first sight. Higher waits longer. */
  EAGER_CREDIT = 400,
  /* What is small, for that. Higher gambles on larger regions. */
  EAGER_SIZE = 256,
  /* A likely region must pay for its storing in this many returns. Higher stores more. */
  PAYBACK_RETURNS = 8,
  /* Any other must pay this many times over at its first return. Higher stores fewer. */
  FIRST_SIGHT_PAYBACK = 2,
  /* One part in this many of a promising region's price is forgiven from the debt, so that a cache
   * at its limit tries again. Higher tries again later, and wastes less. */
  FORGIVENESS_DIVISOR = 256,
};

/* Flash, in a macro: planner_cache.c. */
enum {
  /* Showings expected of a region that has been seen before. Higher puts more in flash. */
  USES_IF_SEEN = 3,
  /* From this size a region need not repeat to go to flash. Higher spares flash, and makes the
   * macro longer. */
  LARGE_IMAGE = 256,
};

/* Writing: planner_write.c. */
enum {
  /* Parts in a plan. Higher cuts scattered changes finer, and plans slower. */
  MOST_PARTS = 256,
  /* Unchanged bytes in a run of clean columns that are worth a cut. Higher tries fewer cuts. */
  WORTHWHILE_GAP = 12,
  /* A region with no such gap is halved if it has more unchanged bytes than this. Higher tries
   * fewer cuts. */
  SPARSE_CLEAN_BYTES = 96,
  /* And only if less of it than this is stale. Higher tries more. */
  SPARSE_PERCENT = 75,
  /* With fewer columns than this for each band it is halved into top and bottom, else into left and
   * right. Higher favours top and bottom. */
  WIDE_COLUMNS_PER_BAND = 24,
  /* Stale bytes that a blank rectangle must hold to be tried. Higher tries fewer. */
  WORTHWHILE_BLANK = 64,
  /* Blanks are not sought in a frame that costs less than this many bytes. Higher plans faster,
   * and misses small clears. */
  WORTH_SEEKING_BLANKS = 128,
};

#endif
