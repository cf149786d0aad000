/* The one write path: nothing else in the project changes an instrument. Each
 * call needs `writable` and a passed model check, and sends its request once.
 */
#pragma once

#include "device/device.h"

enum outcome {
  OUTCOME_DONE,
  OUTCOME_UNCHANGED, /* the setting had that value, so nothing was sent */
  OUTCOME_REFUSED,   /* nothing changed */
  OUTCOME_UNKNOWN,   /* it was sent, and may or may not have taken effect */
};

#define WRITE_MAX_OTHERS 11

struct write_order {
  const struct point *point;
  double value; /* in engineering units */
  enum quality
      quality;  /* only a point with a status word takes other than good */
  bool bounded; /* the rounded value must lie from `min` to `max` too */
  double min, max;
  double last_scale; /* as the last write of a running feed found it, or 0 */
  bool dry_run;      /* every check, and DONE in place of the write */

  /* More values for the same request; see write_can_join(). They share the
   * order's quality and its outcome. */
  struct {
    const struct point *point;
    double value;
  } others[WRITE_MAX_OTHERS];
  size_t other_count;
};

struct write_result {
  enum outcome outcome;
  bool sent;
  double old_value;   /* NaN if it was not read */
  double new_value;   /* as rounded; NaN if it did not get that far */
  double scale;       /* 0 if it did not get that far */
  int64_t refresh_us; /* how soon an input must be written again, or 0 */
};

/* Whether the master feeds the point, as against a setting that is stored. */
bool point_is_fed(const struct point *point);
/* The point whose registers a write to `point` goes to. */
const struct point *write_target(const struct device_settings *settings,
                                 const struct point *point);

/* Whether a value for `point` can be among the order's `others`: there is room,
 * both lie in one block with `together`, and no value so far bears on it. */
bool write_can_join(const struct write_order *order, const struct point *point);

/* "850 °C" for a message, or "the password". Returns `out`. */
#define WRITE_VALUE_SIZE 64
const char *write_show_value(char out[WRITE_VALUE_SIZE],
                             const struct point *point, double value);

/* The checks on a value alone, without I/O: its codes, its encoding, and its
 * range, where `min` and `max` are the wire values of the two ends. Gives the
 * rounded wire value. Fails with ERROR_INPUT. */
bool write_check_value(const struct point *point, double value, double scale,
                       double min, double max, double *wire,
                       struct error *error);

/* The check of `range_if`, where its point has the wire value `condition`. */
bool write_check_range_if(const struct point *point, double wire, double scale,
                          double condition, struct error *error);

/* True for DONE and UNCHANGED. Settings are read before, and after for up to a
 * second until they show the value. Messages
 * give the value, and leave it to the caller to name instrument and point; they
 * never hold a secret's. A value out of range is ERROR_INPUT. */
bool device_write(struct device *device, const struct write_order *order,
                  struct write_result *result, struct error *error);

/* Runs a command; `argument` is ignored if it takes none. A harmless one needs
 * neither `writable` nor the model check. */
bool device_run(struct device *device, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error);

/* A vendor's own writing function, such as one that sets the clock. */
bool device_order(struct device *device, const struct request *request,
                  struct pdu *reply, enum outcome *outcome,
                  struct error *error);
