#include "jobs/counter_tracker.h"

#include "jobs/counter_limits.h"

#include <math.h>
#include <string.h>

/* Readings further apart than this have an outage between them. */
#define WATCHED_INTERVALS 3
/* For this long after a jump, the counter may be showing a wrong reading. */
#define WRONG_US (HOUR_S * SECOND_US)
/* Later, a reading must be this much nearer to the old one to raise a doubt. */
#define NEARER 8

static struct instrument *instrument_of(const struct tracker *tracker) {
  return tracker->time->instrument;
}

static double seconds_of(int64_t span_us) {
  return span_us > 0 ? (double)span_us / SECOND_US : 0;
}

static double distance(const struct tracker *tracker, double from, double to) {
  return counter_distance(tracker->window.wraps, from, to);
}

static int64_t wall_us_at(const struct tracker *tracker, int64_t at_us) {
  const struct instrument *instrument = instrument_of(tracker);
  return job_wall_us(instrument) - (job_now_us(instrument) - at_us);
}

/* From the believed reading to the oldest that waits. */
static struct counter_step next_step(const struct tracker *tracker,
                                     const struct total *total,
                                     int64_t interval_us) {
  const struct counter_window *window = &tracker->window;
  int64_t at_us = window->waiting[0].at_us;
  int64_t span_us = tracker->bridging
                        ? wall_us_at(tracker, at_us) - total->utc_s * SECOND_US
                        : at_us - window->believed.at_us;
  return (struct counter_step){
      .from = window->believed.wire,
      .to = window->waiting[0].wire,
      .seconds = seconds_of(span_us),
      .watched =
          !tracker->bridging && span_us <= WATCHED_INTERVALS * interval_us,
      .usual = tracker->usual_step,
      .pace = window->size == WINDOW_READINGS ? window_pace(window) : 0,
      .top_pace = total->pace};
}

/* The time in the state goes back only on the word of a trusted clock. */
static void believe(struct tracker *tracker, struct total *total,
                    struct count count) {
  int64_t utc_s = wall_us_at(tracker, count.at_us) / SECOND_US;
  if (count.wire != total->reading || tracker->bridging)
    tracker->moved_us = count.at_us;
  tracker->window.believed = count;
  tracker->bridging = false;
  total->reading = count.wire;
  if (utc_s > total->utc_s || tracker->time->trusted)
    total->utc_s = utc_s;
}

/* One odd step teaches nothing: it takes two in a row. */
static void learn_pace(struct tracker *tracker, struct total *total,
                       double size, int64_t at_us) {
  double pace = size / fmax(seconds_of(at_us - tracker->moved_us), 1e-3);
  tracker->usual_step = fmin(size, tracker->last_step);
  tracker->usual_pace = fmin(pace, tracker->last_pace);
  tracker->last_step = size;
  tracker->last_pace = pace;
  total->pace = fmax(total->pace, tracker->usual_pace);
}

static void add_step(struct tracker *tracker, struct total *total,
                     const struct counter_step *step) {
  struct count count = window_take(&tracker->window);
  double size = distance(tracker, step->from, step->to);
  if (tracker->bridging && !total->has_jumped && total->held_count == 0)
    tracker->floor = 0;
  if (size > 0 && step->watched)
    learn_pace(tracker, total, size, count.at_us);
  total->total += size;
  total->has_jumped = total->has_jumped && size == 0;
  believe(tracker, total, count);
}

/* It may be another counter, so its pace is learnt anew. */
static void leave_out(struct tracker *tracker, struct total *total,
                      const struct jump *jump) {
  const struct instrument *instrument = instrument_of(tracker);
  char from[NUMBER_TEXT_SIZE], to[NUMBER_TEXT_SIZE];
  sink_log(instrument->bus->sink, LEVEL_NOTICE,
           "%s: %s jumped from %s to %s, as after a reset or a change of "
           "instrument; its total carries on without the jump",
           instrument->name, tracker->series->name,
           text_from_number(from, jump->from), text_from_number(to, jump->to));
  total->pace = 0;
  tracker->last_step = tracker->last_pace = 0;
  tracker->usual_step = tracker->usual_pace = 0;
}

