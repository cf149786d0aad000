#include "tools/instrumentctl/check_result.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/text_layout.h"

#include <math.h>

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

/* The conditions in words, and why a first poll has failed. */
static void add_faults(struct output *output,
                       const struct instrument_status *instrument) {
  char text[FAULT_TEXT_SIZE], line[FAULT_TEXT_SIZE];
  output_list(output, NULL, 0);
  for (size_t i = 0; i < instrument->condition_count; i++) {
    const struct condition_status *condition = &instrument->conditions[i];
    text_format(line, sizeof(line), "%s%s%s",
                output->format != FORMAT_TABLE            ? ""
                : condition->severity == SEVERITY_FAILURE ? "FAILURE: "
                                                          : "WARNING: ",
                check_describe(text, condition),
                condition->restored ? " (from before collectd started)" : "");
    output_list_add(output, line);
  }
  if (instrument->presence == PRESENCE_UNKNOWN && instrument->failure[0])
    output_list_add(output, instrument->failure);
}

static void add_instrument(struct output *output,
                           const struct instrument_status *instrument) {
  output_text(output, instrument->name);
  output_text(output, instrument->model);
  output_text(output, instrument->bus);
  output_text(output, instrument->link);
  output_number(output, instrument->address);
  output_boolean(output, instrument->writable);
  output_text(output, presence_words[instrument->presence]);
  add_faults(output, instrument);
}

static const char *or_null(const char *text) { return text[0] ? text : NULL; }

static void add_series(struct output *output,
                       const struct series_status *series) {
  output_text(output, series->name);
  output_number(output, series->value);
  output_text(output, series->unit);
  output_number(output, series->quality);
  output_text(output, quality_names[series->quality]);
  output_text(output, quality_names[series->quality]);
  output_text(output, or_null(series->explanation));
  output_text(output, series->point);
  output_text(output, series->type);
  output_time(output, series->wall_us);
}

/* On a screen the state comes first, since what does not fit goes under its
 * row. */
static bool print_summary(const struct plant_status *status,
                          struct error *error) {
  static const struct column columns[] = {INSTRUMENT_COLUMNS("instrument"),
                                          {0}};
  static const struct column screen_columns[] = {{"instrument", COLUMN_ALWAYS},
                                                 {"state", COLUMN_ALWAYS},
                                                 {"model", COLUMN_ALWAYS},
                                                 {"bus", COLUMN_ALWAYS},
                                                 {"address", COLUMN_ALWAYS},
                                                 {"writable", COLUMN_ALWAYS},
                                                 {"link", COLUMN_ALWAYS},
                                                 {"faults", COLUMN_ALWAYS},
                                                 {0}};
  bool on_screen = layout_screen_width(stdout) > 0;
  struct output output = {.columns = on_screen ? screen_columns : columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    if (!on_screen) {
      add_instrument(&output, instrument);
      continue;
    }
    output_text(&output, instrument->name);
    output_text(&output, presence_words[instrument->presence]);
    output_text(&output, instrument->model);
    output_text(&output, instrument->bus);
    output_number(&output, instrument->address);
    output_boolean(&output, instrument->writable);
    output_text(&output, instrument->link);
    add_faults(&output, instrument);
  }
  return output_finish(&output, error);
}

/* One table of instruments, and one of values. */
static bool print_tables(const struct plant_status *status,
                         struct error *error) {
  static const struct column value_columns[] = {
      {"instrument", COLUMN_ALWAYS}, SERIES_COLUMNS, {0}};
  if (!print_summary(status, error))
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
  static const struct column columns[] = {INSTRUMENT_COLUMNS("instrument"),
                                          SERIES_COLUMNS,
                                          {"severity", COLUMN_ALWAYS},
                                          {0}};
  static const struct series_status none = {.value = NAN,
                                            .quality = QUALITY_ABSENT};
  struct output output = {.format = FORMAT_CSV, .columns = columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    for (size_t j = 0; j == 0 || j < instrument->series_count; j++) {
      add_instrument(&output, instrument);
      add_series(&output,
                 instrument->series_count ? &instrument->series[j] : &none);
      output_text(&output, check_name(check_instrument(instrument)));
    }
  }
  return output_finish(&output, error);
}

