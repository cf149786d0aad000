#include "modbus/receive.h"

#include "base/text.h"

#include <string.h>

/* A reply with a bad CRC is final if nothing follows within this time. */
#define DAMAGE_PATIENCE_US (50 * MILLISECOND_US)

static int64_t later(int64_t a, int64_t b) { return a > b ? a : b; }

static void consume(struct line *line, size_t count) {
  line->received_length -= count;
  memmove(line->received, line->received + count, line->received_length);
}

static ssize_t receive(struct line *line, int64_t deadline_us,
                       struct error *error) {
  if (line->received_length > sizeof(line->received) - FRAME_MAX)
    consume(line, FRAME_MAX);
  uint8_t *end = line->received + line->received_length;
  ssize_t count = line->link->operations->receive(
      line->link, end, sizeof(line->received) - line->received_length,
      deadline_us, error);
  if (count > 0) {
    line->received_length += (size_t)count;
    line->heard_us = line_now_us(line);
    line->timeouts = 0;
    if (line->trace)
      line->trace(line->trace_context, false, end, (size_t)count);
  }
  return count;
}

static struct peer *find_peer(const struct line *line, uint8_t unit) {
  struct peer *peer = line->peers;
  while (peer && peer->unit != unit)
    peer = peer->next;
  return peer;
}

static bool is_late(struct exchange *x, const struct frame *frame) {
  struct peer *from =
      frame->unit == x->peer->unit ? x->peer : find_peer(x->line, frame->unit);
  if (!from)
    return false;
  if (x->envelope.framing == FRAMING_TCP) {
    uint16_t age = (uint16_t)(x->envelope.transaction - frame->transaction);
    if (age == 0 || age > UINT8_MAX)
      return false;
  } else if (!ledger_pay(&from->ledger, frame->pdu, frame->pdu_length)) {
    return false;
  }
  from->errors[CAUSE_LATE]++;
  x->line->hold_until_us = 0;
  return true;
}

static void take_frame(struct exchange *x, const struct frame *frame) {
  bool answers = x->sent && frame_answers(frame, &x->envelope);
  if (is_late(x, frame)) {
    x->heard_old = x->heard_old || answers;
  } else if (answers) {
    x->answered = true;
    x->reply->length = frame->pdu_length;
    memcpy(x->reply->bytes, frame->pdu, frame->pdu_length);
  } else if (x->sent) {
    text_format(x->mismatch, sizeof(x->mismatch),
                "address %u, function 0x%02X, %zu bytes of data", frame->unit,
                frame->pdu[0], frame->pdu_length - 1);
  } else {
    x->saw_junk = true;
  }
}

static void take_frames(struct exchange *x) {
  struct line *line = x->line;
  struct frame frame;
  enum frame_search search = FRAME_NONE;
  while (!x->answered &&
         (search = frame_find(&x->envelope, line->received,
                              line->received_length, &frame)) == FRAME_FOUND) {
    x->saw_junk = x->saw_junk || frame.start > 0;
    take_frame(x, &frame);
    consume(line, frame.end);
  }
  x->damaged = search == FRAME_DAMAGED;
  x->only_damaged =
      x->damaged && frame.start == 0 && frame.end == line->received_length;
}

/* Deals with our own request coming back. Returns false while what has come
 * might be the start of it. */
static bool pass_echo(struct exchange *x) {
  struct line *line = x->line;
  bool looks_like_reply = x->envelope.request->form == FORM_ECHO;
  if (x->echoed ||
      (!x->awaits_echo && (looks_like_reply || line->settings.local_echo)))
    return true;

  const uint8_t *echo =
      memmem(line->received, line->received_length, x->frame, x->frame_length);
  if (echo) {
    consume(line, (size_t)(echo - line->received) + x->frame_length);
    x->echoed = !x->awaits_echo;
    x->awaits_echo = false;
    return true;
  }
  return !x->awaits_echo &&
         (line->received_length >= x->frame_length ||
          memcmp(line->received, x->frame, line->received_length) != 0);
}

bool receive_silence(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  int64_t give_up_us = later(line_now_us(line), line->ready_us) +
                       line->settings.gap_us + 2 * line->settings.timeout_us +
                       line_wire_us(line, FRAME_MAX);
  for (;;) {
    int64_t until_us = later(line->heard_us + line->settings.gap_us,
                             later(line->hold_until_us, line->ready_us));
    ssize_t count = receive(line, until_us, error);
    if (count < 0)
      return line_lose(line, error);
    if (count == 0)
      break;
    take_frames(x);
    if (line->heard_us > give_up_us) {
      x->peer->errors[CAUSE_STRAY]++;
      return error_set(error, ERROR_GARBLED,
                       "the line is never silent; is another master on it?");
    }
  }
  x->saw_junk = x->saw_junk || line->received_length > 0;
  x->damaged = x->only_damaged = false;
  line->received_length = 0;
  return true;
}

bool receive_reply(struct exchange *x, struct error *error) {
  struct line *line = x->line;
  while (!x->answered) {
    int64_t until_us = x->deadline_us;
    if (x->only_damaged && line->heard_us + DAMAGE_PATIENCE_US < until_us)
      until_us = line->heard_us + DAMAGE_PATIENCE_US;
    ssize_t count = receive(line, until_us, error);
    if (count < 0)
      return line_lose(line, error);
    if (pass_echo(x) || (count == 0 && !x->awaits_echo))
      take_frames(x);
    if (count == 0 || line->heard_us > x->deadline_us)
      break;
  }
  return true;
}
