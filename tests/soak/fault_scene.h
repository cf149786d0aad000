/* Plays a table of faults, each on every link where it can occur, in simulated
 * time. The oracle checks every value and notification on the way. */
#pragma once

#include "tests/soak/links.h"
#include "tests/soak/oracle.h"

#define INTERVAL_S 2
#define POLLS 50 /* that a fault and its aftermath are watched for */
#define ANY UINT64_MAX
#define ONLY(cause) (1U << CAUSE_##cause)
#define FOR_20_S "; at 20 mend u; at 20 mend bus"

/* The fault befalls the unit "u", which has the neighbour "n" unless `alone`.
 * What a row leaves out must be zero. */
struct row {
  const char *name, *fault;
  const char *model;                    /* NULL: each of `models` */
  const char *line;                     /* in place of the link kind's */
  void (*check)(struct oracle *oracle); /* in place of the columns below */
  double timeout_s, connect_delay_s, neighbour_interval_s;
  unsigned links, quirks;
  bool local_echo, alone;
  bool of_the_link; /* it is the same for every model */
  bool from_start;  /* the fault is there before the link is opened */

  uint64_t lost, neighbour_lost; /* samples of any one point, at most */
  unsigned causes;               /* the counters that must rise */
  unsigned may_count;            /* and those that may */
  uint64_t reconnects;
  bool may_reconnect;  /* once, to see whether the connection is to blame */
  const char *failure; /* in the one FAILURE, which one OKAY follows */
};

/* A test program's exit status. */
int fault_scenes_play(const struct row *rows, size_t count);

void assert_within(const char *what, uint64_t count, uint64_t low,
                   uint64_t high);
uint64_t oracle_sim_count(const struct oracle *oracle, const char *name,
                          enum sim_counter counter);
/* Empties the record and the counts. */
void oracle_begin_watch(struct oracle *oracle);
/* For every delay and every request of a poll, once and for a while. */
void check_every_delay(struct oracle *oracle);
