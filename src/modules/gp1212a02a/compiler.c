/* The GP1212A02A's back end: one macro, with its pictures linked into flash.
 *
 * 1. The operations go on the module's ticks, and banners are found (compiler_banners.c).
 * 2. A boot loop is folded to its shortest period, and its frames are surveyed (compiler_survey.c,
 *    compiler_motion.c).
 * 3. It is built by several plans (compiler_build.c), which draw frames in different ways
 *    (compiler_compose.c), and the smallest is kept.
 * 4. That is checked against the whole script. If a later pass looks wrong, it is built again with
 *    more to put things back (compiler_loop.c), and then without folding. */
#include "modules/gp1212a02a/compiler.h"

#include "macro/check.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Compilation *c;
  const Script *script;
  BuildPlan plan; /* of the best */
  Build best;
  bool has_best;
  uint8_t *ways, *best_ways; /* for each scene */
} Search;

static size_t excess(const Build *build) {
  if (build->lacks_banner) return SIZE_MAX;
  return build->macro.bytes.size - MIN(build->macro.bytes.size, MOST_MACRO_BYTES);
}

static bool is_better(const Build *a, const Build *b) {
  if (excess(a) != excess(b)) return excess(a) < excess(b);
  return a->macro.bytes.size + flash_layout_cost(&a->layout) <
         b->macro.bytes.size + flash_layout_cost(&b->layout);
}

/* Builds by a plan, and keeps it if it is the best. `least` is optional: each scene's least cost
 * so far, for which the search's `ways` has the way. */
static bool try_plan(Search *search, BuildPlan plan, size_t *least) {
  Build build = {0};
  int scenes = search->script->scenes;
  bool ok = gp1212_build(search->c, search->script, &plan, &build);
  const size_t *costs = (const size_t *)(const void *)build.scene_costs.data;
  for (int scene = 0; ok && least && excess(&build) < SIZE_MAX && scene < scenes; scene++) {
    if (costs[scene] >= least[scene]) continue;
    least[scene] = costs[scene];
    search->ways[scene] = plan.ways[scene];
  }
  if (!ok || (search->has_best && !is_better(&build, &search->best))) {
    gp1212_free_build(&build);
    return ok;
  }
  gp1212_free_build(&search->best);
  search->best = build;
  search->has_best = true;
  memmove(search->best_ways, plan.ways, (size_t)scenes);
  search->plan = plan;
  search->plan.ways = search->best_ways;
  return true;
}

static bool is_mixed(const Search *search) {
  return memcmp(search->ways, search->ways + 1, (size_t)search->script->scenes - 1) != 0;
}

/* Each way for all the scenes, and then each scene in the way that suited it. */
static bool try_ways(Search *search, BuildPlan plan) {
  const CompileOptions *options = &search->c->options;
  size_t scenes = (size_t)search->script->scenes;
  uint8_t *same = allocate(scenes, &search->c->error);
  size_t *least = allocate(scenes * sizeof *least, &search->c->error);
  bool ok = same && least;
  for (size_t scene = 0; ok && scene < scenes; scene++) least[scene] = SIZE_MAX;
  bool composes = options->optimise && !options->plain && !search->script->borrows_box;
  int ways = composes ? WAYS : BY_PLANNER + 1;
  for (int way = 0; ok && way < ways; way++) {
    memset(same, way, scenes);
    plan.ways = same;
    ok = try_plan(search, plan, least);
  }
  plan.ways = search->ways;
  if (ok && is_mixed(search)) ok = try_plan(search, plan, NULL);
  free(same);
  free(least);
  return ok;
}

static bool has_styles(const Script *script) {
  for (int i = 0; i < script->period.count; i++)
    if (script->shots[i].styling.frames > 0) return true;
  return false;
}

static bool has_old_sectors(const CompileOptions *options) {
  for (int sector = 1; sector <= SECTORS; sector++)
    if (options->old_sectors[sector].size > 0) return true;
  return false;
}

