/* What the shipped pages are made of. Such a page is for a family of models on
 * any host. It cannot know the names, so it finds series by pattern, in PromQL,
 * among the instruments that its variables choose. */
#pragma once

#include "tools/instrumentctl/dashboard/top_row.h"

/* Points that are in trouble when absent. Any other may be a setpoint that is
 * off. */
#define NEVER_OFF                                                              \
  "(measured|alarm|universal|math)[0-9]*|refrigerant|system_error"

struct family {
  struct page *page;
  /* The label `type` of the series by which a member is known. */
  const char *marks;
  bool several; /* can be chosen at once */
};

/* `metric` follows "collectd_instrument_"; NULL is any number but a gauge.
 * `matchers` are further ones, each after a comma. */
struct source family_pick(const struct family *family, const char *metric,
                          const char *matchers);
/* The same for names that match a regular expression. */
struct source family_points(const struct family *family, const char *metric,
                            const char *names);
/* Their quality series, under the points' own names. */
struct source family_qualities(const struct family *family, const char *names);
const char *family_view(const struct family *family, struct source source,
                        enum view view);
/* For a legend: the instrument, with its host where there may be several. */
const char *family_label(const struct family *family);

/* Adds a variable with the label's values among the series of a selector, if
 * they were seen in the time range or within MEMORY of its end. */
void family_add_variable(const struct family *family, const char *name,
                         const char *title, const char *label,
                         const char *selector);
void family_add_host_variable(const struct family *family);
void family_add_instrument_variable(const struct family *family);
void family_add_top_row(const struct family *family);

struct tiles {
  struct source values[2]; /* the second may be left out */
  /* Names that get a tile even if they have never had a value. */
  const char *expected;
  const char *idle; /* an expression for the instruments that show "idle" */
};
/* A tile for each point, which stays when its value has gone, and says why. */
void family_add_tiles(const struct family *family, struct design design,
                      struct tiles tiles);

json_t *family_add_graph(const struct family *family, struct design design);
json_t *family_add_timeline(const struct family *family, struct design design);
void family_ask(const struct family *family, json_t *panel,
                const char *expression, const char *label);
/* A line or bar for each point, with gaps where there was no good value. */
void family_draw(const struct family *family, json_t *panel,
                 struct source source, enum view view);
/* The same, with universal10 after universal9. */
void family_draw_in_order(const struct family *family, json_t *panel,
                          struct source source, enum view view);
