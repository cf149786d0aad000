#include "device/block_read.h"

#include <string.h>

/* Each costs a time-out. The next run goes on where this one gave up. */
#define MOST_SILENCES 16

/* Items `first` to `end` - 1 of the plan. */
struct range {
  size_t first, end;
};

static struct span cover(const struct fetch *fetch, struct range range) {
  return plan_cover(&fetch->plan, range.first, range.end);
}

static bool ask(struct block_run *run, struct range range,
                struct error *error) {
  struct fetch *fetch = run->fetch;
  if (fetch->pause)
    fetch->pause(fetch->pause_context);
  struct span span = cover(fetch, range);
  /* Room for the longest read would cost every worker a page of stack. */
  uint16_t words[span.count];
  if (!device_read(fetch->device, span, 0, words, error))
    return false;
  run->got_data = true;
  if (fetch->served.count == 0 || span.count <= fetch->served.count)
    fetch->served = span;
  read_limits_note_success(&fetch->device->read_limits, span);

  int64_t wall_us = line_wall_us(fetch->device->line);
  for (size_t i = range.first; i < range.end; i++) {
    struct slot *slot = fetch->sorted[i];
    memcpy(slot->long_words ? slot->long_words : slot->words,
           words + (slot->point->address - span.address),
           point_width(slot->point) * sizeof(words[0]));
    slot->state = SLOT_READ;
    slot->worked = true;
    slot->wall_us = wall_us;
    run->recovered = run->recovered || slot->failing;
    slot->failing = false;
  }
  return true;
}

/* Whether the instrument says that it lacks what was asked for. */
static bool is_lacking(const struct device *device, const struct error *error) {
  return error_is_missing_register(error) ||
         (error->exception == EXCEPTION_FUNCTION &&
          !device->vendor->refuses_damaged_frames);
}

static bool is_unanswered(const struct error *error) {
  return error->kind == ERROR_SILENT || error->kind == ERROR_GARBLED;
}

static bool is_exception(const struct error *error) {
  return error->kind == ERROR_REFUSED && error->exception;
}

static bool leave_unread(struct block_run *run, const struct error *error) {
  run->incomplete = true;
  run->failure = *error;
  return !run->fetch->device->failing;
}

/* Leaves the items out of other requests, and of most runs. */
static void set_aside(struct block_run *run, struct range range,
                      const struct error *error) {
  struct fetch *fetch = run->fetch;
  bool refused = is_exception(error) && error->exception != EXCEPTION_BUSY;
  for (size_t i = range.first; i < range.end; i++) {
    struct slot *slot = fetch->sorted[i];
    if (slot->state == SLOT_READ)
      continue;
    fetch->plan_is_stale = fetch->plan_is_stale || !slot->failing;
    slot->failing = fetch->plan.items[i].alone = true;
    fetch->plan.items[i].span = plan_span(fetch->profile, slot->point);
    slot->state = refused ? SLOT_REFUSED : SLOT_UNREAD;
    slot->exception = refused ? (uint8_t)error->exception : 0;
  }
  if (!refused)
    leave_unread(run, error);
}

void block_skip(struct block_run *run, const struct plan_block *block) {
  for (size_t i = block->first; i < block->end; i++) {
    struct slot *slot = run->fetch->sorted[i];
    struct error error;
    if (slot->exception) {
      slot->state = SLOT_REFUSED;
      continue;
    }
    error_set(&error, ERROR_SILENT,
              "the request for %s gets no valid reply, though others do",
              slot->point->name);
    leave_unread(run, &error);
  }
}

/* The boundary between values that is nearest to the middle; `first` if the
 * items all overlap. */
static size_t find_split(const struct plan *plan, struct range range) {
  size_t first = range.first, split = first;
  size_t middle = first + (range.end - first) / 2;
  unsigned top = 0;
  for (size_t i = first; i < range.end && (split == first || i <= middle);
       i++) {
    struct span span = plan->items[i].span;
    if (i > first && span.address >= top)
      split = i;
    if ((unsigned)span.address + span.count > top)
      top = (unsigned)span.address + span.count;
  }
  return split;
}

/* The items from `first` on that have its span. */
static struct range same_span(const struct plan *plan, size_t first,
                              size_t end) {
  struct range range = {first, first + 1};
  while (range.end < end &&
         span_equals(plan->items[range.end].span, plan->items[first].span))
    range.end++;
  return range;
}

static bool is_divisible(const struct fetch *fetch, struct range range) {
  for (size_t i = range.first; i < range.end; i++)
    if (!span_equals(plan_own_span(fetch->profile, fetch->sorted[i]->point),
                     cover(fetch, range)))
      return true;
  return false;
}

/* The device's own probe may be the very read that it ignores. */
static bool still_answers(struct fetch *fetch) {
  struct error error;
  uint16_t words[fetch->served.count + 1];
  if (fetch->served.count == 0)
    return device_probe(fetch->device, &error);
  if (device_read(fetch->device, fetch->served, 0, words, &error) ||
      error.kind == ERROR_REFUSED)
    return true;
  fetch->served.count = 0;
  return false;
}

/* After a failed request in a split: whether to blame that request. */
static bool may_go_on(struct block_run *run, const struct error *error) {
  if (is_exception(error))
    return true;
  run->met_silence = true;
  return is_unanswered(error) && still_answers(run->fetch) &&
         ++run->silences < MOST_SILENCES;
}

