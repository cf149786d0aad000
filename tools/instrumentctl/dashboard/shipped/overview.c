#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

static const char *last_known(const struct family *family, const char *metric,
                              const char *names) {
  return family_view(family, family_points(family, metric, names),
                     VIEW_LAST_KNOWN);
}

/* Adds a code for the instruments that have none yet. */
static const char *or_code(struct page *page, const char *earlier,
                           const char *expression, int code) {
  return page_format(page, "%s%smax by (instance, instrument) (%s) * 0 + %d",
                     earlier, earlier[0] ? "\nor " : "", expression, code);
}

static const char *worst_state(const struct family *family) {
  struct page *page = family->page;
  const char *up = family_now(family, "bool", "up");
  struct source source = family_points(family, "bool", "up");
  const char *quality =
      family_view(family, family_qualities(family, ".+"), VIEW_NOW);
  const struct {
    const char *expression, *test;
    int code;
  } states[] = {
      {last_known(family, "count", "alarms"), " > 0", CODE_ALARM},
      {backend_prometheus.missing(page, &source, 0), "", CODE_SILENT},
      {up, " == 0", CODE_DOWN},
      {last_known(family, "count", "faults"), " > 0", CODE_FAULT},
      {family_now(family, "bool", "model_ok|word_order_ok"), " == 0",
       CODE_FAULT},
      {quality, " == 2", CODE_FAULT},
      {quality, " == 1", CODE_QUALITY + QUALITY_UNCERTAIN},
      {family_now(family, "gauge", "(" NEVER_OFF ")_quality"), " == 3",
       CODE_QUALITY + QUALITY_ABSENT},
      {family_now(family, "count", "alarms"), " == 0", CODE_FINE},
      {up, "", CODE_ANSWERS},
  };
  const char *text = "";
  for (size_t i = 0; i < ARRAY_SIZE(states); i++)
    text =
        or_code(page, text,
                page_format(page, "%s%s", states[i].expression, states[i].test),
                states[i].code);
  return text;
}

#define SETPOINTS "(final_|logged_)?setpoint"

static void add_points_in_trouble(const struct family *family) {
  struct page *page = family->page;
  panel_table(
      page,
      (struct design){.title = "Points in trouble",
                      .width = PAGE_WIDTH / 2,
                      .height = 8,
                      .look = LOOK_STATE},
      page_format(
          page,
          "(%s > 0) * 0 + %d\nor (%s > 0) * 0 + %d\nor (%s == 0) * 0 + %d\n"
          "or ((%s > 0) unless %s == 3) + %d",
          family_now(family, "bool", "alarm|alarm[12]|system_error"),
          CODE_ALARM, family_now(family, "gauge", ".+_limits"), CODE_ALARM,
          family_now(family, "bool", "model_ok|word_order_ok|healthy"),
          CODE_FAULT,
          family_view(family, family_qualities(family, ".+"), VIEW_NOW),
          family_view(family, family_qualities(family, SETPOINTS), VIEW_NOW),
          CODE_QUALITY));
}

void shipped_overview(const struct family *family) {
  struct page *page = family->page;
  panel_sorted_tiles(page,
                     (struct design){.title = "Instruments",
                                     .width = PAGE_WIDTH,
                                     .height = 7,
                                     .look = LOOK_STATE,
                                     .named = true},
                     worst_state(family), TILES_OF_INSTRUMENTS);
  add_points_in_trouble(family);
  family_add_alarms(family, 0, 0);
  family_add_availability(family, 0);
  struct source qualities =
      family_pick(family, "gauge",
                  ", type=~\".+_quality\", type!~\"" SETPOINTS "_quality\"");
  const char *highest = family_view(family, qualities, VIEW_HIGHEST);
  family_ask(family, family_add_quality(family, 0, 0),
             page_format(page,
                         "max by (instance, instrument) (%s >= 1 <= 2)\nor max "
                         "by (instance, instrument) (%s)",
                         highest, highest),
             family_label(family));
}
