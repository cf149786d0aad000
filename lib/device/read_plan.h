/* Grouping values into the legal requests that cost least on the wire. */
#pragma once

#include "modbus/line.h"

/* What an instrument is taken to need to start its reply. */
#define PLAN_LATENCY_US (5 * MILLISECOND_US)

struct plan_item {
  struct span span;
  bool alone; /* shares a request only with items of the same span */
  bool cut;   /* shares no request with the item before */
};

struct plan_block {
  struct span span;
  uint32_t first, end; /* the items in it */
};

struct plan {
  struct plan_item *items; /* the caller fills these, by table and address */
  size_t item_count;
  struct plan_block *blocks;
  size_t block_count;
  struct plan_step *steps; /* working memory */
};

bool plan_init(struct plan *plan, size_t item_count, struct error *error);
void plan_finish(struct plan *plan);

/* Fills `blocks`; no allocation. No value is split, and no request covers a
 * command, a secret that is not an item, or a hole that the model forbids. */
void plan_make(struct plan *plan, const struct profile *profile,
               const struct line *line);

/* The registers to ask for to get a point: its own, and the rest of any value
 * that it is a part of. */
struct span plan_span(const struct profile *profile, const struct point *point);

/* The fewest registers that give the point. */
struct span plan_own_span(const struct profile *profile,
                          const struct point *point);
/* Whether the span covers an address that no point has. */
bool plan_has_hole(const struct profile *profile, struct span span);

static inline bool span_equals(struct span a, struct span b) {
  return a.table == b.table && a.address == b.address && a.count == b.count;
}

/* The span that covers items `first` to `end` - 1. */
struct span plan_cover(const struct plan *plan, size_t first, size_t end);

/* One read on the wire: its bytes, the silence and PLAN_LATENCY_US. */
int64_t plan_cost_us(const struct line *line, struct span span);