/* The last resort for values that overlap: each by its own registers. */
static bool read_apart(struct block_run *run, struct range range,
                       const struct error *failure) {
  struct fetch *fetch = run->fetch;
  struct span failed = cover(fetch, range);
  for (size_t i = range.first; i < range.end; i++) {
    fetch->plan_is_stale = fetch->plan_is_stale || !fetch->sorted[i]->failing;
    fetch->sorted[i]->failing = false;
    fetch->plan.items[i].alone = true;
    fetch->plan.items[i].span =
        plan_own_span(fetch->profile, fetch->sorted[i]->point);
  }
  for (struct range own = {range.first, range.first}; own.end < range.end;) {
    own = same_span(&fetch->plan, own.end, range.end);
    struct error error = *failure;
    bool is_new = !span_equals(cover(fetch, own), failed);
    if (is_new && ask(run, own, &error))
      continue;
    if (is_new && !may_go_on(run, &error)) {
      set_aside(run, (struct range){own.first, range.end}, &error);
      return false;
    }
    set_aside(run, own, &error);
  }
  return true;
}

static bool has_obstacle(const struct plan *plan, struct range range) {
  for (size_t i = range.first; i < range.end; i++)
    if (plan->items[i].alone || (i > range.first && plan->items[i].cut))
      return true;
  return false;
}

/* Time-outs are dear. So while one is being traced, the reads grow from short
 * to long, and at no time is a length asked for that has failed. */
static bool is_worth_asking(struct block_run *run, struct range range,
                            bool tracing) {
  const struct read_limits *limits = &run->fetch->device->read_limits;
  struct span span = cover(run->fetch, range);
  if (find_split(&run->fetch->plan, range) == range.first)
    return true;
  if (!read_limits_rule_out(limits, span))
    return !tracing || span.count <= 2 * limits->longest[span.table];
  bool tries = run->tries_long;
  run->tries_long = false;
  run->met_silence = run->met_silence || tries;
  return tries;
}

static bool read_part(struct block_run *run, struct range range, bool tracing);

/* `failure` is that of the whole range, or NULL if it was not asked for. */
static bool read_halves(struct block_run *run, struct range range,
                        const struct error *failure, bool tracing) {
  struct fetch *fetch = run->fetch;
  size_t split = find_split(&fetch->plan, range);
  if (split == range.first)
    return read_apart(run, range, failure);
  struct range low = {range.first, split}, high = {split, range.end};
  tracing = tracing || (failure && is_unanswered(failure));
  if (!read_part(run, low, tracing) || !read_part(run, high, tracing))
    return false;
  if (!failure || has_obstacle(&fetch->plan, range))
    return true;

  fetch->plan.items[split].cut = fetch->plan_is_stale = true;
  struct span span = cover(fetch, range);
  read_limits_note_split(&fetch->device->read_limits, span, failure,
                         plan_has_hole(fetch->profile, span));
  return true;
}

static bool read_part(struct block_run *run, struct range range, bool tracing) {
  struct error error;
  if (!is_worth_asking(run, range, tracing))
    return read_halves(run, range, NULL, tracing);
  if (ask(run, range, &error))
    return true;
  if (may_go_on(run, &error))
    return read_halves(run, range, &error, tracing);
  leave_unread(run, &error);
  return false;
}

/* Reads one value of the range: the last, the first or the middle one. */
static bool ask_witness(struct block_run *run, struct range range,
                        unsigned turn, struct error *error) {
  size_t count = range.end - range.first;
  const size_t places[] = {count - 1, 0, count / 2};
  size_t item = range.first + places[turn % ARRAY_SIZE(places)];
  struct fetch *fetch = run->fetch;
  struct span *span = &fetch->plan.items[item].span, planned = *span;
  if (span_equals(planned, cover(fetch, range)))
    *span = plan_own_span(fetch->profile, fetch->sorted[item]->point);
  bool read = ask(run, (struct range){item, item + 1}, error);
  *span = planned;
  return read;
}

/* Whether the device, which has just failed the range, serves other reads. */
static bool short_reads_work(struct block_run *run, struct range range,
                             const struct error *error) {
  struct fetch *fetch = run->fetch;
  struct device *device = fetch->device;
  bool divisible = is_divisible(fetch, range);
  struct error ignored;
  if (is_exception(error))
    return divisible &&
           (run->got_data || ask_witness(run, range, 0, &ignored) ||
            (!device->failing && ask_witness(run, range, 1, &ignored)) ||
            (!device->failing && ask_witness(run, range, 2, &ignored)));
  int64_t answered_us = device->answered_us;
  if (!divisible)
    return fetch->plan.block_count > 1 && still_answers(fetch);
  return ask_witness(run, range, fetch->witness_turn++, &ignored) ||
         device->answered_us > answered_us;
}

bool block_read(struct block_run *run, const struct plan_block *block) {
  struct range range = {block->first, block->end};
  struct fetch *fetch = run->fetch;
  struct slot *first = fetch->sorted[range.first];
  bool worked = first->worked;
  struct error error;
  /* A dead device must cost the line no more than one time-out in a run. So
   * silence where there were replies is looked into only in the next, and that
   * starts with a short read. */
  if (fetch->device->failing && is_divisible(fetch, range) &&
      !ask_witness(run, range, fetch->witness_turn++, &error) &&
      fetch->device->failing)
    return leave_unread(run, &error);
  bool may_be_dead = fetch->device->failing || worked;
  first->worked = false;
  if (!is_worth_asking(run, range, false))
    return read_halves(run, range, NULL, false);
  if (ask(run, range, &error))
    return true;
  if (is_lacking(fetch->device, &error) ||
      (first->failing && may_go_on(run, &error)))
    return read_halves(run, range, &error, false);
  bool is_suspect =
      is_exception(&error) || (is_unanswered(&error) && !may_be_dead);
  if (!is_suspect || !short_reads_work(run, range, &error))
    return leave_unread(run, &error);
  /* Only a second failure shows that the first was no accident. */
  return read_part(run, range, false);
}
