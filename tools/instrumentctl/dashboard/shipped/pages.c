#include "tools/instrumentctl/dashboard/shipped/pages.h"

#include "tools/instrumentctl/dashboard/shipped/contents.h"

/* Beside the model, the marks have points by their default names: for a
 * collectd that publishes no model, and for a day with only logger records. */
static const struct {
  const char *name, *title, *description, *range, *marks;
  bool several;
  void (*fill)(const struct family *family);
} pages[] = {
    {"overview", "Instruments",
     "Every instrument at a glance, with its faults.", "24h", "up", true,
     shipped_overview},
    {"kiln", "Kiln",
     "An Ht40 or HtCeramic controller: temperature, power, programme and "
     "energy.",
     "24h", "model_(ht40[abt]|htceramic)|system_error|logged_measured", false,
     shipped_kiln},
    {"recorder", "Recorder",
     "An Ecograph T: channels, totals, limits and relays.", "6h",
     "model_ecograph-t|universal[0-9]+_quality", false, shipped_recorder},
    {"refrigerant", "Refrigerant",
     "IL-RG-1 detectors: concentration, alarms and sensor health.", "24h",
     "model_il-rg-1|healthy", true, shipped_refrigerant},
    {"panel-meters", "Panel meters",
     "APOELMOS meters, counters, integrators and AP21 controllers.", "6h",
     "model_apoelmos-.+|measured[1-4]_quality", false, shipped_panel_meters},
    {"bus-health", "Bus health",
     "Load, missed periods, response times and errors by cause.", "6h", "up",
     true, shipped_bus_health},
};

const char *shipped_page_name(size_t index) {
  return index < ARRAY_SIZE(pages) ? pages[index].name : NULL;
}

char *shipped_page(size_t index, struct error *error) {
  struct page page;
  page_init(&page, &backend_prometheus, (struct writer){0});
  const struct family family = {&page, pages[index].marks,
                                pages[index].several};
  family_add_host_variable(&family);
  if (pages[index].fill == shipped_bus_health)
    family_add_variable(&family, "bus", "Bus", "instrument",
                        "collectd_instrument_percent{instance=~\"$host\", "
                        "instrument=~\"bus_.+\", type=\"load\"}");
  family_add_instrument_variable(&family);
  family_add_top_row(&family);
  pages[index].fill(&family);
  struct page_heading heading = {
      .uid = page_format(&page, "instrument-%s", pages[index].name),
      .title = pages[index].title,
      .description = pages[index].description,
      .range = pages[index].range};
  return page_finish(&page, heading, error);
}
