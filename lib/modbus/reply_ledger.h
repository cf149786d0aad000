/* The replies that one unit still owes. An RTU reply does not say which request
 * it answers, so a late one could pass for the next. But a unit answers in
 * order: once it answers a request whose reply looks like none that it owes,
 * nothing older can follow. */
#pragma once

#include "modbus/pdu.h"

#define LEDGER_SIZE 16

struct ledger {
  struct debt {
    uint8_t function;
    int byte_count; /* of a read; else -1 */
    int64_t until_us;
  } debts[LEDGER_SIZE]; /* oldest first */
  size_t count;
};

/* Notes that a reply to the request may still come, until that time. */
void ledger_add(struct ledger *ledger, const struct request *request,
                int64_t until_us);
void ledger_expire(struct ledger *ledger, int64_t now_us);
/* Whether the request's reply would look like one that is owed. */
bool ledger_confuses(const struct ledger *ledger,
                     const struct request *request);
/* If the PDU could be an owed reply, strikes out the oldest such debt and all
 * before it, and returns true. */
bool ledger_pay(struct ledger *ledger, const uint8_t *pdu, size_t length);
