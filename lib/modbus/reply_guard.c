#include "modbus/reply_guard.h"

/* An unanswered request stays on the ledger this long, and for at least
 * DEBT_TIMEOUTS time-outs. */
#define DEBT_US (15 * SECOND_US)
#define DEBT_TIMEOUTS 10
/* For this many such spans, its reply is no sign of a second master. */
#define UNANSWERED_SPANS 4
/* What an earlier run may have left unanswered: a request and its retry. */
#define INHERITED_DEBTS 2
/* A second master shows between polls, so the first one is made with listening.
 */
#define FIRST_POLL_US SECOND_US
/* Beyond the unit's latency, for a second reply to start. */
#define LISTEN_SLACK_US (20 * MILLISECOND_US)

/* A UART hands over this many bytes at a time. */
#define FIRST_BURST_BYTES 16

static int64_t debt_end_us(const struct line *line, int spans) {
  return line_now_us(line) +
         spans * later_us(DEBT_US, DEBT_TIMEOUTS * line->settings.timeout_us);
}

static void lose_step(struct guard *guard) {
  guard->in_step = false;
  guard->greeted_us = 0;
}

void guard_lose_step(struct line *line) {
  for (struct peer *peer = line->peers; peer; peer = peer->next)
    lose_step(peer->guard);
}

void guard_note_reopening(struct exchange *x) {
  if (envelope_is_numbered(&x->envelope))
    return;
  for (struct peer *peer = x->line->peers; peer; peer = peer->next)
    peer->guard->wary_until_us = debt_end_us(x->line, 1);
}

const struct ledger *guard_ledger(const struct line *line, struct peer *peer) {
  struct ledger *ledger = &peer->guard->ledger;
  if (ledger->count > 0 && ledger_expire(ledger, line_now_us(line)))
    lose_step(peer->guard);
  return ledger;
}

/* With QUIRK_ANY_UNIT: another unit that owes such a reply, or one like the
 * request's if `reply` is NULL. */
static struct peer *find_lookalike(const struct exchange *x,
                                   const struct pdu *reply) {
  if (!(x->envelope.quirks & QUIRK_ANY_UNIT))
    return NULL;
  for (struct peer *peer = x->line->peers; peer; peer = peer->next) {
    const struct ledger *ledger = guard_ledger(x->line, peer);
    if (peer->guard != x->peer->guard &&
        (reply ? ledger_find(ledger, reply) != NULL
               : ledger_confuses(ledger, x->envelope.request)))
      return peer;
  }
  return NULL;
}

bool guard_admit(struct exchange *x, struct error *error) {
  struct guard *guard = x->peer->guard;
  if (guard_ledger(x->line, x->peer)->count >= LEDGER_SIZE - 1) {
    *error = x->peer->failure;
    return error->message[0] ? false
                             : error_set(error, ERROR_SILENT,
                                         "too many of its replies are overdue");
  }
  const struct peer *other = find_lookalike(x, NULL);
  if (other && !envelope_is_numbered(&x->envelope))
    return error_set(error, ERROR_LINK,
                     "address %u owes a reply, which Quirks \"any-unit\" could "
                     "not tell from this one's",
                     other->unit);
  if (other)
    guard->wary_until_us = debt_end_us(x->line, 1);
  if (!(x->inquiry->flags & EXCHANGE_PROBE) &&
      !second_master_check_request(x->line, guard, x->envelope.request, error))
    return false;
  second_master_expect(x->line, guard, 1);
  return true;
}

static void add_debt(struct exchange *x, int64_t until_us) {
  struct guard *guard = x->peer->guard;
  ledger_add(&guard->ledger, x->envelope.request, x->inquiry->number, until_us);
  guard->unanswered_until_us = debt_end_us(x->line, UNANSWERED_SPANS);
}

void guard_note_debt(struct exchange *x) {
  add_debt(x, debt_end_us(x->line, 1));
}

static void take_reply(struct exchange *x, const struct pdu *reply) {
  x->answered = true;
  x->answered_us = line_now_us(x->line);
  *x->reply = *reply;
}

/* Whatever held a reply up may also deliver it twice. */
static void pay(struct exchange *x, struct guard *guard,
                const struct debt *debt, const struct pdu *reply,
                bool may_repeat) {
  if (may_repeat && !debt->copy_of)
    second_master_expect(x->line, guard, 1);
  ledger_pay(&guard->ledger, debt, may_repeat ? reply : NULL);
}

/* A reply that fits both the request and a debt pays the debt, and the
 * request's own stays owed in its place. So a unit that is asked once more than
 * it owes replies has answered this inquiry. */
