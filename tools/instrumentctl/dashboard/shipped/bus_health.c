#include "tools/instrumentctl/dashboard/shipped/common_panels.h"
#include "tools/instrumentctl/dashboard/shipped/contents.h"

static struct source of_buses(const struct family *family, const char *metric,
                              const char *name) {
  struct source source = family_points(family, metric, name);
  source.selector = page_format(family->page,
                                "collectd_instrument_%s{instance=~\"$host\", "
                                "instrument=~\"$bus\", type=\"%s\"}",
                                metric, name);
  return source;
}

static void bus_graph(const struct family *family, const char *title,
                      const char *unit, const char *expression,
                      const char *label) {
  struct design design = {.title = title, .unit = unit, .from_zero = true};
  family_ask(family, family_add_graph(family, design), expression,
             label ? label : family_label(family));
}

void shipped_bus_health(const struct family *family) {
  struct page *page = family->page;
  struct source load = of_buses(family, "percent", "load");
  panel_sorted_tiles(
      page,
      (struct design){.title = "Load now",
                      .width = PAGE_WIDTH,
                      .height = 6,
                      .look = LOOK_LOAD,
                      .unit = "percent",
                      .named = true},
      page_format(page, "%s or %s", family_view(family, load, VIEW_NOW),
                  backend_prometheus.missing(page, &load, CODE_NO_VALUE)),
      TILES_OF_INSTRUMENTS);
  const char *missed = family_view(
      family, of_buses(family, "derive_total", "missed_periods"), VIEW_RATE);
  const char *errors =
      family_view(family, family_pick(family, "errors_total", ""), VIEW_RATE);
  bus_graph(family, "Load", "percent", family_view(family, load, VIEW_MEAN),
            NULL);
  bus_graph(family, "Missed periods", "cpm",
            page_format(page, "60 * %s", missed), NULL);
  bus_graph(
      family, "Response time", "s",
      family_view(family, family_pick(family, "response_time", ""), VIEW_MEAN),
      NULL);
  bus_graph(family, "Requests", "reqps",
            family_view(family, family_pick(family, "total_requests_total", ""),
                        VIEW_RATE),
            NULL);
  bus_graph(family, "Errors by cause", "cpm",
            page_format(page, "60 * sum by (type) (%s)", errors), "{{type}}");
  bus_graph(
      family, "Errors by instrument", "cpm",
      page_format(page, "60 * sum by (instance, instrument) (%s)", errors),
      NULL);
  family_add_availability(family, PAGE_WIDTH);
}
