/* Whether a counter can have counted a step, as against being reset or being
 * another instrument's. */
#pragma once

#include "instrument/instrument.h"

/* What rounding alone can add. */
#define COUNTER_SMALL_STEP 2

/* In wire units. */
struct counter_step {
  double from, to;
  double seconds; /* that it took, at most */
  bool watched;   /* nothing is missing between the two readings */
  double usual;   /* the size of its last steps; 0 if unknown */
  double pace;    /* per second: now if watched, and at its fastest */
  double top_pace;
};

/* Whether it is like those before it, so that one more reading bears it out. */
bool counter_step_is_ordinary(const struct counter_step *step, double size);

enum step_verdict { STEP_COUNTED, STEP_JUMP, STEP_UNDECIDED };

/* May read the instrument's rated power, and is undecided if that fails. */
enum step_verdict counter_step_judge(struct instrument *instrument,
                                     const struct point *point,
                                     const struct counter_step *step);
