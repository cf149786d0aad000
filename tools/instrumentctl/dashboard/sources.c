#include "tools/instrumentctl/dashboard/sources.h"

#include "instrument/series.h"

/* For the writer's buffer and the database's. */
#define DELIVERY_S 15
#define LONGEST_STEP_S 86400

int source_step_s(int64_t interval_us) {
  int64_t step_s = (interval_us - 1) / SECOND_US + 1;
  return step_s < LONGEST_STEP_S ? (int)step_s : LONGEST_STEP_S;
}

/* One poll may fail. */
int source_fresh_s(int64_t interval_us) {
  return 2 * source_step_s(interval_us) + DELIVERY_S;
}

struct source source_of_series(const struct described_series *series) {
  return (struct source){.identifier = series->identifier,
                         .data_source = series->data_source,
                         .counts = series->counts,
                         .fresh_s = source_fresh_s(series->interval_us)};
}

struct source source_of_health(const struct described_instrument *instrument,
                               const char *type, const char *name) {
  return (struct source){.identifier = {instrument->host, INSTRUMENT_PLUGIN,
                                        instrument->instance, type, name},
                         .data_source = "value",
                         .fresh_s = source_fresh_s(instrument->interval_us)};
}

struct source
source_of_qualities(const struct described_instrument *instrument) {
  struct source source =
      source_of_health(instrument, QUALITY_TYPE, QUALITY_SUFFIX);
  source.many = source.may_lag = true;
  for (const struct described_series *series = instrument->series; series;
       series = series->next)
    if (source_fresh_s(series->interval_us) > source.fresh_s)
      source.fresh_s = source_fresh_s(series->interval_us);
  return source;
}

struct source source_of_bus(const struct described_instrument *instrument,
                            const char *type, const char *name) {
  return (struct source){.identifier = {instrument->bus_host, INSTRUMENT_PLUGIN,
                                        instrument->bus_instance, type, name},
                         .data_source = "value",
                         .fresh_s =
                             source_fresh_s(instrument->bus_interval_us)};
}

enum view source_rate_view(const struct page *page) {
  return page->writer.stores_rates ? VIEW_MEAN : VIEW_RATE;
}

static void check_name(struct page *page, json_t *owners, struct source source,
                       const char *owner) {
  const char *name = page->backend->stored_name(page, &source);
  json_t *as_text = json_string(name);
  const char *other = json_string_value(json_object_get(owners, name));
  if (!as_text)
    page_fail(page, "%s: a dashboard can hold only names in UTF-8", owner);
  else if (other)
    page_fail(page, "%s and %s would be stored as one series, %s; rename one",
              other, owner, name);
  else
    page_set(page, owners, name, json_string_nocheck(owner));
  json_decref(as_text);
}

void sources_check_names(struct page *page,
                         const struct described_instrument *instruments) {
  json_t *owners = json_object();
  for (const struct described_instrument *each = instruments; each;
       each = each->next) {
    check_name(page, owners, source_of_health(each, "bool", "up"),
               page_format(page, "\"%s\"", each->name));
    for (const struct described_series *series = each->series; series;
         series = series->next)
      check_name(
          page, owners, source_of_series(series),
          page_format(page, "\"%s\" of \"%s\"", series->name, each->name));
  }
  json_decref(owners);
}
