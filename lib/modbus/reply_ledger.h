/* The replies that one unit still owes. A reply need not say which request it
 * answers, so a late one could pass for the next. But a unit answers in order:
 * a reply is to the oldest request that it fits, or to a newer one. */
#pragma once

#include "modbus/pdu.h"

#define LEDGER_SIZE 32

struct debt {
  int64_t until_us;
  uint32_t inquiry; /* of the request; see struct inquiry */
  uint32_t copy_of; /* not 0: it has come, and only a copy with this digest may
                       follow */
  int16_t byte_count; /* of a read; else -1 */
  uint8_t function;
};

struct ledger {
  struct debt debts[LEDGER_SIZE]; /* oldest first */
  size_t count;
};

/* Equal for equal PDUs, and never 0. */
uint32_t reply_digest(const struct pdu *reply);

/* Notes that a reply to the request may still come, until that time. The ledger
 * must not be full. */
void ledger_add(struct ledger *ledger, const struct request *request,
                uint32_t inquiry, int64_t until_us);
/* Returns whether any debt has lapsed. */
bool ledger_expire(struct ledger *ledger, int64_t now_us);
/* Whether the request's reply would look like one that is owed. */
bool ledger_confuses(const struct ledger *ledger,
                     const struct request *request);
/* The oldest debt that the reply fits, or NULL. */
const struct debt *ledger_find(const struct ledger *ledger,
                               const struct pdu *reply);
/* Whether the reply fits a debt of any inquiry but this one. */
bool ledger_fits_another(const struct ledger *ledger, const struct pdu *reply,
                         uint32_t inquiry);
/* Strikes out the debt and all before it. With `reply` given, a copy of that
 * stays owed in its place. */
void ledger_pay(struct ledger *ledger, const struct debt *debt,
                const struct pdu *reply);
