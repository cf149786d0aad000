#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

static void kiln_tile(const struct family *family, struct design design,
                      struct tiles tiles) {
  design.height = 4;
  family_add_tiles(family, design, tiles);
}

static void kiln_tiles(const struct family *family) {
  const char *idle = page_format(family->page, "%s == 0",
                                 family_now(family, "gauge", "state"));
  struct source measured = family_pick(
      family, "temperature", ", type!~\".*setpoint[0-9]*|ambient|logged_.+\"");
  kiln_tile(family,
            (struct design){.title = "Measured",
                            .width = 6,
                            .unit = "celsius",
                            .decimals = 1,
                            .named = true},
            (struct tiles){.values = {measured}, .expected = "measured"});
  kiln_tile(family,
            (struct design){.title = "Setpoint",
                            .width = 5,
                            .unit = "celsius",
                            .decimals = 1,
                            .look = LOOK_SETPOINT},
            (struct tiles){
                .values = {family_points(family, "temperature", "setpoint")},
                .expected = "setpoint"});
  kiln_tile(
      family, (struct design){.title = "Power", .width = 3, .unit = "percent"},
      (struct tiles){.values = {family_points(family, "percent", "output1")}});
  kiln_tile(
      family,
      (struct design){.title = "Programme",
                      .description = "HtCeramic only.",
                      .width = 5,
                      .named = true,
                      .look = LOOK_OPTIONAL},
      (struct tiles){.values = {family_points(family, "gauge", "program|step")},
                     .idle = idle});
  kiln_tile(family,
            (struct design){.title = "Step ends in",
                            .description = "HtCeramic only.",
                            .width = 5,
                            .unit = "dthms",
                            .look = LOOK_OPTIONAL},
            (struct tiles){
                .values = {family_points(family, "timeleft", "step_remaining")},
                .idle = idle});
}

/* An HtCeramic's 1 is an Ht40A's "waiting", so it becomes 4. */
static void kiln_programme(const struct family *family) {
  static struct described_code codes[] = {{0, "idle", &codes[1]},
                                          {1, "waiting", &codes[2]},
                                          {2, "ramp", &codes[3]},
                                          {3, "soak", &codes[4]},
                                          {4, "running", NULL}};
  struct page *page = family->page;
  json_t *panel =
      family_add_timeline(family, (struct design){.title = "Programme and step",
                                                  .width = THIRD,
                                                  .height = 8,
                                                  .look = LOOK_CODED});
  panel_name_codes(page, panel, "state", codes);
  const char *state =
      family_view(family, family_points(family, "gauge", "state"), VIEW_LAST);
  const char *step = family_view(
      family, family_points(family, "gauge", "program|step"), VIEW_LAST);
  const char *ceramic = family_view(
      family, family_points(family, "count", "model_htceramic"), VIEW_LAST);
  family_ask(family, panel,
             page_format(page, "4 * %s and on () (%s or %s)\nor 1 * %s", state,
                         ceramic, step, state),
             "{{type}}");
  family_ask(family, panel,
             page_format(page, "%s unless on () %s == 0", step, state),
             "{{type}}");
}

static void kiln_energy(const struct family *family) {
  struct page *page = family->page;
  family_graph_points(family,
                      (struct design){.title = "Energy of the firing",
                                      .description = "HtCeramic only.",
                                      .height = 6,
                                      .unit = "kwatth",
                                      .from_zero = true},
                      "energy", "firing_consumption", VIEW_HIGHEST);
  struct design design = {.title = "Energy in this time range",
                          .description = "HtCeramic only. It counts whole kWh.",
                          .width = 6,
                          .height = 6,
                          .look = LOOK_OPTIONAL,
                          .unit = "kwatth",
                          .of_range = true};
  const char *used =
      page_format(page, "increase(%s[$__range])",
                  family_points(family, "derive_total", ".+_total").selector);
  panel_ask(page, panel_tiles(page, design),
            (struct query_text){
                .expression = used, .label = "{{type}}", .instant = true});
  design = (struct design){.title = "Heating time",
                           .description = "HtCeramic only.",
                           .width = 6,
                           .height = 6,
                           .look = LOOK_OPTIONAL,
                           .unit = "suffix:h"};
  const char *hours =
      page_format(page, "%s / 3600",
                  family_now(family, "duration_seconds", "heating_time"));
  panel_ask(page, panel_tiles(page, design),
            (struct query_text){
                .expression = hours, .label = "{{type}}", .instant = true});
}

void shipped_kiln(const struct family *family) {
  kiln_tiles(family);
  json_t *panel = family_add_graph(
      family,
      (struct design){.title = "Measured against setpoint",
                      .description =
                          "Dots are records from the kiln's logger. They "
                          "reach only a database that collectd pushes to.",
                      .width = PAGE_WIDTH,
                      .height = 10,
                      .unit = "celsius"});
  family_draw(family, panel,
              family_pick(family, "temperature",
                          ", type!~\"ambient|final_setpoint|logged_.+\""),
              VIEW_HIGHEST);
  family_ask(family, panel,
             family_view(family,
                         family_points(family, "temperature", "logged_.+"),
                         VIEW_LAST),
             "{{type}}");
  kiln_programme(family);
  family_draw(family, family_add_alarms(family, THIRD, 8),
              family_points(family, "bool", "alarm|system_error"),
              VIEW_HIGHEST);
  family_draw(family, family_add_quality(family, THIRD, 8),
              family_qualities(family, ".+"), VIEW_HIGHEST);
  family_graph_points(
      family,
      (struct design){
          .title = "Power", .height = 6, .unit = "percent", .from_zero = true},
      "percent", ".+", VIEW_MEAN);
  family_graph_points(
      family,
      (struct design){.title = "Ambient", .height = 6, .unit = "celsius"},
      "temperature", "ambient", VIEW_HIGHEST);
  kiln_energy(family);
}
