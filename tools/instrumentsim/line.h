/* A line's protocol engine: bytes in at one time, bytes out at another. It has
 * no clock and does no I/O; the time is its simulator's `now_us`. The caller
 * holds the simulator's lock. */
#pragma once

#include "device.h"
#include "framing.h"
#include "outbox.h"
#include "pty_settings.h"

#include <sys/socket.h>

#define PATH_SIZE 256

enum line_kind { LINE_PTY, LINE_TCP, LINE_RTU_OVER_TCP, LINE_UDP };

struct line {
  struct sim *sim;
  char name[NAME_SIZE];
  enum line_kind kind;
  enum frames framing;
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
  bool keeps_replies;  /* those owed to a client that goes are for the next */
  struct outbox *kept; /* made when that is first switched on */
  int64_t slow_start_us;

  int64_t counts[SIM_COUNTERS];
  uint64_t request_number;
  int64_t wire_free_us, reply_end_us;
  int64_t silent_since_us; /* the end of a reply to measure from, or -1 */

  int listener; /* the server's, or -1 */
};

struct sim_peer {
  struct line *line;
  struct sim_peer *next;
  bool hung_up;
  int64_t deaf_until_us;
  int64_t requests, request_us; /* how many, and when the last one came */
  uint8_t transaction[2];       /* of that one */

  uint8_t input[2 * FRAME_MAX_BYTES];
  size_t input_length;
  int64_t first_byte_us, last_byte_us;
  struct outbox outbox;

  /* The server's. */
  int fd;
  struct sockaddr_storage client; /* of the last datagram */
  socklen_t client_length;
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
/* Hangs up on the peer at that time. */
void sim_line_close_at(struct sim_peer *peer, int64_t time_us);
/* Queues bytes that are no reply. */
void sim_line_inject(struct sim_peer *peer, const uint8_t *bytes, size_t length,
                     int64_t start_us);

/* NULL if the line takes none now. */
struct sim_peer *sim_line_connect(struct line *line);
/* Marks the peer as gone, with what it was owed. */
void sim_line_part(struct sim_peer *peer);
void sim_line_disconnect(struct sim_peer *peer);
void sim_line_input(struct sim_peer *peer, const uint8_t *bytes, size_t length);
int64_t sim_line_due_us(struct sim_peer *peer);
/* Takes at most one burst. */
size_t sim_line_output(struct sim_peer *peer, uint8_t *bytes, size_t size);
