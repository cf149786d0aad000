/* The statements that switch faults on and off. */
#include "dispatch.h"
#include "server.h"
#include "statement.h"

#include <stdlib.h>

/* In the order of enum fault_kind. */
static const char *const kinds[] = {"late",
                                    "slow",
                                    "drop",
                                    "dead",
                                    "ignore-write",
                                    "lagging-write",
                                    "exception",
                                    "refused",
                                    "garbled-request",
                                    "bad-crc",
                                    "corrupt",
                                    "wrong-unit",
                                    "wrong-function",
                                    "wrong-length",
                                    "wrong-echo",
                                    "wrong-transaction",
                                    "half",
                                    "truncated",
                                    "pieces",
                                    "stray",
                                    "noise",
                                    "echo",
                                    "twice",
                                    "exception-first",
                                    "busy",
                                    "dozes",
                                    "ignores-functions",
                                    "swapped-crc",
                                    "wide-registers",
                                    "padded",
                                    "fixed-unit",
                                    "zero-transaction",
                                    "newest-transaction",
                                    "long-exception",
                                    "idle-drop",
                                    "closes",
                                    "first-only",
                                    "unplugged",
                                    "closed",
                                    "keeps-replies",
                                    "half-open",
                                    "one-client",
                                    "slow-start",
                                    NULL};
_Static_assert(ARRAY_SIZE(kinds) == FAULT_ALL + 1, "a name for each kind");

static bool take_bytes(struct words *words, uint8_t *bytes, unsigned limit,
                       unsigned *count) {
  do {
    unsigned byte = 0;
    if (*count == limit)
      return error_set(words->error, ERROR_INPUT, "at most %u bytes fit",
                       limit);
    if (!sim_words_unsigned(words, "byte", 0, 255, &byte))
      return false;
    bytes[(*count)++] = (uint8_t)byte;
  } while (sim_words_at_number(words));
  return true;
}

static bool take_delays(struct words *words, struct fault *fault) {
  if (!sim_words_seconds(words, "delay", &fault->delay_us))
    return false;
  fault->max_delay_us = fault->delay_us;
  if (sim_words_at_number(words) &&
      !sim_words_seconds(words, "longest delay", &fault->max_delay_us))
    return false;
  return fault->max_delay_us >= fault->delay_us ||
         error_set(words->error, ERROR_INPUT,
                   "the longest delay is below the shortest");
}

static bool take_arguments(struct words *words, struct fault *fault) {
  switch (fault->kind) {
  case FAULT_LATE:
  case FAULT_LAGGING_WRITE:
  case FAULT_TWICE:
  case FAULT_BUSY:
  case FAULT_DOZES:
  case FAULT_IDLE_DROP:
  case FAULT_CLOSES:
  case FAULT_SLOW_START:
    return sim_words_seconds(words, "delay", &fault->delay_us);
  case FAULT_SLOW:
    return take_delays(words, fault);
  case FAULT_EXCEPTION:
    return sim_words_unsigned(words, "exception code", 1, 255, &fault->number);
  case FAULT_EXCEPTION_FIRST:
    return sim_words_unsigned(words, "exception code", 1, 255,
                              &fault->number) &&
           sim_words_seconds(words, "delay", &fault->delay_us);
  case FAULT_FIXED_UNIT:
    return sim_words_unsigned(words, "address", 0, 255, &fault->number);
  case FAULT_HALF:
  case FAULT_PIECES:
    return sim_words_unsigned(words, "byte count", 1, 256, &fault->number) &&
           sim_words_seconds(words, "pause", &fault->delay_us);
  case FAULT_TRUNCATED:
  case FAULT_NOISE:
    return sim_words_unsigned(words, "byte count", 1, 256, &fault->number);
  case FAULT_STRAY:
    return take_bytes(words, fault->stray, STRAY_MAX_BYTES, &fault->number);
  default:
    return true;
  }
}

