/* What several shipped pages have. A width or height of 0 is the usual one. */
#pragma once

#include "tools/instrumentctl/dashboard/shipped/family.h"

#define THIRD (PAGE_WIDTH / 3)
#define UNITS_UNKNOWN                                                          \
  "Units are set on the instrument and cannot be read: add them here as "      \
  "overrides."

/* The panel of one metric's points. */
void family_graph_points(const struct family *family, struct design design,
                         const char *metric, const char *names, enum view view);
void family_add_availability(const struct family *family, int width);
/* The count has renamed alarms too, and stays through a fault or silence. */
json_t *family_add_alarms(const struct family *family, int width, int height);
json_t *family_add_quality(const struct family *family, int width, int height);
json_t *family_add_switches(const struct family *family, const char *title,
                            int width, int height);
/* Every number but those that have a place of their own, so that a point with
 * another Name or Type shows. Gauges are apart: Prometheus refuses a function
 * of two series that differ in nothing but their metric. */
struct tiles family_all_but(const struct family *family, const char *others,
                            const char *expected);
const char *family_now(const struct family *family, const char *metric,
                       const char *names);
