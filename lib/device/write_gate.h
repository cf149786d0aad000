/* What every change to an instrument passes through; for the write*.c files
 * alone. */
#pragma once

#include "device/write.h"

/* Writable, identified afresh if need be, and the right model. */
bool gate_admit(struct device *device, struct error *error);
/* The same, and the model's whole map is there: for a setting or a command. A
 * feed cannot wait for that, and reads its own limits each time. */
bool gate_admit_lasting(struct device *device, struct error *error);
/* The reply to a single write or a command is the request itself, and so is an
 * adapter's echo. Only a read tells them apart, so one must come just before.
 */
bool gate_probe(struct device *device, struct error *error);
/* Sends once. `sent` may be NULL. */
enum outcome gate_send(struct device *device, const struct request *request,
                       struct pdu *reply, bool *sent, struct error *error);
/* One request for the whole point, with a function that the model supports. */
bool gate_request(const struct profile *profile, const struct point *point,
                  const uint16_t *words, struct request *request,
                  struct error *error);
