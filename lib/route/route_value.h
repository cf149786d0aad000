/* Whether a source's newest value may be written, and until when. */
#pragma once

#include "device/write.h"
#include "route/route.h"

/* Until then, the value's quality or the quality's value may still follow. */
int64_t value_complete_us(const struct mail *mail);
/* Fails with the reason why there is nothing to write. */
bool value_make_order(const struct route *route, const struct mail *mail,
                      struct write_order *order, struct error *error);
int64_t value_expiry_us(const struct route *route, const struct mail *mail);
void value_explain_expiry(const struct route *route, const struct mail *mail,
                          struct error *reason);
