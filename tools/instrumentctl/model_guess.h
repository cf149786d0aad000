/* Naming the model of whatever answers at an address. Only reads are sent. */
#pragma once

#include "device/device.h"

#define RECOGNIZE_MAX_CANDIDATES 16

struct recognition {
  const struct profile *model;                      /* NULL unless it is sure */
  const char *candidates[RECOGNIZE_MAX_CANDIDATES]; /* where it is not */
  size_t candidate_count;
  char note[256]; /* why it is not sure, or "" */
};

/* Tries the checks of every profile that has some. Fails only if the link does.
 */
bool recognize(struct device *device, const struct profile *const *profiles,
               size_t profile_count, struct recognition *recognition,
               struct error *error);
