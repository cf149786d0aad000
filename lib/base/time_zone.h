/* Time zones from the system's TZif files. libc knows one zone per process;
 * these are constant once loaded, so threads share any number of them. */
#pragma once

#include "base/civil_time.h"

struct zone;

/* A name such as "Europe/Prague" or "UTC", in any letter case; a miss names the
 * nearest. NULL is the host's zone: that of TZ, or else /etc/localtime. */
struct zone *zone_new(const char *name, struct error *error);
void zone_free(struct zone *zone);
const char *zone_name(const struct zone *zone);

/* Local time minus UTC at that moment. */
int64_t zone_offset_s(const struct zone *zone, int64_t utc_s);
struct civil zone_to_local(const struct zone *zone, int64_t utc_s);

enum local_kind {
  LOCAL_UNIQUE,
  LOCAL_SKIPPED,  /* the clocks went forward over it */
  LOCAL_REPEATED, /* the clocks went back over it */
};

/* A local time in UTC, by the offset from before the change and by that from
 * after it. The two are equal for a unique time. */
struct local_moment {
  enum local_kind kind;
  int64_t before_s, after_s;
};

/* The time must be possible. */
struct local_moment zone_to_utc(const struct zone *zone, struct civil time);

/* When the offset last changed, up to `utc_s`; false if not within a year. */
bool zone_last_change(const struct zone *zone, int64_t utc_s,
                      int64_t *change_s);
