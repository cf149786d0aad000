#include "jobs/counter_window.h"

#include <math.h>
#include <string.h>

double counter_distance(double wraps, double from, double to) {
  return to >= from ? to - from : to + (wraps - from);
}

static double before(const struct counter_window *window, size_t index) {
  return index ? window->waiting[index - 1].wire : window->believed.wire;
}

static double step_to(const struct counter_window *window, size_t index,
                      double wire) {
  return counter_distance(window->wraps, before(window, index), wire);
}

/* A fast counter goes right round within the window, at an even pace. */
static bool keeps_pace(const struct counter_window *window, double wire) {
  if (window->size < 2)
    return false;
  size_t last = window->size - 1;
  double earlier = step_to(window, last, window->waiting[last].wire);
  double step = step_to(window, window->size, wire);
  return fmax(step, earlier) < window->wraps / 2 && step <= 2 * earlier &&
         earlier <= 2 * step;
}

/* The first waiting reading that `wire` falls short of, or the size. */
static size_t first_refuted(const struct counter_window *window, double wire) {
  if (keeps_pace(window, wire))
    return window->size;
  size_t index = 0;
  while (index < window->size &&
         step_to(window, index, wire) >=
             step_to(window, index, window->waiting[index].wire))
    index++;
  return index;
}

/* If the counter goes on from what was displaced, it was the dip that was
 * wrong.
 */
static void undo_dip(struct counter_window *window, double wire) {
  size_t size = window->displaced_size;
  window->displaced_size = 0;
  if (size == 0 || window->size == 0 ||
      counter_distance(window->wraps, window->displaced[size - 1].wire, wire) >=
          step_to(window, window->size, wire))
    return;
  window->size--;
  memcpy(&window->waiting[window->size], window->displaced,
         size * sizeof(struct count));
  window->size += size;
}

void window_add(struct counter_window *window, struct count count) {
  undo_dip(window, count.wire);
  size_t index = first_refuted(window, count.wire);
  window->displaced_size = window->size - index;
  memcpy(window->displaced, &window->waiting[index],
         window->displaced_size * sizeof(struct count));
  window->size = index < WINDOW_READINGS ? index + 1 : WINDOW_READINGS;
  window->waiting[window->size - 1] = count;
}

struct count window_take(struct counter_window *window) {
  struct count oldest = window->waiting[0];
  memmove(window->waiting, &window->waiting[1],
          --window->size * sizeof(struct count));
  return oldest;
}

double window_pace(const struct counter_window *window) {
  double pace = window->size < 2 ? 0 : INFINITY;
  for (size_t i = 1; i < window->size; i++) {
    int64_t span_us = window->waiting[i].at_us - window->waiting[i - 1].at_us;
    pace = fmin(pace, step_to(window, i, window->waiting[i].wire) * 1e6 /
                          (double)(span_us > 0 ? span_us : 1));
  }
  return pace;
}
