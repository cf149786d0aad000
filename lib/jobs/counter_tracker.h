/* Following one counter: which of its steps go into its total. */
#pragma once

#include "jobs/counter_window.h"
#include "jobs/host_time.h"

/* Start with the first two. */
struct tracker {
  const struct series *series;
  struct host_time *time;

  bool started;
  struct counter_window window;
  bool bridging;    /* only the wall clock dates the believed reading */
  int64_t moved_us; /* when the counter last moved, or was first seen */
  int64_t looked_us;
  int64_t wrong_until_us; /* the last jump can be taken back until then */
  double last_step, last_pace;
  double usual_step, usual_pace; /* the lesser of the last two */
  /* Before the start, a total as high as this may have been published. */
  double floor;
  bool has_news; /* something but a count has changed, and should be saved */
};

/* Takes in the series' last reading. Returns its entry in the state, or NULL
 * while there is none. */
struct total *tracker_observe(struct tracker *tracker, int64_t interval_us);
