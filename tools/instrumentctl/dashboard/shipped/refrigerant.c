#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

void shipped_refrigerant(const struct family *family) {
  struct tiles gas = family_all_but(
      family, "refrigerant_adc|light|alarm[12]_.+", "refrigerant");
  family_add_tiles(family,
                   (struct design){.title = "Concentration now",
                                   .width = PAGE_WIDTH,
                                   .height = 4,
                                   .unit = "ppm",
                                   .named = true},
                   gas);
  json_t *panel =
      family_add_graph(family, (struct design){.title = "Concentration",
                                               .width = PAGE_WIDTH,
                                               .height = 10,
                                               .unit = "ppm",
                                               .from_zero = true});
  family_draw(family, panel, gas.values[0], VIEW_HIGHEST);
  family_draw(family, panel, gas.values[1], VIEW_HIGHEST);
  family_draw(family, family_add_alarms(family, 0, 0),
              family_points(family, "bool", "alarm[12]"), VIEW_HIGHEST);
  family_draw(family, family_add_switches(family, "Relays", 0, 0),
              family_points(family, "bool", "relay[12]"), VIEW_HIGHEST);
  family_draw(family, family_add_quality(family, 0, 0),
              family_qualities(family, ".+"), VIEW_HIGHEST);
  family_graph_points(family,
                      (struct design){.title = "Converter count", .width = 6},
                      "gauge", "refrigerant_adc", VIEW_HIGHEST);
  family_graph_points(family,
                      (struct design){.title = "Ambient light", .width = 6},
                      "gauge", "light", VIEW_HIGHEST);
}
