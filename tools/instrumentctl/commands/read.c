#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/point_selection.h"
#include "tools/instrumentctl/screen.h"
#include "tools/instrumentctl/target.h"
#include "tools/instrumentctl/text_layout.h"
#include "tools/instrumentctl/value_text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const struct column columns[] = {
    {"name", COLUMN_ALWAYS},
    {"value", COLUMN_ALWAYS},
    {"unit", COLUMN_ALWAYS},
    {"quality", COLUMN_FOR_PROGRAMS},
    {"quality_name", COLUMN_FOR_PROGRAMS},
    {"code", COLUMN_ALWAYS},
    {"quality", COLUMN_FOR_PEOPLE},
    {"explanation", COLUMN_ALWAYS},
    {"time", COLUMN_FOR_PROGRAMS},
    {0},
};

struct reader {
  struct target *target;
  struct selection selection;
  struct reading *readings;
  double *scales;
  char (*texts)[CODING_TEXT_SIZE];
  struct output output;

  bool watching;
  int count; /* 0 for no end */
  int64_t interval_us;
  struct screen screen;
};

static void add_rows(struct reader *reader) {
  const struct device *device = reader->target->device;
  struct output *output = &reader->output;
  for (size_t i = 0; i < reader->selection.count; i++) {
    const struct point *point = reader->selection.points[i];
    const struct reading *reading = &reader->readings[i];
    struct explanation explanation = reading_explain(
        device->vendor, device_source(&device->settings, point), reading);
    if (!reader->target->instrument)
      settings_reword(explanation.text, sizeof(explanation.text));
    output_text(output, point->name);
    if (point_is_text(point) && reading->quality < QUALITY_BAD)
      output_text(output, reader->texts[i]);
    else
      output_number(output, reading->value);
    output_text(output, point->unit);
    output_number(output, reading->quality);
    output_text(output, quality_names[reading->quality]);
    output_text(output,
                value_code_name(point, reading->value, reader->scales[i]));
    output_text(output, quality_names[reading->quality]);
    output_text(output, explanation.text[0] ? explanation.text : NULL);
    output_time(output, reading->wall_us);
  }
}

static size_t count_findings(const struct reader *reader,
                             enum finding finding) {
  size_t count = 0;
  for (size_t i = 0; i < reader->selection.count; i++)
    count += reader->readings[i].finding == finding;
  return count;
}

/* A sensor's fault is a value like any other; a point that the instrument does
 * not give is a failure. */
static bool read_once(struct reader *reader, struct error *error) {
  struct target *target = reader->target;
  if (!target_read_texts(target, reader->selection.points,
                         reader->selection.count, reader->readings,
                         reader->scales, reader->texts, error))
    return target_blame(target, error);
  if (count_findings(reader, FINDING_WITHHELD) > 0)
    error_set(error, ERROR_REFUSED,
              "values are withheld, since it is another model");
  else if (count_findings(reader, FINDING_REFUSED) == reader->selection.count)
    error_set(error, ERROR_REFUSED,
              "it refuses every point that was asked for");
  else
    return true;
  return target_blame(target, error);
}

static bool read_and_print(struct reader *reader, struct error *error) {
  bool whole = read_once(reader, error);
  if (!whole &&
      count_findings(reader, FINDING_UNREAD) == reader->selection.count)
    return false;
  add_rows(reader);
  return output_finish(&reader->output, error) && whole;
}

static bool redraw(struct reader *reader, const char *trouble,
                   struct error *error) {
  reader->output.width = layout_screen_width(stdout);
  char *table = output_render(&reader->output, error);
  output_clear(&reader->output);
  if (!table)
    return false;
  char footer[sizeof(error->message) + 32] = "";
  time_t now = time(NULL);
  struct tm local;
  if (localtime_r(&now, &local))
    strftime(footer, sizeof(footer), "%T  ", &local);
  text_append(footer, sizeof(footer), "%s", *trouble ? trouble : "Ctrl-C ends");
  screen_draw(&reader->screen, table, footer);
  free(table);
  return output_flush(stdout, error);
}

static bool append_round(struct reader *reader, struct error *error) {
  if (reader->output.continued && reader->output.format == FORMAT_TABLE)
    putchar('\n');
  bool printed = output_finish(&reader->output, error);
  reader->output.continued = true;
  return printed;
}

