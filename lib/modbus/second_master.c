#include "modbus/second_master.h"

#include "modbus/line.h"

#include <string.h>

/* A reply or two too many can be an accident. */
#define SURPLUS_FOR_PROOF 3
#define MEMORY_US (300 * SECOND_US)
/* It has gone when it has missed this many turns, and after at least
 * SHORTEST_STAY_US. */
#define MISSED_TURNS 3
#define SHORTEST_STAY_US (30 * SECOND_US)
/* Replies that were lost must not hide another master for long. */
#define UNANSWERED_MAX 8

static bool is_heard(const struct line *line) {
  return line_now_us(line) < line->second_master.until_us;
}

bool line_check_sole_master(const struct line *line, struct error *error) {
  if (line->second_master.opener[0])
    return error_set(error, ERROR_LINK,
                     "a second master: the port is in use by %s; nothing is "
                     "read until it lets go",
                     line->second_master.opener);
  return !is_heard(line) ||
         error_set(error, ERROR_LINK,
                   "a second master is on the line: replies come that nobody "
                   "here asked for, and values that could be "
                   "its are left out; stop the other %s",
                   line->settings.device[0] ? "master" : "client");
}

bool second_master_look(struct line *line) {
  const struct link_operations *operations = line->link->operations;
  return !operations->is_private ||
         operations->is_private(line->link, line->second_master.opener);
}

void second_master_expect(struct line *line, struct guard *guard,
                          unsigned count) {
  int64_t now_us = line_now_us(line);
  if (!is_heard(line) && now_us >= guard->wary_until_us &&
      now_us - line->second_master.surplus_us > MEMORY_US)
    memset(guard->foreign_lengths, 0, sizeof(guard->foreign_lengths));
  if (guard->in_step && now_us >= guard->unanswered_until_us)
    guard->unanswered = 0;
  guard->unanswered += count;
  if (guard->unanswered > UNANSWERED_MAX)
    guard->unanswered = UNANSWERED_MAX;
}

static void note_surplus(struct second_master *master, int64_t now_us) {
  int64_t pause_us = now_us - master->surplus_us;
  if (pause_us > MEMORY_US)
    master->surplus = 0;
  master->surplus_us = now_us;
  if (++master->surplus < SURPLUS_FOR_PROOF)
    return;
  int64_t until_us =
      now_us + later_us(SHORTEST_STAY_US, MISSED_TURNS * pause_us);
  master->until_us = later_us(master->until_us, until_us);
}

bool second_master_count(struct line *line, struct guard *guard) {
  /* It may be one of ours under a wrong address. */
  if (guard && guard->unanswered == 0 && line->settings.quirks & QUIRK_ANY_UNIT)
    guard = NULL;
  for (struct peer *peer = line->peers; !guard && peer; peer = peer->next)
    if (peer->guard->unanswered > 0)
      guard = peer->guard;
  bool expected = guard && guard->unanswered > 0;
  if (expected)
    guard->unanswered--;
  else
    note_surplus(&line->second_master, line_now_us(line));
  return expected;
}

void second_master_note_stranger(struct guard *guard, const struct pdu *reply) {
  guard->foreign_lengths[reply->length / 8] |=
      (uint8_t)(1U << reply->length % 8);
}

bool second_master_check_request(const struct line *line,
                                 const struct guard *guard,
                                 const struct request *request,
                                 struct error *error) {
  size_t length = request_reply_length(request);
  bool alike = request->form == FORM_READ && length <= PDU_MAX &&
               guard->foreign_lengths[length / 8] >> length % 8 & 1;
  return !alike || line_check_sole_master(line, error);
}
