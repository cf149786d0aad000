#include "route/route.h"

#include "device/write.h"
#include "instrument/conditions.h"
#include "jobs/instrument_jobs.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>

#define DEFAULT_MIN_INTERVAL_US (60 * SECOND_US)
#define RETRY_US SECOND_US
#define FIRST_VALUE_US (60 * SECOND_US)
/* However slow its source, a setting waits no longer than this for the bus. */
#define QUEUE_MAX_US (300 * SECOND_US)
/* For the quality of a value that came without it. */
#define RATING_WAIT_US (SECOND_US / 4)

const struct route_settings route_defaults = {
    .scale = 1, .min = -INFINITY, .max = INFINITY, .min_interval_us = -1};

static int64_t earlier(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t later(int64_t a, int64_t b) { return a > b ? a : b; }

static int64_t now_us(const struct route *route) {
  return bus_now_us(route->instrument->bus);
}

static void wake_at(struct route *route, int64_t due_us) {
  bus_schedule(route->instrument->bus, &route->task, due_us);
}

/* A hash of the words, which the numbers among them do not change. */
static uint64_t gist_of(const char *message) {
  uint64_t hash = 0;
  for (; *message; message++)
    if (isalpha((unsigned char)*message))
      hash = 31 * hash + (unsigned char)*message;
  return hash;
}

static struct subject subject_of(const struct route *route) {
  return (struct subject){route->settings.name, route->point->type,
                          route->point->name, "route"};
}

static void report(struct route *route, enum route_problem problem,
                   const char *message) {
  struct instrument *instrument = route->instrument;
  if (instrument->bus->stopping)
    return;
  route->problem = problem;
  if (problem == PROBLEM_NONE) {
    condition_end(instrument, subject_of(route), "%s", message);
    return;
  }
  /* A recorder is told that its value is invalid; a controller is left alone.
   */
  bool mild = route->target->status_word &&
              (problem == PROBLEM_STALE || problem == PROBLEM_VALUE);
  /* A failure is news again if it has another reason, or if its source has been
   * away since, like one that somebody puts by hand. */
  uint64_t gist = problem == PROBLEM_VALUE ? gist_of(message) : 0;
  char label[2 * NAME_SIZE + 16];
  text_format(label, sizeof(label), "%s (route %s)", route->point->name,
              route->settings.name);
  struct evidence evidence = {
      .severity = mild ? SEVERITY_WARNING : SEVERITY_FAILURE,
      .cause = (gist + (route->episode << 32)) << 8 | problem,
      .label = label};
  condition_raise(instrument, subject_of(route), evidence, "%s", message);
}

static void report_failure(struct route *route, const struct write_order *order,
                           enum outcome outcome, struct error *error) {
  char shown[WRITE_VALUE_SIZE];
  enum route_problem problem = outcome == OUTCOME_UNKNOWN   ? PROBLEM_UNKNOWN
                               : error->kind == ERROR_INPUT ? PROBLEM_VALUE
                               : error->kind == ERROR_REFUSED
                                   ? PROBLEM_REFUSED
                                   : PROBLEM_UNREACHED;
  if (problem == PROBLEM_VALUE)
    error_prefix(error, "refused");
  else
    error_prefix(error, "%s %s",
                 order->quality >= QUALITY_BAD
                     ? "the invalid status"
                     : write_show_value(shown, route->point, order->value),
                 problem == PROBLEM_UNKNOWN ? "was sent, outcome unknown"
                                            : "was not written");
  report(route, problem, error->message);
}

static int64_t min_interval_us(const struct route *route) {
  if (route->settings.min_interval_us >= 0)
    return route->settings.min_interval_us;
  return point_is_fed(route->target) ? 0 : DEFAULT_MIN_INTERVAL_US;
}

static void log_change(const struct route *route,
                       const struct write_result *result) {
  char from[WRITE_VALUE_SIZE], to[WRITE_VALUE_SIZE];
  sink_log(route->instrument->bus->sink, LEVEL_NOTICE,
           "%s: %s (route %s): changed from %s to %s", route->instrument->name,
           route->point->name, route->settings.name,
           write_show_value(from, route->point, result->old_value),
           write_show_value(to, route->point, result->new_value));
}

enum attempt { ATTEMPT_DONE, ATTEMPT_FAILED, ATTEMPT_POSTPONED };

/* Postponed means that nothing was sent, and that a retry may help. */
static enum attempt attempt(struct route *route,
                            const struct write_order *order) {
  struct instrument *instrument = route->instrument;
  struct write_result result = {.outcome = OUTCOME_REFUSED};
  struct error error;
  bool done = instrument->health.presence == PRESENCE_DOWN
                  ? error_set(&error, ERROR_SILENT, "it is not answering")
                  : device_write(&instrument->device, order, &result, &error);
  if (result.sent)
    route->allowed_us = now_us(route) + min_interval_us(route);
  if (result.refresh_us)
    route->refresh_us = result.refresh_us;
  route->refresh_due_us =
      route->refresh_us ? now_us(route) + route->refresh_us : NEVER_US;
  if (result.sent && !point_is_fed(route->target)) {
    jobs_note_write(instrument, route->target);
    if (done)
      log_change(route, &result);
  }
  if (done)
    return ATTEMPT_DONE;

  bool unreached = error.kind != ERROR_INPUT && error.kind != ERROR_REFUSED;
  report_failure(route, order, result.outcome, &error);
  if (result.sent || !unreached)
    return ATTEMPT_FAILED;
  route->retry_us = now_us(route) + RETRY_US;
  return ATTEMPT_POSTPONED;
}

static bool make_order(const struct route *route, const struct mail *mail,
                       struct write_order *order, struct error *error) {
  const struct route_settings *settings = &route->settings;
  *order = (struct write_order){
      .point = route->point,
      .value =
          coding_scale(mail->offer.value, settings->scale, settings->shift),
      .quality = mail->offer.quality,
      .bounded = true,
      .min = settings->min,
      .max = settings->max,
  };

  char shown[WRITE_VALUE_SIZE], bound[NUMBER_TEXT_SIZE];
  if (order->quality >= QUALITY_BAD)
    return error_set(error, ERROR_INPUT, "its source is %s, and has no value",
                     quality_names[order->quality]);
  if (!isfinite(order->value))
    return error_set(error, ERROR_INPUT, "its source is %s",
                     isnan(order->value) ? "NaN" : "infinite");
  write_show_value(shown, route->point, order->value);
  if (order->quality == QUALITY_UNCERTAIN && !route->target->status_word)
    return error_set(error, ERROR_INPUT, "%s is uncertain", shown);
  if (route->target->encoding == ENCODING_FLOAT32 &&
      fabs(order->value) > FLT_MAX)
    return error_set(error, ERROR_INPUT, "%s is too large for 32 bits", shown);
  if (order->value < settings->min)
    return error_set(error, ERROR_INPUT, "%s is below Min %s", shown,
                     text_from_number(bound, settings->min));
  if (order->value > settings->max)
    return error_set(error, ERROR_INPUT, "%s is above Max %s", shown,
                     text_from_number(bound, settings->max));
  return true;
}

/* Ends the feed. Returns false if the point must be marked invalid and that has
 * to be tried again. */
static bool withdraw(struct route *route, enum route_problem problem,
                     struct error *reason) {
  route->feeding = false;
  if (route->target->status_word && !route->marked_invalid) {
    struct write_order order = {.point = route->point, .quality = QUALITY_BAD};
    enum attempt outcome = attempt(route, &order);
    route->marked_invalid = outcome == ATTEMPT_DONE;
    if (outcome == ATTEMPT_FAILED)
      route->retry_us = now_us(route) + RETRY_US;
    if (outcome != ATTEMPT_DONE)
      return route->problem == PROBLEM_REFUSED;
  }
  if (route->target->status_word)
    error_prefix(reason, "marked invalid");
  else
    error_prefix(
        reason, "%s%s", problem == PROBLEM_VALUE ? "refused" : "not written",
        point_is_fed(route->target) ? ", and the feed has stopped" : "");
  report(route, problem, reason->message);
  return true;
}

/* A setting that MinInterval holds back starts to age when it may go, but a
 * long MinInterval does not keep a value of a source that has stopped. */
static int64_t expiry_us(const struct route *route, const struct mail *mail) {
  int64_t left_us = mail->offer.life_us - mail->age_us;
  if (point_is_fed(route->target) || left_us <= 0)
    return mail->arrived_us + left_us;
  return earlier(later(mail->arrived_us, route->allowed_us) +
                     earlier(left_us, QUEUE_MAX_US),
                 mail->arrived_us + later(left_us, QUEUE_MAX_US));
}

static void explain_expiry(const struct route *route, const struct mail *mail,
                           struct error *reason) {
  char value[NUMBER_TEXT_SIZE];
  text_from_number(value, mail->offer.value);
  if (mail->age_us >= mail->offer.life_us)
    error_set(reason, ERROR_INPUT,
              "the source's value %s was %.0f s old when it arrived", value,
              (double)mail->age_us / 1e6);
  else if (point_is_fed(route->target))
    error_set(reason, ERROR_INPUT,
              "its source is stale, with no value for %.1f s",
              (double)mail->offer.life_us / 1e6);
  else
    error_set(reason, ERROR_INPUT, "the source's value %s expired in the queue",
              value);
}

/* Each of these returns when the route next needs attention. */
static int64_t drop_value(struct route *route, const struct mail *mail,
                          enum route_problem problem, struct error *reason) {
  if (now_us(route) < route->retry_us || !withdraw(route, problem, reason))
    return route->retry_us;
  route->handled = mail->serial;
  return NEVER_US;
}

static int64_t write_value(struct route *route, const struct mail *mail,
                           const struct write_order *order) {
  bool is_new = mail->serial != route->handled;
  int64_t due_us = route->feeding ? route->refresh_due_us : NEVER_US;
  if (is_new)
    due_us = earlier(due_us, route->allowed_us);
  due_us = later(due_us, route->retry_us);
  if (now_us(route) < due_us)
    return due_us;

  enum attempt outcome = attempt(route, order);
  if (outcome == ATTEMPT_POSTPONED)
    return route->retry_us;
  route->handled = mail->serial;
  route->marked_invalid = false;
  if (outcome == ATTEMPT_DONE)
    report(route, PROBLEM_NONE, "writing works again");
  /* A lost or damaged write is what refreshing is for. */
  route->feeding =
      point_is_fed(route->target) && route->problem != PROBLEM_VALUE;
  return route->feeding ? route->refresh_due_us : NEVER_US;
}

static int64_t attend(struct route *route, const struct mail *mail) {
  struct write_order order;
  struct error reason;
  if (mail->serial == route->handled && !route->feeding)
    return NEVER_US;
  int64_t rated_us =
      mail->arrived_us + earlier(RATING_WAIT_US, mail->offer.life_us / 4);
  if (mail->offer.unrated && now_us(route) < rated_us)
    return rated_us;
  if (!make_order(route, mail, &order, &reason))
    return drop_value(route, mail, PROBLEM_VALUE, &reason);

  int64_t expires_us = expiry_us(route, mail);
  if (now_us(route) < expires_us)
    return earlier(write_value(route, mail, &order), expires_us);
  /* The user has been told that the instrument is away. */
  if (route->problem == PROBLEM_UNREACHED && !point_is_fed(route->target)) {
    route->handled = mail->serial;
    return NEVER_US;
  }
  explain_expiry(route, mail, &reason);
  route->handled = 0;
  return drop_value(route, mail, PROBLEM_STALE, &reason);
}

/* An instrument may still hold what an earlier run of collectd fed it. */
static int64_t miss_source(struct route *route, const struct mail *mail) {
  const struct route_settings *settings = &route->settings;
  struct error reason;
  error_set(&reason, ERROR_INPUT,
            "no value in the first minute; does collectdctl "
            "listval show %s/%s%s%s/%s%s%s?",
            settings->from.host, settings->from.plugin,
            settings->from.instance[0] ? "-" : "", settings->from.instance,
            settings->from.type, settings->from.name[0] ? "-" : "",
            settings->from.name);
  if (point_is_fed(route->target))
    return drop_value(route, mail, PROBLEM_STALE, &reason);
  sink_log(route->instrument->bus->sink, LEVEL_WARNING, "route %s: %s",
           settings->name, reason.message);
  return NEVER_US;
}

static void run(void *context) {
  struct route *route = context;
  struct mail mail = newest_value_read(&route->mailbox);
  route->episode = mail.episode;
  int64_t next_us =
      mail.serial ? attend(route, &mail) : miss_source(route, &mail);
  if (next_us != NEVER_US)
    wake_at(route, next_us);
}

void route_init(struct route *route, const struct route_settings *settings) {
  *route = (struct route){
      .settings = *settings,
      .task = {.kind = TASK_URGENT, .run = run, .context = route},
  };
  newest_value_init(&route->mailbox);
}

void route_open(struct route *route) {
  condition_claim(route->instrument, subject_of(route));
  /* A setting may well wait for days for somebody to put a value. */
  if (point_is_fed(route->target) ||
      strcmp(route->settings.from.plugin, INSTRUMENT_PLUGIN) == 0)
    wake_at(route, now_us(route) + FIRST_VALUE_US);
}

void route_finish(struct route *route) { newest_value_finish(&route->mailbox); }

void route_offer(struct route *route, const struct offer *offer) {
  newest_value_offer(&route->mailbox, offer, now_us(route),
                     line_wall_us(&route->instrument->bus->line));
  wake_at(route, now_us(route));
}

void route_rate(struct route *route, const struct offer *offer) {
  if (newest_value_rate(&route->mailbox, offer))
    wake_at(route, now_us(route));
}
