/* A link carries bytes and tells the time: a serial port, a TCP connection, or
 * a test's stand-in with a simulated clock. */
#pragma once

#include "modbus/frame.h"

#include <sys/types.h>

#define SECOND_US INT64_C(1000000)
#define MILLISECOND_US INT64_C(1000)
#define NEVER_US INT64_MAX

/* For "mbpoll (process 1234)". */
#define OPENER_TEXT_SIZE 96

static inline int64_t later_us(int64_t a, int64_t b) { return a > b ? a : b; }

enum uart_type { UART_RS232, UART_RS422, UART_RS485 };
enum rts_mode { RTS_NONE, RTS_UP, RTS_DOWN };

/* Either `device` or `host` is set. Behind a host, the serial settings only
 * say how long bytes take. */
struct link_settings {
  char device[256];
  char host[256];
  int port;
  enum framing framing;
  int baudrate; /* 0: the models' factory setting, or 9600 */
  char parity;  /* 'N', 'E', 'O'; 0: the models' factory setting, or 'N' */
  int data_bits, stop_bits;
  enum uart_type uart_type;
  bool uart_is_optional; /* a driver that refuses it is used as it is */
  enum rts_mode rts;
  int64_t rts_delay_us; /* negative: one character */
  int64_t timeout_us;   /* beyond wire time */
  int64_t gap_us;       /* negative: what the models on the link need */
  int64_t connect_delay_us;
  int retries;
  bool local_echo;
  unsigned quirks;
};

extern const struct link_settings link_defaults;

/* Takes a name or an address, IPv6 with or without brackets; refuses one with a
 * port, a space or a slash in it. */
bool link_set_host(struct link_settings *settings, const char *host,
                   struct error *error);

/* Adds the quirk of that name. */
bool link_add_quirk(struct link_settings *settings, const char *name,
                    struct error *error);
/* Refuses a Framing, DataBits or Quirks that does not go with the rest. */
bool link_check_settings(const struct link_settings *settings,
                         struct error *error);

/* An address is from 0 to 255, but 0 is the broadcast of a serial line, which
 * nothing answers. */
bool link_check_address(const struct link_settings *settings, int address,
                        struct error *error);

/* "/dev/ttyUSB0", "host:502" or "[::1]:502". */
void link_describe(const struct link_settings *settings, char *out,
                   size_t size);

struct link;

struct link_operations {
  bool (*open)(struct link *link, struct error *error);
  void (*close)(struct link *link);
  bool (*send)(struct link *link, const uint8_t *frame, size_t length,
               struct error *error);
  /* Waits for bytes until the deadline, and takes those that are there even if
   * it has passed. Returns their number, 0 for none, or -1 if the link broke.
   */
  ssize_t (*receive)(struct link *link, uint8_t *bytes, size_t size,
                     int64_t deadline_us, struct error *error);
  int64_t (*now_us)(struct link *link);  /* monotonic */
  int64_t (*wall_us)(struct link *link); /* since 1970 */
  void (*free)(struct link *link);
  /* Optional: whether no other program has had the port open since the last
   * call. One that still has it is named in `opener`, which is otherwise
   * emptied. */
  bool (*is_private)(struct link *link, char opener[OPENER_TEXT_SIZE]);
};

struct link {
  const struct link_operations *operations;
};

/* A closed link to the real port or host; `settings` must outlive it. Every
 * wait fails at once when `stop_fd` becomes readable; -1 is for none. */
struct link *link_new(const struct link_settings *settings, int stop_fd,
                      struct error *error);

int64_t system_now_us(void);
int64_t system_wall_us(void);
