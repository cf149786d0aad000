#include "jobs/counter_limits.h"

#include "jobs/counter_window.h"

#include <math.h>
#include <string.h>

/* An HtCeramic works its energy out from this setting, whose top is 999 kW. */
#define POWER_POINT "rated_power"
#define MAX_POWER_KW 999.0

/* How much faster than before a counter may go. A rise is nearly always real,
 * as when a load comes on; a fall is as likely a reset as a wrap. */
#define USUAL_MARGIN 2
#define RISE_MARGIN 1000
/* A fall from this near the top is a wrap at any pace. */
#define WRAP_SHARE (1.0 / 32)

bool counter_step_is_ordinary(const struct counter_step *step, double size) {
  double expected = fmax(step->usual, step->pace * step->seconds);
  return size <=
         COUNTER_SMALL_STEP + (step->watched ? USUAL_MARGIN * expected : 0);
}

static enum step_verdict judge_by_power(struct instrument *instrument,
                                        const struct point *power, double kwh,
                                        double seconds) {
  struct reading reading;
  struct error error;
  if (!device_read_points(&instrument->device, &power, 1, &reading, &error) &&
      !error_is_missing_register(&error))
    return STEP_UNDECIDED;
  double most_kw =
      reading.value > 0 ? reading.value * USUAL_MARGIN : MAX_POWER_KW;
  return kwh <= most_kw * (seconds + MINUTE_S) / HOUR_S ? STEP_COUNTED
                                                        : STEP_JUMP;
}

static bool fits_pace(const struct counter_step *step, double size,
                      double wraps) {
  double most = fmax(step->pace, step->top_pace) * (step->seconds + MINUTE_S);
  if (step->to >= step->from)
    return step->top_pace == 0 || size <= RISE_MARGIN * (1 + most);
  if (size <= wraps * WRAP_SHARE || counter_step_is_ordinary(step, size))
    return true;
  return !step->watched && (step->top_pace == 0 || size <= USUAL_MARGIN * most);
}

/* Past half a round, the way back is shorter. And a reset lands on 0, where a
 * long step hardly ever does. */
static bool looks_like_a_reset(const struct counter_step *step, double size,
                               double wraps) {
  return step->to < step->from &&
         (size > wraps / 2 || (step->to == 0 && size > wraps * WRAP_SHARE &&
                               !counter_step_is_ordinary(step, size)));
}

enum step_verdict counter_step_judge(struct instrument *instrument,
                                     const struct point *point,
                                     const struct counter_step *step) {
  double size = counter_distance(point->wraps, step->from, step->to);
  if (step->from >= point->wraps ||
      looks_like_a_reset(step, size, point->wraps))
    return STEP_JUMP;
  if (size <= COUNTER_SMALL_STEP)
    return STEP_COUNTED;
  const struct point *power =
      strcmp(point->unit, "kWh") == 0
          ? profile_point(instrument->profile, POWER_POINT, NULL)
          : NULL;
  if (power)
    return judge_by_power(instrument, power,
                          (size - COUNTER_SMALL_STEP) * point->scale,
                          step->seconds);
  return fits_pace(step, size, point->wraps) ? STEP_COUNTED : STEP_JUMP;
}
