#include "device/raw_fetch.h"

#include <stdlib.h>
#include <string.h>

#define READ_MAX_COUNT 2000
#define FIRST_RETRY_US (2 * SECOND_US)
#define LAST_RETRY_US (30 * SECOND_US)

bool fetch_init(struct fetch *fetch, struct device *device, size_t count,
                struct error *error) {
  *fetch = (struct fetch){
      .device = device,
      .slots = calloc(count + 1, sizeof(struct slot)),
      .count = count,
      .sorted = calloc(count + 1, sizeof(struct slot *)),
  };
  if (fetch->slots && fetch->sorted && plan_init(&fetch->plan, count, error))
    return true;
  fetch_finish(fetch);
  return error_no_memory(error);
}

void fetch_finish(struct fetch *fetch) {
  plan_finish(&fetch->plan);
  free(fetch->slots);
  free(fetch->sorted);
  *fetch = (struct fetch){0};
}

static int compare_slots(const void *left, const void *right, void *profile) {
  struct span a = plan_span(profile, (*(struct slot *const *)left)->point);
  struct span b = plan_span(profile, (*(struct slot *const *)right)->point);
  return a.table != b.table ? (int)a.table - (int)b.table
                            : a.address - b.address;
}

static void replan(struct fetch *fetch) {
  plan_make(&fetch->plan, fetch->device->profile, fetch->device->line);
  fetch->first_block = 0;
  fetch->plan_is_stale = false;
}

void fetch_plan(struct fetch *fetch) {
  const struct profile *profile = fetch->device->profile;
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

void fetch_forgive(struct fetch *fetch) {
  for (size_t i = 0; i < fetch->count; i++) {
    struct plan_item *item = &fetch->plan.items[i];
    fetch->plan_is_stale = fetch->plan_is_stale || item->alone || item->cut;
    item->alone = item->cut = false;
  }
  fetch->retry_us = fetch->retry_delay_us = 0;
}

static bool read_items(struct fetch *fetch, size_t first, size_t end,
                       struct error *error) {
  if (fetch->pause)
    fetch->pause(fetch->pause_context);
  uint16_t words[READ_MAX_COUNT];
  struct span span = plan_cover(&fetch->plan, first, end);
  if (!device_read(fetch->device, span, 0, words, error))
    return false;

  int64_t wall_us = line_wall_us(fetch->device->line);
  for (size_t i = first; i < end; i++) {
    struct slot *slot = fetch->sorted[i];
    memcpy(slot->words, words + (slot->point->address - span.address),
           point_width(slot->point) * sizeof(words[0]));
    slot->state = SLOT_READ;
    slot->wall_us = wall_us;
    if (fetch->plan.items[i].alone) {
      fetch->plan.items[i].alone = false;
      fetch->plan_is_stale = true;
    }
  }
  return true;
}

/* The boundary between values that is nearest to the middle; `first` if the
 * items all overlap. */
static size_t find_split(const struct plan *plan, size_t first, size_t end) {
  size_t middle = first + (end - first) / 2, split = first;
  unsigned top = 0;
  for (size_t i = first; i < end && (split == first || i <= middle); i++) {
    struct span span = plan->items[i].span;
    if (i > first && span.address >= top)
      split = i;
    if ((unsigned)span.address + span.count > top)
      top = (unsigned)span.address + span.count;
  }
  return split;
}

static void mark_refused(struct fetch *fetch, size_t first, size_t end,
                         int exception) {
  for (size_t i = first; i < end; i++) {
    fetch->plan_is_stale = fetch->plan_is_stale || !fetch->plan.items[i].alone;
    fetch->plan.items[i].alone = true;
    fetch->sorted[i]->state = SLOT_REFUSED;
    fetch->sorted[i]->exception = (uint8_t)exception;
  }
}

static bool has_obstacle(const struct plan *plan, size_t first, size_t end) {
  for (size_t i = first; i < end; i++)
    if (plan->items[i].alone || (i > first && plan->items[i].cut))
      return true;
  return false;
}

/* Halves a refused range until the refusal is pinned on a value or a hole. */
static bool read_around(struct fetch *fetch, size_t first, size_t end,
                        struct error *error) {
  if (read_items(fetch, first, end, error))
    return true;
  if (!error_is_missing_register(error))
    return false;

  size_t split = find_split(&fetch->plan, first, end);
  if (split == first) {
    mark_refused(fetch, first, end, error->exception);
    return true;
  }
  if (!read_around(fetch, first, split, error) ||
      !read_around(fetch, split, end, error))
    return false;
  if (!has_obstacle(&fetch->plan, first, end)) {
    fetch->plan.items[split].cut = true;
    fetch->plan_is_stale = true;
  }
  return true;
}

/* Whether this run is the one to try the refused addresses again. */
static bool take_retry(struct fetch *fetch) {
  if (fetch->retry_us == 0 ||
      line_now_us(fetch->device->line) < fetch->retry_us)
    return false;
  fetch->retry_us = 0;
  for (size_t i = 0; i < fetch->count; i++) {
    fetch->plan_is_stale = fetch->plan_is_stale || fetch->plan.items[i].cut;
    fetch->plan.items[i].cut = false;
  }
  return true;
}

static void arrange_retry(struct fetch *fetch) {
  if (!has_obstacle(&fetch->plan, 0, fetch->count)) {
    fetch->retry_us = fetch->retry_delay_us = 0;
  } else if (fetch->retry_us == 0) {
    int64_t delay_us =
        fetch->retry_delay_us ? 2 * fetch->retry_delay_us : FIRST_RETRY_US;
    fetch->retry_delay_us = delay_us < LAST_RETRY_US ? delay_us : LAST_RETRY_US;
    fetch->retry_us = line_now_us(fetch->device->line) + fetch->retry_delay_us;
  }
}

bool fetch_run(struct fetch *fetch, struct error *error) {
  fetch_clear(fetch);
  bool retry = take_retry(fetch);
  if (fetch->plan_is_stale)
    replan(fetch);

  const struct plan *plan = &fetch->plan;
  bool whole = true, asked = false;
  size_t start = fetch->first_block;
  fetch->first_block = 0;
  for (size_t n = 0; n < plan->block_count; n++) {
    size_t index = (start + n) % plan->block_count;
    const struct plan_block *block = &plan->blocks[index];
    if (plan->items[block->first].alone && !retry) {
      mark_refused(fetch, block->first, block->end,
                   fetch->sorted[block->first]->exception);
      continue;
    }
    asked = true;
    struct error failure;
    if (read_around(fetch, block->first, block->end, &failure))
      continue;
    *error = failure;
    whole = false;
    /* Silence ends the run. The next starts after this block, in case it is
     * only this request that the instrument ignores. */
    if (fetch->device->failing) {
      fetch->first_block = index + 1;
      break;
    }
  }
  arrange_retry(fetch);
  return asked ? whole
               : fetch->count == 0 || device_probe(fetch->device, error);
}
