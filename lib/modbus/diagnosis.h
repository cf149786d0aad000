/* Says why a request got no reply, and which option would help. */
#pragma once

#include "modbus/exchange.h"

/* Fills in the error, and returns the counter that it belongs to. */
enum cause diagnose_no_reply(const struct exchange *x, struct error *error);
