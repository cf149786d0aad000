/* The simulator as a library: tools/instrumentsim/libsim.la. Lines,
 * instruments, values and faults are made by the statements of
 * docs/simulator.md. Every call may come from any thread.
 *
 *   struct sim *sim = sim_new(&error);
 *   sim_apply(sim, &error, "line bus tcp 0; instrument kiln htceramic 12");
 *   connect to 127.0.0.1, port sim_port(sim, "bus")
 *   sim_apply(sim, &error, "set kiln 20 %d", -22001);
 *   sim_free(sim);
 *
 * Times are microseconds since the simulator was made. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct sim;

/* Serves ptys and sockets from a thread of its own, in real time. A line is
 * ready as soon as its statement returns. */
struct sim *sim_new(struct error *error);
/* Closes every line and removes its symlink. Takes NULL. */
void sim_free(struct sim *sim);

/* Applies statements, parted by newlines or semicolons, with no version line.
 * Those ahead of a wrong one stay applied. */
bool sim_apply(struct sim *sim, struct error *error, const char *format, ...)
    PRINTF_LIKE(3);
/* Applies a file, which starts with its version line. */
bool sim_load(struct sim *sim, const char *path, struct error *error);

/* A TCP line's port, or -1. */
int sim_port(struct sim *sim, const char *line);
/* A pty line's symlink (its device if it has none), a TCP line's HOST:PORT, or
 * NULL. Lasts until sim_free(). */
const char *sim_endpoint(struct sim *sim, const char *line);
/* The names of the lines, in order; NULL past the last. */
const char *sim_line_name(struct sim *sim, size_t index);
int64_t sim_now_us(struct sim *sim);

enum sim_table { SIM_COIL, SIM_DISCRETE, SIM_INPUT, SIM_HOLDING };

/* A raw register (0 to 65535) or bit, with none of a request's side effects;
 * -1 if there is no such instrument or address. Set one with `set`. An Ht keeps
 * all of its registers in SIM_HOLDING. */
int sim_get(struct sim *sim, const char *instrument, enum sim_table table,
            unsigned address);

enum sim_counter {
  SIM_REQUESTS,         /* frames received, answered or not */
  SIM_WRITES,           /* requests to change anything, even if refused */
  SIM_COMMANDS,         /* starts, stops, erasures, resets, saves carried out */
  SIM_READ_CLEARS,      /* requests that read something that reading clears */
  SIM_GAP_VIOLATIONS,   /* requests inside the silence after a reply */
  SIM_OVERLAPS,         /* requests while a reply was still owed */
  SIM_EXCEPTIONS,       /* exception replies */
  SIM_CONNECTIONS,      /* of a line: accepted so far */
  SIM_LOGGER_READS,     /* HtCeramic records read */
  SIM_IMPOSSIBLE_DATES, /* clock writes that made, or would make, 31 February */
  SIM_FEED_TIMEOUTS,    /* remote setpoints and fed channels that lapsed */
  SIM_BYTES_IN,
  SIM_BYTES_OUT,
  SIM_COUNTERS
};

/* Of an instrument, or of a line with all that is on it; -1 if there is no such
 * name. The statement `forget` zeroes the counters and empties the journal. */
int64_t sim_count(struct sim *sim, const char *name, enum sim_counter counter);
/* Waits until sim_count() is at least `count`; false after `timeout_s`. */
bool sim_await(struct sim *sim, const char *name, enum sim_counter counter,
               int64_t count, double timeout_s);

enum sim_outcome {
  SIM_APPLIED, /* read or written, whatever then became of the reply */
  SIM_REFUSED, /* with `exception` */
  SIM_IGNORED, /* nobody took it, or it was acknowledged and not carried out */
};

#define SIM_JOURNAL_SIZE 16384

struct sim_request {
  int64_t time_us;
  const char *line;
  const char *instrument; /* NULL if none has that unit */
  uint8_t unit;
  uint8_t function;
  uint16_t address; /* 0 for a function that has none */
  uint16_t count;   /* registers or bits */
  /* What a write carried: one word per register, or 0 or 1 per coil (the first
   * 123). For 08, 0x2B and 0x42 to 0x45: one byte after the function each. */
  uint16_t data[123];
  bool write;
  enum sim_outcome outcome;
  uint8_t exception;
};

/* Copies the newest `limit` requests to an instrument or line (all lines if
 * `name` is NULL), oldest first, and returns how many there are. The journal
 * keeps the last SIM_JOURNAL_SIZE requests of the whole simulator. */
size_t sim_journal(struct sim *sim, const char *name,
                   struct sim_request *requests, size_t limit);

/* Calls `trace` with each frame ('>' received, '<' sent), and with the message
 * of a delayed statement that failed ('!'). It must not call the simulator. */
typedef void sim_trace_fn(void *context, int64_t time_us, const char *line,
                          char direction, const uint8_t *bytes, size_t length);
void sim_set_trace(struct sim *sim, sim_trace_fn *trace, void *context);

/* Simulated time: the same lines, instruments and faults with no thread,
 * descriptor or clock. Lines open nothing, and are reached through peers. Time
 * is the greatest `now_us` given so far. An exchange allocates nothing. */

#define SIM_NEVER INT64_MAX

/* One connection to a line, or one opening of its serial port. */
struct sim_peer;

struct sim *sim_new_virtual(struct error *error);
/* Moves time on, and applies the statements that have fallen due. */
void sim_advance(struct sim *sim, int64_t now_us);

/* NULL if the line is unknown, unplugged or closed, or takes no more clients.
 */
struct sim_peer *sim_peer_open(struct sim *sim, const char *line,
                               int64_t now_us);
/* Frees it, with what it was still owed. sim_free() closes those left open. */
void sim_peer_close(struct sim_peer *peer);
/* Whether the line has hung up: it sends nothing more, and must be closed. */
bool sim_peer_hung_up(struct sim_peer *peer);
/* The master starts to send at `now_us`; the line adds the wire time. */
void sim_peer_send(struct sim_peer *peer, int64_t now_us, const uint8_t *bytes,
                   size_t length);
/* When the next bytes reach the master, or SIM_NEVER. */
int64_t sim_peer_due_us(struct sim_peer *peer);
/* Takes up to `size` of the bytes that have reached the master by `now_us`. */
size_t sim_peer_receive(struct sim_peer *peer, int64_t now_us, uint8_t *bytes,
                        size_t size);
