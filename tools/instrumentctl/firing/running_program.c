#include "tools/instrumentctl/firing/running_program.h"

#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PROGRAM_GROUP "program"

/* The point that tells, and its wire value while nothing runs. */
static const struct point *find_state(const struct profile *profile,
                                      double *idle) {
  const struct point *state = profile_point(profile, "state", NULL);
  const struct code *code = state ? point_code_by_name(state, "idle") : NULL;
  *idle = code ? (double)code->wire : 0;
  return code ? state : profile_point(profile, "program_run", NULL);
}

static int count_of(double value) {
  return value >= 1 && value <= UINT16_MAX ? (int)value : 0;
}

void running_read(struct running_program *running, struct target *target) {
  if (running->activity != ACTIVITY_UNASKED)
    return;
  *running =
      (struct running_program){.activity = ACTIVITY_IDLE, .remaining_s = NAN};
  double idle;
  const struct point *state = find_state(target->profile, &idle);
  if (!state)
    return;

  static const char *const details[] = {"program", "step", "step_remaining"};
  const struct point *points[1 + ARRAY_SIZE(details)] = {state};
  size_t count = 1;
  while (count < ARRAY_SIZE(points) &&
         (points[count] =
              profile_point(target->profile, details[count - 1], NULL)))
    count++;
  struct reading readings[ARRAY_SIZE(points)];
  struct error ignored;
  target_read(target, points, count, readings, NULL, &ignored);
  if (isnan(readings[0].value))
    running->activity = ACTIVITY_UNKNOWN;
  if (isnan(readings[0].value) || readings[0].wire == idle)
    return;
  *running = (struct running_program){
      .activity = ACTIVITY_RUNNING,
      .state = value_code_name(state, readings[0].value, 0),
      .program = count > 1 ? count_of(readings[1].value) : 0,
      .step = count > 2 ? count_of(readings[2].value) : 0,
      .remaining_s = count > 3 ? readings[3].value : NAN,
  };
}

/* The programme that a point is a part of, or 0. */
static long program_of(const struct point *point) {
  return point && strncmp(point->group, PROGRAM_GROUP, strlen(PROGRAM_GROUP)) ==
                      0
             ? strtol(point->group + strlen(PROGRAM_GROUP), NULL, 10)
             : 0;
}

bool running_warn_of_change(struct running_program *running,
                            struct target *target, const struct point *point) {
  double idle;
  if (point &&
      (point_is_fed(point) || point == find_state(target->profile, &idle)))
    return false;
  running_read(running, target);
  long program = program_of(point);
  if (running->activity == ACTIVITY_IDLE ||
      (program && running->program && program != running->program))
    return false;

  char what[64] = "a programme";
  if (running->program)
    text_format(what, sizeof(what), "programme %d", running->program);
  if (running->step)
    text_append(what, sizeof(what), " (step %d)", running->step);
  terminal_say("warning: %s %s %s, and %s%s %s that firing", target->name,
               running->activity == ACTIVITY_RUNNING
                   ? "is running"
                   : "does not say whether it is running",
               what, point ? "a change of " : "this", point ? point->name : "",
               program && program == running->program ? "alters"
                                                      : "may affect");
  return true;
}