static bool take_count(struct words *words, unsigned min, int *count) {
  unsigned number = 0;
  if (!sim_words_unsigned(words, "count", min, INT32_MAX, &number))
    return false;
  *count = (int)number;
  return true;
}

static bool take_filter(struct words *words, struct fault *fault) {
  enum { COUNT, SKIP, READS, WRITES, ADDRESS, OVER, FUNCTION };
  static const char *const filters[] = {"count",   "skip", "reads",    "writes",
                                        "address", "over", "function", NULL};
  int filter = 0;
  if (!sim_words_keyword(words, "filter", filters, &filter))
    return false;
  switch (filter) {
  case COUNT:
    return take_count(words, 1, &fault->count);
  case SKIP:
    return take_count(words, 0, &fault->skip);
  case READS:
    fault->reads_only = true;
    return true;
  case WRITES:
    fault->writes_only = true;
    return true;
  case OVER:
    return sim_words_unsigned(words, "size", 1, 2000, &fault->over);
  case ADDRESS:
    fault->by_address = true;
    return sim_words_range(words, &fault->first, &fault->last);
  default:
    return sim_words_unsigned(words, "function", 1, 127, &fault->function);
  }
}

static bool check_place(struct target target, enum fault_kind kind,
                        struct error *error) {
  const uint64_t of_connections =
      FAULT_BIT(FAULT_HALF_OPEN) | FAULT_BIT(FAULT_ONE_CLIENT) |
      FAULT_BIT(FAULT_SLOW_START) | FAULT_BIT(FAULT_IDLE_DROP) |
      FAULT_BIT(FAULT_CLOSES) | FAULT_BIT(FAULT_FIRST_ONLY);
  const uint64_t of_checksums =
      FAULT_BIT(FAULT_BAD_CRC) | FAULT_BIT(FAULT_CORRUPT);
  const uint64_t of_headers =
      FAULT_BIT(FAULT_WRONG_TRANSACTION) | FAULT_BIT(FAULT_ZERO_TRANSACTION) |
      FAULT_BIT(FAULT_NEWEST_TRANSACTION) | FAULT_BIT(FAULT_LONG_EXCEPTION);
  const struct line *line = target.line;
  const char *need = NULL;
  if (kind >= FAULT_UNPLUGGED && target.device)
    need = "a line, not an instrument";
  else if (FAULT_BIT(kind) & of_connections &&
           (line->kind == LINE_PTY || line->kind == LINE_UDP))
    need = "a tcp or rtu-over-tcp line";
  else if (FAULT_BIT(kind) & of_checksums && line->framing == FRAMES_TCP)
    need = "a pty or rtu-over-tcp line, whose frames have a CRC";
  else if (kind == FAULT_SWAPPED_CRC && line->framing != FRAMES_RTU)
    need = "a line with RTU frames";
  else if (FAULT_BIT(kind) & of_headers && line->framing != FRAMES_TCP)
    need = "a tcp or udp line";
  return !need || error_set(error, ERROR_INPUT, "the fault \"%s\" needs %s",
                            kinds[kind], need);
}

static void take_down(struct line *line) {
  if (line->down)
    return;
  line->down = true;
  sim_line_hang_up(line);
  sim_server_suspend_line(line);
}

static bool bring_up(struct line *line, struct error *error) {
  if (!line->down)
    return true;
  line->down = false;
  if (sim_server_open_line(line, error))
    return true;
  line->down = true;
  return false;
}

static void change_line(struct line *line, const struct fault *fault) {
  sim_server_accept(line);
  if (fault->kind == FAULT_HALF_OPEN)
    sim_line_go_deaf(line);
  else if (fault->kind == FAULT_ONE_CLIENT)
    line->one_client = true;
  else if (fault->kind == FAULT_KEEPS_REPLIES)
    line->keeps_replies =
        line->kept || (line->kept = calloc(1, sizeof(*line->kept)));
  else if (fault->kind == FAULT_SLOW_START)
    line->slow_start_us = fault->delay_us;
  else
    take_down(line);
}

