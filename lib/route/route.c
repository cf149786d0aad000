#include "route/route.h"

#include "route/route_conditions.h"
#include "route/route_pace.h"
#include "route/route_source.h"
#include "route/route_survey.h"
#include "route/route_time.h"
#include "route/route_value.h"
#include "route/route_write.h"

#include <math.h>

#define FIRST_VALUE_US (60 * SECOND_US)
/* A value of ours outlives its time while its bus holds up the next poll. */
#define HELD_UP_MAX_US (30 * SECOND_US)
#define HELD_UP_STEP_US (100 * MILLISECOND_US)

const struct route_settings route_defaults = {
    .scale = 1, .min = -INFINITY, .max = INFINITY, .min_interval_us = -1};

static void wake_at(struct route *route, int64_t due_us) {
  bus_schedule(route->instrument->bus, &route->task, due_us);
}

static void stop_feeding(struct route *route) {
  route->feeding = false;
  pace_note_end(route);
}

/* Each of these returns when the route next needs attention. Without a
 * `reason`, the problem has been reported. */
static int64_t drop_value(struct route *route, const struct mail *mail,
                          enum route_problem problem, struct error *reason) {
  stop_feeding(route);
  route->handled = 0;
  if (!route_mark_invalid(route))
    return route->retry_us;
  route->handled = mail->serial;
  if (!reason)
    return NEVER_US;
  if (route->target->status_word)
    error_prefix(reason, "marked invalid");
  else
    error_prefix(
        reason, "%s%s", problem == PROBLEM_VALUE ? "refused" : "not written",
        point_is_fed(route->target) ? ", and the feed has stopped" : "");
  route_report(route, problem, reason->message);
  return NEVER_US;
}

static int64_t write_due_us(const struct route *route, const struct mail *mail,
                            const struct write_order *order) {
  if (!route->feeding)
    return route->allowed_us;
  if (route->failures > 0 || (route->task.pressed && route->pace.fed_us))
    return 0;
  /* Where a refresh is coming, a value that has not changed waits for it. */
  bool is_news = route->pace.refresh_us ? order->value != route->written
                                        : mail->serial != route->handled;
  return earlier(pace_refresh_us(route),
                 is_news ? later(route->allowed_us, pace_change_us(route))
                         : NEVER_US);
}

static int64_t write_value(struct route *route, const struct mail *mail,
                           const struct write_order *order) {
  int64_t due_us = later(write_due_us(route, mail, order), route->retry_us);
  if (now_us(route) < due_us)
    return due_us;

  enum attempt outcome = route_write(route, order);
  route->task.pressed = false;
  if (outcome == ATTEMPT_POSTPONED)
    return route->retry_us;
  route->handled = mail->serial;
  if (outcome == ATTEMPT_DONE)
    route_report(route, PROBLEM_NONE, "writing works again");
  /* A channel must not keep the value before this one as valid. */
  if (route->problem == PROBLEM_VALUE ||
      (outcome == ATTEMPT_REJECTED && route->target->status_word)) {
    route->rejected = mail->serial;
    return drop_value(route, mail, route->problem, NULL);
  }
  if (!point_is_fed(route->target))
    return NEVER_US;
  if (!route->feeding)
    survey_wake(route);
  route->feeding = true;
  return later(write_due_us(route, mail, order), route->retry_us);
}

static int64_t expiry_us(const struct route *route, const struct mail *mail,
                         int64_t last_poll_us) {
  int64_t expires_us = value_expiry_us(route, mail);
  if (!point_is_fed(route->target) || last_poll_us > mail->arrived_us)
    return expires_us;
  return later(expires_us, earlier(now_us(route) + HELD_UP_STEP_US,
                                   expires_us + HELD_UP_MAX_US));
}

