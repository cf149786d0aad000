/* A route carries one series to one point. Any thread leaves the newest value
 * in it, and the instrument's worker decides what to write and when. */
#pragma once

#include "instrument/instrument.h"
#include "instrument/notifications.h"
#include "instrument/series.h"
#include "route/newest_value.h"

#define ROUTE_FIELD_SIZE 128

struct route_settings {
  char name[NAME_SIZE];
  struct {
    char host[ROUTE_FIELD_SIZE], plugin[ROUTE_FIELD_SIZE],
        instance[ROUTE_FIELD_SIZE], type[ROUTE_FIELD_SIZE],
        name[ROUTE_FIELD_SIZE];
  } from;
  char instrument[NAME_SIZE], point[NAME_SIZE];
  char data_source[ROUTE_FIELD_SIZE]; /* "" if not given */
  double scale, shift;
  double min, max;         /* infinite if not given */
  int64_t min_interval_us; /* negative: the default for the point */
  bool allow_remote;
};

extern const struct route_settings route_defaults;

enum route_problem {
  PROBLEM_NONE,
  PROBLEM_VALUE,     /* out of bounds, or not a number */
  PROBLEM_REFUSED,   /* by the instrument, or by a check on it */
  PROBLEM_UNREACHED, /* the instrument does not answer */
  PROBLEM_UNKNOWN,
  PROBLEM_STALE,
};

struct route {
  struct route_settings settings;
  struct instrument *instrument; /* NULL until it is known */
  const struct point *point, *target;
  size_t data_source; /* the plugin's: which value of a list to take */
  char quality_name[ROUTE_FIELD_SIZE + sizeof(QUALITY_SUFFIX)];
  atomic_bool remote_logged;
  const struct route *traced_for; /* a mark of the search for loops */
  struct route *next;
  struct newest_value mailbox;

  /* The worker's. */
  struct task task;
  uint64_t handled; /* the serial that needs no more work but refreshing */
  bool feeding;     /* that value is in the instrument, and still fresh */
  bool marked_invalid;
  int64_t refresh_us; /* as the instrument last gave it, or 0 */
  int64_t allowed_us, refresh_due_us, retry_us;
  uint64_t episode;           /* of the mail in hand */
  enum route_problem problem; /* as last reported */
};

void route_init(struct route *route, const struct route_settings *settings);
void route_finish(struct route *route);

/* Once the instrument's bus is prepared. */
void route_open(struct route *route);
/* From any thread; neither waits for the bus. */
void route_offer(struct route *route, const struct offer *offer);
/* The offer's `quality` is what the source's quality series says. */
void route_rate(struct route *route, const struct offer *offer);
