/* An instrument as configured in collectd: a device, the series that it
 * publishes, and its health. Once the bus runs, what changes in it belongs to
 * the worker: look at it from a task. */
#pragma once

#include "bus/bus.h"
#include "device/point_sweep.h"
#include "instrument/state_keeper.h"
#include "instrument/stock_data.h"

/* A Point block. NULL and 0 leave the profile's and the instrument's. */
struct point_settings {
  const char *point, *name, *type;
  double scale, shift;
  int64_t interval_us;
  /* In place of Type, Scale and Shift. It and `name` are not copied. */
  const struct stock_data *stock;
};

/* What a stock <Slave> block has besides; all NULL for any other instrument.
 * The strings must outlast the instrument. */
struct stock_origin {
  const char *instance;        /* under the plugin name `modbus` */
  const char *health_instance; /* under the plugin name `instrument` */
  const char *profile_text;    /* YAML, since the profile is in no file */
};

enum uncertain_values { UNCERTAIN_AUTO, UNCERTAIN_OMIT, UNCERTAIN_PUBLISH };

/* The strings and lists need to last only for plant_add_instrument(). */
struct instrument_settings {
  const char *name, *model, *hostname, *time_zone, *datalog_writer;
  struct device_settings device;
  int64_t interval_us;
  int64_t alarm_interval_us; /* 0 for none */
  bool only_collected_alarms;
  enum uncertain_values uncertain_values;
  const char *const *collect;
  size_t collect_count;
  const struct point_settings *points;
  size_t point_count;
  bool datalog, sync_clock, watch_settings;
  const struct profile *profile; /* if given, in place of `model` */
  struct stock_origin stock;
};

enum invalid_values { INVALID_UNSET, INVALID_OMIT, INVALID_NAN };

/* One point that is collected, or only watched for its alarm. */
struct series {
  const struct point *point;
  /* The point's, or the Point block's. The name is unique in the instrument,
   * and is not always that of the identifier: see series_identifier(). */
  const char *name, *type;
  const struct stock_data *stock; /* NULL unless it is a stock <Data> block */
  double scale, shift;
  int64_t interval_us;
  struct reading last;             /* with Scale and Shift applied */
  double type_min, type_max;       /* from types.db; NaN where it has none */
  const char *type_source;         /* its data source there, or NULL */
  bool type_counts;                /* it is no gauge */
  enum severity threshold_verdict; /* on the last value published */
  uint8_t unread;                  /* polls in a row */
  bool shows_quality; /* from the profile, or since it first went wrong */
  bool collected;
};

/* The series of one instrument that share an interval, or all its alarms. */
struct poll {
  struct instrument *instrument;
  struct series **series;
  size_t series_count;
  bool alarms_only; /* publishes nothing */
  bool fruitless;   /* its last run gave nothing */
  struct sweep *sweep;
  struct task task;
  int64_t cost_us; /* bus time per run: planned at first, then measured */
  bool measured;
};

enum presence { PRESENCE_UNKNOWN, PRESENCE_UP, PRESENCE_DOWN };

struct health {
  enum presence presence;
  unsigned misses;                /* polls in a row that gave nothing */
  struct error error;             /* why the last one did */
  int64_t attempt_us, backoff_us; /* the last poll, and the wait after it */
  unsigned doubted; /* a bit for each check that has ever failed */
  unsigned yielded; /* a bit for each count-* series that is the user's */
  enum word_order announced_order; /* ORDER_AUTO until one is found */
  enum byte_place announced_first_byte;
  uint64_t replies; /* the peer's totals when last published */
  int64_t response_us;
};

/* How work in the layers above takes part in an instrument's life. */
struct extension {
  /* Whether it publishes a series of that type and name. */
  bool (*publishes)(void *context, const char *type, const char *name);
  /* From the worker, after each reading of a series. */
  void (*observe)(void *context, const struct series *series,
                  int64_t interval_us);
  void *context;
};

struct instrument {
  char name[NAME_SIZE];
  char hostname[IDENTIFIER_PART_SIZE]; /* "" until the default is known */
  struct stock_origin stock;
  const struct profile *profile;
  struct device_settings settings;
  int64_t interval_us;
  int64_t alarm_interval_us;
  enum invalid_values invalid_values;
  enum uncertain_values uncertain_values;
  struct bus *bus;
  struct claim claim;

  struct series *series; /* by interval, then in the profile's order */
  size_t series_count;
  size_t watched_count; /* those that follow them, and are not collected */
  struct poll *polls;   /* the first has the instrument's own interval */
  size_t poll_count;

  struct device device; /* from plant_prepare() on */
  struct health health;
  struct extension extension;

  /* From instrument_start() on; see conditions.h. */
  struct state state;
  struct state_keeper keeper;
  unsigned holds;
};

/* Set `extension` and `bus` next. */
struct instrument *instrument_new(const struct instrument_settings *settings,
                                  const struct profile *profile,
                                  struct error *error);
/* Makes the device and the polls, once the bus's line is set up. */
bool instrument_prepare(struct instrument *instrument, struct error *error);
/* Loads the state, ahead of the first poll. Unless `lasting`, the state file is
 * left as it is. */
void instrument_start(struct instrument *instrument, bool lasting);
void instrument_free(struct instrument *instrument);

/* For what the plugin itself publishes, such as health. A value has
 * series_identifier(). */
struct identifier instrument_identifier(const struct instrument *instrument,
                                        const char *type, const char *name);
/* The series of a point, or NULL if it is not collected. */
const struct series *instrument_series(const struct instrument *instrument,
                                       const struct point *point);
