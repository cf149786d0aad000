#include "tools/instrumentctl/dashboard/plant_page.h"

#include "tools/instrumentctl/dashboard/instrument_section.h"
#include "tools/instrumentctl/dashboard/sources.h"
#include "tools/instrumentctl/dashboard/top_row.h"

#include <inttypes.h>
#include <string.h>

#define MOST_OPEN_SECTIONS 4
#define TOP_HEIGHT 5
#define GRAPH_HEIGHT 8

/* NULL if a point of the user's has taken its identifier. */
static const struct source *
unless_taken(struct page *page, const struct described_instrument *instrument,
             const struct source *count) {
  const char *name = page->backend->stored_name(page, count);
  for (const struct described_series *each = instrument->series; each;
       each = each->next) {
    struct source own = source_of_series(each);
    if (strcmp(each->identifier.type, count->identifier.type) == 0 &&
        strcmp(page->backend->stored_name(page, &own), name) == 0)
      return NULL;
  }
  return count;
}

static void add_doubts(struct top_row *row, const struct source *qualities,
                       const char *name, enum quality best,
                       enum quality worst) {
  top_row_add_fault(
      row, (struct query_text){
               .expression = top_row_doubts(row->page, qualities, best, worst),
               .label = page_format(row->page, "%s: ", name),
               .many = qualities});
}

static void watch_qualities(struct top_row *row,
                            const struct described_instrument *instrument,
                            const char *name) {
  struct source all = source_of_qualities(instrument), never_off = all;
  for (const struct described_series *each = instrument->series; each;
       each = each->next)
    if (each->may_be_off)
      page_append(row->page, &never_off.but, each->quality);
  add_doubts(row, &all, name, QUALITY_UNCERTAIN,
             never_off.but ? QUALITY_BAD : QUALITY_ABSENT);
  if (never_off.but)
    add_doubts(row, &never_off, name, QUALITY_ABSENT, QUALITY_ABSENT);
}

static void watch(struct top_row *row,
                  const struct described_instrument *instrument) {
  static const char *const checks[] = {"model_ok", "word_order_ok"};
  struct page *page = row->page;
  const char *name = page_label(page, instrument->name);
  struct source alarms = source_of_health(instrument, "count", "alarms");
  struct source faults = source_of_health(instrument, "count", "faults");
  top_row_watch(row, &(struct watch){
                         .label = name,
                         .up = source_of_health(instrument, "bool", "up"),

                         .alarm_count = unless_taken(page, instrument, &alarms),
                         .fault_count = unless_taken(page, instrument, &faults),
                     });
  watch_qualities(row, instrument, name);
  for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
    struct source check = source_of_health(instrument, "bool", checks[i]);
    check.may_lag = true;
    top_row_name_fault(row, &check, 0,
                       page_format(page, "%s: %s", name, checks[i]));
  }
  for (const struct described_series *each = instrument->series; each;
       each = each->next) {
    struct source flag = source_of_series(each);
    if (each->role == ROLE_ALARM)
      top_row_name_alarm(
          row, &flag,
          page_format(page, "%s: %s", name, page_label(page, each->name)));
  }
}

static void draw(struct page *page, json_t *panel, struct source source,
                 enum view view, const char *name) {
  panel_ask(page, panel,
            (struct query_text){.expression =
                                    page->backend->view(page, &source, view),
                                .label = page_label(page, name)});
}

static bool is_first_on_bus(const struct described_instrument *all,
                            const struct described_instrument *instrument) {
  while (strcmp(all->bus, instrument->bus) != 0)
    all = all->next;
  return all == instrument;
}

static void add_buses(struct page *page,
                      const struct described_instrument *instruments,
                      bool collapsed) {
  int64_t slowest_us = 0;
  for (const struct described_instrument *each = instruments; each;
       each = each->next)
    if (each->interval_us > slowest_us)
      slowest_us = each->interval_us;
  struct design design = {.width = PAGE_WIDTH / 3,
                          .height = GRAPH_HEIGHT,
                          .look = LOOK_UP,
                          .from_zero = true,
                          .fresh_s = source_fresh_s(slowest_us),
                          .step_s = source_step_s(slowest_us)};
  page_begin_section(page, "Buses", collapsed);
  design.title = "Availability";
  json_t *availability = panel_timeline(page, design);
  design.title = "Response time";
  design.unit = "s";
  json_t *response = panel_graph(page, design);
  design.title = "Load";
  design.unit = "percent";
  json_t *load = panel_graph(page, design);

  for (const struct described_instrument *each = instruments; each;
       each = each->next) {
    draw(page, availability, source_of_health(each, "bool", "up"), VIEW_LOWEST,
         each->name);
    draw(page, response, source_of_health(each, "response_time", ""), VIEW_MEAN,
         each->name);
    if (is_first_on_bus(instruments, each))
      draw(page, load, source_of_bus(each, "percent", "load"), VIEW_MEAN,
           each->bus);
  }
}

/* FNV-1a. The same subject gets the same uid, so that an import replaces. */
static uint32_t hash(const char *text) {
  uint32_t sum = 2166136261U;
  for (; *text; text++)
    sum = (sum ^ (unsigned char)*text) * 16777619U;
  return sum;
}

char *plant_page(const struct described_instrument *instruments,
                 const char *only, const struct backend *backend,
                 struct writer writer, struct error *error) {
  if (!instruments) {
    error_set(error, ERROR_REFUSED, "collectd has no instruments");
    return NULL;
  }
  struct page page;
  page_init(&page, backend, writer);
  sources_check_names(&page, instruments);

  struct top_row row;
  size_t count = 0;
  top_row_begin(&row, &page, TOP_HEIGHT);
  for (const struct described_instrument *each = instruments; each;
       each = each->next, count++)
    watch(&row, each);
  top_row_finish(&row);
  for (const struct described_instrument *each = instruments; each;
       each = each->next)
    instrument_section(&page, each, count > MOST_OPEN_SECTIONS);
  add_buses(&page, instruments, count > MOST_OPEN_SECTIONS);

  const char *title = page_format(
      &page, "%s on %s (%s)", only ? page_label(&page, only) : "Instruments",
      page_label(&page, instruments->bus_host), backend->name);
  struct page_heading heading = {
      .uid = page_format(&page, "instrument-%08" PRIx32, hash(title)),
      .title = title,
      .description = "Made by instrumentctl dashboard. Make it again when "
                     "collectd's configuration changes.",
      .range = "6h"};
  return page_finish(&page, heading, error);
}
