#include "tests/stack/showroom.h"

#include "tests/support/support.h"

#include <string.h>

static const char *const models[] = {
    "ht40a",
    "ht40b",
    "ht40t",
    "htceramic",
    "ecograph-t",
    "il-rg-1",
    "apoelmos-panelmeter",
    "apoelmos-counter",
    "apoelmos-integrator",
    "apoelmos-ap21",
    "apoelmos-ap21-program",
    "apoelmos-ap21-equitherm",
    NULL,
};

struct sim *showroom_start(void) {
  struct sim *sim = simulator_start("line empty tcp 0");
  for (const char *const *model = models; *model; model++)
    simulator_apply(sim, "line to_%s tcp 0 pacing off; instrument %s %s 1",
                    *model, *model, *model);
  simulator_apply(sim, "set ht40b 20 -22001; set ht40t 25 1");
  return sim;
}

char *showroom_config(struct sim *sim) {
  const char *buses =
      collectd_bus("empty", simulator_link(sim, "empty"),
                   collectd_instrument("absent", "ht40a", 1, ""));
  for (const char *const *model = models; *model; model++) {
    const char *options = strcmp(*model, "htceramic") == 0
                              ? "Datalog true\nTimeZone \"UTC\""
                              : "";
    const char *link = simulator_link(sim, test_format("to_%s", *model));
    buses = test_format(
        "%s%s", buses,
        collectd_bus(*model, test_format("%sTimeout 2", link),
                     collectd_instrument(*model, *model, 1, options)));
  }
  return test_format("Interval 1\n%s", collectd_plugin(buses));
}
