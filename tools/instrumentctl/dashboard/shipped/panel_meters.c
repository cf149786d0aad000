#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

#define METER_SETPOINTS "(active_)?setpoint[0-9]*"

void shipped_panel_meters(const struct family *family) {
  struct tiles measured = family_all_but(
      family,
      METER_SETPOINTS "|setback|sum[0-9]|output1|ambient|bargraph.+|clock_.+",
      "measured[0-9]");
  family_add_tiles(family,
                   (struct design){.title = "Measured now",
                                   .width = PAGE_WIDTH,
                                   .height = 4,
                                   .named = true},
                   measured);
  json_t *panel = family_add_graph(
      family, (struct design){.title = "Measured and setpoints",
                              .description = UNITS_UNKNOWN,
                              .width = PAGE_WIDTH,
                              .height = 11});
  family_draw(family, panel, measured.values[0], VIEW_HIGHEST);
  family_draw(family, panel, measured.values[1], VIEW_HIGHEST);
  family_draw(family, panel, family_points(family, "gauge", METER_SETPOINTS),
              VIEW_HIGHEST);
  panel = family_add_graph(family, (struct design){.title = "Control output",
                                                   .width = THIRD,
                                                   .unit = "percent"});
  family_draw(family, panel, family_points(family, "gauge", "output1"),
              VIEW_MEAN);
  family_draw(family, panel, family_points(family, "percent", "output1"),
              VIEW_MEAN);
  family_graph_points(
      family,
      (struct design){.title = "Sums",
                      .description = "Counter and integrator only.",
                      .width = THIRD},
      "gauge", "sum[12]", VIEW_HIGHEST);
  family_graph_points(family,
                      (struct design){.title = "Terminal temperature",
                                      .width = THIRD,
                                      .unit = "celsius"},
                      "temperature", "ambient", VIEW_HIGHEST);
  family_draw(
      family, family_add_switches(family, "Relays", 0, 0),
      family_pick(family, "bool", ", type!~\"up|model_ok|word_order_ok\""),
      VIEW_HIGHEST);
  family_draw(family, family_add_quality(family, 0, 0),
              family_qualities(family, ".+"), VIEW_HIGHEST);
}