/* Clearing tears the picture, which matters in a loop but not once. */
static bool try_variants(Search *search, BuildPlan plan) {
  const CompileOptions *options = &search->c->options;
  if (!try_ways(search, plan)) return false;
  if (!options->optimise) return true;
  plan.styles = has_styles(search->script) && !options->plain;
  if (plan.styles && !try_ways(search, plan)) return false;
  plan.all_in_flash = excess(&search->best) > 0 && !search->best.lacks_banner;
  if (plan.all_in_flash) return try_ways(search, plan);
  if (options->boot || !op_shows(ops_at(&search->script->ops, 0))) return true;
  plan = search->plan;
  plan.clears = true;
  return try_plan(search, plan, NULL);
}

/* Old sectors are given up only if what they hold leaves no room. */
static bool find_smallest(Search *search, Restart restart) {
  const CompileOptions *options = &search->c->options;
  BuildPlan plan = {.restart = restart, .clears = restart == RESTART_CLEARED};
  plan.keeps_old = options->optimise && has_old_sectors(options);
  search->has_best = false;
  if (!try_variants(search, plan)) return false;
  bool is_full = search->best.layout.refused > 0;
  if (!plan.keeps_old || !is_full) return true;
  plan.keeps_old = false;
  search->has_best = false;
  return try_variants(search, plan);
}

static void add_call(const Compilation *c, Buf *out, int id, int64_t first, const Buf *data) {
  Call call = call_new(c->model, id);
  if (data) {
    call.data = data->data;
    call.size = data->size;
    call.v[0] = first;
    call.v[1] = (int64_t)data->size;
  }
  call_encode(&call, out);
}

static bool check_build(Compilation *c, const Script *script, const Build *build,
                        Difference *difference) {
  bool boots = c->options.boot;
  Buf upload = {0};
  for (int sector = 1; sector <= SECTORS; sector++) {
    const Buf *contents = &build->layout.sectors[sector];
    if (contents->size > 0) add_call(c, &upload, CMD_FLASH_WRITE, sector, contents);
  }
  add_call(c, &upload, CMD_MACRO_DEFINE, boots ? MACRO_BOOT : MACRO_ONCE, &build->macro.bytes);
  add_call(c, &upload, boots ? CMD_RESET : CMD_MACRO_START, 0, NULL);
  Ops whole = {0};
  gp1212_restore_clock(script, &whole);
  whole.length = MAX(whole.length, build->length);
  bool ok = buf_ok(&whole.list, &c->error) && check_timeline(c, &whole, &upload, difference);
  ops_free(&whole);
  buf_free(&upload);
  return ok;
}

static void hand_over(Build *build, Compilation *c) {
  Program *program = &c->program;
  int slot = c->options.boot ? MACRO_BOOT : MACRO_ONCE;
  program->filled[slot] = true;
  program->macros[slot] = build->macro;
  program->flash_charges = build->flash_charges;
  build->macro = (Body){0};
  build->flash_charges = (Buf){0};
  for (int sector = 1; sector <= SECTORS; sector++) {
    program->sectors[sector] = build->layout.sectors[sector];
    build->layout.sectors[sector] = (Buf){0};
  }
}

static bool fail_to_fit(Compilation *c, Build *build) {
  fail_too_large(c, "the macro is", build->macro.bytes.size, MOST_MACRO_BYTES);
  if (build->layout.refused > 0)
    error_set(&c->error, ERR_TOO_LARGE, "%s, and the flash sectors that it may use are full",
              c->error.message);
  hand_over(build, c);
  return false;
}

typedef enum { FAILED, DIFFERS, LACKS_BANNER, COMPILED } Outcome;

static Outcome compile_period(Search *search, Difference *difference) {
  Compilation *c = search->c;
  const Script *script = search->script;
  bool is_folded = script->period.length < script->ops.length;
  for (int restart = RESTART_AS_IT_IS; restart <= RESTART_CLEARED; restart++) {
    if (!find_smallest(search, (Restart)restart)) return FAILED;
    Build *build = &search->best;
    if (build->lacks_banner) return LACKS_BANNER;
    if (excess(build) > 0 && !fail_to_fit(c, build)) return FAILED;
    if (!gp1212_check_power(c, build)) return is_folded ? DIFFERS : FAILED;
    if (!check_build(c, script, build, difference)) return FAILED;
    if (difference->pass == 0) return COMPILED;
    if (difference->pass == 1 && !is_folded) break;
  }
  return DIFFERS;
}

