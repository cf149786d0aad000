#include "instrument/notifications.h"

#include "instrument/series.h"

#include <string.h>

#define TEXT_SIZE 1024

static bool is_given(const char *text) { return text && text[0]; }

static void add_part(char text[TEXT_SIZE], const char *lead, const char *part) {
  if (!strstr(text, part))
    text_append(text, TEXT_SIZE, "%s%s%s", text[0] ? "; " : "", lead, part);
}

/* NULL unless the subject is a collected series. */
static const struct series *series_of(const struct instrument *instrument,
                                      struct subject subject) {
  for (size_t i = 0; i < instrument->series_count; i++) {
    const struct series *series = &instrument->series[i];
    if (subject_shares_identifier(
            subject,
            (struct subject){.type = series->type, .name = series->name}))
      return series;
  }
  return NULL;
}

/* `text` says what has changed. What else stands is added to it. */
static void send(const struct instrument *instrument,
                 const struct condition *lead, enum severity severity,
                 char text[TEXT_SIZE]) {
  struct subject subject = lead->subject;
  for (const struct condition *each = instrument->state.conditions; each;
       each = each->next) {
    if (each->relief || !subject_shares_identifier(each->subject, subject))
      continue;
    add_part(text, "still: ", each->text);
    severity = each->severity > severity ? each->severity : severity;
  }
  /* A threshold alarm has the identifier of its value too, and the end of a
   * sensor's fault must not read as the end of that. */
  const struct series *series = series_of(instrument, subject);
  if (severity == SEVERITY_NONE && series) {
    severity = series->threshold_verdict;
    if (severity != SEVERITY_NONE)
      add_part(text, "still: ", "the value is past a threshold");
  }

  struct notice notice = {
      .identifier = series ? series_identifier(instrument, series)
                           : instrument_identifier(
                                 instrument, subject.type ? subject.type : "",
                                 subject.name),
      .severity = severity,
      .code = lead->code,
      .wall_us = lead->changed_us,
  };
  if (is_given(subject.route)) {
    notice.identifier.plugin = ROUTE_PLUGIN;
    notice.identifier.instance = subject.route;
  }
  bool labelled = is_given(lead->label);
  sink_report(instrument->bus->sink, notice, "%s: %s%s%s", instrument->name,
              labelled ? lead->label : "", labelled ? ": " : "", text);
}

/* Marks those of the identifier that begin, or those that end, as told, and
 * adds their texts. Returns the first. */
static const struct condition *gather(struct condition *from, bool ended,
                                      char text[TEXT_SIZE]) {
  const struct condition *first = NULL;
  for (struct condition *each = from; each; each = each->next) {
    if (!each->untold || (each->relief != NULL) != ended ||
        !subject_shares_identifier(each->subject, from->subject))
      continue;
    add_part(text, "", ended ? each->relief : each->text);
    each->untold = false;
    first = first ? first : each;
  }
  return first;
}

void notifications_send_changes(struct instrument *instrument) {
  for (struct condition *each = instrument->state.conditions; each;
       each = each->next) {
    if (!each->untold)
      continue;
    char text[TEXT_SIZE] = "";
    const struct condition *begun = gather(each, false, text);
    gather(each, true, text);
    send(instrument, begun ? begun : each, SEVERITY_NONE, text);
  }
}

void notifications_send_event(const struct instrument *instrument,
                              const struct condition *event) {
  char text[TEXT_SIZE] = "";
  add_part(text, "", event->text);
  send(instrument, event, event->severity, text);
}
