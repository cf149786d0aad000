#include "tests/stack/dashboards.h"

#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

#define METERS                                                                 \
  "apoelmos-ap21|apoelmos-ap21-equitherm|apoelmos-ap21-program|"               \
  "apoelmos-counter|apoelmos-integrator|apoelmos-panelmeter"
#define KILNS "ht40a|ht40b|ht40t|htceramic"
#define EVERYTHING "absent|" METERS "|ecograph-t|" KILNS "|il-rg-1"

static const struct {
  const char *name, *instruments;
} dashboards[] = {
    {"bus-health", EVERYTHING}, {"kiln", KILNS},
    {"overview", EVERYTHING},   {"panel-meters", METERS},
    {"recorder", "ecograph-t"}, {"refrigerant", "il-rg-1"},
};
#define DASHBOARD_COUNT (sizeof dashboards / sizeof *dashboards)

static json_t *load(const char *name) {
  json_error_t error;
  json_t *dashboard =
      json_loads(example_read(test_format("grafana/dashboards/%s.json", name)),
                 JSON_REJECT_DUPLICATES, &error);
  if (!dashboard)
    test_fail("%s.json:%d: %s", name, error.line, error.text);
  return json_keep(dashboard);
}

static const char *text_at(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  if (!text)
    test_fail("a dashboard lacks a \"%s\"", key);
  return text;
}

/* `choices` maps variables to their values. */
static char *fill_in(const char *query, json_t *choices) {
  char *filled = example_replace(example_replace(query, "$__range", "1h"),
                                 "$__rate_interval", "1m");
  const char *name;
  json_t *value;
  json_object_foreach(choices, name, value) {
    filled = example_replace(filled, test_format("$%s", name),
                             json_string_value(value));
  }
  return filled;
}

static void assert_uses_variable_source(const json_t *user) {
  assert_string_equal(text_at(json_object_get(user, "datasource"), "uid"),
                      "${datasource}");
}

/* Its options, parted by "|" as for "All". */
static const char *list_options(int port, const json_t *variable,
                                json_t *choices) {
  char *query = fill_in(text_at(variable, "query"), choices);
  char selector[512], label[64];
  assert_int_equal(
      sscanf(query, "label_values(%510[^}]}, %63[a-z])", selector, label), 2);
  json_t *values =
      database_label_values(port, test_format("%s}", selector), label);
  const char *list = "";
  for (size_t i = 0; i < json_array_size(values); i++)
    list = test_format("%s%s%s", list, i ? "|" : "",
                       json_string_value(json_array_get(values, i)));
  return list;
}

/* Chooses "All" of every variable. */
static json_t *check_variables(int port, const json_t *variables,
                               const char *instruments) {
  assert_string_equal(text_at(json_array_get(variables, 0), "name"),
                      "datasource");
  json_t *choices = json_keep(json_object());
  for (size_t i = 1; i < json_array_size(variables); i++) {
    const json_t *variable = json_array_get(variables, i);
    const char *name = text_at(variable, "name"), *options = "";
    const char *expected = strcmp(name, "host") == 0         ? "test"
                           : strcmp(name, "instrument") == 0 ? instruments
                                                             : NULL;
    assert_uses_variable_source(variable);
    WAIT_UNTIL(*(options = list_options(port, variable, choices)) &&
                   (!expected || strcmp(options, expected) == 0),
               "other options than \"%s\" from %s", options,
               text_at(variable, "query"));
    json_object_set_new(choices, name, json_string(options));
  }
  return choices;
}

static bool gives_data(int port, const json_t *target, json_t *choices,
                       const char *instruments, bool together) {
  bool instant = json_is_true(json_object_get(target, "instant"));
  char *rest = test_format("%s", instruments);
  for (const char *chosen; (chosen = strsep(&rest, together ? "" : "|"));) {
    json_object_set_new(choices, "instrument", json_string(chosen));
    const char *query = fill_in(text_at(target, "expr"), choices);
    if (instant ? database_has(port, query) : database_has_lately(port, query))
      return true;
  }
  return false;
}

static void check_dashboard(int port, const char *name,
                            const char *instruments) {
  json_t *dashboard = load(name);
  assert_string_equal(text_at(dashboard, "uid"),
                      test_format("instrument-%s", name));
  json_t *variables =
      json_object_get(json_object_get(dashboard, "templating"), "list");
  json_t *choices = check_variables(port, variables, instruments);
  json_t *last = json_array_get(variables, json_array_size(variables) - 1);
  assert_string_equal(text_at(last, "name"), "instrument");
  bool together = json_is_true(json_object_get(last, "multi"));

  json_t *panels = json_object_get(dashboard, "panels");
  assert_true(json_array_size(panels) > 0);
  for (size_t i = 0; i < json_array_size(panels); i++) {
    json_t *panel = json_array_get(panels, i);
    json_t *targets = json_object_get(panel, "targets");
    assert_uses_variable_source(panel);
    assert_true(json_array_size(targets) > 0);
    for (size_t j = 0; j < json_array_size(targets); j++)
      WAIT_UNTIL(gives_data(port, json_array_get(targets, j), choices,
                            instruments, together),
                 "data from query %zu of \"%s\" in %s.json", j + 1,
                 text_at(panel, "title"), name);
  }
}

void dashboards_check(int port) {
  glob_t files;
  assert_int_equal(glob(EXAMPLES "/grafana/dashboards/*.json", 0, NULL, &files),
                   0);
  size_t count = files.gl_pathc;
  globfree(&files);
  assert_int_equal(count, DASHBOARD_COUNT);
  for (size_t i = 0; i < DASHBOARD_COUNT; i++)
    check_dashboard(port, dashboards[i].name, dashboards[i].instruments);
}

char *dashboards_query(const char *name, const char *title,
                       const char *instrument) {
  json_t *panels = json_object_get(load(name), "panels");
  json_t *choices =
      json_keep(json_pack("{ssss}", "host", "test", "instrument", instrument));
  for (size_t i = 0; i < json_array_size(panels); i++) {
    json_t *panel = json_array_get(panels, i);
    if (strcmp(text_at(panel, "title"), title) == 0)
      return fill_in(
          text_at(json_array_get(json_object_get(panel, "targets"), 0), "expr"),
          choices);
  }
  test_fail("%s.json has no panel \"%s\"", name, title);
}