static int64_t attend(struct route *route, const struct mail *mail,
                      int64_t last_poll_us) {
  struct write_order order;
  struct error reason;
  if (mail->serial == route->handled && !route->feeding)
    return NEVER_US;
  if (mail->serial == route->rejected)
    return drop_value(route, mail, route->problem, NULL);
  if (now_us(route) < value_complete_us(mail))
    return value_complete_us(mail);
  if (!value_make_order(route, mail, &order, &reason))
    return drop_value(route, mail, PROBLEM_VALUE, &reason);

  int64_t expires_us = expiry_us(route, mail, last_poll_us);
  if (now_us(route) < expires_us)
    return earlier(write_value(route, mail, &order), expires_us);
  /* The user has been told that the instrument is away. */
  if (route->problem == PROBLEM_UNREACHED && !point_is_fed(route->target)) {
    route->handled = mail->serial;
    return NEVER_US;
  }
  value_explain_expiry(route, mail, &reason);
  return drop_value(route, mail, PROBLEM_STALE, &reason);
}

/* An instrument may still hold what an earlier run of collectd fed it. */
static int64_t miss_source(struct route *route, const struct mail *mail) {
  struct error reason;
  source_explain_absence(route, &reason);
  if (point_is_fed(route->target))
    return drop_value(route, mail, PROBLEM_STALE, &reason);
  sink_log(route->instrument->bus->sink, LEVEL_WARNING, "route %s: %s",
           route->settings.name, reason.message);
  return NEVER_US;
}

static int64_t take_leave(struct route *route) {
  if (!route->vouches)
    return NEVER_US;
  if (!route_mark_invalid(route))
    return route->retry_us;
  sink_log(route->instrument->bus->sink, LEVEL_INFO,
           "%s: %s (route %s): marked invalid, since collectd stops",
           route->instrument->name, route->point->name, route->settings.name);
  return NEVER_US;
}

static int64_t read_mail(struct route *route) {
  /* In this order, a poll that has ended has left its value. */
  int64_t last_poll_us = source_last_poll_us(route);
  struct mail mail = newest_value_read(&route->mailbox);
  route->episode = mail.episode;
  if (!mail.serial)
    return miss_source(route, &mail);
  if (mail.serial != route->seen)
    pace_note_value(route, &mail.offer, mail.offer.value != route->seen_value);
  route->seen = mail.serial;
  route->seen_value = mail.offer.value;
  return attend(route, &mail, last_poll_us);
}

static void run(void *context) {
  struct route *route = context;
  int64_t next_us = route->leaving ? take_leave(route) : read_mail(route);
  route->task.latest_us = later(pace_latest_us(route), next_us);
  if (next_us != NEVER_US)
    wake_at(route, next_us);
}

void route_init(struct route *route, const struct route_settings *settings) {
  *route = (struct route){.settings = *settings, .written = NAN};
  newest_value_init(&route->mailbox);
}

void route_open(struct route *route) {
  route_claim(route, ROUTE_WRITING);
  pace_open(route);
  survey_open(route);
  source_open(route);
  route->task = (struct task){
      .kind = route->pace.refresh_us ? TASK_FEED : TASK_URGENT,
      .run = run,
      .context = route,
      .latest_us = NEVER_US,
      .peer = &route->instrument->device.peer,
  };
  /* A setting may well wait for days for somebody to put a value. */
  if (point_is_fed(route->target) || route->source.quality_name[0])
    wake_at(route, now_us(route) + FIRST_VALUE_US);
}

void route_finish(struct route *route) { newest_value_finish(&route->mailbox); }

struct identifier route_from(const struct route *route) {
  const struct route_settings *settings = &route->settings;
  return (struct identifier){settings->from.host, settings->from.plugin,
                             settings->from.instance, settings->from.type,
                             settings->from.name};
}

void route_offer(struct route *route, const struct offer *offer) {
  newest_value_offer(&route->mailbox, offer, now_us(route),
                     line_wall_us(&route->instrument->bus->line));
  wake_at(route, now_us(route));
}

void route_rate(struct route *route, const struct offer *offer) {
  if (newest_value_rate(&route->mailbox, offer, now_us(route)))
    wake_at(route, now_us(route));
}

void route_leave(struct route *route) {
  if (!route->target->status_word)
    return;
  route->leaving = true;
  wake_at(route, now_us(route));
}