static struct faults *faults_of(struct target target) {
  return target.device ? &target.device->faults : &target.line->faults;
}

bool sim_statement_fault(struct sim *sim, struct words *words,
                         bool check_only) {
  struct target target;
  int kind = 0;
  if (!sim_take_target(sim, words, &target) ||
      !sim_words_keyword(words, "fault", kinds, &kind))
    return false;
  struct fault fault = {.kind = (enum fault_kind)kind,
                        .count = -1,
                        .writes_only = kind == FAULT_IGNORE_WRITE ||
                                       kind == FAULT_LAGGING_WRITE};
  if (!check_place(target, fault.kind, words->error) ||
      !take_arguments(words, &fault))
    return false;
  while (kind < FAULT_UNPLUGGED && sim_words_left(words))
    if (!take_filter(words, &fault))
      return false;
  if (!sim_words_end(words))
    return false;
  if (fault.reads_only && fault.writes_only)
    return error_set(words->error, ERROR_INPUT,
                     "no request is both a read and a write");
  if (check_only)
    return true;
  if (kind < FAULT_UNPLUGGED)
    return sim_faults_add(faults_of(target), &fault, words->error);
  change_line(target.line, &fault);
  return true;
}

bool sim_statement_mend(struct sim *sim, struct words *words, bool check_only) {
  struct target target;
  int kind = FAULT_ALL;
  if (!sim_take_target(sim, words, &target) ||
      (sim_words_left(words) &&
       !sim_words_keyword(words, "fault", kinds, &kind)) ||
      !sim_words_end(words))
    return false;
  if (check_only)
    return true;
  sim_faults_mend(faults_of(target), (enum fault_kind)kind);
  if (target.device)
    return true;
  bool all = kind == FAULT_ALL;
  if (all || kind == FAULT_ONE_CLIENT)
    target.line->one_client = false;
  if (all || kind == FAULT_KEEPS_REPLIES)
    target.line->keeps_replies = false;
  if (all || kind == FAULT_SLOW_START)
    target.line->slow_start_us = 0;
  if (all || kind == FAULT_UNPLUGGED || kind == FAULT_CLOSED)
    return bring_up(target.line, words->error);
  return true;
}

bool sim_statement_replug(struct sim *sim, struct words *words,
                          bool check_only) {
  struct line *line = sim_take_line(sim, words);
  if (!line || !sim_words_end(words))
    return false;
  if (check_only)
    return true;
  take_down(line);
  return bring_up(line, words->error);
}

bool sim_statement_send(struct sim *sim, struct words *words, bool check_only) {
  struct line *line = sim_take_line(sim, words);
  uint8_t bytes[256];
  unsigned count = 0;
  if (!line || !take_bytes(words, bytes, sizeof(bytes), &count) ||
      !sim_words_end(words))
    return false;
  if (check_only)
    return true;
  sim_server_accept(line);
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next)
    sim_line_inject(peer, bytes, count, sim->now_us);
  sim->peers_changed = true;
  return true;
}

bool sim_statement_overhear(struct sim *sim, struct words *words,
                            bool check_only) {
  struct target target;
  unsigned function = 0, first = 0, last = 0;
  if (!sim_take_target(sim, words, &target) ||
      !sim_words_unsigned(words, "function", 1, 4, &function) ||
      !sim_words_range(words, &first, &last) || !sim_words_end(words))
    return false;
  if (!target.device)
    return error_set(words->error, ERROR_INPUT,
                     "\"overhear\" needs an instrument, not a line");
  if (check_only)
    return true;
  unsigned count = last - first + 1;
  const uint8_t pdu[] = {(uint8_t)function, (uint8_t)(first >> 8),
                         (uint8_t)first, (uint8_t)(count >> 8), (uint8_t)count};
  sim_server_accept(target.line);
  sim_dispatch_foreign(target.line, target.device, pdu, sizeof(pdu));
  sim->peers_changed = true;
  return true;
}
