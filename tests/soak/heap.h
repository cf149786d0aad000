/* What the whole program has allocated. For one thread. */
#pragma once

#include <stdint.h>

struct heap {
  uint64_t allocations;
  int64_t bytes; /* in use; only differences mean anything */
};

struct heap heap_now(void);
