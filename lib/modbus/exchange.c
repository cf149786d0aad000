/* One request: sending it, and judging what came of it. */
#include "modbus/receive.h"

#include "base/text.h"

/* An unanswered request stays on the ledger this long, and for at least
 * DEBT_TIMEOUTS time-outs. */
#define DEBT_US (15 * SECOND_US)
#define DEBT_TIMEOUTS 10
/* Units that are seldom asked must not keep a dead connection open: this many
 * time-outs beyond one for each unit end it too. */
#define SPARE_TIMEOUTS 3
/* An exception fits any debt, so a unit that refuses every probe would stay one
 * reply behind for ever. Its reads are held back after this many. */
#define AMBIGUOUS_MAX 2

static int64_t later(int64_t a, int64_t b) { return a > b ? a : b; }

static bool make_ready(struct exchange *x, struct error *error) {
  bool was_open = x->line->is_open;
  if (line_open(x->line, error) && receive_silence(x, error))
    return true;
  /* A link that broke while idle costs no sample. */
  return was_open && !x->line->is_open && line_open(x->line, error) &&
         receive_silence(x, error);
}

static bool send_request(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  if (line->trace)
    line->trace(line->trace_context, true, x->frame, x->frame_length);
  x->sent = true;
  x->peer->requests++;
  if (!line->link->operations->send(line->link, x->frame, x->frame_length,
                                    error))
    return line_lose(line, error);

  size_t reply_bytes =
      request_reply_length(x->envelope.request) + frame_overhead(FRAMING_RTU);
  line->heard_us = line_now_us(line) + line_wire_us(line, x->frame_length);
  x->deadline_us = line->heard_us + line_wire_us(line, reply_bytes) +
                   line->settings.timeout_us;
  return true;
}

static void note_debt(struct exchange *x) {
  int64_t span_us =
      later(DEBT_US, DEBT_TIMEOUTS * x->line->settings.timeout_us);
  ledger_add(&x->peer->ledger, x->envelope.request,
             line_now_us(x->line) + span_us);
}

/* A connection on which every unit is silent may be half-open. */
static void drop_if_half_open(struct line *line) {
  if (line->settings.device[0] || ++line->timeouts < 2)
    return;
  unsigned peers = 0, silent = 0;
  for (const struct peer *peer = line->peers; peer; peer = peer->next) {
    peers++;
    silent += peer->silent;
  }
  if (silent == peers || line->timeouts >= peers + SPARE_TIMEOUTS)
    line_close(line);
}

static bool fail(struct exchange *x, enum cause cause, enum error_kind kind,
                 struct error *error, const char *message) {
  x->peer->errors[cause]++;
  return error_set(error, kind, "%s", message);
}

static bool explain_silence(struct exchange *x, struct error *error) {
  char text[256], seconds[NUMBER_TEXT_SIZE];
  if (x->awaits_echo)
    return fail(x, CAUSE_ECHO, ERROR_GARBLED, error,
                "LocalEcho is set, but the request did not come back");
  if (x->mismatch[0]) {
    text_format(text, sizeof(text),
                "a reply that does not fit the request (%s)", x->mismatch);
    return fail(x, CAUSE_MISMATCH, ERROR_GARBLED, error, text);
  }
  bool partial = x->line->received_length > 0;
  text_format(
      text, sizeof(text), "no %sreply within %s s%s", partial ? "whole " : "",
      text_from_number(seconds, (double)x->line->settings.timeout_us / 1e6),
      partial ? "; check Baudrate, Parity and the wiring" : "");
  return fail(x, CAUSE_TIMEOUT, partial ? ERROR_GARBLED : ERROR_SILENT, error,
              text);
}

static bool conclude_unanswered(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  bool rtu = x->envelope.framing == FRAMING_RTU;
  if (x->damaged) {
    /* It may have been an older reply, or noise ahead of this one. */
    if (x->peer->ledger.count > 0 || !x->only_damaged || x->heard_old)
      note_debt(x);
    line->received_length = 0;
    return fail(x, CAUSE_CRC, ERROR_GARBLED, error,
                "a reply with a wrong CRC; check the wiring, the termination "
                "and Parity");
  }
  if (rtu)
    note_debt(x);
  /* A unit that answered until now may just be slow: leave it the line. */
  if (!x->peer->silent && x->peer->replies > 0 &&
      (rtu || line->settings.gap_us > 0))
    line->hold_until_us = line_now_us(line) + line->settings.timeout_us;
  x->peer->silent = true;
  explain_silence(x, error);
  drop_if_half_open(line);
  return false;
}

