#include "control/client.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"

#include <math.h>
#include <stdlib.h>

#define INSTRUMENT_COLUMNS(name_key)                                           \
  {name_key, COLUMN_ALWAYS}, {"model", COLUMN_ALWAYS}, {"bus", COLUMN_ALWAYS}, \
      {"link", COLUMN_ALWAYS}, {"address", COLUMN_ALWAYS},                     \
      {"writable", COLUMN_ALWAYS}, {"state", COLUMN_ALWAYS}, {                 \
    "faults", COLUMN_ALWAYS                                                    \
  }
#define SERIES_COLUMNS                                                         \
  {"name", COLUMN_ALWAYS}, {"value", COLUMN_ALWAYS}, {"unit", COLUMN_ALWAYS},  \
      {"quality", COLUMN_FOR_PROGRAMS}, {"quality_name", COLUMN_FOR_PROGRAMS}, \
      {"quality", COLUMN_FOR_PEOPLE}, {"explanation", COLUMN_ALWAYS},          \
      {"point", COLUMN_FOR_PROGRAMS}, {"type", COLUMN_FOR_PROGRAMS}, {         \
    "time", COLUMN_FOR_PROGRAMS                                                \
  }

static void add_instrument(struct output *output,
                           const struct instrument_status *instrument) {
  static const char *const states[] = {[PRESENCE_UNKNOWN] = "unknown",
                                       [PRESENCE_UP] = "up",
                                       [PRESENCE_DOWN] = "down"};
  const char *doubts[] = {instrument->failure, instrument->model_doubt,
                          instrument->layout_doubt};
  size_t count = 0;
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++)
    if (doubts[i][0])
      doubts[count++] = doubts[i];
  output_text(output, instrument->name);
  output_text(output, instrument->model);
  output_text(output, instrument->bus);
  output_text(output, instrument->link);
  output_number(output, instrument->address);
  output_boolean(output, instrument->writable);
  output_text(output, states[instrument->presence]);
  output_list(output, doubts, count);
}

static void add_series(struct output *output,
                       const struct series_status *series) {
  output_text(output, series->name);
  output_number(output, series->value);
  output_text(output, series->unit);
  output_number(output, series->quality);
  output_text(output, quality_names[series->quality]);
  output_text(output, quality_names[series->quality]);
  output_text(output, series->explanation[0] ? series->explanation : NULL);
  output_text(output, series->point);
  output_text(output, series->type);
  output_time(output, series->wall_us);
}

/* One table of instruments, and one of values. */
static bool print_tables(const struct plant_status *status,
                         struct error *error) {
  static const struct column summary_columns[] = {
      INSTRUMENT_COLUMNS("instrument"), {0}};
  static const struct column value_columns[] = {
      {"instrument", COLUMN_ALWAYS}, SERIES_COLUMNS, {0}};
  struct output summary = {.columns = summary_columns};
  for (size_t i = 0; i < status->count; i++)
    add_instrument(&summary, &status->instruments[i]);
  if (!output_finish(&summary, error))
    return false;

  struct output values = {.columns = value_columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    for (size_t j = 0; j < instrument->series_count; j++) {
      output_text(&values, instrument->name);
      add_series(&values, &instrument->series[j]);
    }
  }
  puts(status->count ? "" : "collectd has no instruments");
  return output_finish(&values, error);
}

/* A row for each value, with its instrument in front. */
static bool print_csv(const struct plant_status *status, struct error *error) {
  static const struct column columns[] = {
      INSTRUMENT_COLUMNS("instrument"), SERIES_COLUMNS, {0}};
  static const struct series_status none = {.value = NAN,
                                            .quality = QUALITY_ABSENT};
  struct output output = {.format = FORMAT_CSV, .columns = columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    for (size_t j = 0; j == 0 || j < instrument->series_count; j++) {
      add_instrument(&output, instrument);
      add_series(&output,
                 instrument->series_count ? &instrument->series[j] : &none);
    }
  }
  return output_finish(&output, error);
}

/* An object for each instrument, with its values inside. */
static bool print_json(const struct plant_status *status, struct error *error) {
  static const struct column columns[] = {
      INSTRUMENT_COLUMNS("name"), {"values", COLUMN_ALWAYS}, {0}};
  static const struct column value_columns[] = {SERIES_COLUMNS, {0}};
  struct output output = {.format = FORMAT_JSON, .columns = columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    struct output values = {.format = FORMAT_JSON, .columns = value_columns};
    for (size_t j = 0; j < instrument->series_count; j++)
      add_series(&values, &instrument->series[j]);
    char *json = output_render(&values, error);
    add_instrument(&output, instrument);
    output_structure(&output, "", json);
    output_clear(&values);
    free(json);
  }
  return output_finish(&output, error);
}

static bool run(const struct options *options, struct error *error) {
  static bool (*const printers[])(const struct plant_status *,
                                  struct error *) = {
      [FORMAT_TABLE] = print_tables,
      [FORMAT_CSV] = print_csv,
      [FORMAT_JSON] = print_json,
  };
  struct client *client = client_connect(settings_socket(options), error);
  if (!client)
    return false;
  struct plant_status status = {0};
  bool done = client_status(client, options_value(options, "instrument"),
                            &status, error) &&
              printers[options->format](&status, error);
  plant_status_finish(&status);
  client_close(client);
  return done;
}

const struct subcommand subcommand_status = {
    .name = "status",
    .arguments = "",
    .summary = "Show every instrument of the running collectd",
    .description = "Shows what collectd last saw of each instrument, or of "
                   "one: whether it is up,\n"
                   "its values and its faults. Nothing is sent on any bus. "
                   "collectd needs its\n"
                   "Socket option for this.\n",
    .examples = "  instrumentctl status\n"
                "  instrumentctl status --instrument kiln1 --format json\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_SOCKET | FLAGS_NAME,
    .run = run,
};
