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
  struct route_origin {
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

/* How collectd stores the source's values. A count is routed as its rate. */
enum stored_as { STORED_GAUGE, STORED_DERIVE, STORED_COUNTER, STORED_ABSOLUTE };

/* Where the values come from; see route_source.h. */
struct route_source {
  /* From types.db. */
  size_t index; /* which value of a list to take */
  enum stored_as kind;
  double rate_min, rate_max; /* NaN for none */

  char quality_name[ROUTE_FIELD_SIZE + sizeof(QUALITY_SUFFIX)]; /* or "" */
  /* Of a series of this plant; else NULL. */
  struct bus *bus;
  struct task *poll;
  double last_count; /* its worker's */
  int64_t last_count_us;

  atomic_bool sighted; /* in collectd's cache */
  atomic_bool reached; /* the write plugin */
  atomic_bool remote_logged;
  atomic_bool has_check;
  struct task check;
};

/* How often it writes, and at what cost; see route_pace.h. */
struct route_pace {
  struct claim claim;
  int64_t refresh_us; /* the usual time between writes of one value, or 0 */
  bool surveyed;      /* the instrument was asked for that, or is down */
  int64_t cost_us;    /* of one write; 0 until measured */
  int64_t source_interval_us;
  int64_t source_until_us; /* when it counts as away */
  bool changing;           /* the source's last two values differ */
  int64_t fed_us;          /* the last write of this feed, or 0 */
  int64_t steady_us;       /* since when no refresh has been late */
};

struct route {
  struct route_settings settings;
  struct instrument *instrument; /* NULL until it is known */
  const struct point *point, *target;
  struct route_source source;
  const struct route *traced_for; /* a mark of the search for loops */
  struct route *next;
  struct newest_value mailbox;
  atomic_bool leaving; /* see route_leave() */
  atomic_bool vouches; /* its channel may hold a value of ours as valid */

  /* The worker's. */
  struct task task, survey;
  struct route_pace pace;
  uint64_t seen;     /* the serial of the mail in hand */
  uint64_t handled;  /* the serial that needs no more work but refreshing */
  uint64_t rejected; /* one whose value a channel would not take */
  bool feeding;      /* the handled value is meant to be in the instrument */
  bool marked_invalid;
  double seen_value;
  double written,
      written_scale; /* NaN and 0 unless the last attempt was done */
  unsigned failures; /* in a row */
  int64_t allowed_us, retry_us;
  uint64_t episode;           /* of the mail in hand */
  enum route_problem problem; /* as last reported */
};

void route_init(struct route *route, const struct route_settings *settings);
void route_finish(struct route *route);
struct identifier route_from(const struct route *route);

/* Once the instrument's bus is prepared. */
void route_open(struct route *route);
/* From any thread; neither waits for the bus. */
void route_offer(struct route *route, const struct offer *offer);
/* The offer's `quality` is what the source's quality series says. */
void route_rate(struct route *route, const struct offer *offer);

/* Before a stop, from any thread: has the worker mark a channel invalid, and
 * write no more to it. That is done once `vouches` is false. */
void route_leave(struct route *route);