static bool conclude_exception(struct exchange *x, struct error *error) {
  int exception = x->reply->bytes[1];
  bool gateway = exception == EXCEPTION_GATEWAY_PATH ||
                 exception == EXCEPTION_GATEWAY_TARGET;
  /* A gateway that gave up may pass the late reply off as the next one. */
  if (gateway && x->envelope.framing == FRAMING_TCP)
    note_debt(x);
  else
    x->peer->ledger.count = 0;
  if (gateway)
    x->peer->errors[CAUSE_GATEWAY]++;
  else if (!(x->flags & EXCHANGE_EXPECT_REFUSAL))
    x->peer->errors[CAUSE_EXCEPTION]++;
  error_set(error, gateway ? ERROR_SILENT : ERROR_REFUSED,
            "exception 0x%02X (%s)", exception, exception_meaning(exception));
  error->exception = exception;
  return false;
}

static bool conclude(struct exchange *x, struct error *error) {
  if (x->saw_junk)
    x->peer->errors[CAUSE_STRAY]++;
  if (x->echoed) {
    if (!x->answered && x->envelope.framing == FRAMING_RTU)
      note_debt(x);
    return fail(x, CAUSE_ECHO, ERROR_GARBLED, error,
                "the adapter returns each request; set LocalEcho true");
  }
  if (!x->answered)
    return conclude_unanswered(x, error);

  x->peer->silent = false;
  if (x->reply->bytes[0] & FUNCTION_EXCEPTION)
    return conclude_exception(x, error);
  x->peer->ledger.count = 0;
  return true;
}

static bool run(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  int64_t sent_us = line_now_us(line);
  bool linked = send_request(x, error) && receive_reply(x, error);
  int64_t took_us = line_now_us(line) - sent_us;
  line->busy_us += took_us + line->settings.gap_us;
  if (!linked) {
    /* A serial server may pass the reply on to the next connection. */
    if (x->envelope.framing == FRAMING_RTU)
      note_debt(x);
    return false;
  }
  bool done = conclude(x, error);
  if (x->answered && (done || error->kind == ERROR_REFUSED)) {
    x->peer->replies++;
    x->peer->response_us += took_us;
  }
  return done;
}

/* Only a reply that cannot be an owed one settles anything. Where the caller's
 * request would not get such a reply, one for the unit's identity does, or for
 * most units its refusal. Failing that, asking would only add to the debts. */
static bool choose_request(struct exchange *x, struct error *error) {
  static const struct request spares[] = {
      {{4, {FUNCTION_IDENTITY, 0x0E, 0x01, 0x00}}, FORM_IDENTITY},
      {{1, {FUNCTION_SERVER_ID}}, FORM_COUNTED}};
  struct peer *peer = x->peer;
  ledger_expire(&peer->ledger, line_now_us(x->line));
  if (peer->ledger.count == 0)
    peer->ambiguous = 0;
  if (!(x->flags & EXCHANGE_SETTLE) || x->envelope.framing == FRAMING_TCP ||
      (peer->ambiguous < AMBIGUOUS_MAX &&
       !ledger_confuses(&peer->ledger, x->envelope.request)))
    return true;
  for (size_t i = 0; peer->takes_spares && i < ARRAY_SIZE(spares); i++) {
    if (!ledger_confuses(&peer->ledger, &spares[i])) {
      x->envelope.request = &spares[i];
      x->flags |= EXCHANGE_EXPECT_REFUSAL;
      return true;
    }
  }
  *error = peer->failure;
  return false;
}

static bool check_port(const struct exchange *x, struct error *error) {
  return !(x->flags & EXCHANGE_KNOWN_UNIT) || !x->peer->port_was_lost ||
         error_set(error, ERROR_LINK,
                   "the port was reopened, and may lead to another instrument");
}

static bool attempt(struct exchange *x, struct error *error) {
  x->envelope.transaction = ++x->line->transaction;
  if (!make_ready(x, error) || !check_port(x, error) ||
      !choose_request(x, error))
    return false;
  x->frame_length = frame_wrap(&x->envelope, x->frame);
  if (run(x, error))
    return true;
  x->peer->failure = *error;
  x->peer->ambiguous += x->heard_old;
  return false;
}

bool line_exchange(struct line *line, struct peer *peer,
                   const struct request *request, unsigned flags,
                   struct pdu *reply, bool *sent, struct error *error) {
  const struct exchange fresh = {
      .line = line,
      .peer = peer,
      .envelope = {line->settings.framing, peer->unit, 0, request},
      .flags = flags,
      .awaits_echo = line->settings.local_echo,
      .reply = reply,
  };
  struct exchange x = fresh;
  bool done = attempt(&x, error);
  if (sent)
    *sent = x.sent;
  if (!x.answered && x.heard_old && (flags & EXCHANGE_SETTLE)) {
    x = fresh;
    done = attempt(&x, error);
  }
  if (!line->is_open && !done && error->kind == ERROR_LINK)
    peer->errors[CAUSE_LINK]++;
  return done;
}
