/* One request: sending it, and judging what came of it. */
#include "modbus/diagnosis.h"
#include "modbus/receive.h"
#include "modbus/reply_guard.h"

/* An inquiry is repeated at most once for each debt, and DOUBTS_MAX times for
 * other reasons. */
#define DOUBTS_MAX 5
#define FIRST_REST_US (100 * MILLISECOND_US)
#define LONGEST_REST_US (400 * MILLISECOND_US)
#define REST_SPAN_US SECOND_US

/* Another program may have left the port with its own settings, and with
 * replies on their way. */
static bool claim_port(struct line *line, struct error *error) {
  bool was_shared = line->second_master.opener[0];
  if (second_master_look(line))
    return true;
  guard_lose_step(line);
  if (line->second_master.opener[0])
    return line_check_sole_master(line, error);
  if (was_shared && line->is_open)
    line_close(line);
  return true;
}

static bool open_link(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  if (line->is_open && !claim_port(line, error))
    return false;
  if (line->is_open)
    return true;
  bool opened = line_open(line, error);
  if (opened && x->peer->requests > 0)
    guard_note_reopening(x);
  return claim_port(line, error) && opened && line_open(line, error);
}

static bool make_ready(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  reuse_before_request(line);
  bool was_open = line->is_open;
  if (open_link(x, error) && receive_silence(x, error))
    return true;
  /* A link that broke while idle costs no sample. */
  return was_open && !line->is_open && open_link(x, error) &&
         receive_silence(x, error);
}

static bool check_port(const struct exchange *x, struct error *error) {
  return !(x->inquiry->flags & EXCHANGE_KNOWN_UNIT) ||
         !x->peer->port_was_lost ||
         error_set(error, ERROR_LINK,
                   "the port was reopened, and may lead to another instrument");
}

static bool send_request(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  const struct request *request = x->envelope.request;
  x->frame_length = frame_wrap(&x->envelope, x->frame);
  line->sending = &x->envelope;
  if (line->trace)
    line->trace(line->trace_context, true, x->frame, x->frame_length);
  line->sending = NULL;
  x->sent = x->inquiry->sent = true;
  x->peer->requests++;
  if (!line->link->operations->send(line->link, x->frame, x->frame_length,
                                    error))
    return line_lose(line, error);

  line->heard_us = line_now_us(line) + line_frame_us(line, request->pdu.length);
  x->deadline_us = line->heard_us +
                   line_frame_us(line, request_reply_length(request)) +
                   reuse_timeout_us(line, x->peer->guard->latency_us);
  return true;
}

static void ask_again(struct exchange *x) {
  struct inquiry *inquiry = x->inquiry;
  inquiry->again = !(inquiry->flags & EXCHANGE_ONCE) &&
                   (x->maybe_late ? inquiry->repeats++ < LEDGER_SIZE
                                  : inquiry->doubts++ < DOUBTS_MAX);
}

/* A unit that answered until now may just be slow. */
static void leave_line_free(struct exchange *x) {
  struct line *line = x->line;
  if (line->settings.gap_us == 0 ||
      (x->inquiry->flags & EXCHANGE_MAY_DOZE && x->peer->held_in_vain))
    return;
  line->hold_until_us = line_now_us(line) + line->settings.timeout_us;
  x->peer->held_in_vain = true;
}

static bool conclude_unanswered(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  struct peer *peer = x->peer;
  peer->errors[diagnose_no_reply(x, error)]++;
  bool owed_before = peer->guard->ledger.count > 0;
  if (x->damaged) {
    /* It may have been an older reply, or noise ahead of this one. */
    if (owed_before || !x->only_damaged || !peer->guard->in_step)
      guard_note_debt(x);
    line->received_length = 0;
    return false;
  }
  guard_note_debt(x);
  bool was_answering = !peer->silent && peer->replies > 0;
  if (was_answering && !owed_before)
    leave_line_free(x);
  peer->silent = true;
  if (reuse_note_timeout(line, was_answering))
    ask_again(x);
  return false;
}

/* The rest grows only if the unit was busy in spite of it. */
static void note_busy(struct peer *peer, int64_t now_us) {
  if (peer->rest_us == 0)
    peer->rest_us = FIRST_REST_US;
  else if (now_us < peer->rest_until_us && peer->rest_us < LONGEST_REST_US)
    peer->rest_us *= 2;
  peer->rest_until_us = now_us + REST_SPAN_US;
}

