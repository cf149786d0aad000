#include "instrument/conditions.h"

#include "instrument/notifications.h"

#include <stdarg.h>
#include <stdlib.h>

#define SAVE_RETRY_US (60 * SECOND_US)
#define TEXT_SIZE 512
#define ROUNDS_TO_REMIND 2
#define UNSENT UINT64_MAX

static const struct subject unsaved = {.name = "state", .topic = "unsaved"};

static int64_t wall_us(const struct instrument *instrument) {
  return line_wall_us(&instrument->bus->line);
}

static void save(struct instrument *instrument) {
  struct error error;
  bool saved =
      state_keeper_save(&instrument->keeper, &instrument->state, &error);
  instrument->keeper.retry_us =
      saved ? NEVER_US : bus_now_us(instrument->bus) + SAVE_RETRY_US;
  if (saved)
    condition_end(instrument, unsaved, "its state is saved again");
  else
    condition_raise(instrument, unsaved,
                    (struct evidence){.severity = SEVERITY_WARNING},
                    "its state is kept in memory only: %s", error.message);
}

static bool has_untold(const struct instrument *instrument, bool ended) {
  for (const struct condition *each = instrument->state.conditions; each;
       each = each->next)
    if (each->untold && (each->relief != NULL) == ended)
      return true;
  return false;
}

static void forget_ended(struct instrument *instrument) {
  struct condition **link = &instrument->state.conditions;
  while (*link)
    if ((*link)->relief && !(*link)->untold && !(*link)->receipt &&
        !(*link)->uncounted)
      condition_list_remove(link);
    else
      link = &(*link)->next;
}

static void send_changes(struct instrument *instrument) {
  struct condition *first = instrument->state.conditions;
  for (struct condition *each = first; each; each = each->next)
    if (each->relief && each->untold)
      each->receipt = UNSENT;
  notifications_send_changes(instrument);
  for (struct condition *each = first; each; each = each->next)
    if (each->receipt == UNSENT)
      each->receipt = sink_receipt(instrument->bus->sink);
}

/* Returns whether the handlers have had an all-clear since the last call. */
static bool cash_receipts(struct instrument *instrument) {
  bool any = false;
  for (struct condition *each = instrument->state.conditions; each;
       each = each->next) {
    if (each->receipt && sink_has_told(instrument->bus->sink, each->receipt)) {
      each->receipt = 0;
      any = true;
    }
  }
  forget_ended(instrument);
  return any;
}

void conditions_hold(struct instrument *instrument) { instrument->holds++; }

/* A condition is on the disk from before it is told until after its end is
 * told. So a kill at any moment can repeat a notification, but lose none. */
void conditions_release(struct instrument *instrument) {
  while (instrument->holds == 1 &&
         (has_untold(instrument, false) || has_untold(instrument, true))) {
    if (has_untold(instrument, false))
      save(instrument);
    bool told_at_once =
        !instrument->bus->sink->threads && has_untold(instrument, true);
    send_changes(instrument);
    if (cash_receipts(instrument) || told_at_once)
      save(instrument);
  }
  instrument->holds--;
}

const struct condition *condition_find(const struct instrument *instrument,
                                       struct subject subject) {
  const struct condition *condition =
      condition_list_find(instrument->state.conditions, subject);
  return condition && !condition->relief ? condition : NULL;
}

const struct condition *condition_next(const struct instrument *instrument,
                                       const struct condition *after) {
  const struct condition *next =
      after ? after->next : instrument->state.conditions;
  while (next && next->relief)
    next = next->next;
  return next;
}

bool condition_is_news(const struct instrument *instrument,
                       struct subject subject, struct evidence evidence) {
  const struct condition *old = condition_find(instrument, subject);
  return !old || old->restored || old->cause != evidence.cause ||
         old->severity < evidence.severity;
}