static struct jump take_held(struct tracker *tracker, struct total *total) {
  struct jump oldest = total->held[0];
  memmove(total->held, &total->held[1], --total->held_count * sizeof(oldest));
  tracker->has_news = true;
  return oldest;
}

/* What is too much for the time that the host gives may fit the true time. */
static void note_jump(struct tracker *tracker, struct total *total,
                      const struct counter_step *step) {
  struct count count = window_take(&tracker->window);
  struct jump jump = {step->from, step->to, total->utc_s * SECOND_US};
  total->has_jumped = tracker->has_news = true;
  total->jump = jump;
  tracker->wrong_until_us = job_now_us(instrument_of(tracker)) + WRONG_US;
  if (tracker->bridging) {
    if (total->held_count == TOTAL_MAX_HELD) {
      struct jump oldest = take_held(tracker, total);
      leave_out(tracker, total, &oldest);
    }
    jump.since_us += job_now_us(instrument_of(tracker)) - count.at_us;
    total->held[total->held_count++] = jump;
  } else {
    leave_out(tracker, total, &jump);
  }
  believe(tracker, total, count);
}

/* A wrong reading that lasted was taken for a jump, and the counter is back.
 * Much later it may as well be a third counter, so nothing is counted. */
static bool take_back_jump(struct tracker *tracker, struct total *total,
                           const struct counter_step *step) {
  const struct jump *jump = &total->jump;
  bool is_late = tracker->window.waiting[0].at_us >= tracker->wrong_until_us;
  if (!total->has_jumped ||
      distance(tracker, jump->from, step->to) * (is_late ? NEARER : 1) >=
          distance(tracker, step->from, step->to))
    return false;
  total->has_jumped = false;
  tracker->has_news = true;
  if (is_late) {
    leave_out(tracker, total, &(struct jump){step->from, step->to, 0});
    believe(tracker, total, window_take(&tracker->window));
    return true;
  }
  if (total->held_count > 0 &&
      total->held[total->held_count - 1].from == jump->from)
    total->held_count--;
  total->reading = tracker->window.believed.wire = jump->from;
  total->utc_s = jump->since_us / SECOND_US;
  return tracker->bridging = true;
}

/* What was counted too early is not counted again on the way back up. */
static bool is_slight_dip(const struct tracker *tracker,
                          const struct counter_step *step) {
  double fall = distance(tracker, step->to, step->from);
  return fall < distance(tracker, step->from, step->to) && fall < step->to &&
         counter_step_is_ordinary(step, fall);
}

/* The first reading after an outage may be too low. What the next one adds
 * would then seem to have taken one poll, and not the whole outage. */
static bool ends_outage_badly(const struct tracker *tracker,
                              const struct counter_step *step) {
  const struct count *waiting = tracker->window.waiting;
  struct counter_step next = {
      .watched = true,
      .pace = step->pace,
      .seconds = seconds_of(waiting[1].at_us - waiting[0].at_us)};
  return !step->watched &&
         !counter_step_is_ordinary(
             &next, distance(tracker, waiting[0].wire, waiting[1].wire));
}

