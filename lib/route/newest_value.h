/* The newest value of a series with its quality, put together from what
 * our workers or collectd's write threads pass in any order. Safe from any
 * thread. */
#pragma once

#include "model/point.h"

#include <pthread.h>

/* A value on its way into a route. */
struct offer {
  double value;
  enum quality quality;
  int64_t wall_us; /* its own time */
  int64_t interval_us;
  int64_t life_us; /* until its series counts as missing */
  bool unrated;    /* its quality was lost on the way, and may follow */
};

struct mail {
  struct offer offer;
  int64_t arrived_us, age_us;
  /* When a later sample was rated uncertain, while its value has not come; or
   * 0. Such a value may have been left out. */
  int64_t withheld_us;
  uint64_t serial;  /* 0 until the first; rises with whatever needs attention */
  uint64_t episode; /* rises when the series returns after going missing */
};

struct newest_value {
  pthread_mutex_t mutex;
  struct mail mail;
  enum quality rating; /* the newest from the source's quality series */
  int64_t rating_wall_us;
};

void newest_value_init(struct newest_value *box);
void newest_value_finish(struct newest_value *box);

void newest_value_offer(struct newest_value *box, const struct offer *offer,
                        int64_t now_us, int64_t wall_us);
/* Takes a value of the quality series, as `quality`. Returns whether that
 * changed the mail. */
bool newest_value_rate(struct newest_value *box, const struct offer *rating,
                       int64_t now_us);
struct mail newest_value_read(struct newest_value *box);
