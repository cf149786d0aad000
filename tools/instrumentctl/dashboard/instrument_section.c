#include "tools/instrumentctl/dashboard/instrument_section.h"

#include "instrument/series.h"
#include "tools/instrumentctl/dashboard/panels.h"
#include "tools/instrumentctl/dashboard/sources.h"

#include <string.h>

#define TILES_A_LINE 6
#define STOCK_DECIMALS 4
#define TILE_HEIGHT 3
#define GRAPH_HEIGHT 8
#define HALF (PAGE_WIDTH / 2)

struct section {
  struct page *page;
  const struct described_instrument *instrument;
};

static bool is(const char *text, const char *other) {
  return strcmp(text, other) == 0;
}

static bool is_flag(const struct described_series *series) {
  return is(series->identifier.type, "bool");
}

static bool is_alarm(const struct described_series *series) {
  return series->role == ROLE_ALARM || series->role == ROLE_LIMITS;
}

static bool is_state(const struct described_series *series) {
  return series->role == ROLE_VALUE &&
         (is_flag(series) || (series->codes && !series->unit[0]));
}

static bool is_graphed(const struct described_series *series) {
  return series->role == ROLE_RECORD ||
         (series->role == ROLE_VALUE && !is_state(series));
}

/* A stored rate is not the count that the instrument shows. */
static bool has_tile(const struct page *page,
                     const struct described_series *series) {
  return (series->role == ROLE_VALUE || series->role == ROLE_TOTAL) &&
         !is_flag(series) && !(series->counts && page->writer.stores_rates);
}

/* An idle kiln's registers keep the values of its last step. */
static const struct described_series *
find_idle_state(const struct section *section,
                const struct described_series *series) {
  static const char *const of_a_step[] = {"program", "step", "step_remaining",
                                          "final_setpoint"};
  bool depends = false;
  for (size_t i = 0; i < ARRAY_SIZE(of_a_step); i++)
    depends = depends || is(series->point, of_a_step[i]);
  const struct described_series *state = section->instrument->series;
  while (state && !(is(state->point, "state") && state->codes &&
                    state->codes->value == 0 && is(state->codes->name, "idle")))
    state = state->next;
  return depends ? state : NULL;
}

static const char *unless(struct page *page, struct source source,
                          struct sieve sieve, const char *expression) {
  const struct backend *backend = page->backend;
  return backend->overrule(
      page, backend->sift(page, backend->view(page, &source, VIEW_NOW), sieve),
      expression);
}

static const char *value_now(const struct section *section,
                             const struct described_series *series) {
  struct page *page = section->page;
  struct source source = source_of_series(series);
  const char *value = page->backend->view(page, &source, VIEW_NOW);
  const struct described_series *state = find_idle_state(section, series);
  if (state)
    value = unless(page, source_of_series(state),
                   (struct sieve){0, 0, 0, CODE_IDLE}, value);
  if (!series->quality[0])
    return value;
  struct source quality =
      source_of_health(section->instrument, QUALITY_TYPE, series->quality);
  quality.fresh_s = source.fresh_s;
  return unless(page, quality,
                (struct sieve){QUALITY_BAD, QUALITY_ABSENT, 1, CODE_QUALITY},
                value);
}

/* A panel each, so that a tile without a value keeps its place and name. */
static void add_tile(const struct section *section,
                     const struct described_series *series, int width) {
  struct page *page = section->page;
  const char *name =
      page_label(page, series->role == ROLE_TOTAL ? series->identifier.name
                                                  : series->name);
  struct design design = {.title = name,
                          .width = width,
                          .height = TILE_HEIGHT,
                          .look =
                              series->may_be_off ? LOOK_SETPOINT : LOOK_NUMBER};
  if (is(series->identifier.type, "timeleft") && is(series->unit, "s"))
    design.unit = "dthms";
  else if (series->unit[0])
    design.title =
        page_format(page, "%s (%s)", name, page_label(page, series->unit));
  /* A stock float has the noise of its conversion: 230.10000610351562. */
  if (is(series->identifier.plugin, STOCK_PLUGIN)) {
    design.unit = "locale";
    design.decimals = STOCK_DECIMALS;
  }
  json_t *panel = panel_tiles(page, design);
  panel_name_codes(page, panel, NULL, series->codes);
  panel_ask(page, panel,
            (struct query_text){.expression = value_now(section, series),
                                .label = name,
                                .instant = true});
}

/* The last line is filled, or Grafana would move a graph up into it. */
static void add_tiles(const struct section *section) {
  const struct described_series *all = section->instrument->series;
  int count = 0, index = 0;
  for (const struct described_series *each = all; each; each = each->next)
    count += has_tile(section->page, each);
  int last_line = count % TILES_A_LINE;
  for (const struct described_series *each = all; each; each = each->next)
    if (has_tile(section->page, each))
      add_tile(section, each,
               PAGE_WIDTH / (index++ < count - last_line || last_line == 0
                                 ? TILES_A_LINE
                                 : last_line));
  page_end_line(section->page);
}

