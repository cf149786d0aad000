#include "modbus/receive.h"

#include "modbus/reply_guard.h"

#include <string.h>

/* A reply with a bad CRC is final if nothing follows within this time. */
#define DAMAGE_PATIENCE_US (50 * MILLISECOND_US)

static void consume(struct line *line, size_t count) {
  line->received_length -= count;
  memmove(line->received, line->received + count, line->received_length);
}

static ssize_t receive(struct line *line, int64_t deadline_us,
                       struct error *error) {
  /* A frame never spans datagrams. */
  if (line->settings.framing == FRAMING_UDP)
    line->received_length = 0;
  if (line->received_length > sizeof(line->received) - FRAME_MAX)
    consume(line, FRAME_MAX);
  uint8_t *end = line->received + line->received_length;
  ssize_t count = line->link->operations->receive(
      line->link, end, sizeof(line->received) - line->received_length,
      deadline_us, error);
  if (count > 0) {
    line->received_length += (size_t)count;
    line->heard_us = line_now_us(line);
    line->reuse.timeouts = 0;
    if (line->trace)
      line->trace(line->trace_context, false, end, (size_t)count);
  }
  return count;
}

static void take_frames(struct exchange *x) {
  struct line *line = x->line;
  struct frame frame;
  enum frame_search search;
  while ((search = frame_find(&x->envelope, line->received,
                              line->received_length, &frame)) == FRAME_FOUND) {
    x->saw_junk = x->saw_junk || frame.start > 0;
    if (!guard_take_frame(x, &frame)) {
      x->saw_junk = x->saw_junk || !x->sent || x->answered;
      x->misfit_length = x->sent ? frame.end - frame.start : 0;
      memcpy(x->misfit, line->received + frame.start, x->misfit_length);
    }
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
  const struct peer *peer = x->peer;
  int64_t gap_us = line->settings.gap_us;
  if (line_now_us(line) < peer->rest_until_us)
    gap_us = later_us(gap_us, peer->rest_us);
  int64_t give_up_us = later_us(line_now_us(line), line->ready_us) + gap_us +
                       2 * line->settings.timeout_us +
                       line_wire_us(line, FRAME_MAX);
  for (;;) {
    int64_t until_us = later_us(line->heard_us + gap_us,
                                later_us(line->hold_until_us, line->ready_us));
    ssize_t count = receive(line, until_us, error);
    if (count < 0)
      return line_lose(line, error);
    if (count == 0)
      break;
    take_frames(x);
    if (line->heard_us > give_up_us) {
      x->peer->errors[CAUSE_STRAY]++;
      return line_check_sole_master(line, error) &&
             error_set(error, ERROR_GARBLED,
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

void receive_more(struct exchange *x, int64_t span_us) {
  struct line *line = x->line;
  int64_t until_us = line_now_us(line) + span_us;
  int64_t latest_us = until_us + line_frame_us(line, x->reply->length);
  struct error unused;
  ssize_t count;
  do {
    count = receive(line, line->received_length > 0 ? latest_us : until_us,
                    &unused);
    if (count > 0)
      take_frames(x);
  } while (count > 0 && line->heard_us < latest_us);
  if (count < 0)
    line_lose(line, &unused);
}
