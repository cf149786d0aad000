/* What is wrong with an instrument. It has one list of conditions, and the
 * notifications, the log, `status`, the count-* series and the state file are
 * views of that list.
 *
 * Only a good reading ends a condition. Raising one never lowers its severity,
 * and an identifier gets its OKAY when the last of its conditions has ended.
 *
 * For the instrument's worker, or for any one thread while it has none. */
#pragma once

#include "instrument/instrument.h"

/* What has been found. All but the severity may be left out. */
struct evidence {
  enum severity severity;
  uint64_t cause;    /* a condition that stands is news again with another */
  const char *label; /* the point, for the start of the message */
  const char *code;  /* the vendor's */
  int64_t wall_us;   /* 0 for now */
};

/* Does nothing while the condition stands for the same cause. */
void condition_raise(struct instrument *instrument, struct subject subject,
                     struct evidence evidence, const char *format, ...)
    PRINTF_LIKE(4);
/* Whether condition_raise() would do anything: to spare making its text. */
bool condition_is_news(const struct instrument *instrument,
                       struct subject subject, struct evidence evidence);
/* Does nothing unless it stands. The text is the all-clear. */
void condition_end(struct instrument *instrument, struct subject subject,
                   const char *format, ...) PRINTF_LIKE(3);
/* NULL unless it stands. Valid until the next change. */
const struct condition *condition_find(const struct instrument *instrument,
                                       struct subject subject);
/* Walks those that stand: NULL gives the first. */
const struct condition *condition_next(const struct instrument *instrument,
                                       const struct condition *after);

/* Something that happened, and has no end: a WARNING, which is not listed. */
void condition_warn_once(struct instrument *instrument, struct subject subject,
                         const char *format, ...) PRINTF_LIKE(3);

/* The changes between these two are saved together, and give one notification
 * for each identifier. */
void conditions_hold(struct instrument *instrument);
void conditions_release(struct instrument *instrument);

/* At start: after conditions_restore(), each part claims every subject that it
 * can end. conditions_drop_orphans() then drops the rest, with a log line. */
void conditions_restore(struct instrument *instrument);
void condition_claim(struct instrument *instrument, struct subject subject);
void conditions_drop_orphans(struct instrument *instrument);
/* Once for each Interval. A restored condition that the first round of polls
 * has neither seen nor ended is told again, since a kill may have come between
 * saving it and telling it. */
void conditions_remind(struct instrument *instrument);

/* The values of count-alarms and count-faults. An alarm that came and went
 * since the last call is counted once. */
struct tally {
  unsigned alarms, faults;
};
struct tally conditions_tally(struct instrument *instrument);

/* Saves instrument->state now. A failure is a condition, and stops nothing. */
void conditions_save_state(struct instrument *instrument);
/* Saves once an all-clear has reached the handlers, and now and then while
 * saving fails. */
void conditions_retry_save(struct instrument *instrument);
