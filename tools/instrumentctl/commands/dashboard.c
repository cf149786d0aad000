#include "tools/instrumentctl/commands/commands.h"

#include "control/client.h"
#include "tools/instrumentctl/dashboard/plant_page.h"
#include "tools/instrumentctl/link_flags.h"

#include <stdlib.h>
#include <string.h>

static const char *const backend_words[] = {"prometheus", "influxdb",
                                            "graphite", NULL};
static const struct backend *const backends[] = {
    &backend_prometheus, &backend_influxdb, &backend_graphite};

static const struct flag flags[] = {
    {"backend", "prometheus|influxdb|graphite", "the kind of database", false},
    {"prefix", "TEXT", "graphite: write_graphite's Prefix", false},
    {"separate-instances", NULL, "graphite: SeparateInstances is true", false},
    {"store-rates", NULL, "graphite: StoreRates is true, its default", false},
    {"udp", NULL, "influxdb: the writer is write_influxdb_udp", false},
    {"via-graphite", NULL, "prometheus: VictoriaMetrics, fed as Graphite",
     false},
    {0},
};

/* The help of each flag begins with the back end that it is for. */
static bool check_flags(const struct options *options, const char *backend,
                        struct error *error) {
  for (const struct flag *flag = flags + 1; flag->name; flag++)
    if (options_has(options, flag->name) &&
        strncmp(flag->help, backend, strlen(backend)) != 0)
      return error_set(error, ERROR_INPUT, "--%s is for --backend %.*s",
                       flag->name, (int)strcspn(flag->help, ":"), flag->help);
  return true;
}

static struct writer writer_of(const struct options *options) {
  bool udp = options_has(options, "udp");
  return (struct writer){
      .prefix = options_value(options, "prefix"),
      .separate_instances = options_has(options, "separate-instances"),
      .stores_rates = udp || options_has(options, "store-rates"),
      .influxdb_udp = udp,
      .via_graphite = options_has(options, "via-graphite"),
  };
}

static bool print(const struct options *options, const struct backend *backend,
                  const struct described_instrument *instruments,
                  struct error *error) {

  char *text = plant_page(instruments, options_value(options, "instrument"),
                          backend, writer_of(options), error);
  if (!text)
    return false;
  puts(text);
  free(text);
  return true;
}

static bool run(const struct options *options, struct error *error) {
  int chosen = -1;
  if (!options_keyword(options, "backend", backend_words, &chosen, error))
    return false;
  if (chosen < 0)
    return error_set(error, ERROR_INPUT,
                     "give --backend prometheus, influxdb or graphite");
  if (!check_flags(options, backend_words[chosen], error))
    return false;
  struct client *client = client_connect(settings_socket(options), error);
  if (!client)
    return false;
  struct arena arena = {0};
  struct described_instrument *instruments;
  bool done = client_describe(client, options_value(options, "instrument"),
                              &arena, &instruments, error) &&
              print(options, backends[chosen], instruments, error);
  arena_free(&arena);
  client_close(client);
  return done;
}

const struct subcommand subcommand_dashboard = {
    .name = "dashboard",
    .arguments = "",
    .summary = "Print a Grafana dashboard for the running collectd",
    .description =
        "Prints the JSON of a Grafana dashboard for the instruments of the "
        "running\n"
        "collectd, or for one, with their own names, units and alarms. Import "
        "it in\n"
        "Grafana. Nothing is sent on any bus. collectd needs its Socket option "
        "for\n"
        "this. With the writer set up as in the examples, --backend is "
        "enough.\n",
    .examples = "  instrumentctl dashboard --backend influxdb >plant.json\n"
                "  instrumentctl dashboard --backend graphite --prefix "
                "collectd. >plant.json\n",
    .flag_groups = FLAGS_SOCKET | FLAGS_NAME,
    .flags = flags,
    .run = run,
};
