#include "device/raw_fetch.h"

#include "device/block_read.h"

#include <stdlib.h>

#define FIRST_RETRY_US (2 * SECOND_US)
#define LAST_RETRY_US (30 * SECOND_US)
/* Undoing a split that silence has caused costs time-outs, so it is rare. */
#define REJOIN_US (600 * SECOND_US)

bool fetch_init(struct fetch *fetch, struct device *device, size_t count,
                struct error *error) {
  *fetch = (struct fetch){
      .device = device,
      .profile = device->profile,
      .slots = calloc(count + 1, sizeof(struct slot)),
      .count = count,
      .sorted = calloc(count + 1, sizeof(struct slot *)),
  };
  if (fetch->slots && fetch->sorted && plan_init(&fetch->plan, count, error))
    return true;
  fetch_finish(fetch);
  return error_no_memory(error);
}

void fetch_reuse(struct fetch *fetch, size_t count) {
  *fetch = (struct fetch){.device = fetch->device,
                          .profile = fetch->profile,
                          .slots = fetch->slots,
                          .count = count,
                          .sorted = fetch->sorted,
                          .plan = fetch->plan};
  fetch->plan.item_count = count;
  for (size_t i = 0; i < count; i++) {
    fetch->slots[i] = (struct slot){0};
    fetch->plan.items[i] = (struct plan_item){0};
  }
}

void fetch_finish(struct fetch *fetch) {
  plan_finish(&fetch->plan);
  free(fetch->slots);
  free(fetch->sorted);
  *fetch = (struct fetch){0};
}

static int compare_spans(struct span a, struct span b) {
  return a.table != b.table       ? (int)a.table - (int)b.table
         : a.address != b.address ? a.address - b.address
                                  : a.count - b.count;
}

static int compare_slots(const void *left, const void *right, void *profile) {
  const struct point *a = (*(struct slot *const *)left)->point;
  const struct point *b = (*(struct slot *const *)right)->point;
  int order = compare_spans(plan_span(profile, a), plan_span(profile, b));
  return order ? order
               : compare_spans(plan_own_span(profile, a),
                               plan_own_span(profile, b));
}

static void replan(struct fetch *fetch) {
  plan_make(&fetch->plan, fetch->profile, fetch->device->line);
  fetch->first_block = 0;
  fetch->plan_is_stale = false;
}

void fetch_plan(struct fetch *fetch) {
  const struct profile *profile = fetch->profile;
  for (size_t i = 0; i < fetch->count; i++)
    fetch->sorted[i] = &fetch->slots[i];
  qsort_r(fetch->sorted, fetch->count, sizeof(struct slot *), compare_slots,
          (void *)profile);
  for (size_t i = 0; i < fetch->count; i++)
    fetch->plan.items[i].span = plan_span(profile, fetch->sorted[i]->point);
  replan(fetch);
}

void fetch_clear(struct fetch *fetch) {
  for (size_t i = 0; i < fetch->count; i++) {
    fetch->slots[i].state = SLOT_UNREAD;
    fetch->slots[i].wall_us = 0;
  }
}

/* Undoes the cuts, and with `all` also the parting of values that overlap. A
 * failing item stays alone. */
static void rejoin(struct fetch *fetch, bool all) {
  for (size_t i = 0; i < fetch->count; i++) {
    struct plan_item *item = &fetch->plan.items[i];
    bool joins = all && item->alone && !fetch->sorted[i]->failing;
    fetch->plan_is_stale = fetch->plan_is_stale || joins || item->cut;
    item->cut = false;
    if (joins)
      *item = (struct plan_item){
          .span = plan_span(fetch->profile, fetch->sorted[i]->point)};
  }
}

void fetch_forgive(struct fetch *fetch) {
  if (fetch->rejoin_us) {
    fetch->retry_us = line_now_us(fetch->device->line);
    return;
  }
  for (size_t i = 0; i < fetch->count; i++)
    fetch->sorted[i]->failing = false;
  rejoin(fetch, true);
  fetch->retry_us = fetch->retry_delay_us = 0;
}

/* Whether the time has come, which clears it. */
static bool take_turn(const struct fetch *fetch, int64_t *due_us) {
  if (*due_us == 0 || line_now_us(fetch->device->line) < *due_us)
    return false;
  *due_us = 0;
  return true;
}

static bool is_split(const struct plan *plan) {
  for (size_t i = 0; i < plan->item_count; i++)
    if (plan->items[i].alone || plan->items[i].cut)
      return true;
  return false;
}

static void arrange_retry(struct fetch *fetch, bool met_silence) {
  int64_t now_us = line_now_us(fetch->device->line);
  if (met_silence)
    fetch->rejoin_us = now_us + REJOIN_US;
  if (!is_split(&fetch->plan)) {
    fetch->retry_us = fetch->retry_delay_us = 0;
  } else if (fetch->retry_us == 0) {
    int64_t delay_us =
        fetch->retry_delay_us ? 2 * fetch->retry_delay_us : FIRST_RETRY_US;
    fetch->retry_delay_us = delay_us < LAST_RETRY_US ? delay_us : LAST_RETRY_US;
    fetch->retry_us = now_us + fetch->retry_delay_us;
  }
}

static bool is_ignored(const struct fetch *fetch, size_t block) {
  const struct slot *slot = fetch->sorted[fetch->plan.blocks[block].first];
  return slot->failing && !slot->exception;
}

/* Each block that the device ignores costs a time-out, so a retry takes only
 * one of them, in turn. */
static size_t choose_ignored(struct fetch *fetch) {
  size_t count = fetch->plan.block_count;
  for (size_t n = 0; n < count; n++) {
    fetch->ignored_turn = (fetch->ignored_turn + 1) % count;
    if (is_ignored(fetch, fetch->ignored_turn))
      break;
  }
  return fetch->ignored_turn;
}

/* Returns whether anything was asked for. */
static bool read_blocks(struct block_run *run, bool retry) {
  struct fetch *fetch = run->fetch;
  const struct plan *plan = &fetch->plan;
  size_t start = fetch->first_block, chosen = retry ? choose_ignored(fetch) : 0;
  bool asked = false;
  fetch->first_block = 0;
  for (size_t n = 0; n < plan->block_count; n++) {
    size_t index = (start + n) % plan->block_count;
    const struct plan_block *block = &plan->blocks[index];
    if (fetch->sorted[block->first]->failing &&
        (!retry || (is_ignored(fetch, index) && index != chosen))) {
      block_skip(run, block);
      continue;
    }
    asked = true;
    /* The next run starts after this block, in case it is only this request
     * that the instrument ignores. */
    if (!block_read(run, block)) {
      fetch->first_block = index + 1;
      break;
    }
  }
  return asked;
}

bool fetch_run(struct fetch *fetch, struct error *error) {
  struct block_run run = {.fetch = fetch,
                          .tries_long = take_turn(fetch, &fetch->rejoin_us)};
  bool retry = take_turn(fetch, &fetch->retry_us);
  fetch_clear(fetch);
  if (run.tries_long || (retry && !fetch->rejoin_us))
    rejoin(fetch, false);
  if (fetch->plan_is_stale)
    replan(fetch);

  bool asked = read_blocks(&run, retry);
  if (run.recovered) {
    rejoin(fetch, true);
    fetch->retry_delay_us = 0;
  }
  arrange_retry(fetch, run.met_silence);
  if (!asked && fetch->count > 0 && !device_probe(fetch->device, error))
    return false;
  if (run.incomplete)
    *error = run.failure;
  return !run.incomplete;
}