static void take_answer(struct exchange *x, const struct pdu *reply) {
  struct guard *guard = x->peer->guard;
  take_reply(x, reply);
  guard->last_reply = reply_digest(reply);
  const struct debt *debt = ledger_find(&guard->ledger, reply);
  if (!debt) {
    guard->ledger.count = 0;
    return;
  }
  int64_t until_us = debt->until_us;
  x->maybe_late =
      ledger_fits_another(&guard->ledger, reply, x->inquiry->number);
  pay(x, guard, debt, reply, x->peer->silent);
  add_debt(x, x->peer->silent ? debt_end_us(x->line, 1) : until_us);
}

static void note_late(struct exchange *x, struct peer *from) {
  from->errors[CAUSE_LATE]++;
  from->held_in_vain = false;
  from->late_us = line_now_us(x->line);
  x->line->hold_until_us = 0;
}

/* 0 is never sent, and an id that keeps coming is no old one either. */
static bool has_old_transaction(const struct exchange *x,
                                const struct frame *frame) {
  uint16_t age = (uint16_t)(x->envelope.transaction - frame->transaction);
  return envelope_is_numbered(&x->envelope) && age > 0 && age <= UINT8_MAX &&
         frame->transaction != 0 &&
         frame->transaction != x->line->late_transaction;
}

/* It strikes out nothing, since the real reply may follow it. */
static bool take_interim(struct exchange *x, struct peer *from,
                         const struct frame *frame, bool fits) {
  if (!fits || x->answered) {
    bool late = from && (has_old_transaction(x, frame) ||
                         ledger_find(&from->guard->ledger, &frame->pdu));
    if (late)
      note_late(x, from);
    return late;
  }
  if (reply_exception(&frame->pdu) == EXCEPTION_ACKNOWLEDGE) {
    x->acknowledged = true;
  } else {
    take_reply(x, &frame->pdu);
    guard_note_debt(x);
  }
  return true;
}

/* Each reply excuses one copy. More may be another master's, which reads a
 * steady value. */
static bool take_copy(struct guard *guard, uint32_t digest) {
  uint32_t *original =
      digest == guard->last_late ? &guard->last_late : &guard->last_reply;
  bool copy = digest == *original;
  if (copy)
    *original = 0;
  return copy;
}

/* A sound frame that fits no request. `from` is NULL if its unit is not ours.
 */
static void take_stranger(struct exchange *x, struct peer *from,
                          const struct pdu *reply) {
  struct guard *guard = (from ? from : x->peer)->guard;
  if (take_copy(guard, reply_digest(reply)))
    return;
  /* In place of a reply that is due, it is that reply gone wrong. */
  if (!envelope_is_numbered(&x->envelope) &&
      second_master_count(x->line, from ? guard : NULL))
    guard->last_late = reply_digest(reply);
  if (from) {
    second_master_note_stranger(guard, reply);
    guard->greeted_us = 0;
  }
}

static void take_late(struct exchange *x, struct peer *from,
                      const struct frame *frame, const struct debt *debt) {
  struct guard *guard = from->guard;
  uint32_t digest = reply_digest(&frame->pdu);
  if (!debt || !debt->copy_of || !take_copy(guard, digest)) {
    if (!envelope_is_numbered(&x->envelope))
      second_master_count(x->line, guard);
    guard->last_late = digest;
  }
  if (debt)
    pay(x, guard, debt, &frame->pdu, true);
  x->line->late_transaction = frame->transaction;
  note_late(x, from);
}

/* A frame that is not the awaited reply. Returns whether it is a late one. */
static bool take_other(struct exchange *x, struct peer *from,
                       const struct frame *frame) {
  bool old = has_old_transaction(x, frame);
  /* A frame of no transaction of ours is a misfit, whatever it holds. */
  if (envelope_is_numbered(&x->envelope) && x->sent && !old &&
      frame->transaction != x->envelope.transaction)
    return false;
  const struct debt *debt =
      from ? ledger_find(&from->guard->ledger, &frame->pdu) : NULL;
  bool late = from && (debt || old);
  if (from)
    from->guard->wary_until_us = debt_end_us(x->line, 1);
  if (late)
    take_late(x, from, frame, debt);
  else
    take_stranger(x, from, &frame->pdu);
  return late;
}

/* With QUIRK_ANY_UNIT, a frame under an address that no peer has is the asked
 * unit's, unless it could be another's. Then it pays no debt. */
