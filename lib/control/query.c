#include "control/query.h"

#include "control/protocol_words.h"
#include "control/request_filter.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define CENTURY_S (INT64_C(36525) * 24 * 3600)

static const char *const verbs[] = {"hello",  "list",   "open",  "describe",
                                    "status", "ask",    "write", "run",
                                    "clock",  "resend", NULL};

static bool check_complete(const struct query *query, const struct words *words,
                           struct error *error) {
  return (!words->broken && !words->rest) ||
         error_set(error, ERROR_INPUT, "a malformed %s request",
                   verbs[query->verb]);
}

static bool check_writable(const struct query *query, struct error *error) {
  return query->instrument->settings.writable ||
         error_set(error, ERROR_REFUSED,
                   "collectd may not change this instrument; set Writable "
                   "true in its Instrument block");
}

static bool parse_hello(struct query *query, struct words *words,
                        struct error *error) {
  int64_t version = words_integer(words, 0, INT_MAX);
  if (!words->broken && version != CONTROL_VERSION)
    return error_set(error, ERROR_REFUSED,
                     "collectd speaks version %d of the protocol, not %" PRId64
                     "; after an upgrade, restart collectd",
                     CONTROL_VERSION, version);
  return check_complete(query, words, error);
}

/* A stock <Slave> may be the same unit as an <Instrument>, whose profile knows
 * more. */
static bool check_other_names(const struct query *query,
                              const struct plant *plant, struct error *error) {
  const struct instrument *asked = query->instrument;
  struct span span;
  for (size_t i = 0; filter_read_span(&query->request.pdu, &span) &&
                     i < plant->instruments.count;
       i++) {
    const struct instrument *other = plant->instruments.at[i];
    const struct point *obstacle =
        other != asked && other->bus == asked->bus &&
                other->settings.address == asked->settings.address
            ? filter_obstacle(other->profile, span, false)
            : NULL;
    if (obstacle)
      return error_set(
          error, ERROR_REFUSED,
          "it is the same unit as \"%s\", where the read would cover the %s %s",
          other->name, class_names[obstacle->class], obstacle->name);
  }
  return true;
}

static bool parse_ask(struct query *query, struct words *words,
                      struct error *error) {
  words_pdu(words, &query->request.pdu);
  query->flags = words_boolean(words) ? EXCHANGE_EXPECT_REFUSAL : 0;
  return check_complete(query, words, error) &&
         filter_request(query->instrument->profile,
                        query->instrument->settings.writable, &query->request,
                        error);
}

/* Further pairs of a point and a value, for the same request. */
static bool parse_others(struct query *query, struct words *words,
                         struct error *error) {
  struct write_order *order = &query->order;
  while (!words->broken && words->rest &&
         order->other_count < WRITE_MAX_OTHERS) {
    const char *name = words_text(words);
    double value = words_number(words);
    if (words->broken)
      break;
    const struct point *point =
        profile_point(query->instrument->profile, name, error);
    if (!point)
      return false;
    order->others[order->other_count].point = point;
    order->others[order->other_count++].value = value;
  }
  return check_complete(query, words, error);
}

static bool parse_write(struct query *query, struct words *words,
                        struct error *error) {
  struct write_order *order = &query->order;
  const char *name = words_text(words);
  order->value = words_number(words);
  order->quality = (enum quality)words_keyword(words, quality_names);
  order->min = words_number(words);
  order->max = words_number(words);
  order->dry_run = words_boolean(words);
  order->bounded = order->min != -INFINITY || order->max != INFINITY;
  words->broken = words->broken || isnan(order->min) || isnan(order->max);
  if (!parse_others(query, words, error) || !check_writable(query, error))
    return false;

  order->point = profile_point(query->instrument->profile, name, error);
  return order->point &&
         (order->point->class != CLASS_COMMAND ||
          error_set(error, ERROR_INPUT, "%s is a command: run it", name));
}

static bool parse_run(struct query *query, struct words *words,
                      struct error *error) {
  const char *name = words_text(words);
  query->argument = (int)words_integer(words, INT_MIN, INT_MAX);
  if (!check_complete(query, words, error))
    return false;
  query->command = profile_command(query->instrument->profile, name, error);
  return query->command &&
         (query->command->harmless || check_writable(query, error));
}

static bool parse_clock(struct query *query, struct words *words,
                        struct error *error) {
  query->clock.target.shift_s = words_integer(words, -CENTURY_S, CENTURY_S);
  return check_complete(query, words, error) &&
         clock_check_model(query->instrument->profile, error) &&
         check_writable(query, error);
}

static bool parse_arguments(struct query *query, struct words *words,
                            struct error *error) {
  switch (query->verb) {
  case VERB_HELLO:
    return parse_hello(query, words, error);
  case VERB_ASK:
    return parse_ask(query, words, error);
  case VERB_WRITE:
    return parse_write(query, words, error);
  case VERB_RUN:
    return parse_run(query, words, error);
  case VERB_CLOCK:
    return parse_clock(query, words, error);
  case VERB_RESEND:
    query->since_s = words_integer(words, INT64_MIN, INT64_MAX);
    return check_complete(query, words, error);
  default:
    return check_complete(query, words, error);
  }
}

bool query_parse(struct query *query, const struct plant *plant, char *line,
                 size_t length, struct error *error) {
  *query = (struct query){0};
  if (memchr(line, '\0', length))
    return error_set(error, ERROR_INPUT, "the request holds a zero byte");
  line[length - (length > 0 && line[length - 1] == '\r')] = '\0';

  struct words words = {.rest = line};
  int verb = 0;
  if (!text_to_keyword(words_text(&words), verbs, "request", &verb, error))
    return false;
  query->verb = (enum verb)verb;
  if (query->verb >= VERB_OPEN) {
    const char *name = words_text(&words);
    if (words.broken)
      return check_complete(query, &words, error);
    query->instrument = instrument_list_find(&plant->instruments, name, error);
    if (!query->instrument)
      return false;
  }
  return parse_arguments(query, &words, error) &&
         (query->verb != VERB_ASK || check_other_names(query, plant, error));
}
