#include "modbus/diagnosis.h"

#include "base/text.h"

/* For this long, a late reply explains a time-out. */
#define LATE_MEMORY_US (120 * SECOND_US)

#define ADVISE(error, ...)                                                     \
  text_append((error)->message, sizeof((error)->message), __VA_ARGS__)

static bool finds_reply(const struct exchange *x, unsigned quirks,
                        const uint8_t *bytes, size_t length) {
  struct envelope lenient = x->envelope;
  lenient.quirks |= quirks;
  struct frame frame;
  return frame_find(&lenient, bytes, length, &frame) == FRAME_FOUND &&
         frame_answers(&frame, &lenient) &&
         (frame.unit == lenient.unit || !line_find_peer(x->line, frame.unit));
}

/* Names the fewest quirks under which these bytes would be the reply. */
static bool advise_quirks(const struct exchange *x, const uint8_t *bytes,
                          size_t length, struct error *error) {
  const unsigned all = QUIRK_ANY_UNIT | QUIRK_ANY_TRANSACTION | QUIRK_PADDING;
  unsigned quirks = 0;
  while (quirks <= all && !finds_reply(x, quirks, bytes, length))
    quirks++;
  if (quirks == 0 || quirks > all)
    return false;
  ADVISE(error, "; if it always answers so, set Quirks");
  for (unsigned bit = 0; quirk_names[bit]; bit++)
    if ((quirks | x->envelope.quirks) >> bit & 1)
      ADVISE(error, " \"%s\"", quirk_names[bit]);
  return true;
}

static const char *line_settings(const struct exchange *x) {
  if (!framing_is_serial(x->envelope.framing))
    return "Framing";
  if (!x->line->settings.device[0])
    return "Framing and the serial server's own settings";
  return x->envelope.framing == FRAMING_ASCII
             ? "Baudrate, DataBits, Parity and the wiring"
             : "Baudrate, Parity and the wiring";
}

static enum cause explain_damage(const struct exchange *x,
                                 struct error *error) {
  const struct line *line = x->line;
  const uint8_t *bytes = line->received;
  struct frame frame;
  frame_find(&x->envelope, bytes, line->received_length, &frame);
  bool rtu = x->envelope.framing == FRAMING_RTU;
  error_set(error, ERROR_GARBLED, "a reply with a wrong %s",
            rtu ? "CRC" : "LRC");
  if (rtu && word_at(bytes + frame.end - 2) ==
                 frame_crc(bytes + frame.start, frame.end - frame.start - 2))
    ADVISE(error, ": its two bytes are swapped, high byte first; look for a "
                  "CRC order among the instrument's settings");
  else if (!advise_quirks(x, bytes, line->received_length, error))
    ADVISE(error, "; check the wiring, the termination and Parity");
  return CAUSE_CRC;
}

static bool has_wide_registers(const struct request *request,
                               const struct pdu *reply) {
  uint8_t function = request->pdu.bytes[0];
  return (function == FUNCTION_READ_HOLDING ||
          function == FUNCTION_READ_INPUT) &&
         reply->bytes[0] == function &&
         reply->length == 2U + 4U * word_at(request->pdu.bytes + 3);
}

static enum cause explain_misfit(const struct exchange *x,
                                 const struct frame *frame,
                                 struct error *error) {
  if (frame->unit == x->envelope.unit &&
      has_wide_registers(x->envelope.request, &frame->pdu)) {
    error_set(error, ERROR_GARBLED,
              "a reply with four bytes for each register, as Enron Modbus has; "
              "set the instrument to 16-bit registers");
    return CAUSE_MISMATCH;
  }
  error_set(error, ERROR_GARBLED,
            "a reply that does not fit the request (address %u, function "
            "0x%02X, %zu bytes of data",
            frame->unit, frame->pdu.bytes[0], frame->pdu.length - 1);
  if (envelope_is_numbered(&x->envelope) &&
      frame->transaction != x->envelope.transaction)
    ADVISE(error, ", another transaction");
  ADVISE(error, ")");
  advise_quirks(x, x->misfit, x->misfit_length, error);
  return CAUSE_MISMATCH;
}

static enum cause explain_timeout(const struct exchange *x,
                                  struct error *error) {
  const struct line *line = x->line;
  const struct peer *peer = x->peer;
  char seconds[NUMBER_TEXT_SIZE];
  bool partial = line->received_length > 0;
  error_set(error, partial ? ERROR_GARBLED : ERROR_SILENT,
            "no %sreply within %s s", partial ? "whole " : "",
            text_from_number(seconds, (double)line->settings.timeout_us / 1e6));
  if (partial) {
    if (!advise_quirks(x, line->received, line->received_length, error))
      ADVISE(error, "; check %s", line_settings(x));
  } else if (peer->late_us > 0 &&
             line_now_us(line) - peer->late_us < LATE_MEMORY_US) {
    ADVISE(error, "; its replies come later than that, so raise Timeout");
  } else if (line->reuse.served == 1 && !line->settings.device[0] &&
             x->envelope.framing != FRAMING_UDP) {
    ADVISE(error, "; if only a connection's first request is ever answered, "
                  "set Quirks \"reconnect\"");
  } else if (peer->replies == 0) {
    ADVISE(error, "; check its power, Address%s %s",
           framing_is_serial(x->envelope.framing) ? "," : " and",
           line_settings(x));
  }
  return CAUSE_TIMEOUT;
}

enum cause diagnose_no_reply(const struct exchange *x, struct error *error) {
  if (x->damaged)
    return explain_damage(x, error);
  if (x->awaits_echo) {
    error_set(error, ERROR_GARBLED,
              "LocalEcho is set, but the request did not come back");
    return CAUSE_ECHO;
  }
  struct frame frame;
  if (frame_find(&x->envelope, x->misfit, x->misfit_length, &frame) ==
      FRAME_FOUND)
    return explain_misfit(x, &frame, error);
  return explain_timeout(x, error);
}
