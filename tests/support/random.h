/* A seeded generator (SplitMix64): struct random random = {.state = SEED}. It
 * needs no TEST(), and nothing linked. */
#pragma once

#include <stdint.h>

struct random {
  uint64_t state;
};

static inline uint64_t random_next(struct random *random) {
  uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31);
}

/* From 0 to `limit` - 1. */
static inline unsigned random_below(struct random *random, unsigned limit) {
  return (unsigned)(random_next(random) % limit);
}

/* From 0 up to, but not, 1. */
static inline double random_fraction(struct random *random) {
  return (double)(random_next(random) >> 11) * 0x1p-53;
}
