/* A firing programme as temperatures over time, read from a controller. */
#pragma once

#include "tools/instrumentctl/firing/running_program.h"

#define PROGRAM_MAX_STEPS 99
/* A controller starts from what it measures, which is not known beforehand. */
#define PROGRAM_START_TEMPERATURE 20

enum step_kind { STEP_RAMP_TIME, STEP_RAMP_RATE, STEP_SOAK, STEP_WAIT };
extern const char *const step_kind_names[];

struct program_step {
  enum step_kind kind;
  double from, to;
  double rate; /* per hour, never negative; NaN for a hold or a jump */
  double minutes, end_minutes; /* its length, and the running time at its end */
  bool event;
};

struct program {
  int number;
  const char *unit;
  struct program_step steps[PROGRAM_MAX_STEPS]; /* up to the first `end` */
  size_t count;
  double minutes, peak;     /* the peak is NaN without steps */
  size_t current;           /* the step that runs, from 1; or 0 */
  double remaining_minutes; /* of that step, or NaN */
};

/* How many the model has that can be shown. An Ht40A's ramp and soak count as
 * one. */
int program_count(const struct profile *profile);

/* Fails if a setting that a step uses has no value, or makes no sense. */
bool program_read(struct program *program, struct target *target, int number,
                  const struct running_program *running, struct error *error);
