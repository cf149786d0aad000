#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/scan_config.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define EMPTY_ADDRESS_TIMEOUT_US (100 * MILLISECOND_US)
/* A search tries these first at every setting: most lines start low. */
#define LAST_USUAL_ADDRESS 20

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
  int limit = scanner->link.framing == FRAMING_TCP ? SCANNER_ADDRESSES - 1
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

/* The usual settings, likeliest first; one that a flag fixes is not varied. */
static bool search_addresses(struct scanner *scanner,
                             const struct options *options, int first, int last,
                             bool *heard, struct error *error) {
  static const int baudrates[] = {9600,  19200,  38400, 4800, 57600,
                                  56000, 115200, 2400,  1200};
  static const char parities[] = {'N', 'E', 'O'};
  bool any_rate = !options_has(options, "baudrate");
  bool any_parity = !options_has(options, "parity");
  for (size_t i = 0; i < (any_rate ? ARRAY_SIZE(baudrates) : 1); i++) {
    for (size_t j = 0; j < (any_parity ? ARRAY_SIZE(parities) : 1); j++) {
      if (any_rate)
        scanner->link.baudrate = baudrates[i];
      if (any_parity)
        scanner->link.parity = parities[j];
      bool opened = scanner_hears(scanner, first, last, heard, error);
      /* An adapter need not know every setting, but must know the first. */
      if (*heard || (!opened && (error->kind != ERROR_LINK || i + j == 0)))
        return opened;
    }
  }
  return true;
}

static bool search(struct scanner *scanner, const struct options *options,
                   struct error *error) {
  bool heard = false;
  if (!search_addresses(scanner, options, 1, LAST_USUAL_ADDRESS, &heard,
                        error) ||
      (!heard && !search_addresses(scanner, options, LAST_USUAL_ADDRESS + 1,
                                   SETTINGS_LAST_ADDRESS, &heard, error)))
    return false;
  if (!heard && scanner->first_garbled[0])
    return error_set(
        error, ERROR_GARBLED,
        "only damaged replies come, the first from %s; check the termination "
        "and the wires A and B, and that no two instruments share an address",
        scanner->first_garbled);
  return heard || error_set(error, ERROR_SILENT,
                            "nothing answers at any usual setting; check the "
                            "power, and try swapping the wires A and B");
}

static bool print_finds(const struct scanner *scanner, enum format format,
                        struct error *error) {
  static const struct column columns[] = {
      {"address", COLUMN_ALWAYS},     {"model", COLUMN_ALWAYS},
      {"baudrate", COLUMN_ALWAYS},    {"parity", COLUMN_ALWAYS},
      {"description", COLUMN_ALWAYS}, {"candidates", COLUMN_ALWAYS},
      {"note", COLUMN_ALWAYS},        {0},
  };
  const struct link_settings *link = &scanner->line.settings;
  struct output output = {.format = format, .columns = columns};
  for (int address = 1; address < SCANNER_ADDRESSES; address++) {
    const struct recognition *found = &scanner->finds[address].recognition;
    if (!scanner->finds[address].present)
      continue;
    output_number(&output, address);
    if (found->model)
      output_text(&output, found->model->name);
    else
      output_structure(&output, "unknown", "null");
    output_number(&output, link->device[0] ? (double)link->baudrate : NAN);
    output_text(&output,
                link->device[0] ? settings_parity_name(link->parity) : NULL);
    output_text(&output, found->model ? found->model->description : NULL);
    output_list(&output, found->candidates, found->candidate_count);
    output_text(&output, found->note[0] ? found->note : NULL);
  }
  return output_finish(&output, error);
}

static bool report(const struct scanner *scanner, const struct options *options,
                   struct error *error) {
  size_t present = 0, named = 0;
  for (int address = 1; address < SCANNER_ADDRESSES; address++) {
    present += scanner->finds[address].present;
    named += scanner->finds[address].recognition.model != NULL;
  }
  bool config = options_has(options, "config");
  if (!config && !print_finds(scanner, options->format, error))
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
    {.name = "search", .help = "try the usual baud rates and parities"},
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
