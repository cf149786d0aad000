/* Whether a controller is in the middle of a firing. A profile says so with a
 * point `state` that has the code `idle`, or with a point `program_run`. */
#pragma once

#include "tools/instrumentctl/target.h"

enum activity {
  ACTIVITY_UNASKED,
  ACTIVITY_IDLE,
  ACTIVITY_RUNNING,
  ACTIVITY_UNKNOWN
};

/* Start with {0}. */
struct running_program {
  enum activity activity;
  int program, step;  /* 0 where the model does not say */
  const char *state;  /* the name of its code, or NULL */
  double remaining_s; /* of the step, or NaN */
};

/* Asks the instrument, unless it has been asked. A model without programmes is
 * idle. */
void running_read(struct running_program *running, struct target *target);

/* Warns on standard error, and returns true, if changing the point would reach
 * a programme that runs, or may run. NULL stands for a change that reaches any
 * programme. */
bool running_warn_of_change(struct running_program *running,
                            struct target *target, const struct point *point);
