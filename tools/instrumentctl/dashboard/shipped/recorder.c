#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

void shipped_recorder(const struct family *family) {
  struct tiles channels = family_all_but(family, ".+_(total|total_32|limits)",
                                         "(universal|math)[0-9]+");
  family_add_tiles(family,
                   (struct design){.title = "Channels now",
                                   .width = PAGE_WIDTH,
                                   .height = 7,
                                   .named = true},
                   channels);
  json_t *panel =
      family_add_graph(family, (struct design){.title = "Channels",
                                               .description = UNITS_UNKNOWN,
                                               .width = PAGE_WIDTH,
                                               .height = 11});
  family_draw_in_order(family, panel, channels.values[0], VIEW_HIGHEST);
  family_draw(family, panel, channels.values[1], VIEW_HIGHEST);
  family_draw_in_order(family, family_add_alarms(family, 0, 13),
                       family_points(family, "gauge", ".+_limits"),
                       VIEW_HIGHEST);
  family_draw(
      family,
      family_add_switches(family, "Digital inputs, states and relays", 0, 13),
      family_pick(family, "bool", ", type!~\"up|model_ok|word_order_ok\""),
      VIEW_HIGHEST);
  family_draw_in_order(family, family_add_quality(family, 0, 20),
                       family_qualities(family, ".+"), VIEW_HIGHEST);
  panel = family_add_graph(family, (struct design){.title = "Totals",
                                                   .description = UNITS_UNKNOWN,
                                                   .height = 20});
  family_draw_in_order(family, panel,
                       family_points(family, "gauge", ".+_total(_32)?"),
                       VIEW_HIGHEST);
  family_draw(family, panel, family_points(family, NULL, ".+_total(_32)?"),
              VIEW_HIGHEST);
}
