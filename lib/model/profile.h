/* A profile: everything that is known of one model, loaded from YAML.
 * Constant once loaded, so threads share it freely. */
#pragma once

#include "model/point.h"

#define PROFILE_FORMAT 1
#define PROFILE_MAX_POINTS 20000
/* Modbus's own limits for one request. */
#define PROFILE_MAX_READ 125
#define PROFILE_MAX_READ_BITS 2000
#define PROFILE_MAX_WRITE 123

enum vendor_id {
  VENDOR_NONE,
  VENDOR_HT,
  VENDOR_ENDRESS,
  VENDOR_APOELMOS,
  VENDOR_PROTRONIX,
};
extern const char *const vendor_names[];

/* One sign that tells this model from others. */
enum check_kind {
  CHECK_PRESENT,  /* the registers can be read, and hold no `undefined` */
  CHECK_ABSENT,   /* a refusal, or `undefined` */
  CHECK_SETTINGS, /* the writable settings in the range are present */
  CHECK_EQUALS,
};
struct model_check {
  enum check_kind kind;
  enum table table;
  uint16_t address, count, value;
};

/* Something that `instrumentctl run` does. Each command point is one too. */
enum command_argument {
  ARGUMENT_NONE,
  ARGUMENT_NUMBER,  /* from `min` to `max` */
  ARGUMENT_ADDRESS, /* the same, and the instrument moves there */
};
enum command_reply {
  REPLY_ECHO,    /* the request comes back */
  REPLY_COUNTED, /* a byte count and data */
};
struct command {
  const char *name, *description;
  const struct point *point; /* written with the argument or `value`; or NULL */
  uint16_t value;
  const uint8_t
      *request; /* without a point: the PDU; an argument adds a byte */
  size_t request_length;
  enum command_reply reply;
  enum command_argument argument;
  int min, max;
  bool harmless; /* changes nothing: needs no consent and no Writable */
};

enum clock_field {
  CLOCK_FIELD_YEAR,
  CLOCK_FIELD_MONTH,
  CLOCK_FIELD_DAY,
  CLOCK_FIELD_HOUR,
  CLOCK_FIELD_MINUTE,
  CLOCK_FIELD_SECOND,
  CLOCK_FIELD_WEEKDAY,
  CLOCK_FIELD_COUNT,
};

struct profile {
  const char *name, *description;
  const char *origin; /* the file's path, or "built-in" */
  enum vendor_id vendor;

  unsigned max_read[4]; /* per request, by enum table */
  unsigned max_write;
  bool read_holes;    /* a read may cover addresses that no point has */
  bool has_undefined; /* such addresses then read as `undefined` */
  uint16_t undefined;
  bool write_single;   /* functions 05 and 06 */
  bool write_multiple; /* functions 15 and 16 */
  int64_t gap_us;      /* silence before a request; 0 for Modbus's own */
  unsigned baudrate;   /* factory setting, or 0 */
  char parity;         /* factory setting: 'N', 'E', 'O', or 0 */

  const struct point *points; /* in the order of the file */
  size_t point_count;
  const struct point *const *by_address; /* the same, by table and address */
  const struct command *commands;
  size_t command_count;
  const struct model_check *checks;
  size_t check_count;

  /* All NULL without a clock; second and weekday may be NULL with one. */
  const struct point *clock[CLOCK_FIELD_COUNT];
  uint16_t datalog_address;
  unsigned datalog_records; /* 0 without a logger */

  struct profile_storage *storage;
};

/* By name, in any letter case. With `error` given, a miss names the nearest. */
const struct point *profile_point(const struct profile *profile,
                                  const char *name, struct error *error);
const struct command *profile_command(const struct profile *profile,
                                      const char *name, struct error *error);
