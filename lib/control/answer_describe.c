#include "control/description.h"

#include "bus/load.h"
#include "control/answer_private.h"
#include "device/datalog.h"
#include "instrument/series.h"
#include "jobs/counter_totals.h"
#include "model/coding.h"

#include <string.h>

/* Of every type that the plugin itself chooses. */
#define USUAL_DATA_SOURCE "value"

const char *const series_role_words[] = {"value",  "alarm", "limits",
                                         "record", "total", NULL};

static void put_series(const struct described_series *series,
                       struct message *answer) {
  message_text(answer, "series");
  message_text(answer, series_role_words[series->role]);
  message_text(answer, series->identifier.host);
  message_text(answer, series->identifier.plugin);
  message_text(answer, series->identifier.instance);
  message_text(answer, series->identifier.type);
  message_text(answer, series->identifier.name);
  message_text(answer, series->data_source);
  message_integer(answer, series->counts);
  message_integer(answer, series->interval_us);
  message_text(answer, series->name);
  message_text(answer, series->point);
  message_text(answer, series->description);
  message_text(answer, series->unit);
  message_text(answer, series->quality);
  message_integer(answer, series->may_be_off);
  message_end_line(answer);
}

static void put_codes(const struct series *series, struct message *answer) {
  const struct point *point = series->point;
  for (size_t i = 0; i < point->code_count; i++) {
    double value =
        coding_scale((double)point->codes[i].wire, point->scale, point->shift);
    message_text(answer, "code");
    message_number(answer, coding_scale(value, series->scale, series->shift));
    message_text(answer, point->codes[i].name);
    message_end_line(answer);
  }
}

/* A vendor's limit flags are the high byte of a status word. */
static bool holds_limits(const struct profile *profile,
                         const struct point *point) {
  for (size_t i = 0; point->byte == BYTE_HIGH && i < profile->point_count;
       i++) {
    const struct point *other = &profile->points[i];
    if (other->status_word && other->table == point->table &&
        other->address == point->address)
      return true;
  }
  return false;
}

static bool may_be_off(const struct point *point) {
  for (size_t i = 0; i < point->fault_count; i++)
    if (point->faults[i].quality == QUALITY_ABSENT &&
        point->faults[i].severity == SEVERITY_NONE)
      return true;
  return false;
}

/* Scale mends a percentage, and gives any other value another unit. */
static const char *unit_of(const struct series *series) {
  bool as_read = series->scale == 1 && series->shift == 0;
  return as_read || strcmp(series->type, "percent") == 0 ? series->point->unit
                                                         : "";
}

static bool is_published(const struct instrument *instrument,
                         struct identifier identifier) {
  const struct extension *extension = &instrument->extension;
  return extension->publishes(extension->context, identifier.type,
                              identifier.name);
}

static void describe_total(const struct instrument *instrument,
                           struct described_series counter,
                           struct message *answer) {
  char name[SERIES_NAME_SIZE];
  text_format(name, sizeof(name), "%s" TOTALS_SUFFIX, counter.name);
  counter.role = ROLE_TOTAL;
  counter.identifier = instrument_identifier(instrument, TOTALS_TYPE, name);
  counter.data_source = USUAL_DATA_SOURCE;
  counter.counts = true;
  counter.quality = "";
  if (is_published(instrument, counter.identifier))
    put_series(&counter, answer);
}

static void describe_series(const struct instrument *instrument,
                            const struct series *series,
                            struct message *answer) {
  const struct point *point = series->point;
  char quality[SERIES_NAME_SIZE];
  struct described_series described = {
      .role = point->alarm                               ? ROLE_ALARM
              : holds_limits(instrument->profile, point) ? ROLE_LIMITS
                                                         : ROLE_VALUE,
      .identifier = series_identifier(instrument, series),
      .data_source =
          series->type_source ? series->type_source : USUAL_DATA_SOURCE,
      .counts = series->type_counts,
      .interval_us = series->interval_us,
      .name = series->name,
      .point = point->name,
      .description = point->description,
      .unit = unit_of(series),
      .may_be_off = may_be_off(point),
      .quality = series_quality_identifier(instrument, series, quality).name,
  };
  put_series(&described, answer);
  put_codes(series, answer);
  describe_total(instrument, described, answer);
}

static void describe_records(const struct instrument *instrument,
                             struct message *answer) {
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t count = datalog_fields(instrument->profile, fields);
  for (size_t i = 0; i < count; i++) {
    const struct point *field = fields[i];
    struct described_series described = {
        .role = ROLE_RECORD,
        .identifier =
            instrument_identifier(instrument, field->type, field->name),
        .data_source = USUAL_DATA_SOURCE,
        .interval_us = instrument->interval_us,
        .name = field->name,
        .point = field->name,
        .description = field->description,
        .unit = field->unit,
        .quality = "",
    };
    if (is_published(instrument, described.identifier))
      put_series(&described, answer);
  }
}

void answer_describe(const struct instrument *instrument,
                     struct message *answer) {
  const struct bus *bus = instrument->bus;
  struct identifier health = instrument_identifier(instrument, "", "");
  answer_put_names(instrument, answer);
  message_text(answer, instrument->profile->description);
  message_text(answer, health.host);
  message_text(answer, health.instance);
  message_integer(answer, instrument->interval_us);
  message_text(answer, bus->hostname);
  message_text(answer, bus->names->instance);
  message_integer(answer, load_period_us(bus));
  message_end_line(answer);

  for (size_t i = 0; i < instrument->series_count; i++)
    describe_series(instrument, &instrument->series[i], answer);
  describe_records(instrument, answer);
}
