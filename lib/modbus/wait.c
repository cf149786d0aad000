#include "modbus/wait.h"

#include <errno.h>
#include <poll.h>
#include <time.h>

static int64_t read_clock_us(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec * SECOND_US + now.tv_nsec / 1000;
}

int64_t system_now_us(void) { return read_clock_us(CLOCK_MONOTONIC); }
int64_t system_wall_us(void) { return read_clock_us(CLOCK_REALTIME); }

int wait_for(int fd, short events, int stop_fd, int64_t deadline_us,
             struct error *error) {
  struct pollfd fds[] = {{.fd = fd, .events = events},
                         {.fd = stop_fd, .events = POLLIN}};
  int ready;
  do {
    int64_t left_us = deadline_us - system_now_us();
    if (left_us < 0)
      left_us = 0;
    struct timespec left = {.tv_sec = (time_t)(left_us / SECOND_US),
                            .tv_nsec = (long)(left_us % SECOND_US * 1000)};
    ready = ppoll(fds, ARRAY_SIZE(fds), &left, NULL);
  } while (ready < 0 && errno == EINTR);

  if (ready < 0)
    error_from_errno(error, ERROR_LINK, errno, "cannot wait");
  else if (fds[1].revents)
    error_set(error, ERROR_LINK, "shutting down");
  else
    return ready;
  return -1;
}
