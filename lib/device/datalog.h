/* Reading the records of an instrument's logger. Only reads, so it works
 * through `device.relay` too. */
#pragma once

#include "device/clock.h"

#define DATALOG_WORDS 8
#define DATALOG_MAX_FIELDS 8
#define DATALOG_ALL INT64_MIN

struct datalog_record {
  uint16_t words[DATALOG_WORDS];
  struct civil local; /* as stamped, with the year in full */
  int64_t utc_s;
};

/* Names a record, for reading on from it later. */
struct datalog_mark {
  uint16_t words[DATALOG_WORDS];
  int64_t utc_s;
};

/* The points of a record that are values and not its time: logged_measured and
 * so on. Returns their number. */
size_t datalog_fields(const struct profile *profile,
                      const struct point *fields[DATALOG_MAX_FIELDS]);

bool datalog_check_model(const struct profile *profile, struct error *error);

struct datalog;

/* Refuses a model without a logger. Device and zone must outlive it. */
struct datalog *datalog_new(struct device *device, const struct zone *zone,
                            struct error *error);
void datalog_free(struct datalog *datalog);

/* Starts a pass over the records that came after `mark`: all of them if it is
 * NULL or no longer in the logger. No I/O. */
void datalog_begin(struct datalog *datalog, const struct datalog_mark *mark);
/* The same for the records from that time on, or for DATALOG_ALL. It reads back
 * from the newest, and no further than it must. */
void datalog_begin_since(struct datalog *datalog, int64_t since_s);
/* A request or two; call it until datalog_is_complete(). After a failure the
 * pass can go on. A record that arrives meanwhile is left for the next pass,
 * and disturbs no other. With nothing after the mark, a pass is one step. */
bool datalog_step(struct datalog *datalog, struct error *error);
bool datalog_is_complete(const struct datalog *datalog);
/* The records read so far, for a progress bar. */
size_t datalog_progress(const struct datalog *datalog);

/* What a complete pass found; valid until the next datalog_begin(). */
struct datalog_batch {
  const struct datalog_record *records; /* oldest first */
  size_t count;
  bool found_mark;
  bool overflowed;            /* the mark is gone and the logger is full */
  size_t undated;             /* records left out for their impossible dates */
  size_t too_old;             /* records read, and left out for `since_s` */
  double scale;               /* 0 if it is unknown or changed meanwhile */
  struct clock_reading clock; /* if there are records and the model has one */
};
const struct datalog_batch *datalog_batch(const struct datalog *datalog);

/* One of datalog_fields() at the batch's scale. The value is NaN for a fault
 * value, and for a scaled field if the scale is 0. */
struct reading datalog_decode(const struct device *device,
                              const struct datalog_record *record,
                              const struct point *field, double scale);