static bool take_anonymous(struct exchange *x, struct peer *debtor,
                           const struct frame *frame, bool fits) {
  second_master_count(x->line, NULL);
  if (!fits) {
    note_late(x, debtor);
  } else if (!x->answered) {
    take_reply(x, &frame->pdu);
    x->maybe_late = true;
    guard_note_debt(x);
  }
  return true;
}

static void inherit_debts(struct exchange *x) {
  for (struct peer *peer = x->line->peers; peer; peer = peer->next) {
    struct guard *guard = peer->guard;
    if (guard->unanswered_until_us == 0) {
      second_master_expect(x->line, guard, INHERITED_DEBTS);
      guard->unanswered_until_us = debt_end_us(x->line, 1);
    }
  }
}

bool guard_take_frame(struct exchange *x, const struct frame *frame) {
  if (x->peer->guard->unanswered_until_us == 0)
    inherit_debts(x);
  struct peer *from = frame->unit == x->peer->unit
                          ? x->peer
                          : line_find_peer(x->line, frame->unit);
  bool anonymous = !from && x->envelope.quirks & QUIRK_ANY_UNIT;
  if (anonymous)
    from = x->peer;
  bool fits = x->sent && from == x->peer && frame_answers(frame, &x->envelope);
  if (fits && x->answered &&
      reply_digest(&frame->pdu) != reply_digest(x->reply))
    x->contradicted = true;

  bool surely_ours = fits && envelope_is_numbered(&x->envelope);
  struct peer *debtor =
      anonymous && !surely_ours ? find_lookalike(x, &frame->pdu) : NULL;
  if (debtor)
    return take_anonymous(x, debtor, frame, fits);
  if (exception_is_interim(reply_exception(&frame->pdu)))
    return take_interim(x, from, frame, fits);
  if (!fits || x->answered)
    return take_other(x, from, frame);
  if (!envelope_is_numbered(&x->envelope))
    second_master_count(x->line, from->guard);
  take_answer(x, &frame->pdu);
  return true;
}

static int64_t wire_us(const struct exchange *x) {
  return line_frame_us(x->line, x->envelope.request->pdu.length) +
         line_frame_us(x->line, x->reply->length);
}

static int64_t latency_us(const struct exchange *x) {
  return later_us(0, x->answered_us - x->sent_us - wire_us(x));
}

/* Replies to an earlier run come one right after the other, which the listening
 * finds, or a time-out apart. So the second reply is ours if it came sooner
 * than that after the first, or was asked for later. */
static bool follows_greeting(const struct exchange *x) {
  int64_t greeted_us = x->peer->guard->greeted_us;
  int64_t timeout_us = x->line->settings.timeout_us;
  return greeted_us > 0 &&
         (x->sent_us - greeted_us >= timeout_us ||
          x->answered_us - wire_us(x) - greeted_us < timeout_us * 4 / 5);
}

int64_t guard_listening_us(const struct exchange *x) {
  const struct guard *guard = x->peer->guard;
  int64_t timeout_us = x->line->settings.timeout_us;
  if (x->inquiry->flags & EXCHANGE_ONCE || (x->maybe_late && !x->peer->silent))
    return 0;
  if (guard->in_step && !x->maybe_late &&
      x->answered_us >=
          later_us(guard->wary_until_us, x->line->second_master.until_us))
    return 0;
  if (!guard->in_step && guard->greeted_us > 0 && !follows_greeting(x))
    return timeout_us;
  /* A host may pass on nothing of a frame until it has all of it. */
  size_t awaited =
      x->line->settings.device[0] ? FIRST_BURST_BYTES : x->reply->length;
  return (guard->in_step ? guard->latency_us
                         : later_us(latency_us(x), guard->latency_us)) +
         LISTEN_SLACK_US +
         line_frame_us(x->line,
                       awaited < x->reply->length ? awaited : x->reply->length);
}

bool guard_believes(struct exchange *x) {
  struct guard *guard = x->peer->guard;
  if (x->maybe_late)
    return false;
  if (!guard->in_step && guard->greeted_us > 0)
    guard->latency_us = later_us(guard->latency_us, latency_us(x));
  else if (!guard->in_step || x->answered_us >= guard->wary_until_us)
    guard->latency_us = latency_us(x);
  if (x->inquiry->flags & EXCHANGE_ONCE)
    return true;
  if (!guard->in_step && !x->contradicted) {
    guard->in_step = follows_greeting(x);
    guard->greeted_us = x->answered_us;
    if (!envelope_is_numbered(&x->envelope))
      guard->wary_until_us =
          later_us(guard->wary_until_us, x->answered_us + FIRST_POLL_US);
  }
  return x->inquiry->flags & EXCHANGE_PROBE ||
         (guard->in_step && !x->contradicted);
}
