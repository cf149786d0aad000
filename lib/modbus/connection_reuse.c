#include "modbus/connection_reuse.h"

#include "modbus/line.h"

/* Units that are seldom asked must not keep a dead connection open: this many
 * time-outs beyond one for each unit end it too. */
#define SPARE_TIMEOUTS 3
/* A shorter pause is one between the requests of a poll. */
#define IDLE_US (100 * MILLISECOND_US)
#define TRIAL_SLACK_US (150 * MILLISECOND_US)
#define IDLE_DEATHS_TO_LEARN 2
/* A server that hangs up this soon does so after every reply. */
#define BRIEF_US SECOND_US
#define LESSON_US (3600 * SECOND_US)

static bool has_connection(const struct line *line) {
  return !line->settings.device[0] && line->settings.framing != FRAMING_UDP;
}

static void learn_limit(struct line *line, int64_t idle_us) {
  line->reuse.idle_limit_us = idle_us;
  line->reuse.idle_limit_until_us = line_now_us(line) + LESSON_US;
}

void reuse_note_opening(struct line *line) {
  line->reuse.opened_us = line_now_us(line);
  line->reuse.served = line->reuse.timeouts = 0;
}

void reuse_before_request(struct line *line) {
  struct reuse *reuse = &line->reuse;
  int64_t now_us = line_now_us(line);
  reuse->idle_us = now_us - line->heard_us;
  if (line->is_open && reuse->served > 0 &&
      now_us < reuse->idle_limit_until_us &&
      reuse->idle_us >= reuse->idle_limit_us)
    line_close(line);
}

void reuse_after_request(struct line *line) {
  if (line->is_open && line->settings.quirks & QUIRK_RECONNECT)
    line_close(line);
}

static bool is_on_trial(const struct reuse *reuse) {
  return reuse->served == 0 && reuse->fatal_idle_us > 0;
}

int64_t reuse_timeout_us(const struct line *line, int64_t latency_us) {
  int64_t brief_us = 2 * latency_us + TRIAL_SLACK_US;
  return is_on_trial(&line->reuse) && brief_us < line->settings.timeout_us
             ? brief_us
             : line->settings.timeout_us;
}

void reuse_note_reply(struct line *line) {
  struct reuse *reuse = &line->reuse;
  if (reuse->served > 0 && reuse->idle_us >= IDLE_US)
    reuse->idle_deaths = 0;
  if (is_on_trial(reuse) && ++reuse->idle_deaths >= IDLE_DEATHS_TO_LEARN)
    learn_limit(line, reuse->fatal_idle_us / 2);
  reuse->fatal_idle_us = 0;
  reuse->served++;
}

static bool is_every_unit_silent(const struct line *line) {
  unsigned peers = 0, silent = 0;
  for (const struct peer *peer = line->peers; peer; peer = peer->next) {
    peers++;
    silent += peer->silent;
  }
  return silent == peers || line->reuse.timeouts >= peers + SPARE_TIMEOUTS;
}

bool reuse_note_timeout(struct line *line, bool unit_was_answering) {
  struct reuse *reuse = &line->reuse;
  if (line->settings.device[0])
    return false;
  if (++reuse->timeouts == 1) {
    bool suspect = has_connection(line) && unit_was_answering &&
                   reuse->served > 0 && reuse->idle_us >= IDLE_US;
    reuse->fatal_idle_us = suspect ? reuse->idle_us : 0;
    return false;
  }
  bool died_idle = reuse->fatal_idle_us > 0;
  if (died_idle || is_every_unit_silent(line))
    line_close(line);
  return died_idle;
}

bool reuse_note_loss(struct line *line) {
  struct reuse *reuse = &line->reuse;
  if (!has_connection(line) || reuse->served == 0)
    return false;
  if (line_now_us(line) - reuse->opened_us < BRIEF_US)
    learn_limit(line, 0);
  return true;
}
