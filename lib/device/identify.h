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

/* Runs any profile's checks at the device's address. Fails only if there was no
 * clear answer. */
bool device_matches(struct device *device, const struct profile *profile,
                    bool *matches, struct error *error);

/* These fail with ERROR_REFUSED, saying what is in doubt and what to set. */
bool device_check_verdict(const struct device *device, struct error *error);
bool device_check_layout(const struct device *device, struct error *error);