/* Returns the time that it waited for: the next point of the grid. */
static int64_t await_round(int64_t last_us, int64_t interval_us) {
  int64_t now_us = system_now_us();
  if (now_us >= last_us + interval_us)
    return now_us;
  int64_t wait_us = last_us + interval_us - now_us;
  nanosleep(&(struct timespec){.tv_sec = (time_t)(wait_us / SECOND_US),
                               .tv_nsec = (long)(wait_us % SECOND_US * 1000)},
            NULL);
  return last_us + interval_us;
}

/* Goes on through an outage; the last round decides the exit status. */
static bool watch(struct reader *reader, bool in_place, struct error *error) {
  struct error told = {0};
  reader->output.one_line = true;
  for (int64_t round_us = system_now_us();;
       round_us = await_round(round_us, reader->interval_us)) {
    struct error trouble;
    bool whole = read_once(reader, &trouble);
    if (whole)
      trouble.message[0] = '\0';
    else if (!in_place && strcmp(trouble.message, told.message) != 0)
      terminal_say("%s", trouble.message);
    told = trouble;

    add_rows(reader);
    if (!(in_place ? redraw(reader, trouble.message, error)
                   : append_round(reader, error)))
      return false;
    if (reader->count > 0 && --reader->count == 0)
      return whole || error_set(error, trouble.kind, "%s", "");
  }
}

static bool prepare(struct reader *reader, const struct options *options,
                    struct error *error) {
  reader->watching = options_has(options, "watch") ||
                     options_has(options, "interval") ||
                     options_has(options, "count");
  if (!options_integer(options, "count", 1, INT_MAX, &reader->count, error) ||
      !options_duration(options, "interval", 0, 86400, &reader->interval_us,
                        error) ||
      !selection_make(&reader->selection, reader->target->profile,
                      options->arguments, options->argument_count, error))
    return false;
  if (reader->selection.has_secret)
    reader->target->access |= TARGET_SHOWS_SECRETS;
  reader->readings = calloc(reader->selection.count, sizeof(struct reading));
  reader->scales = calloc(reader->selection.count, sizeof(double));
  reader->texts = calloc(reader->selection.count, sizeof(*reader->texts));
  return (reader->readings && reader->scales && reader->texts) ||
         error_no_memory(error);
}

static bool read_target(struct target *target, const struct options *options,
                        struct error *error) {
  struct reader reader = {
      .target = target,
      .output = {.format = options->format, .columns = columns},
      .interval_us = SECOND_US,
  };
  bool in_place = options->format == FORMAT_TABLE && isatty(STDOUT_FILENO) &&
                  !options_has(options, "trace");
  /* One write for each drawing, or it would flicker. */
  if (in_place)
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
  bool done = prepare(&reader, options, error) &&
              (reader.watching ? watch(&reader, in_place, error)
                               : read_and_print(&reader, error));
  selection_finish(&reader.selection);
  free(reader.readings);
  free(reader.scales);
  free(reader.texts);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_READ_ONLY, read_target, error);
}

static const struct flag flags[] = {
    {.name = "watch", .help = "read again and again"},
    {.name = "interval",
     .value = "SECONDS",
     .help = "watch at this pace; default: 1"},
    {.name = "count", .value = "N", .help = "watch for this many rounds"},
    {0},
};

const struct subcommand subcommand_read = {
    .name = "read",
    .arguments = "[POINT...]",
    .max_arguments = ANY_NUMBER,
    .summary = "Read live values and settings",
    .description =
        "Reads the live points, or those named. A POINT may be a glob, such as "
        "'pid*'.\n"
        "A password is read only when it is named exactly. Quality is 0 good,\n"
        "1 uncertain, 2 bad or 3 absent; a bad or absent point has no value.\n",
    .examples =
        "  instrumentctl read --device /dev/ttyUSB0 --address 12 --model "
        "htceramic\n"
        "  instrumentctl read --instrument kiln1 measured setpoint --watch\n"
        "  instrumentctl read --instrument kiln1 'program3_*' --format csv\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .flags = flags,
    .run = run,
};