void condition_raise(struct instrument *instrument, struct subject subject,
                     struct evidence evidence, const char *format, ...) {
  if (!condition_is_news(instrument, subject, evidence))
    return;
  char text[TEXT_SIZE];
  va_list arguments;
  va_start(arguments, format);
  text_vformat(text, sizeof(text), format, arguments);
  va_end(arguments);

  const struct condition *old = condition_find(instrument, subject);
  int64_t now_us = evidence.wall_us ? evidence.wall_us : wall_us(instrument);
  struct condition new = {
      .subject = subject,
      .severity = old && old->severity > evidence.severity ? old->severity
                                                           : evidence.severity,
      .label = evidence.label,
      .text = text,
      .code = evidence.code,
      .since_us = old ? old->since_us : now_us,
      .cause = evidence.cause,
      .changed_us = now_us,
      .untold = true,
  };
  new.uncounted =
      condition_has_topic(&new, TOPIC_ALARM) && (!old || old->uncounted);
  conditions_hold(instrument);
  if (!condition_list_put(&instrument->state.conditions, &new))
    notifications_send_event(instrument, &new);
  conditions_release(instrument);
}

void condition_end(struct instrument *instrument, struct subject subject,
                   const char *format, ...) {
  struct condition *condition =
      condition_list_find(instrument->state.conditions, subject);
  if (!condition || condition->relief)
    return;
  va_list arguments;
  va_start(arguments, format);
  if (vasprintf(&condition->relief, format, arguments) < 0)
    condition->relief = NULL; /* It stands until the next good reading. */
  va_end(arguments);
  condition->untold = condition->untold || condition->relief;
  condition->changed_us = wall_us(instrument);
  conditions_hold(instrument);
  conditions_release(instrument);
}

void condition_warn_once(struct instrument *instrument, struct subject subject,
                         const char *format, ...) {
  char text[TEXT_SIZE];
  va_list arguments;
  va_start(arguments, format);
  text_vformat(text, sizeof(text), format, arguments);
  va_end(arguments);
  notifications_send_event(
      instrument, &(struct condition){.subject = subject,
                                      .severity = SEVERITY_WARNING,
                                      .text = text,
                                      .changed_us = wall_us(instrument)});
}

void conditions_restore(struct instrument *instrument) {
  struct error error;
  bool sound = state_keeper_load(&instrument->keeper, instrument->name,
                                 &instrument->state, &error);
  if (!sound)
    condition_warn_once(instrument, unsaved, "%s", error.message);
  condition_claim(instrument, unsaved);
}

void condition_claim(struct instrument *instrument, struct subject subject) {
  struct condition *condition =
      condition_list_find(instrument->state.conditions, subject);
  if (condition)
    condition->orphan = false;
}

void conditions_drop_orphans(struct instrument *instrument) {
  bool dropped = false;
  struct condition **link = &instrument->state.conditions;
  while (*link) {
    const struct condition *each = *link;
    if (each->restored)
      sink_log(instrument->bus->sink, each->orphan ? LEVEL_NOTICE : LEVEL_INFO,
               "%s: %s: %s%s%s", instrument->name,
               each->orphan
                   ? "a stored condition is dropped, since what it is about is "
                     "no longer configured"
                   : "a condition stands from before the start",
               each->label, each->label[0] ? ": " : "", each->text);
    dropped = dropped || each->orphan;
    if (each->orphan)
      condition_list_remove(link);
    else
      link = &(*link)->next;
  }
  if (dropped || condition_find(instrument, unsaved))
    conditions_save_state(instrument);
}

void conditions_remind(struct instrument *instrument) {
  conditions_hold(instrument);
  for (struct condition *each = instrument->state.conditions; each;
       each = each->next) {
    if (!each->restored || each->relief || each->rounds == ROUNDS_TO_REMIND ||
        ++each->rounds < ROUNDS_TO_REMIND)
      continue;
    each->untold = true;
    each->changed_us = wall_us(instrument);
  }
  conditions_release(instrument);
}

struct tally conditions_tally(struct instrument *instrument) {
  struct tally tally = {0};
  for (struct condition *each = instrument->state.conditions; each;
       each = each->next) {
    if (each->relief && !each->uncounted)
      continue;
    if (condition_has_topic(each, TOPIC_ALARM))
      tally.alarms++;
    else if (!condition_has_topic(each, TOPIC_SILENCE))
      tally.faults += each->severity == SEVERITY_FAILURE;
    each->uncounted = false;
  }
  forget_ended(instrument);
  return tally;
}

void conditions_save_state(struct instrument *instrument) {
  conditions_hold(instrument);
  save(instrument);
  conditions_release(instrument);
}

void conditions_retry_save(struct instrument *instrument) {
  if (cash_receipts(instrument) ||
      bus_now_us(instrument->bus) >= instrument->keeper.retry_us)
    conditions_save_state(instrument);
}
