#include "instrument/series_conditions.h"

#include "instrument/conditions.h"
#include "instrument/series.h"

#include <math.h>
#include <string.h>

#define TOPIC_VALUE "value"
#define TOPIC_UNREAD "unread"

static struct subject subject_of(const struct series *series,
                                 const char *topic) {
  return (struct subject){
      .type = series->type, .name = series->name, .topic = topic};
}

static void explain_type_range(const struct series *series,
                               struct explanation *out) {
  char value[NUMBER_TEXT_SIZE], limit[NUMBER_TEXT_SIZE];
  text_format(out->text, sizeof(out->text),
              "%s is outside the range of the type %s, ",
              text_from_number(value, series->last.value), series->type);
  if (!isnan(series->type_min))
    text_append(out->text, sizeof(out->text), "from %s ",
                text_from_number(limit, series->type_min));
  if (!isnan(series->type_max))
    text_append(out->text, sizeof(out->text), "up to %s ",
                text_from_number(limit, series->type_max));
  text_append(out->text, sizeof(out->text),
              "in types.db; collectd takes it for NaN, so give the point Type "
              "\"gauge\" or another Scale");
}

/* A stock block has no Model, and its type may count. */
static void explain_stock(const struct series *series,
                          const struct reading *reading,
                          struct explanation *out) {
  char wire[NUMBER_TEXT_SIZE];
  if (reading->finding == FINDING_REFUSED)
    text_format(out->text, sizeof(out->text),
                "the slave refuses address %u (exception %s); check "
                "RegisterBase, RegisterType and RegisterCmd",
                series->point->address, out->code);
  else if (reading->finding == FINDING_BEYOND_TYPE && isnan(reading->value))
    text_format(out->text, sizeof(out->text),
                "the registers hold %s, of which the type %.40s can make no "
                "count; check RegisterType, Scale and Shift",
                text_from_number(wire, reading->wire), series->type);
}

static void raise_for(struct instrument *instrument,
                      const struct series *series, const char *topic,
                      const struct reading *reading) {
  struct evidence evidence = {.severity = reading->severity,
                              .cause = (uint64_t)reading->code << 8 |
                                       reading->finding,
                              .wall_us = reading->wall_us};
  if (!condition_is_news(instrument, subject_of(series, topic), evidence))
    return;
  char label[3 * NAME_SIZE + 8];
  text_format(label, sizeof(label), "%s", series->name);
  const char *source =
      series->stock ? series->stock->name : series->point->name;
  if (strcmp(series->name, source) != 0)
    text_append(label, sizeof(label), " (%s)", source);
  struct explanation explanation = reading_explain(
      instrument->device.vendor,
      device_source(&instrument->settings, series->point), reading);
  if (reading->finding == FINDING_BEYOND_TYPE)
    explain_type_range(series, &explanation);
  if (series->stock)
    explain_stock(series, reading, &explanation);
  evidence.label = label;
  evidence.code = explanation.code;
  condition_raise(instrument, subject_of(series, topic), evidence, "%s",
                  explanation.text);
}

/* The advice after a semicolon is of no more use. */
static void end(struct instrument *instrument, const struct series *series,
                const char *topic) {
  const struct condition *condition =
      condition_find(instrument, subject_of(series, topic));
  if (condition)
    condition_end(instrument, condition->subject, "cleared: %.*s",
                  (int)strcspn(condition->text, ";"), condition->text);
}

void series_claim_conditions(struct instrument *instrument,
                             const struct series *series) {
  if (series_has_alarm(series))
    condition_claim(instrument, subject_of(series, TOPIC_ALARM));
  if (series->collected)
    condition_claim(instrument, subject_of(series, TOPIC_VALUE));
  if (series->collected || series->point->alarm)
    condition_claim(instrument, subject_of(series, TOPIC_UNREAD));
}

void series_review_alarm(struct instrument *instrument,
                         const struct series *series,
                         const struct reading *reading) {
  if (reading->alarm != 0) {
    struct reading alarm = reading_of_alarm(series->point, reading);
    raise_for(instrument, series, TOPIC_ALARM, &alarm);
  } else if (reading->quality == QUALITY_GOOD) {
    end(instrument, series, TOPIC_ALARM);
  }
}

void series_review_faults(struct instrument *instrument,
                          const struct series *series) {
  const struct reading *last = &series->last;
  if (last->quality == QUALITY_GOOD) {
    end(instrument, series, TOPIC_VALUE);
    end(instrument, series, TOPIC_UNREAD);
  } else if (last->finding == FINDING_UNREAD ||
             last->finding == FINDING_REFUSED) {
    /* A recorder need not have the channels that nobody collects. */
    if (series->collected || series->point->alarm)
      raise_for(instrument, series, TOPIC_UNREAD, last);
  } else if (last->severity != SEVERITY_NONE &&
             last->finding != FINDING_ALARM) {
    if (!series->collected)
      return;
    raise_for(instrument, series, TOPIC_VALUE, last);
    end(instrument, series, TOPIC_UNREAD);
  } else if (last->finding == FINDING_FAULT) {
    /* A harmless code, such as a setpoint that is off, is a good reply. */
    end(instrument, series, TOPIC_UNREAD);
  }
}
