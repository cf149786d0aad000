#include "tools/instrumentctl/firing/program_steps.h"

#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const step_kind_names[] = {"ramp-time", "ramp-rate", "soak", "wait",
                                       NULL};

enum { TYPE, SETPOINT, TIME, RATE, EVENT, STEP_FIELDS };
static const char *const step_fields[] = {"type", "setpoint", "time", "rate",
                                          "event"};

enum {
  RAMP_RATE,
  SOAK_SETPOINT,
  SOAK_TIME,
  DELAY,
  DELAY_ENABLED,
  SINGLE_FIELDS
};
static const char *const single_fields[] = {"ramp_rate", "soak_setpoint",
                                            "soak_time", "start_delay",
                                            "start_delay_enabled"};

struct settings {
  const struct target *target;
  const struct point *points[PROGRAM_MAX_STEPS * STEP_FIELDS];
  struct reading readings[PROGRAM_MAX_STEPS * STEP_FIELDS];
  size_t count;
};

/* Whether the model has the whole step. */
static bool find_step(const struct profile *profile, int program, size_t step,
                      const struct point *points[STEP_FIELDS]) {
  for (size_t i = 0; i < STEP_FIELDS; i++) {
    char name[NAME_SIZE];
    text_format(name, sizeof(name), "program%d_step%zu_%s", program, step,
                step_fields[i]);
    points[i] = profile_point(profile, name, NULL);
    if (!points[i])
      return false;
  }
  return true;
}

static bool find_single(const struct profile *profile,
                        const struct point *points[SINGLE_FIELDS]) {
  for (size_t i = 0; i < SINGLE_FIELDS; i++) {
    points[i] = profile_point(profile, single_fields[i], NULL);
    if (!points[i])
      return false;
  }
  return true;
}

int program_count(const struct profile *profile) {
  const struct point *points[STEP_FIELDS + SINGLE_FIELDS];
  int count = 0;
  while (find_step(profile, count + 1, 1, points))
    count++;
  return count > 0 ? count : find_single(profile, points);
}

static bool take(const struct settings *settings, size_t index, double *value,
                 struct error *error) {
  const struct point *point = settings->points[index];
  const struct reading *reading = &settings->readings[index];
  *value = reading->value;
  return !isnan(*value) ||
         error_set(
             error, ERROR_REFUSED, "%s has no value: %s", point->name,
             reading_explain(settings->target->device->vendor, point, reading)
                 .text);
}

static bool refuse_value(const struct settings *settings, size_t index,
                         struct error *error) {
  return error_set(error, ERROR_REFUSED, "%s is %g, which makes no sense",
                   settings->points[index]->name,
                   settings->readings[index].value);
}

/* Works out what the kind of step leaves open. */
static void add_step(struct program *program, struct program_step step) {
  step.from = program->count ? program->steps[program->count - 1].to
                             : PROGRAM_START_TEMPERATURE;
  if (step.kind == STEP_SOAK || step.kind == STEP_WAIT)
    step.to = step.from;
  double rise = fabs(step.to - step.from);
  if (step.kind == STEP_RAMP_RATE)
    step.minutes = 60 * rise / step.rate;
  else
    step.rate = step.kind == STEP_RAMP_TIME && step.minutes > 0
                    ? 60 * rise / step.minutes
                    : NAN;
  step.end_minutes = program->minutes += step.minutes;
  program->peak = fmax(program->peak, step.to);
  program->steps[program->count++] = step;
}

/* `at` is the place of the step's first setting. */
static bool take_step(struct program *program, const struct settings *settings,
                      size_t at, const char *type, struct error *error) {
  int kind = 0;
  if (!type || !text_to_keyword(type, step_kind_names, "type", &kind, error))
    return refuse_value(settings, at + TYPE, error);
  struct program_step step = {.kind = (enum step_kind)kind};
  size_t pace = at + (kind == STEP_RAMP_RATE ? RATE : TIME);
  double event;
  if (!take(settings, pace, kind == STEP_RAMP_RATE ? &step.rate : &step.minutes,
            error) ||
      (kind <= STEP_RAMP_RATE &&
       !take(settings, at + SETPOINT, &step.to, error)) ||
      !take(settings, at + EVENT, &event, error))
    return false;
  if (step.minutes < 0 || (kind == STEP_RAMP_RATE && step.rate <= 0))
    return refuse_value(settings, pace, error);
  step.event = event != 0;
  add_step(program, step);
  return true;
}

static bool take_steps(struct program *program, const struct settings *settings,
                       const struct running_program *running,
                       struct error *error) {
  program->unit = settings->points[SETPOINT]->unit;
  for (size_t at = 0; at < settings->count; at += STEP_FIELDS) {
    double code;
    if (!take(settings, at + TYPE, &code, error))
      return false;
    const char *type = value_code_name(settings->points[at + TYPE], code, 0);
    if (type && strcmp(type, "end") == 0)
      break;
    if (!take_step(program, settings, at, type, error))
      return false;
  }
  if (running->program == program->number &&
      (size_t)running->step <= program->count)
    program->current = (size_t)running->step;
  return true;
}

/* A wait, a ramp and a soak; each may be off, which is 0. */
static bool take_single(struct program *program,
                        const struct settings *settings,
                        const struct running_program *running,
                        struct error *error) {
  double values[SINGLE_FIELDS];
  for (size_t i = 0; i < SINGLE_FIELDS; i++) {
    if (!take(settings, i, &values[i], error))
      return false;
    if (i != SOAK_SETPOINT && values[i] < 0)
      return refuse_value(settings, i, error);
  }
  program->unit = settings->points[SOAK_SETPOINT]->unit;
  const struct {
    const char *state;
    bool used;
    struct program_step step;
  } phases[] = {
      {"waiting",
       values[DELAY_ENABLED] != 0 && values[DELAY] > 0,
       {.kind = STEP_WAIT, .minutes = values[DELAY]}},
      {"ramp",
       true,
       {.kind = values[RAMP_RATE] > 0 ? STEP_RAMP_RATE : STEP_RAMP_TIME,
        .to = values[SOAK_SETPOINT],
        .rate = values[RAMP_RATE]}},
      {"soak",
       values[SOAK_TIME] > 0,
       {.kind = STEP_SOAK, .minutes = values[SOAK_TIME]}},
  };
  for (size_t i = 0; i < ARRAY_SIZE(phases); i++) {
    if (!phases[i].used)
      continue;
    add_step(program, phases[i].step);
    if (running->state && strcmp(running->state, phases[i].state) == 0)
      program->current = program->count;
  }
  return true;
}

bool program_read(struct program *program, struct target *target, int number,
                  const struct running_program *running, struct error *error) {
  *program = (struct program){.number = number,
                              .peak = NAN,
                              .remaining_minutes = running->remaining_s / 60};
  struct settings *settings = calloc(1, sizeof(*settings));
  if (!settings)
    return error_no_memory(error);
  settings->target = target;
  while (settings->count < ARRAY_SIZE(settings->points) &&
         find_step(target->profile, number, settings->count / STEP_FIELDS + 1,
                   settings->points + settings->count))
    settings->count += STEP_FIELDS;
  bool single =
      settings->count == 0 && find_single(target->profile, settings->points);
  if (single)
    settings->count = SINGLE_FIELDS;
  bool done = target_read(target, settings->points, settings->count,
                          settings->readings, NULL, error) &&
              (single ? take_single(program, settings, running, error)
                      : take_steps(program, settings, running, error));
  free(settings);
  return done;
}
