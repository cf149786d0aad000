/* The latest readings of a counter that wraps, kept until later ones bear them
 * out. One that a later reading falls short of was wrong, and is dropped. No
 * I/O. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define WINDOW_READINGS 5

struct count {
  double wire;
  int64_t at_us; /* monotonic */
};

/* Start with the first two. */
struct counter_window {
  double wraps;
  struct count believed;

  struct count waiting[WINDOW_READINGS]; /* each at or past the one before */
  size_t size;
  /* What the last reading put out, in case that was the wrong one itself. */
  struct count displaced[WINDOW_READINGS];
  size_t displaced_size;
};

/* Forwards, and past the wrap if need be. */
double counter_distance(double wraps, double from, double to);

/* A full window gives up its newest for it. */
void window_add(struct counter_window *window, struct count count);
/* Takes out the oldest that waits. */
struct count window_take(struct counter_window *window);
/* The least that it counted per second from one waiting reading to the next. */
double window_pace(const struct counter_window *window);
