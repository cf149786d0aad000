#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/scan_config.h"
#include "tools/instrumentctl/scan_order.h"
#include "tools/instrumentctl/scan_report.h"

#include <stdlib.h>
#include <string.h>

#define EMPTY_ADDRESS_TIMEOUT_US (100 * MILLISECOND_US)

static bool parse_range(char *text, bool wanted[SCANNER_ADDRESSES], int limit,
                        struct error *error) {
  const char *start = strsep(&text, "-");
  int first, last;
  if (!options_parse_integer(start, 1, limit, &first, error) ||
      !options_parse_integer(text ? text : start, first, limit, &last, error))
    return false;
  while (first <= last)
    wanted[first++] = true;
  return true;
}

static bool parse_addresses(struct scanner *scanner,
                            const struct options *options,
                            struct error *error) {
  const char *given = options_value(options, "addresses");
  char *list = strdup(given ? given : "1-247");
  if (!list)
    return error_no_memory(error);
  int limit = !framing_is_serial(scanner->link.framing) ? SCANNER_ADDRESSES - 1
                                                        : SETTINGS_LAST_ADDRESS;
  bool parsed = true;
  for (char *rest = list; parsed && rest;)
    parsed = parse_range(strsep(&rest, ","), scanner->wanted, limit, error);
  free(list);
  return parsed || error_prefix(error, "--addresses");
}

static bool parse_flags(struct scanner *scanner, const struct options *options,
                        struct error *error) {
  scanner->link = link_defaults;
  scanner->link.timeout_us = EMPTY_ADDRESS_TIMEOUT_US;
  scanner->tracing = options_has(options, "trace");
  if (!options_has(options, "device") && !options_has(options, "host"))
    return error_set(error, ERROR_INPUT,
                     "which line? Give --device PATH or --host HOST");
  if (options_has(options, "search") && !options_has(options, "device"))
    return error_set(error, ERROR_INPUT,
                     "--search needs --device: behind a host, the baud rate is "
                     "the gateway's");
  if (options_has(options, "config") && options_has(options, "format"))
    return error_set(error, ERROR_INPUT, "--format does not go with --config");
  return settings_link(options, &scanner->link, error) &&
         parse_addresses(scanner, options, error);
}

/* JSON and a configuration are of use only when they are whole. */
static bool prints_row_by_row(const struct options *options) {
  return options_has(options, "search") && !options_has(options, "config") &&
         options->format != FORMAT_JSON;
}

static bool announce(const struct scanner *scanner, int address,
                     struct error *error) {
  const struct options *options = scanner->context;
  if (prints_row_by_row(options))
    return scan_report_row(scanner, address, options->format, error);
  scan_report_aside(scanner, address);
  return true;
}

/* Leaves `link` at the first setting with which anything answers. */
static bool search(struct scanner *scanner, const struct options *options,
                   struct error *error) {
  struct link_settings *link = &scanner->link;
  struct scan_step steps[SCAN_ORDER_MAX_STEPS];
  size_t count = scan_order(
      options_has(options, "baudrate") ? link->baudrate : 0,
      (char)(options_has(options, "parity") ? link->parity : 0), steps);
  scanner->on_find = announce;
  scanner->context = options;
  for (size_t i = 0; i < count; i++) {
    link->baudrate = steps[i].baudrate;
    link->parity = steps[i].parity;
    bool worked = scanner_try(scanner, steps[i].first, steps[i].last, error);
    /* An adapter need not know every setting, but must know the first. */
    if (scanner->find_count > 0 ||
        (!worked && (error->kind != ERROR_LINK || !scanner->was_opened)))
      return worked;
  }
  if (scanner->first_garbled[0])
    return error_set(
        error, ERROR_GARBLED,
        "only damaged replies come, the first from %s; check the termination "
        "and the wires A and B, and that no two instruments share an address",
        scanner->first_garbled);
  return error_set(error, ERROR_SILENT,
                   "nothing answers at any usual setting; check the "
                   "power, and try swapping the wires A and B");
}

static bool report(const struct scanner *scanner, const struct options *options,
                   struct error *error) {
  size_t present = 0, named = 0;
  for (int address = 1; address < SCANNER_ADDRESSES; address++) {
    present += scanner->finds[address].present;
    named += scanner->finds[address].recognition.model != NULL;
  }
  bool config = options_has(options, "config");
  if (!config && !prints_row_by_row(options) &&
      !scan_report_all(scanner, options->format, error))
    return false;
  if (present == 0)
    return error_set(
        error, ERROR_SILENT,
        "nothing answers; check the power and the wiring, or try %s",
        scanner->link.device[0] ? "--search for other baud rates and parities"
                                : "another --framing or a longer --timeout");
  if (config && named < present)
    terminal_say("the model at %zu of %zu addresses is not sure; scan without "
                 "--config says why",
                 present - named, present);
  if (config && named == 0)
    return error_set(error, ERROR_REFUSED, "there is nothing to configure");
  return !config || scan_config_print(scanner, options, error);
}

static bool scan(struct scanner *scanner, const struct options *options,
                 struct error *error) {
  if (!parse_flags(scanner, options, error))
    return false;
  if ((!options_has(options, "search") || search(scanner, options, error)) &&
      scanner_run(scanner, error))
    return report(scanner, options, error);
  settings_reword(error->message, sizeof(error->message));
  return false;
}

static bool load_profiles(struct catalog *catalog,
                          const struct profile **profiles,
                          struct error *error) {
  for (size_t i = 0; i < catalog_count(catalog); i++) {
    profiles[i] = catalog_get(catalog, catalog_name(catalog, i), error);
    if (!profiles[i])
      return false;
  }
  return true;
}

static bool run(const struct options *options, struct error *error) {
  struct catalog *catalog = settings_catalog(options, error);
  if (!catalog)
    return false;
  struct scanner *scanner = calloc(1, sizeof(*scanner));
  const struct profile **profiles =
      calloc(catalog_count(catalog), sizeof(const struct profile *));
  bool done = false;
  if (scanner && profiles) {
    scanner->catalog = catalog;
    scanner->profiles = profiles;
    scanner->profile_count = catalog_count(catalog);
    done = load_profiles(catalog, profiles, error) &&
           scan(scanner, options, error);
  } else {
    error_no_memory(error);
  }
  free(profiles);
  free(scanner);
  catalog_free(catalog);
  return done;
}

static const struct flag flags[] = {
    {.name = "addresses",
     .value = "LIST",
     .help = "such as 1-20,100; default: 1-247"},
    {.name = "search", .help = "try baud rates and parities, likeliest first"},
    {.name = "config", .help = "print a block for collectd's configuration"},
    {0},
};

const struct subcommand subcommand_scan = {
    .name = "scan",
    .arguments = "",
    .summary = "Find the instruments on a line, and name their models",
    .description = "Asks each address on the line of --device or --host, and "
                   "names the model of\n"
                   "whatever answers; where it cannot be sure, it lists the "
                   "candidates. It only\n"
                   "reads. An empty address takes about 0.12 seconds.\n",
    .examples = "  instrumentctl scan --device /dev/ttyUSB0 --addresses 1-20\n"
                "  instrumentctl scan --device /dev/ttyUSB0 --search --config "
                "> kilns.conf\n"
                "  instrumentctl scan --host 192.0.2.10 --framing rtu\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_PROFILES | FLAGS_WIRE | FLAGS_LINK,
    .flags = flags,
    .run = run,
};
