#include "tools/instrumentctl/dashboard/shipped/common_panels.h"

void family_graph_points(const struct family *family, struct design design,
                         const char *metric, const char *names,
                         enum view view) {
  family_draw(family, family_add_graph(family, design),
              family_points(family, metric, names), view);
}

void family_add_availability(const struct family *family, int width) {
  family_ask(
      family,
      family_add_timeline(family, (struct design){.title = "Availability",
                                                  .width = width,
                                                  .look = LOOK_UP}),
      family_view(family, family_points(family, "bool", "up"), VIEW_LOWEST),
      family_label(family));
}

json_t *family_add_alarms(const struct family *family, int width, int height) {
  json_t *panel =
      family_add_timeline(family, (struct design){.title = "Alarms over time",
                                                  .width = width,
                                                  .height = height,
                                                  .look = LOOK_ALARM});
  const char *count = family_view(
      family, family_points(family, "count", "alarms"), VIEW_HIGHEST);
  const char *up =
      family_view(family, family_points(family, "bool", "up"), VIEW_HIGHEST);
  family_ask(
      family, panel,
      page_format(family->page,
                  "%s > 0\nor %s unless on (instance, instrument) %s == 0",
                  count, count, up),
      family->several ? family_label(family) : "any");
  return panel;
}

json_t *family_add_quality(const struct family *family, int width, int height) {
  return family_add_timeline(family, (struct design){.title = "Quality",
                                                     .width = width,
                                                     .height = height,
                                                     .look = LOOK_QUALITY});
}

json_t *family_add_switches(const struct family *family, const char *title,
                            int width, int height) {
  return family_add_timeline(family, (struct design){.title = title,
                                                     .width = width,
                                                     .height = height,
                                                     .look = LOOK_SWITCH});
}

struct tiles family_all_but(const struct family *family, const char *others,
                            const char *expected) {
  const char *matchers =
      page_format(family->page, ", type!~\"%s|.+_quality\"", others);
  return (struct tiles){.values = {family_pick(family, "gauge", matchers),
                                   family_pick(family, NULL, matchers)},
                        .expected = expected};
}

const char *family_now(const struct family *family, const char *metric,
                       const char *names) {
  return family_view(family, family_points(family, metric, names), VIEW_NOW);
}
