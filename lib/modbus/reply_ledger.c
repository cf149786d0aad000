#include "modbus/reply_ledger.h"

#include <string.h>

/* FNV-1a. */
uint32_t reply_digest(const struct pdu *reply) {
  uint32_t digest = 2166136261U;
  for (size_t i = 0; i < reply->length; i++)
    digest = (digest ^ reply->bytes[i]) * 16777619U;
  return digest ? digest : 1;
}

static int16_t byte_count(const struct request *request) {
  return (int16_t)(request->form == FORM_READ
                       ? (int)request_reply_length(request) - 2
                       : -1);
}

void ledger_add(struct ledger *ledger, const struct request *request,
                uint32_t inquiry, int64_t until_us) {
  ledger->debts[ledger->count++] = (struct debt){
      .until_us = until_us,
      .inquiry = inquiry,
      .byte_count = byte_count(request),
      .function = request->pdu.bytes[0],
  };
}

bool ledger_expire(struct ledger *ledger, int64_t now_us) {
  size_t before = ledger->count;
  ledger->count = 0;
  for (size_t i = 0; i < before; i++)
    if (ledger->debts[i].until_us > now_us)
      ledger->debts[ledger->count++] = ledger->debts[i];
  return ledger->count < before;
}

bool ledger_confuses(const struct ledger *ledger,
                     const struct request *request) {
  for (size_t i = 0; i < ledger->count; i++)
    if (ledger->debts[i].function == request->pdu.bytes[0] &&
        ledger->debts[i].byte_count == byte_count(request))
      return true;
  return false;
}

static bool fits(const struct debt *debt, const struct pdu *reply) {
  const uint8_t *bytes = reply->bytes;
  if (debt->copy_of)
    return debt->copy_of == reply_digest(reply);
  if (bytes[0] == (debt->function | FUNCTION_EXCEPTION))
    return reply->length == 2;
  return bytes[0] == debt->function &&
         (debt->byte_count < 0 ||
          reply->length == 2U + (size_t)debt->byte_count);
}

const struct debt *ledger_find(const struct ledger *ledger,
                               const struct pdu *reply) {
  for (size_t i = 0; i < ledger->count; i++)
    if (fits(&ledger->debts[i], reply))
      return &ledger->debts[i];
  return NULL;
}

bool ledger_fits_another(const struct ledger *ledger, const struct pdu *reply,
                         uint32_t inquiry) {
  for (size_t i = 0; i < ledger->count; i++)
    if (ledger->debts[i].inquiry != inquiry && fits(&ledger->debts[i], reply))
      return true;
  return false;
}

void ledger_pay(struct ledger *ledger, const struct debt *debt,
                const struct pdu *reply) {
  size_t struck = (size_t)(debt - ledger->debts);
  if (reply && !debt->copy_of)
    ledger->debts[struck].copy_of = reply_digest(reply);
  else
    struck++;
  ledger->count -= struck;
  memmove(ledger->debts, ledger->debts + struck,
          ledger->count * sizeof(ledger->debts[0]));
}