static void add_conditions(struct output *output,
                           const struct instrument_status *instrument) {
  static const struct column columns[] = {
      {"severity", COLUMN_ALWAYS}, {"topic", COLUMN_ALWAYS},
      {"route", COLUMN_ALWAYS},    {"type", COLUMN_ALWAYS},
      {"name", COLUMN_ALWAYS},     {"code", COLUMN_ALWAYS},
      {"since", COLUMN_ALWAYS},    {"restored", COLUMN_ALWAYS},
      {"text", COLUMN_ALWAYS},     {0}};
  struct output rows = {.format = FORMAT_JSON, .columns = columns};
  for (size_t i = 0; i < instrument->condition_count; i++) {
    const struct condition_status *condition = &instrument->conditions[i];
    char text[FAULT_TEXT_SIZE];
    output_text(&rows, severity_names[condition->severity]);
    output_text(&rows, or_null(condition->topic));
    output_text(&rows, or_null(condition->route));
    output_text(&rows, or_null(condition->type));
    output_text(&rows, or_null(condition->name));
    output_text(&rows, or_null(condition->code));
    output_time(&rows, condition->since_us);
    output_boolean(&rows, condition->restored);
    output_text(&rows, check_describe(text, condition));
  }
  output_take_rows(output, &rows);
}

/* An object for each instrument, with its conditions and values inside. */
static bool print_json(const struct plant_status *status, struct error *error) {
  static const struct column columns[] = {INSTRUMENT_COLUMNS("name"),
                                          {"severity", COLUMN_ALWAYS},
                                          {"conditions", COLUMN_ALWAYS},
                                          {"values", COLUMN_ALWAYS},
                                          {0}};
  static const struct column value_columns[] = {
      SERIES_COLUMNS, {"identifier", COLUMN_ALWAYS}, {0}};
  struct output output = {.format = FORMAT_JSON, .columns = columns};
  for (size_t i = 0; i < status->count; i++) {
    const struct instrument_status *instrument = &status->instruments[i];
    struct output values = {.format = FORMAT_JSON, .columns = value_columns};
    for (size_t j = 0; j < instrument->series_count; j++) {
      add_series(&values, &instrument->series[j]);
      output_text(&values, or_null(instrument->series[j].identifier));
    }
    add_instrument(&output, instrument);
    output_text(&output, check_name(check_instrument(instrument)));
    add_conditions(&output, instrument);
    output_take_rows(&output, &values);
  }
  return output_finish(&output, error);
}

static bool fetch(const struct options *options, struct plant_status *status,
                  struct error *error) {
  struct client *client = client_connect(settings_socket(options), error);
  bool done =
      client && client_status(client, options_value(options, "instrument"),
                              status, error);
  client_close(client);
  return done;
}

static bool print(const struct options *options,
                  const struct plant_status *status, struct error *error) {
  return options->format == FORMAT_JSON  ? print_json(status, error)
         : options->format == FORMAT_CSV ? print_csv(status, error)
                                         : print_tables(status, error);
}

static bool run(const struct options *options, struct error *error) {
  struct plant_status status = {0};
  bool done = fetch(options, &status, error) && print(options, &status, error);
  plant_status_finish(&status);
  return done;
}

static bool check(const struct options *options, enum check_status *verdict,
                  struct error *error) {
  struct plant_status status = {0};
  bool done = fetch(options, &status, error);
  if (done) {
    char summary[FAULT_TEXT_SIZE];
    *verdict = check_plant(&status, summary);
    if (options->format == FORMAT_TABLE)
      check_print_line(*verdict, summary);
    done = print(options, &status, error);
  }
  plant_status_finish(&status);
  return done;
}

static const struct flag flags[] = {
    {.name = "exit-code",
     .help = "exit with 0 fine, 1 warning, 2 failure, 3 unknown"},
    {0},
};

const struct subcommand subcommand_status = {
    .name = "status",
    .arguments = "",
    .summary =
        "Show every instrument of the running collectd, and what is wrong",
    .description = "Shows what collectd last saw of each instrument, or of "
                   "one: whether it is up,\n"
                   "every alarm and fault that stands, and its values. Nothing "
                   "is sent on any bus.\n"
                   "collectd needs its Socket option for this. With "
                   "--exit-code it is a Nagios\n"
                   "check.\n",
    .examples = "  instrumentctl status\n"
                "  instrumentctl status --instrument kiln1 --format json\n"
                "  instrumentctl status --exit-code\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_SOCKET | FLAGS_NAME,
    .flags = flags,
    .run = run,
    .check = check,
};
