/* A device is one instrument as seen from the thread that owns its line: every
 * call here and in point_sweep.h, write.h and identify.h waits for the wire.
 * The workers and the tool share this code. */
#pragma once

#include "base/text.h"
#include "device/read_limits.h"
#include "modbus/line.h"
#include "vendors/reading.h"

#define DEVICE_PROBES 8

struct device_settings {
  int address;
  bool writable;
  bool verify_model;
  int precision;              /* 32, 64, or 0 for the profile's */
  enum word_order word_order; /* high-first, low-first or auto */
  enum byte_place first_byte; /* low, high, or none to follow the order */
};

extern const struct device_settings device_defaults;

enum verdict {
  VERDICT_UNCHECKED, /* not yet, or verify_model is off */
  VERDICT_PASSED,
  VERDICT_UNCONFIRMED, /* good enough to read, but not to write */
  VERDICT_DOUBTFUL,    /* the check failed, and no other model fits */
  VERDICT_SIBLING,     /* another model with the same live points */
  VERDICT_FOREIGN,     /* something else */
};

struct device {
  const struct profile *profile;
  const struct vendor *vendor;
  struct device_settings settings;
  struct line *line;
  struct peer peer;

  /* Optional: sends reads to the process that owns the real line. `line` then
   * only gives the time and the cost of requests. */
  bool (*relay)(void *context, const struct request *request, unsigned flags,
                struct pdu *reply, struct error *error);
  void *relay_context;

  /* Kept by identify.c. */
  bool identified;
  int64_t identified_us;
  enum verdict verdict;
  char likely_model[NAME_SIZE]; /* "" if none */
  char mismatch[160]; /* what a failed check read, and what it expected */
  bool map_confirmed;
  struct traits traits;

  struct read_limits read_limits; /* kept by raw_fetch.c */

  int64_t answered_us; /* of its last reply */
  bool failing;        /* its last request got none, so retries are spared */
  struct span probes[DEVICE_PROBES]; /* short reads, each of another shape */
  size_t probe_count;
  size_t first_banned_probe; /* it ignores this one, and may those after it */
  int64_t probe_ban_until_us;
  unsigned misses; /* calls in a row that got no reply */
};

/* Refuses an address or a vendor option that does not fit the model. */
bool device_check_settings(const struct profile *profile,
                           const struct device_settings *settings,
                           struct error *error);

/* The device must not move until device_finish(). */
void device_init(struct device *device, struct line *line,
                 const struct profile *profile,
                 const struct device_settings *settings);
void device_finish(struct device *device);

/* The point whose registers are used for `point`: its twin, if Precision says
 * so. */
const struct point *device_source(const struct device_settings *settings,
                                  const struct point *point);

/* A request that changes nothing, with retries. `flags` are exchange_flags. */
bool device_ask(struct device *device, const struct request *request,
                unsigned flags, struct pdu *reply, struct error *error);
/* device_ask() for one span: a word per register or bit. */
bool device_read(struct device *device, struct span span, unsigned flags,
                 uint16_t *words, struct error *error);
/* One short read, once. Any reply from the instrument is a success. */
bool device_probe(struct device *device, struct error *error);

/* A request that changes something: sent once, never again. Only write.c calls
 * this. */
bool device_tell(struct device *device, const struct request *request,
                 struct pdu *reply, bool *sent, struct error *error);

/* Whether the error is the instrument saying that it lacks what was read. */
bool error_is_missing_register(const struct error *error);
