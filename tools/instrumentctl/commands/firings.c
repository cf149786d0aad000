#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/firing/running_program.h"
#include "tools/instrumentctl/logger_records.h"
#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A logger's period is at most an hour, and its stamps are whole minutes. */
#define LONGEST_SPACING_S (61 * MINUTE_S)

static const struct column columns[] = {
    {"start", COLUMN_FOR_PEOPLE},     {"start", COLUMN_FOR_PROGRAMS},
    {"end", COLUMN_FOR_PEOPLE},       {"end", COLUMN_FOR_PROGRAMS},
    {"length", COLUMN_FOR_PEOPLE},    {"minutes", COLUMN_FOR_PROGRAMS},
    {"program", COLUMN_ALWAYS},       {"peak", COLUMN_ALWAYS},
    {"unit", COLUMN_ALWAYS},          {"peak_time", COLUMN_FOR_PROGRAMS},
    {"records", COLUMN_FOR_PROGRAMS}, {"running", COLUMN_FOR_PROGRAMS},
    {"note", COLUMN_ALWAYS},          {0}};

struct survey {
  struct target *target;
  const struct point *measured, *setpoint, *program;
  struct logger_records logger;
  struct running_program running;
};

static double field(const struct survey *survey, size_t index,
                    const struct point *point) {
  const struct datalog_batch *batch = survey->logger.batch;
  return datalog_decode(survey->target->device, &batch->records[index], point,
                        batch->scale)
      .value;
}

static int64_t time_of(const struct survey *survey, size_t index) {
  return survey->logger.batch->records[index].utc_s;
}

/* A logger that records only programmes has nothing between two firings but a
 * gap. A power cut leaves one too, but then the setpoint goes on where it was.
 */
static bool continues(const struct survey *survey, size_t first, size_t index) {
  int64_t gap_s = llabs(time_of(survey, index) - time_of(survey, index - 1));
  if (field(survey, index, survey->program) !=
          field(survey, first, survey->program) ||
      gap_s > LONGEST_SPACING_S)
    return false;
  bool paused = index >= first + 2 && gap_s > time_of(survey, index - 1) -
                                                  time_of(survey, index - 2) +
                                                  MINUTE_S;
  return !paused || !(field(survey, index, survey->setpoint) <
                      field(survey, index - 1, survey->setpoint) / 2);
}

static bool is_running(const struct survey *survey, size_t last) {
  const struct datalog_batch *batch = survey->logger.batch;
  return last + 1 == batch->count &&
         survey->running.program == field(survey, last, survey->program) &&
         civil_is_possible(batch->clock.time) &&
         llabs(civil_to_seconds(batch->clock.time) -
               civil_to_seconds(batch->records[last].local)) <=
             LONGEST_SPACING_S;
}

static void add_moment(struct output *output, const struct survey *survey,
                       size_t index, bool for_people) {
  char text[CIVIL_TEXT_SIZE];
  int64_t utc_s = time_of(survey, index),
          offset_s = zone_offset_s(survey->logger.zone, utc_s);
  if (for_people)
    output_text(output, civil_format(text, civil_from_seconds(utc_s + offset_s),
                                     false));
  output_moment(output, utc_s, offset_s);
}

static void add_note(struct output *output, const struct survey *survey,
                     size_t first, size_t last, size_t unmeasured) {
  const struct datalog_batch *batch = survey->logger.batch;
  const char *notes[3];
  size_t count = 0;
  if (is_running(survey, last))
    notes[count++] = "running";
  if (first == 0 &&
      (batch->too_old > 0 || batch->count + batch->undated >=
                                 survey->target->profile->datalog_records))
    notes[count++] = "may have begun earlier";
  if (unmeasured > 0)
    notes[count++] =
        "some records have no measurement, so the peak may be higher";
  char text[256] = "";
  for (size_t i = 0; i < count; i++)
    text_append(text, sizeof(text), "%s%s", i ? "; " : "", notes[i]);
  output_text(output, count ? text : NULL);
}

