/* Putting a profile's `checks` to the instrument at a device's address. Only
 * reads are sent. These fail only if the instrument gives no answer to go by.
 */
#pragma once

#include "device/device.h"

#define DEVICE_MISMATCH_SIZE sizeof(((struct device *)0)->mismatch)

struct check_results {
  unsigned held, failed;
  unsigned unclear; /* the instrument gave zeros, which may be mere filler */
  bool wrong_value; /* an `equals` check read something else */
  /* What was read and what was expected, for the check that weighs most. */
  char mismatch[DEVICE_MISMATCH_SIZE];
};

static inline bool checks_all_held(const struct check_results *results) {
  return results->failed + results->unclear == 0;
}

/* The checks of the device's own profile, but for `expect: settings`. */
bool checks_run(struct device *device, struct check_results *results,
                struct error *error);
/* Those with `expect: settings`, which take many requests. */
bool checks_run_map(struct device *device, struct check_results *results,
                    struct error *error);
/* All the checks of any profile, up to the first that fails. */
bool checks_try_model(struct device *device, const struct profile *profile,
                      struct check_results *results, struct error *error);
