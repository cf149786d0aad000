#include "bus/route.h"

#include "bus/chores/chores.h"
#include "bus/write.h"

#include <float.h>
#include <math.h>

#define DEFAULT_MIN_INTERVAL_US (60 * SECOND_US)
#define RETRY_US SECOND_US
#define FIRST_VALUE_US (60 * SECOND_US)
/* However slow its source, a setting waits no longer than this for the bus. */
#define QUEUE_MAX_US (300 * SECOND_US)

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

static void report(struct route *route, enum route_problem problem,
                   const char *message) {
  struct instrument *instrument = route->instrument;
  if (problem == route->problem || instrument->bus->stopping)
    return;
  route->problem = problem;
  /* A recorder is told that its value is invalid; a controller is left alone.
   */
  bool mild = route->target->status_word &&
              (problem == PROBLEM_STALE || problem == PROBLEM_VALUE);
  struct notice notice = {
      .identifier = {instrument->hostname, ROUTE_PLUGIN, route->settings.name,
                     route->point->type, route->point->name},
      .severity = problem == PROBLEM_NONE ? SEVERITY_NONE
                  : mild                  ? SEVERITY_WARNING
                                          : SEVERITY_FAILURE,
      .wall_us = line_wall_us(&instrument->bus->line),
  };
  sink_report(instrument->bus->sink, notice, "%s: %s (route %s): %s",
              instrument->name, route->point->name, route->settings.name,
              message);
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
    chores_note_write(instrument, route->target);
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

static bool make_order(const struct route *route, const struct mailbox *mail,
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
  if (mail->rating_wall_us >= mail->offer.wall_us &&
      mail->rating > order->quality)
    order->quality = mail->rating;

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

/* A setting that MinInterval holds back starts to age when it may go. */
static int64_t expiry_us(const struct route *route,
                         const struct mailbox *mail) {
  int64_t left_us = mail->offer.life_us - mail->age_us;
  if (point_is_fed(route->target) || left_us <= 0)
    return mail->arrived_us + left_us;
  return later(mail->arrived_us, route->allowed_us) +
         earlier(left_us, QUEUE_MAX_US);
}

static void explain_expiry(const struct route *route,
                           const struct mailbox *mail, struct error *reason) {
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
static int64_t drop_value(struct route *route, const struct mailbox *mail,
                          enum route_problem problem, struct error *reason) {
  if (now_us(route) < route->retry_us || !withdraw(route, problem, reason))
    return route->retry_us;
  route->handled = mail->serial;
  return NEVER_US;
}

static int64_t write_value(struct route *route, const struct mailbox *mail,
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

static int64_t attend(struct route *route, const struct mailbox *mail) {
  struct write_order order;
  struct error reason;
  if (mail->serial == route->handled && !route->feeding)
    return NEVER_US;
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

/* Only a log line: the source may just be a slow one. */
static void warn_of_no_source(const struct route *route) {
  const struct route_settings *settings = &route->settings;
  sink_log(route->instrument->bus->sink, LEVEL_WARNING,
           "route %s has had no value in its first minute; does collectdctl "
           "listval show %s/%s%s%s/%s%s%s?",
           settings->name, settings->from.host, settings->from.plugin,
           settings->from.instance[0] ? "-" : "", settings->from.instance,
           settings->from.type, settings->from.name[0] ? "-" : "",
           settings->from.name);
}

static void run(void *context) {
  struct route *route = context;
  pthread_mutex_lock(&route->mutex);
  struct mailbox mail = route->mailbox;
  pthread_mutex_unlock(&route->mutex);
  if (mail.serial == 0) {
    warn_of_no_source(route);
    return;
  }
  int64_t next_us = attend(route, &mail);
  if (next_us != NEVER_US)
    wake_at(route, next_us);
}

void route_init(struct route *route, const struct route_settings *settings) {
  *route = (struct route){
      .settings = *settings,
      .task = {.kind = TASK_URGENT, .run = run, .context = route},
  };
  pthread_mutex_init(&route->mutex, NULL);
}

void route_open(struct route *route) {
  /* A setting may well wait for days for somebody to put a value. */
  if (point_is_fed(route->target))
    wake_at(route, now_us(route) + FIRST_VALUE_US);
}

void route_finish(struct route *route) { pthread_mutex_destroy(&route->mutex); }

/* collectd's write threads can pass two values of a series in either order. A
 * bigger step back is a clock that was set. */
static bool is_overtaken(const struct offer *offer, int64_t newest_wall_us) {
  return offer->wall_us < newest_wall_us &&
         newest_wall_us - offer->wall_us < offer->life_us;
}

void route_offer(struct route *route, const struct offer *offer) {
  int64_t age_us = line_wall_us(&route->instrument->bus->line) - offer->wall_us;
  struct mailbox *mail = &route->mailbox;
  pthread_mutex_lock(&route->mutex);
  if (!is_overtaken(offer, mail->offer.wall_us)) {
    if (mail->rating_wall_us - offer->wall_us >= offer->life_us)
      mail->rating_wall_us = 0;
    mail->offer = *offer;
    mail->arrived_us = now_us(route);
    mail->age_us = later(age_us, 0);
    mail->serial++;
  }
  pthread_mutex_unlock(&route->mutex);
  wake_at(route, now_us(route));
}

void route_rate(struct route *route, const struct offer *offer) {
  struct mailbox *mail = &route->mailbox;
  pthread_mutex_lock(&route->mutex);
  bool counts = !is_overtaken(offer, mail->rating_wall_us);
  if (counts) {
    mail->rating = offer->quality;
    mail->rating_wall_us = offer->wall_us;
  }
  /* A bad value is never sent; an uncertain one may have come first. */
  bool matters = counts && offer->wall_us >= mail->offer.wall_us &&
                 (offer->quality >= QUALITY_BAD ||
                  (offer->wall_us == mail->offer.wall_us &&
                   offer->quality > mail->offer.quality));
  mail->serial += matters;
  pthread_mutex_unlock(&route->mutex);
  if (matters)
    wake_at(route, now_us(route));
}
