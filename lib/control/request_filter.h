/* Which raw requests the socket passes on to an instrument. No I/O. */
#pragma once

#include "modbus/pdu.h"
#include "model/profile.h"

/* A command, or without `secrets` a secret, that reading the span might reach,
 * perhaps under another table's name; or NULL. */
const struct point *filter_obstacle(const struct profile *profile,
                                    struct span span, bool secrets);

/* Whether the PDU is a read (functions 01 to 04), and of what. */
bool filter_read_span(const struct pdu *pdu, struct span *span);

/* Lets through a read within the model's limits and with no obstacle, an echo,
 * a request for the identity, and the profile's harmless commands. Sets the
 * request's `form`, which is not the client's to choose. Fails with
 * ERROR_REFUSED; for a read that is too long, with exception 03 as the
 * instrument would. */
bool filter_request(const struct profile *profile, bool writable,
                    struct request *request, struct error *error);
