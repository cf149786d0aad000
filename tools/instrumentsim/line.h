/* A line's protocol engine: bytes in at one time, bytes out at another. It has
 * no clock and does no I/O; the time is its simulator's `now_us`. The caller
 * holds the simulator's lock. */
#pragma once

#include "device.h"
#include "framing.h"
#include "outbox.h"
#include "pty_settings.h"

#define PATH_SIZE 256

enum line_kind { LINE_PTY, LINE_TCP, LINE_RTU_OVER_TCP };

struct line {
  struct sim *sim;
  char name[NAME_SIZE];
  enum line_kind kind;
  char where[PATH_SIZE]; /* the symlink, which may be empty, or the host */
  int port;
  char endpoint[PATH_SIZE];

  unsigned baudrate; /* 0 without wire time */
  int64_t byte_ns, latency_us;
  int64_t gap_us; /* -1: what its instruments need */
  bool ignores_in_gap;
  bool strict; /* a pty that hears only a master with these settings */
  struct pty_settings settings;

  struct device *devices;
  struct sim_peer *peers;
  struct faults faults;
  bool down, one_client;
  int64_t slow_start_us;

  int64_t counts[SIM_COUNTERS];
  uint64_t request_number;
  int64_t wire_free_us;
  int64_t silent_since_us; /* the end of a reply to measure from, or -1 */

  int listener; /* the server's, or -1 */
};

struct sim_peer {
  struct line *line;
  struct sim_peer *next;
  bool hung_up;
  int64_t deaf_until_us;

  uint8_t input[2 * FRAME_MAX_BYTES];
  size_t input_length;
  int64_t first_byte_us, last_byte_us;
  struct outbox outbox;

  /* The server's. */
  int fd;
  bool listed;
  struct sim_peer *next_listed;
};

void sim_line_free(struct line *line);
struct device *sim_line_device(const struct line *line, unsigned unit);
int64_t sim_line_gap_us(const struct line *line);
/* Cuts off every peer. Their owners still close them. */
void sim_line_hang_up(struct line *line);
/* Ignores its present peers for good. */
void sim_line_go_deaf(struct line *line);
/* Output with this line's timing, which starts at `start_us`. */
void sim_line_prepare(const struct line *line, struct output *output,
                      int64_t start_us);
/* Queues bytes that are no reply. */
void sim_line_inject(struct sim_peer *peer, const uint8_t *bytes, size_t length,
                     int64_t start_us);

/* NULL if the line takes none now. */
struct sim_peer *sim_line_connect(struct line *line);
void sim_line_disconnect(struct sim_peer *peer);
void sim_line_input(struct sim_peer *peer, const uint8_t *bytes, size_t length);
int64_t sim_line_due_us(struct sim_peer *peer);
/* Takes at most one burst. */
size_t sim_line_output(struct sim_peer *peer, uint8_t *bytes, size_t size);
