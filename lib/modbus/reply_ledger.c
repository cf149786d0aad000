#include "modbus/reply_ledger.h"

#include <string.h>

static int byte_count(const struct request *request) {
  return request->form == FORM_READ ? (int)request_reply_length(request) - 2
                                    : -1;
}

static void strike_out(struct ledger *ledger, size_t count) {
  ledger->count -= count;
  memmove(ledger->debts, ledger->debts + count,
          ledger->count * sizeof(ledger->debts[0]));
}

void ledger_add(struct ledger *ledger, const struct request *request,
                int64_t until_us) {
  if (ledger->count == LEDGER_SIZE)
    strike_out(ledger, 1);
  ledger->debts[ledger->count++] = (struct debt){
      .function = request->pdu.bytes[0],
      .byte_count = byte_count(request),
      .until_us = until_us,
  };
}

void ledger_expire(struct ledger *ledger, int64_t now_us) {
  while (ledger->count > 0 && ledger->debts[0].until_us <= now_us)
    strike_out(ledger, 1);
}

bool ledger_confuses(const struct ledger *ledger,
                     const struct request *request) {
  for (size_t i = 0; i < ledger->count; i++)
    if (ledger->debts[i].function == request->pdu.bytes[0] &&
        ledger->debts[i].byte_count == byte_count(request))
      return true;
  return false;
}

bool ledger_pay(struct ledger *ledger, const uint8_t *pdu, size_t length) {
  for (size_t i = 0; i < ledger->count; i++) {
    const struct debt *debt = &ledger->debts[i];
    bool same_shape =
        debt->byte_count < 0 || (length >= 2 && debt->byte_count == pdu[1]);
    if (pdu[0] == (debt->function | FUNCTION_EXCEPTION) ||
        (pdu[0] == debt->function && same_shape)) {
      strike_out(ledger, i + 1);
      return true;
    }
  }
  return false;
}
