/* The top row of every page: is anything wrong now? Each of its three panels
 * has a red tile for each trouble, or one green tile while fresh values show
 * that there is none. */
#pragma once

#include "tools/instrumentctl/dashboard/panels.h"

struct top_panel {
  json_t *panel;
  struct text_list *needed, *troubles; /* for its all-clear */
  bool blind;                          /* it can give none */
};

struct top_row {
  struct page *page;
  struct top_panel alarms, faults, link;
};

/* One instrument, or all that a selector chooses. */
struct watch {
  const char *label;
  struct source up;
  const char *silent; /* an expression in place of the usual one, or NULL */
  const struct source *alarm_count, *fault_count; /* NULL if not published */
};

void top_row_begin(struct top_row *row, struct page *page, int height);
void top_row_watch(struct top_row *row, const struct watch *watch);
/* A flag that gets a tile of its own while it is on, or while it is off. */
void top_row_name_alarm(struct top_row *row, const struct source *flag,
                        const char *label);
void top_row_name_fault(struct top_row *row, const struct source *flag,
                        int value, const char *label);
/* Any other expression that gives codes for faults. */
void top_row_add_fault(struct top_row *row, struct query_text query);
/* Such an expression, for the points whose quality is in that range. */
const char *top_row_doubts(struct page *page, const struct source *qualities,
                           enum quality best, enum quality worst);
void top_row_finish(struct top_row *row);
