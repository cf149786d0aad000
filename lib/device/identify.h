/* Finding out what is at an address: the model check, and the vendor's traits.
 * All of it is done with reads. */
#pragma once

#include "device/device.h"

/* Brings `verdict` and `traits` up to date. It does I/O only at first, after
 * `identified` was cleared, after a lost port or a silence long enough to swap
 * the instrument, and now and then while something is in doubt. A failed check
 * is a verdict and not an error: this fails only if the instrument does not
 * answer. */
bool device_identify(struct device *device, struct error *error);

/* Whether the instrument has every part of its model's map. This takes many
 * requests, so it waits until a setting is written or a command sent. Fails
 * with ERROR_REFUSED, saying what is missing. Call device_identify() first. */
bool device_confirm_map(struct device *device, struct error *error);

/* These fail with ERROR_REFUSED, saying what is in doubt and what to set. */
bool device_check_verdict(const struct device *device, struct error *error);
bool device_check_layout(const struct device *device, struct error *error);
