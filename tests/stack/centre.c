#include "tests/stack/centre.h"

#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <string.h>

#define MAX_ARGUMENTS 16

static void start_database(int port, int graphite_port) {
  char *text = example_read("plant/victoria-metrics.default");
  text = example_adapt(text, "/var/lib/victoria-metrics", scratch_path("data"));
  text = example_adapt(text, "/etc/victoria-metrics", EXAMPLES "/plant");
  text =
      example_adapt(text, "127.0.0.1:8428", test_format("127.0.0.1:%d", port));
  text = example_adapt(text, "127.0.0.1:2003",
                       test_format("127.0.0.1:%d", graphite_port));
  const char *arguments[MAX_ARGUMENTS] = {
      "victoria-metrics", "-search.latencyOffset=1s", "-search.disableCache"};
  size_t count = 3;
  strsep(&text, "\"");
  for (char *rest = strsep(&text, "\""); rest && count + 1 < MAX_ARGUMENTS;)
    arguments[count++] = strsep(&rest, " ");
  process_start((struct launch){.arguments = arguments});
  database_await_ready(port);
  loopback_await(graphite_port);
}

struct centre centre_start(const char *more) {
  struct centre centre = {.network_port = loopback_port(),
                          .database_port = loopback_port(),
                          .graphite_port = loopback_port()};
  start_database(centre.database_port, centre.graphite_port);
  char *text = example_read("plant/central.conf");
  text =
      example_adapt(text, "\"127.0.0.1\" \"25826\"",
                    test_format("\"127.0.0.1\" \"%d\"", centre.network_port));
  text = example_adapt(text, "\"2003\"",
                       test_format("\"%d\"", centre.graphite_port));
  text = example_adapt(text, "/etc/collectd", EXAMPLES "/plant");
  centre.collectd = collectd_start_with(
      (struct collectd_options){.folder = "central", .stock_only = true},
      test_format("Hostname \"central\"\n%s%s%s", text,
                  example_read("alerts/silent-instrument.conf"), more));
  return centre;
}

char *centre_line_config(struct centre centre) {
  return example_adapt(
      example_read("plant/line.conf"), "\"127.0.0.1\" \"25826\"",
      test_format("\"127.0.0.1\" \"%d\"", centre.network_port));
}