static void draw(const struct section *section, json_t *panel,
                 struct source source, enum view view, const char *name) {
  struct page *page = section->page;
  panel_ask(page, panel,
            (struct query_text){
                .expression = page->backend->view(page, &source, view),
                .label = page_label(page, name),
                .many = source.many ? &source : NULL,
                .step_s = source_step_s(section->instrument->interval_us)});
}

static struct design over_time(const struct section *section, const char *title,
                               int height) {
  return (struct design){
      .title = title,
      .width = HALF,
      .height = height,
      .fresh_s = source_of_qualities(section->instrument).fresh_s,
      .step_s = source_step_s(section->instrument->interval_us)};
}

/* Without a unit, only the description tells that two points are of a kind. */
static bool share_graph(const struct described_series *a,
                        const struct described_series *b) {
  return is_graphed(a) && is_graphed(b) && is(a->unit, b->unit) &&
         is(a->identifier.type, b->identifier.type) &&
         (a->unit[0] || is(a->description, b->description));
}

static const char *graph_title(struct page *page,
                               const struct described_series *first) {
  const struct described_series *next = first->next;
  while (next && !share_graph(first, next))
    next = next->next;
  const char *type = first->identifier.type;
  const char *title = !next                   ? first->name
                      : !is(type, "gauge")    ? type
                      : first->unit[0]        ? first->unit
                      : first->description[0] ? first->description
                                              : type;
  return page_format(page, "%s%s", page_label(page, title),
                     first->counts ? ", per second" : "");
}

static void add_graph(const struct section *section,
                      const struct described_series *first) {
  struct page *page = section->page;
  struct design design =
      over_time(section, graph_title(page, first), GRAPH_HEIGHT);
  if (is(first->unit, "s") && !first->counts)
    design.unit = "s";
  else if (first->unit[0])
    design.unit =
        page_format(page, "suffix:%s%s", page_label(page, first->unit),
                    first->counts ? "/s" : "");
  json_t *panel = panel_graph(page, design);
  for (const struct described_series *each = first; each; each = each->next)
    if (share_graph(first, each))
      draw(section, panel, source_of_series(each),
           each->counts                ? source_rate_view(page)
           : each->role == ROLE_RECORD ? VIEW_LAST
                                       : VIEW_HIGHEST,
           each->name);
}

static void add_graphs(const struct section *section) {
  const struct described_series *all = section->instrument->series;
  for (const struct described_series *each = all; each; each = each->next) {
    const struct described_series *first = all;
    while (first != each && !share_graph(first, each))
      first = first->next;
    if (first == each && is_graphed(each))
      add_graph(section, each);
  }
}

static int count_series(const struct section *section,
                        bool (*fits)(const struct described_series *)) {
  int count = 0;
  for (const struct described_series *each = section->instrument->series; each;
       each = each->next)
    count += fits(each);
  return count;
}

static json_t *add_timeline(const struct section *section, const char *title,
                            enum look look, int rows) {
  struct design design = over_time(section, title, 3 + (2 * rows + 2) / 3);
  design.look = look;
  return panel_timeline(section->page, design);
}

static void add_alarms(const struct section *section) {
  int count = count_series(section, is_alarm);
  json_t *panel = add_timeline(section, "Alarms", LOOK_ALARM, count + 1);
  draw(section, panel, source_of_health(section->instrument, "count", "alarms"),
       VIEW_HIGHEST, "any");
  for (const struct described_series *each = section->instrument->series; each;
       each = each->next)
    if (is_alarm(each))
      draw(section, panel, source_of_series(each), VIEW_HIGHEST, each->name);
}

static void add_states(const struct section *section) {
  int count = count_series(section, is_state);
  if (count == 0)
    return;
  json_t *panel = add_timeline(section, "States", LOOK_SWITCH, count);
  for (const struct described_series *each = section->instrument->series; each;
       each = each->next) {
    if (!is_state(each))
      continue;
    draw(section, panel, source_of_series(each),
         each->codes ? VIEW_LAST : VIEW_HIGHEST, each->name);
    if (each->codes)
      panel_name_codes(section->page, panel,
                       page_label(section->page, each->name), each->codes);
  }
}

static void add_health(const struct section *section) {
  struct page *page = section->page;
  draw(section,
       add_timeline(section, "Quality", LOOK_QUALITY,
                    count_series(section, is_graphed)),
       source_of_qualities(section->instrument), VIEW_HIGHEST, "");
  struct design design =
      over_time(section, "Errors by cause, per second", GRAPH_HEIGHT);
  design.from_zero = true;
  struct source errors = source_of_health(section->instrument, "errors", "");
  errors.many = errors.counts = true;
  draw(section, panel_graph(page, design), errors, source_rate_view(page), "");
}

void instrument_section(struct page *page,
                        const struct described_instrument *instrument,
                        bool collapsed) {
  const struct section section = {page, instrument};
  page_begin_section(page,
                     page_format(page, "%s (%s)",
                                 page_label(page, instrument->name),
                                 page_label(page, instrument->model)),
                     collapsed);
  add_tiles(&section);
  add_graphs(&section);
  add_alarms(&section);
  add_states(&section);
  add_health(&section);
}