static Outcome survey_and_compile(Compilation *c, Script *script, Difference *difference) {
  gp1212_survey(script, recording_data_count(c->recording), c->options.boot);
  Search search = {.c = c, .script = script};
  search.ways = allocate((size_t)script->scenes, &c->error);
  search.best_ways = allocate((size_t)script->scenes, &c->error);
  Outcome outcome = search.ways && search.best_ways ? compile_period(&search, difference) : FAILED;
  if (outcome == COMPILED) hand_over(&search.best, c);
  gp1212_free_build(&search.best);
  free(search.ways);
  free(search.best_ways);
  return outcome;
}

static Outcome compile_script(Compilation *c, Script *script, Difference *difference) {
  Period whole = {ops_count(&script->ops), script->ops.length};
  bool folds = c->options.boot && c->options.optimise;
  script->period = folds ? timeline_period(&script->ops, TICK) : whole;
  Outcome outcome = survey_and_compile(c, script, difference);
  if (outcome != DIFFERS || script->period.length == whole.length) return outcome;
  script->period = whole;
  return survey_and_compile(c, script, difference);
}

static bool start_script(Compilation *c, Script *script, bool with_banners) {
  size_t data_count = (size_t)recording_data_count(c->recording);
  Ops exact = {0};
  Buf shots = {0};
  gp1212_keep_clock(&c->recording->tracks[TOP_LEVEL], c->options.optimise, &exact, &shots);
  ops_copy(&script->ops, &exact);
  script->shots = (Shot *)(void *)shots.data;
  script->pictures = allocate(data_count * sizeof *script->pictures, &c->error);
  script->census = allocate(CENSUS_SIZE * sizeof *script->census, &c->error);
  bool ok = script->pictures && script->census && buf_ok(&shots, &c->error) &&
            buf_ok(&exact.list, &c->error) && buf_ok(&script->ops.list, &c->error);
  if (ok) timeline_round(&script->ops, TICK);
  for (int i = 0; ok && i < ops_count(&exact); i++)
    script->shots[i].due = ops_at(&script->ops, i)->at;
  if (ok && with_banners) gp1212_find_banners(script, &exact);
  ops_free(&exact);
  return ok;
}

static bool explain(Compilation *c, const Script *script, const Difference *difference) {
  double seconds = (double)difference->at / SECOND;
  if (script->borrows_box)
    return FAIL_AT(c, difference->line, ERR_COMPILE,
                   "at %.1f s the picture depends on a BMP box that the script uses without "
                   "defining it: call bmpbox_define first",
                   seconds);
  if (difference->pass == 1) return fail_mismatch_at(c, difference->line, difference->at);
  return FAIL_AT(c, difference->line, ERR_COMPILE,
                 "at %.1f s the second pass would not look like the first, because it meets Data "
                 "memory, glyphs or boxes that the first pass changed: set those up at the start",
                 seconds);
}

static Outcome compile_with(Compilation *c, bool banners) {
  Script script = {0};
  Difference difference = {0};
  bool started = start_script(c, &script, banners);
  Outcome outcome = started ? compile_script(c, &script, &difference) : FAILED;
  if (outcome == COMPILED) gp1212_advise(c, &script);
  if (outcome == DIFFERS) explain(c, &script, &difference);
  ops_free(&script.ops);
  free(script.shots);
  free(script.pictures);
  free(script.census);
  return outcome;
}

static bool compile(Compilation *c) {
  if (ops_count(&c->recording->tracks[TOP_LEVEL]) == 0) return fail_empty(c);
  Outcome outcome = compile_with(c, c->options.optimise && !c->options.plain);
  if (outcome == LACKS_BANNER) outcome = compile_with(c, false);
  return outcome == COMPILED;
}

const BackEnd gp1212a02a_back_end = {.compile = compile};