static bool refuse(struct exchange *x, int exception, struct error *error) {
  bool gateway = exception == EXCEPTION_GATEWAY_PATH ||
                 exception == EXCEPTION_GATEWAY_TARGET;
  if (gateway)
    x->peer->errors[CAUSE_GATEWAY]++;
  else if (!(x->inquiry->flags & EXCHANGE_EXPECT_REFUSAL))
    x->peer->errors[CAUSE_EXCEPTION]++;
  if (exception == EXCEPTION_BUSY)
    note_busy(x->peer, line_now_us(x->line));
  error_set(error, gateway ? ERROR_SILENT : ERROR_REFUSED,
            "exception 0x%02X (%s)", exception, exception_meaning(exception));
  error->exception = exception;
  return false;
}

static bool doubt(struct exchange *x, struct error *error) {
  ask_again(x);
  if (!x->inquiry->again)
    x->peer->errors[x->maybe_late ? CAUSE_LATE : CAUSE_MISMATCH]++;
  return error_set(
      error, ERROR_GARBLED, "%s",
      x->maybe_late ? "its reply cannot be told from a late one; raise Timeout"
                    : "more than one reply to a request; is there a second "
                      "master, or a second instrument at this address?");
}

/* Fails unless the reply is this inquiry's beyond doubt. */
static bool confirm(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  int64_t listening_us = guard_listening_us(x);
  if (listening_us > 0)
    receive_more(x, listening_us);
  if (x->inquiry->flags & (EXCHANGE_ONCE | EXCHANGE_PROBE))
    return guard_believes(x) || doubt(x, error);
  return claim_port(line, error) &&
         second_master_check_request(line, x->peer->guard, x->envelope.request,
                                     error) &&
         (guard_believes(x) || doubt(x, error));
}

static bool conclude_answered(struct exchange *x, struct error *error) {
  struct peer *peer = x->peer;
  int exception = reply_exception(x->reply);
  reuse_note_reply(x->line);
  bool sure = exception_is_interim(exception) || confirm(x, error);
  peer->silent = false;
  if (exception != EXCEPTION_GATEWAY_PATH &&
      exception != EXCEPTION_GATEWAY_TARGET) {
    peer->replies++;
    peer->response_us += x->answered_us - x->sent_us;
  }
  return sure && (!(x->reply->bytes[0] & FUNCTION_EXCEPTION) ||
                  refuse(x, exception, error));
}

static bool conclude(struct exchange *x, struct error *error) {
  if (x->saw_junk)
    x->peer->errors[CAUSE_STRAY]++;
  if (x->answered && !x->echoed)
    return conclude_answered(x, error);
  if (!x->echoed && !x->acknowledged)
    return conclude_unanswered(x, error);

  if (!x->answered)
    guard_note_debt(x);
  if (!x->echoed)
    return refuse(x, EXCEPTION_ACKNOWLEDGE, error);
  x->peer->errors[CAUSE_ECHO]++;
  return error_set(error, ERROR_GARBLED,
                   "the adapter returns each request; set LocalEcho true");
}

/* A gateway may pass the reply on to the next connection. */
static bool conclude_lost(struct exchange *x) {
  guard_note_debt(x);
  if (reuse_note_loss(x->line))
    ask_again(x);
  return false;
}

static bool run(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  x->sent_us = line_now_us(line);
  bool done = send_request(x, error) && receive_reply(x, error)
                  ? conclude(x, error)
                  : conclude_lost(x);
  line->busy_us += later_us(line_now_us(line),
                            (x->answered ? x->answered_us : line_now_us(line)) +
                                line->settings.gap_us) -
                   x->sent_us;
  if (!done)
    x->peer->failure = *error;
  return done;
}

bool line_exchange(struct line *line, struct peer *peer,
                   struct inquiry *inquiry, struct pdu *reply,
                   struct error *error) {
  if (!inquiry->sent)
    inquiry->number = ++line->inquiries;
  inquiry->again = false;
  line->transaction = line->transaction % UINT16_MAX + 1;
  struct exchange x = {
      .line = line,
      .peer = peer,
      .inquiry = inquiry,
      .envelope = {line->settings.framing, peer->unit, line->transaction,
                   inquiry->request, line->settings.quirks},
      .awaits_echo = line->settings.local_echo,
      .reply = reply,
  };
  bool done = make_ready(&x, error) && check_port(&x, error) &&
              guard_admit(&x, error) && run(&x, error);
  if (!done && !inquiry->again && !line->is_open && error->kind == ERROR_LINK)
    peer->errors[CAUSE_LINK]++;
  reuse_after_request(line);
  return done;
}