/* Deals with the oldest waiting reading, if enough have come after it. */
static bool settle(struct tracker *tracker, struct total *total,
                   int64_t interval_us) {
  struct counter_window *window = &tracker->window;
  if (window->size < 2)
    return false;
  struct counter_step step = next_step(tracker, total, interval_us);
  double size = distance(tracker, step.from, step.to);
  bool is_ordinary = counter_step_is_ordinary(&step, size);
  if (!is_ordinary && window->size < WINDOW_READINGS)
    return false;
  if (ends_outage_badly(tracker, &step)) {
    window_take(window);
    return true;
  }
  if (!is_ordinary && take_back_jump(tracker, total, &step))
    return true;
  if (!is_ordinary && is_slight_dip(tracker, &step)) {
    believe(tracker, total,
            (struct count){step.from, window_take(window).at_us});
    return true;
  }
  enum step_verdict verdict =
      tracker->bridging && total->total + size <= tracker->floor
          ? STEP_COUNTED
          : counter_step_judge(instrument_of(tracker), tracker->series->point,
                               &step);
  if (verdict == STEP_COUNTED)
    add_step(tracker, total, &step);
  else if (verdict == STEP_JUMP)
    note_jump(tracker, total, &step);
  return verdict != STEP_UNDECIDED;
}

static bool settle_held(struct tracker *tracker, struct total *total) {
  struct instrument *instrument = instrument_of(tracker);
  struct counter_step step = {
      .from = total->held[0].from,
      .to = total->held[0].to,
      .seconds = seconds_of(job_wall_us(instrument) - total->held[0].since_us),
      .top_pace = total->pace};
  enum step_verdict verdict =
      counter_step_judge(instrument, tracker->series->point, &step);
  if (verdict == STEP_UNDECIDED)
    return false;
  struct jump jump = take_held(tracker, total);
  if (verdict == STEP_JUMP) {
    leave_out(tracker, total, &jump);
    return true;
  }
  total->total += distance(tracker, jump.from, jump.to);
  total->has_jumped = total->has_jumped && total->jump.from != jump.from;
  return true;
}

/* The time is asked about only when something hangs on it. */
static void review_time(struct tracker *tracker, struct total *total) {
  struct host_time *time = tracker->time;
  int64_t now_s = job_wall_us(time->instrument) / SECOND_US;
  bool matters = total->held_count > 0 || now_s + MINUTE_S < total->utc_s ||
                 host_time_is_doubted(time);
  if (matters ? host_time_ask(time) : host_time_holds(time))
    while (total->held_count > 0 && settle_held(tracker, total))
      continue;
}

/* A first reading that is too low is made up for later, and one that is too
 * high never is. So the total starts from the lower of two. */
static struct total *open_total(struct tracker *tracker, struct count count) {
  struct counter_window *window = &tracker->window;
  if (window->size == 0) {
    window->waiting[window->size++] = count;
    return NULL;
  }
  struct count first = window_take(window);
  struct error error;
  struct total *total = state_add_total(&instrument_of(tracker)->state,
                                        tracker->series->point->name, &error);
  if (!total)
    return NULL;
  tracker->bridging = tracker->has_news = true;
  believe(tracker, total, first.wire <= count.wire ? first : count);
  total->total = total->reading;
  return total;
}

static void start(struct tracker *tracker, const struct total *total) {
  tracker->started = true;
  tracker->looked_us = job_now_us(instrument_of(tracker));
  tracker->window.wraps = tracker->series->point->wraps;
  if (!total)
    return;
  tracker->window.believed.wire = total->reading;
  tracker->bridging = true;
  tracker->floor = total->ceiling;
}

struct total *tracker_observe(struct tracker *tracker, int64_t interval_us) {
  struct instrument *instrument = instrument_of(tracker);
  const struct series *series = tracker->series;
  struct count count = {series->last.wire, job_now_us(instrument)};
  struct total *total = state_total(&instrument->state, series->point->name);
  if (!tracker->started)
    start(tracker, total);
  if (!total)
    total = open_total(tracker, count);
  if (!total)
    return NULL;

  /* The time that has passed since a jump is no part of it. */
  for (size_t i = 0; i < total->held_count; i++)
    total->held[i].since_us += count.at_us - tracker->looked_us;
  tracker->looked_us = count.at_us;

  window_add(&tracker->window, count);
  while (settle(tracker, total, interval_us))
    continue;
  review_time(tracker, total);
  return total;
}
