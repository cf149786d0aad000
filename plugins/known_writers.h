/* The names of collectd's writers. */
#pragma once

#include <stddef.h>

#define MAX_WRITERS 64

struct writers {
  char text[1024];
  const char *names[MAX_WRITERS];
  size_t count; /* 0 if collectd did not give them all */
};

/* From the main thread, after every plugin's init. Once only. */
void known_writers_list(struct writers *writers);
