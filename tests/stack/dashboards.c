#include "tests/stack/dashboards.h"

#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TOP_PANELS 3
#define WORD_JOINER "\xE2\x81\xA0"

static json_t *at(const json_t *object, const char *key) {
  return json_object_get(object, key);
}

static const char *text_at(const json_t *object, const char *key) {
  return json_string_value(at(object, key));
}

static bool is(const char *text, const char *other) {
  return text && strcmp(text, other) == 0;
}

static const char *as_seen(const struct dashboard *dashboard,
                           const char *text) {
  return example_replace(query_fill_in(&dashboard->asking, text), WORD_JOINER,
                         "");
}

struct dashboard *dashboard_open(const char *text, int port) {
  json_error_t error;
  json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &error);
  if (!json)
    test_fail("line %d of the dashboard: %s", error.line, error.text);
  struct dashboard *dashboard = test_allocate(sizeof(*dashboard));
  dashboard->json = json_keep(json);
  dashboard->asking = (struct asking){
      .port = port,
      .database = "collectd",
      .range_s = 600,
      .step_s = 2,
      .variables = json_keep(json_pack("{ss}", "datasource", "FILLED_IN"))};
  return dashboard;
}

static int compare_texts(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Parted by "|", as for "All". */
static const char *list_options(const struct dashboard *dashboard,
                                const json_t *variable) {
  const char *query = text_at(variable, "query"),
             *regex = text_at(variable, "regex");
  const char *opening = "query_result(";
  assert_memory_equal(query, opening, strlen(opening));
  query += strlen(opening);
  json_t *target = json_keep(json_pack(
      "{ss% ss sb}", "expr", query, strlen(query) - 1, "legendFormat",
      test_format("{{%.*s}}", (int)strcspn(regex + 1, "="), regex + 1),
      "instant", true));
  json_t *found = query_run(&dashboard->asking, target, 0);
  size_t count = json_array_size(found);
  const char **names = test_allocate((count + 1) * sizeof(*names)), *list = "";
  for (size_t i = 0; i < count; i++)
    names[i] = text_at(json_array_get(found, i), "name");
  qsort(names, count, sizeof(*names), compare_texts);
  for (size_t i = 0; i < count; i++)
    list = test_format("%s%s%s", list, i ? "|" : "", names[i]);
  return list;
}

struct dashboard *dashboard_open_shipped(const char *name, int port,
                                         const char *instruments) {
  struct dashboard *dashboard = dashboard_open(
      example_read(test_format("grafana/dashboards/%s.json", name)), port);
  json_t *variables = at(at(dashboard->json, "templating"), "list");
  for (size_t i = 1; i < json_array_size(variables); i++) {
    const json_t *variable = json_array_get(variables, i);
    const char *key = text_at(variable, "name"), *options = "";
    const char *expected = is(key, "host")         ? "test"
                           : is(key, "instrument") ? instruments
                                                   : NULL;
    WAIT_UNTIL(*(options = list_options(dashboard, variable)) &&
                   (!expected || is(options, expected)),
               "other options than \"%s\" from %s", options,
               text_at(variable, "query"));
    size_t length = strcspn(options, at(variable, "multi") ? "" : "|");
    json_object_set_new(dashboard->asking.variables, key,
                        json_stringn(options, length));
  }
  return dashboard;
}

void dashboard_choose(struct dashboard *dashboard, const char *instrument) {
  json_object_set_new(dashboard->asking.variables, "instrument",
                      json_string(instrument));
}

/* Each panel as [SECTION/TITLE, panel]. */
static json_t *list_panels(const struct dashboard *dashboard) {
  json_t *list = json_keep(json_array()), *panel, *inner;
  const char *section = "";
  size_t i, j;
  json_array_foreach(at(dashboard->json, "panels"), i, panel) {
    const char *title = as_seen(dashboard, text_at(panel, "title"));
    if (is(text_at(panel, "type"), "row"))
      section = test_format("%s/", title);
    else
      json_array_append_new(list, json_pack("[s+ O]", section, title, panel));
    json_array_foreach(at(panel, "panels"), j, inner) {
      json_array_append_new(
          list, json_pack("[s+ O]", section,
                          as_seen(dashboard, text_at(inner, "title")), inner));
    }
  }
  return list;
}

static json_t *find_panel(const struct dashboard *dashboard, const char *name) {
  json_t *pair;
  size_t i;
  json_array_foreach(list_panels(dashboard), i, pair) {
    if (is(json_string_value(json_array_get(pair, 0)), name))
      return json_array_get(pair, 1);
  }
  test_fail("the dashboard has no panel \"%s\"", name);
}

static json_t *mappings_of(const json_t *panel, const char *name) {
  json_t *config = at(panel, "fieldConfig"), *override;
  size_t i;
  json_array_foreach(at(config, "overrides"), i, override) {
    json_t *property = json_array_get(at(override, "properties"), 0);
    if (is(text_at(at(override, "matcher"), "options"), name) &&
        is(text_at(property, "id"), "mappings"))
      return at(property, "value");
  }
  return at(at(config, "defaults"), "mappings");
}

/* The first mapping that fits, or NULL. */
static json_t *map(const json_t *mappings, const json_t *value) {
  double number = json_number_value(value);
  json_t *mapping;
  size_t i;
  json_array_foreach(mappings, i, mapping) {
    json_t *options = at(mapping, "options"), *result = NULL;
    if (!json_is_number(value))
      result = at(options, "match") ? at(options, "result") : NULL;
    else if (!at(options, "from"))
      result = at(options, test_format("%.15g", number));
    else if (number >= json_number_value(at(options, "from")) &&
             number <= json_number_value(at(options, "to")))
      result = at(options, "result");
    if (result)
      return result;
  }
  return NULL;
}

static const char *text_of(const json_t *result, const json_t *value) {
  const char *text = text_at(result, "text");
  return text ? text : test_format("%.10g", json_number_value(value));
}

static const char *show_tile(const json_t *mappings, const json_t *value) {
  const json_t *result = map(mappings, value);
  const char *colour = text_at(result, "color");
  if (!colour)
    return text_of(result, value);
  colour = colour[0] == '#' ? "gray" : example_replace(colour, "dark-", "");
  return test_format("%s %s", text_of(result, value), colour);
}

static const char *show_timeline(const json_t *mappings, const json_t *values) {
  const char *states = " ";
  json_t *value;
  size_t i;
  json_array_foreach(values, i, value) {
    const char *state =
        json_is_number(value) ? text_of(map(mappings, value), value) : NULL;
    if (state && !strstr(states, test_format(" %s ", state)))
      states = test_format("%s%s ", states, state);
  }
  return states[1] ? test_format("%.*s", (int)strlen(states) - 2, states + 1)
                   : "";
}

static int count_values(const json_t *values, double *highest) {
  int count = 0;
  *highest = NAN;
  for (size_t i = 0; i < json_array_size(values); i++) {
    const json_t *value = json_array_get(values, i);
    if (json_is_number(value)) {
      *highest = fmax(*highest, json_number_value(value));
      count++;
    }
  }
  return count;
}

static const char *show_graph(const char *name, const json_t *values) {
  double highest;
  int count = count_values(values, &highest);
  return strncmp(name, "logged_", strlen("logged_")) == 0
             ? test_format("%.10g in %d dots", highest, count)
             : test_format("%.10g", highest);
}

static const char *show_series(const json_t *panel, const json_t *series) {
  const char *type = text_at(panel, "type"), *name = text_at(series, "name");
  const json_t *values = at(series, "values"), *labels = at(series, "labels");
  const json_t *mappings =
      mappings_of(panel, is(type, "table") ? "State" : name);
  if (is(type, "table"))
    name = test_format("%s %s", text_at(labels, "instrument"),
                       text_at(labels, "type"));
  else if (at(panel, "transformations"))
    name = text_at(labels, "name");
  const char *shown =
      is(type, "timeseries") ? show_graph(name, values)
      : is(type, "state-timeline")
          ? show_timeline(mappings, values)
          : show_tile(mappings,
                      json_array_get(values, json_array_size(values) - 1));
  return is(name, " ") ? shown : test_format("%s = %s", name, shown);
}

static const char *order_of(const json_t *series) {
  const json_t *labels = at(series, "labels");
  const char *order = text_at(labels, "order");
  return order ? order : text_at(series, "name");
}

static int compare_series(const void *a, const void *b) {
  return strcmp(order_of(*(json_t *const *)a), order_of(*(json_t *const *)b));
}

static json_t *run(const struct dashboard *dashboard, const json_t *panel,
                   size_t index) {
  assert_string_equal(text_at(at(panel, "datasource"), "uid"), "${datasource}");
  return query_run(&dashboard->asking,
                   json_array_get(at(panel, "targets"), index),
                   (int)json_integer_value(at(panel, "maxDataPoints")));
}

const char *dashboard_show(const struct dashboard *dashboard,
                           const char *title) {
  const json_t *panel = find_panel(dashboard, title);
  const char *lines = "";
  for (size_t i = 0; i < json_array_size(at(panel, "targets")); i++) {
    json_t *found = run(dashboard, panel, i);
    size_t count = json_array_size(found);
    json_t **sorted = test_allocate((count + 1) * sizeof(json_t *));
    for (size_t j = 0; j < count; j++)
      sorted[j] = json_array_get(found, j);
    qsort(sorted, count, sizeof(json_t *), compare_series);
    for (size_t j = 0; j < count; j++)
      lines = test_format("%s%s%s", lines, lines[0] ? "\n" : "",
                          show_series(panel, sorted[j]));
  }
  if (!lines[0] && is(text_at(panel, "type"), "stat"))
    return show_tile(mappings_of(panel, ""), NULL);
  return example_replace(lines, WORD_JOINER, "");
}

void dashboard_await(const struct dashboard *dashboard, const char *panel,
                     const char *shown) {
  const char *now;
  WAIT_UNTIL(is(now = dashboard_show(dashboard, panel), shown),
             "\"%s\" of \"%s\" to show\n%s\nand not\n%s", panel,
             text_at(dashboard->json, "title"), shown, now);
}

void dashboard_await_line(const struct dashboard *dashboard, const char *panel,
                          const char *line) {
  const char *now;
  WAIT_UNTIL(
      strstr(test_format("\n%s\n", now = dashboard_show(dashboard, panel)),
             test_format("\n%s\n", line)),
      "\"%s\" of \"%s\" to show\n%s\namong\n%s", panel,
      text_at(dashboard->json, "title"), line, now);
}

static bool gives_value(const struct dashboard *dashboard, const json_t *panel,
                        size_t index) {
  json_t *series;
  size_t i;
  double highest;
  json_array_foreach(run(dashboard, panel, index), i, series) {
    if (count_values(at(series, "values"), &highest) > 0)
      return true;
  }
  return false;
}

static bool is_excused(const json_t *pair, size_t index,
                       const char *const *excused) {
  const json_t *targets = at(json_array_get(pair, 1), "targets");
  const char *legend = text_at(json_array_get(targets, index), "legendFormat");
  for (; *excused; excused++)
    if (is(json_string_value(json_array_get(pair, 0)), *excused) ||
        is(legend, *excused))
      return true;
  return false;
}

void dashboard_await_data(const struct dashboard *dashboard,
                          const char *const *excused) {
  json_t *panels = list_panels(dashboard);
  assert_true(json_array_size(panels) > TOP_PANELS);
  for (size_t i = TOP_PANELS; i < json_array_size(panels); i++) {
    const json_t *pair = json_array_get(panels, i),
                 *panel = json_array_get(pair, 1);
    assert_true(json_array_size(at(panel, "targets")) > 0);
    for (size_t j = 0; j < json_array_size(at(panel, "targets")); j++)
      WAIT_UNTIL(gives_value(dashboard, panel, j) ||
                     is_excused(pair, j, excused),
                 "data from query %zu of \"%s\" in \"%s\"", j + 1,
                 json_string_value(json_array_get(pair, 0)),
                 text_at(dashboard->json, "title"));
  }
}

static bool has_some_value(struct dashboard *dashboard, const json_t *panel,
                           const char *const *instruments) {
  bool any = false;
  for (; *instruments && !any; instruments++) {
    dashboard_choose(dashboard, *instruments);
    for (size_t i = 0; i < json_array_size(at(panel, "targets")); i++)
      any = gives_value(dashboard, panel, i) || any;
  }
  return any;
}

void dashboard_await_some_data(struct dashboard *dashboard,
                               const char *const *instruments) {
  json_t *panels = list_panels(dashboard);
  assert_true(json_array_size(panels) > TOP_PANELS);
  for (size_t i = TOP_PANELS; i < json_array_size(panels); i++) {
    const json_t *panel = json_array_get(json_array_get(panels, i), 1);
    WAIT_UNTIL(has_some_value(dashboard, panel, instruments),
               "data for \"%s\" in \"%s\"", text_at(panel, "title"),
               text_at(dashboard->json, "title"));
  }
}