static void add_firing(struct output *output, const struct survey *survey,
                       size_t first, size_t last) {
  size_t hottest = first, unmeasured = 0;
  double peak = NAN,
         minutes =
             fmax(0, (double)(time_of(survey, last) - time_of(survey, first)) /
                         MINUTE_S);
  for (size_t i = first; i <= last; i++) {
    double value = field(survey, i, survey->measured);
    unmeasured += isnan(value) ? 1 : 0;
    if (isnan(peak) || value > peak) {
      peak = value;
      hottest = i;
    }
  }
  add_moment(output, survey, first, true);
  add_moment(output, survey, last, true);
  output_minutes(output, minutes);
  output_number(output, minutes);
  output_number(output, field(survey, first, survey->program));
  output_number(output, peak);
  output_text(output, survey->measured->unit);
  if (isnan(peak))
    output_text(output, NULL);
  else
    add_moment(output, survey, hottest, false);
  output_number(output, (double)(last - first + 1));
  output_boolean(output, is_running(survey, last));
  add_note(output, survey, first, last, unmeasured);
}

static void warn_of_mode(struct target *target) {
  const struct point *mode =
      profile_point(target->profile, "datalog_mode", NULL);
  struct reading reading;
  struct error ignored;
  const char *name =
      mode && target_read(target, &mode, 1, &reading, NULL, &ignored)
          ? value_code_name(mode, reading.value, 0)
          : NULL;
  if (name && (strcmp(name, "off") == 0 || strcmp(name, "alarm") == 0))
    terminal_say("warning: datalog_mode is %s, so the logger misses firings; "
                 "write datalog_mode=program",
                 name);
}

static bool print_firings(const struct survey *survey, enum format format,
                          struct error *error) {
  const struct datalog_batch *batch = survey->logger.batch;
  struct output output = {.format = format, .columns = columns};
  for (size_t first = 0, next; first < batch->count; first = next) {
    for (next = first + 1;
         next < batch->count && continues(survey, first, next);)
      next++;
    if (field(survey, first, survey->program) > 0)
      add_firing(&output, survey, first, next - 1);
  }
  if (output.cell_count == 0 && format == FORMAT_TABLE)
    terminal_say("the logger holds no firing%s",
                 batch->too_old ? " that recent" : "");
  return output_finish(&output, error);
}

static bool list(struct target *target, const struct options *options,
                 struct error *error) {
  const struct profile *profile = target->profile;
  struct survey survey = {
      .target = target,
      .measured = profile_point(profile, "logged_measured", NULL),
      .setpoint = profile_point(profile, "logged_setpoint", NULL),
      .program = profile_point(profile, "logged_program", NULL)};
  if (!datalog_check_model(profile, error))
    return false;
  const struct point *needed[] = {survey.measured, survey.setpoint,
                                  survey.program};
  for (size_t i = 0; i < ARRAY_SIZE(needed); i++)
    if (!needed[i] || needed[i]->record_word < 0)
      return error_set(error, ERROR_INPUT,
                       "the logger of the model %s lacks logged_measured, "
                       "logged_setpoint or logged_program",
                       profile->name);
  bool done = logger_records_read(&survey.logger, target, options, error);
  if (done) {
    running_read(&survey.running, target);
    warn_of_mode(target);
    done = print_firings(&survey, options->format, error);
  }
  logger_records_finish(&survey.logger);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_READ_ONLY, list, error);
}

static const struct flag flags[] = {
    {.name = "since",
     .value = "TIME",
     .help = "2027-03-01, 2027-03-01T14:30, or 90m, 12h, 7d ago"},
    {.name = "time-zone",
     .value = "ZONE",
     .help = "default: its TimeZone, or this host's zone"},
    {0},
};

const struct subcommand subcommand_firings = {
    .name = "firings",
    .arguments = "",
    .summary = "List the firings in the logger",
    .description = "Lists the firings in an HtCeramic's logger, oldest first: "
                   "start, end, length,\n"
                   "programme and peak. They are as exact as the time between "
                   "two records.\n",
    .examples =
        "  instrumentctl firings --instrument kiln1\n"
        "  instrumentctl firings --instrument kiln1 --since 7d --format csv\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .flags = flags,
    .run = run,
};
