/* What a running collectd publishes, for whoever has to find it in a database.
 * The `describe` request carries it from answer_describe.c to
 * client_describe.c. */
#pragma once

#include "base/arena.h"
#include "bus/sink.h"

struct client;
struct instrument;
struct message;

enum series_role {
  ROLE_VALUE,
  ROLE_ALARM,  /* not 0 while the instrument's alarm is on */
  ROLE_LIMITS, /* a bit for each limit that another series violates */
  ROLE_RECORD, /* from the logger, with the record's own time */
  ROLE_TOTAL,  /* of a counter, across its wraps */
};
extern const char *const series_role_words[];

struct described_code {
  double value;
  const char *name;
  struct described_code *next;
};

struct described_series {
  enum series_role role;
  struct identifier identifier;
  const char *data_source; /* its name in types.db */
  bool counts;             /* the type is no gauge */
  int64_t interval_us;
  const char *name, *point, *description;
  const char *unit;    /* "" if Scale or Shift has made it another */
  const char *quality; /* the name of its quality series, or "" */
  bool may_be_off;     /* it can be absent in good health */
  struct described_code *codes;
  struct described_series *next;
};

struct described_instrument {
  const char *name, *model, *description;
  const char *host, *instance; /* of its health and quality series */
  int64_t interval_us;
  const char *bus, *bus_host, *bus_instance;
  int64_t bus_interval_us;
  struct described_series *series;
  struct described_instrument *next;
};

/* Needs no worker: it looks at nothing that changes. */
void answer_describe(const struct instrument *instrument,
                     struct message *answer);

/* The named instrument, or all if `name` is NULL; `*first` is NULL if there are
 * none. The list lives in the arena. Its texts are as configured, and need not
 * be printable. */
bool client_describe(struct client *client, const char *name,
                     struct arena *arena, struct described_instrument **first,
                     struct error *error);
