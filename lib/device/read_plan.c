#include "device/read_plan.h"

#include "device/points_in_range.h"

#include <stdlib.h>

/* The cheapest way to read the items before this one. */
struct plan_step {
  int64_t cost;
  uint32_t first; /* of its last block */
  bool joinable;  /* this item may share a request with the one before */
};

bool plan_init(struct plan *plan, size_t item_count, struct error *error) {
  *plan = (struct plan){
      .items = calloc(item_count + 1, sizeof(*plan->items)),
      .item_count = item_count,
      .blocks = calloc(item_count + 1, sizeof(*plan->blocks)),
      .steps = calloc(item_count + 1, sizeof(*plan->steps)),
  };
  if (plan->items && plan->blocks && plan->steps)
    return true;
  plan_finish(plan);
  return error_no_memory(error);
}

void plan_finish(struct plan *plan) {
  free(plan->items);
  free(plan->blocks);
  free(plan->steps);
  *plan = (struct plan){0};
}

int64_t plan_cost_us(const struct line *line, struct span span) {
  return line_cost_us(line, 5, 2 + span_bytes(span)) + PLAN_LATENCY_US;
}

static unsigned span_end(struct span span) {
  return (unsigned)span.address + span.count;
}

static unsigned point_end(const struct point *point) {
  return point->address + point_width(point);
}

struct span plan_span(const struct profile *profile,
                      const struct point *point) {
  struct span own = plan_own_span(profile, point);
  unsigned start = own.address, end = span_end(own);
  for (struct points_in_range near =
           points_in_range(profile, point->table, start, end);
       points_in_range_next(&near);) {
    const struct point *other = near.point;
    if (other->class == point->class && point_is_readable(other) &&
        other->address <= start && point_end(other) >= end) {
      start = other->address;
      end = point_end(other);
    }
  }
  return (struct span){point->table, (uint16_t)start, (uint16_t)(end - start)};
}

struct span plan_own_span(const struct profile *profile,
                          const struct point *point) {
  (void)profile;
  if (point->together.count > 0)
    return (struct span){point->table, point->together.address,
                         point->together.count};
  return (struct span){point->table, point->address,
                       (uint16_t)point_width(point)};
}

bool plan_has_hole(const struct profile *profile, struct span span) {
  unsigned covered = span.address;
  for (struct points_in_range near =
           points_in_range(profile, span.table, span.address, span_end(span));
       points_in_range_next(&near);)
    if (near.point->address <= covered && point_end(near.point) > covered)
      covered = point_end(near.point);
  return covered < span_end(span);
}

static bool may_bridge(const struct profile *profile, enum table table,
                       unsigned start, unsigned end) {
  for (struct points_in_range near =
           points_in_range(profile, table, start, end);
       points_in_range_next(&near);)
    if (!point_is_readable(near.point) || near.point->class == CLASS_SECRET)
      return false;
  struct span gap = {table, (uint16_t)start, (uint16_t)(end - start)};
  return profile->read_holes || !plan_has_hole(profile, gap);
}

static void mark_joinable(struct plan *plan, const struct profile *profile) {
  unsigned end = 0;
  for (size_t i = 0; i < plan->item_count; i++) {
    const struct plan_item *item = &plan->items[i];
    bool joinable = false;
    if (i == 0 || item[-1].span.table != item->span.table)
      end = 0;
    else if (item->alone || item[-1].alone)
      joinable = span_equals(item->span, item[-1].span);
    else if (item->span.address < end)
      joinable = true;
    else if (!item->cut)
      joinable = item->span.address == end ||
                 may_bridge(profile, item->span.table, end, item->span.address);
    plan->steps[i].joinable = joinable;
    if (span_end(item->span) > end)
      end = span_end(item->span);
  }
}

struct span plan_cover(const struct plan *plan, size_t first, size_t end) {
  struct span span = plan->items[first].span;
  for (size_t i = first + 1; i < end; i++)
    if (span_end(plan->items[i].span) > span_end(span))
      span.count = (uint16_t)(span_end(plan->items[i].span) - span.address);
  return span;
}

/* Tries each legal last block for the first `end` items. */
static void choose_last_block(struct plan *plan, size_t end,
                              const struct profile *profile,
                              const struct line *line) {
  struct plan_step *step = &plan->steps[end];
  step->cost = INT64_MAX;
  unsigned top = 0;
  for (size_t first = end; first-- > 0;) {
    struct span span = plan->items[first].span;
    if (span_end(span) > top)
      top = span_end(span);
    if (first + 1 < end && top - span.address > profile->max_read[span.table])
      break;
    span.count = (uint16_t)(top - span.address);
    /* The bytes break ties on links where they take no time. */
    int64_t cost = plan->steps[first].cost + 1000 * plan_cost_us(line, span) +
                   (int64_t)span_bytes(span);
    if (cost < step->cost) {
      step->cost = cost;
      step->first = (uint32_t)first;
    }
    if (!plan->steps[first].joinable)
      break;
  }
}

void plan_make(struct plan *plan, const struct profile *profile,
               const struct line *line) {
  mark_joinable(plan, profile);
  plan->steps[0].cost = 0;
  for (size_t end = 1; end <= plan->item_count; end++)
    choose_last_block(plan, end, profile, line);

  size_t count = 0;
  for (size_t end = plan->item_count; end > 0; end = plan->steps[end].first)
    count++;
  plan->block_count = count;
  for (size_t end = plan->item_count; end > 0; end = plan->steps[end].first) {
    uint32_t first = plan->steps[end].first;
    plan->blocks[--count] =
        (struct plan_block){plan_cover(plan, first, end), first, (uint32_t)end};
  }
}
