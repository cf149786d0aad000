/* What an instrument says of itself with function 0x2B. */
#pragma once

#include "device/device.h"

enum identity_object {
  IDENTITY_VENDOR,
  IDENTITY_PRODUCT,
  IDENTITY_REVISION,
  IDENTITY_OBJECTS,
};

struct identity {
  char objects[IDENTITY_OBJECTS][4 * PDU_MAX]; /* printable; "" if not given */
};

/* The objects of one reply, from object `first` on. Fails with ERROR_REFUSED if
 * the instrument lacks the function. */
bool identity_read_part(struct device *device, uint8_t first,
                        struct identity *identity, uint8_t *next,
                        struct error *error);
/* All the basic objects that it gives. */
bool identity_read(struct device *device, struct identity *identity,
                   struct error *error);
