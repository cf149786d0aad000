#include "tests/stack/database_queries.h"

#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char *text_at(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}

const char *query_fill_in(const struct asking *asking, const char *text) {
  text = example_replace(text, "$__range", test_format("%ds", asking->range_s));
  text =
      example_replace(text, "$__interval", test_format("%ds", asking->step_s));
  text = example_replace(text, "$__rate_interval",
                         test_format("%ds", asking->step_s + 30));
  text = example_replace(text, "$timeFilter",
                         test_format("time >= now() - %ds", asking->range_s));
  const char *name;
  json_t *value;
  json_object_foreach(asking->variables, name, value) {
    for (const char *const *form =
             WORDS(test_format("$%s", name), test_format("${%s}", name),
                   test_format("[[%s]]", name));
         *form; form++)
      text = example_replace(text, *form, json_string_value(value));
  }
  return text;
}

/* graphite-web answers with a page of HTML if it meets a file that carbon is
 * just making. A wrong query gets one each time. */
static json_t *post(const struct asking *asking, const char *path,
                    const char *key, const char *query) {
  struct launch curl = {
      .arguments =
          WORDS(DATABASE_CURL, "--data-urlencode", test_format("%s@-", key),
                test_format("http://127.0.0.1:%d/%s", asking->port, path)),
      .input = query};
  struct ending ending;
  json_t *reply = NULL;
  for (int tries = 0; !reply && tries < 3; tries++) {
    ending = process_run(curl);
    assert_status(ending, 0);
    reply = json_loads(ending.out, JSON_DECODE_INT_AS_REAL, NULL);
  }
  if (!reply || (json_keep(reply) && strstr(ending.out, "\"error\":")))
    test_fail("%s\ngives %.2000s", query, ending.out);
  return reply;
}

/* `points` are pairs, with the value at `place`. */
static void add_series(json_t *list, const char *name, json_t *labels,
                       const json_t *points, size_t place) {
  json_t *values = json_array(), *point;
  size_t i;
  json_array_foreach(points, i, point) {
    json_t *value = json_array_get(point, place);
    if (json_is_string(value))
      value = json_real(strtod(json_string_value(value), NULL));
    else
      json_incref(value);
    json_array_append_new(values, value ? value : json_null());
  }
  json_array_append_new(list, json_pack("{ss sO? so}", "name", name, "labels",
                                        labels, "values", values));
}

static const char *name_by_labels(const char *name, json_t *labels,
                                  const char *before, const char *after) {
  const char *key;
  json_t *value;
  json_object_foreach(labels, key, value) {
    name = example_replace(name, test_format("%s%s%s", before, key, after),
                           json_string_value(value));
  }
  return name;
}

static void ask_prometheus(const struct asking *asking, const json_t *target,
                           json_t *list) {
  bool instant = json_is_true(json_object_get(target, "instant"));
  long long end_s =
      ((long long)time(NULL) / asking->step_s + 1) * asking->step_s;
  const char *path =
      instant ? "api/v1/query"
              : test_format("api/v1/query_range?start=%lld&end=%lld&step=%d",
                            end_s - asking->range_s, end_s, asking->step_s);
  json_t *reply = post(asking, path, "query",
                       query_fill_in(asking, text_at(target, "expr")));
  const char *legend = query_fill_in(asking, text_at(target, "legendFormat"));
  json_t *series;
  size_t i;
  json_array_foreach(json_object_get(json_object_get(reply, "data"), "result"),
                     i, series) {
    json_t *labels = json_object_get(series, "metric");
    add_series(
        list, name_by_labels(legend, labels, "{{", "}}"), labels,
        instant ? json_keep(json_pack("[O]", json_object_get(series, "value")))
                : json_object_get(series, "values"),
        1);
  }
}

static void ask_influxdb(const struct asking *asking, const json_t *target,
                         json_t *list) {
  json_t *reply = post(asking, test_format("query?db=%s", asking->database),
                       "q", query_fill_in(asking, text_at(target, "query")));
  const char *alias = query_fill_in(asking, text_at(target, "alias"));
  json_t *result = json_array_get(json_object_get(reply, "results"), 0),
         *series;
  size_t i;
  json_array_foreach(json_object_get(result, "series"), i, series) {
    json_t *tags = json_object_get(series, "tags");
    add_series(list, name_by_labels(alias, tags, "$tag_", ""), tags,
               json_object_get(series, "values"), 1);
  }
}

static void ask_graphite(const struct asking *asking, const json_t *target,
                         int most_points, json_t *list) {
  const char *query = query_fill_in(asking, text_at(target, "target"));
  assert_lacks(query, "#A"); /* Grafana would put query A there. */
  json_t *reply = post(
      asking,
      test_format("render?format=json&noCache=1&from=-%ds&maxDataPoints=%d",
                  asking->range_s,
                  most_points ? most_points : asking->range_s / asking->step_s),
      "target", query);
  json_t *series;
  size_t i;
  json_array_foreach(reply, i, series) {
    add_series(list, text_at(series, "target"), NULL,
               json_object_get(series, "datapoints"), 0);
  }
}

json_t *query_run(const struct asking *asking, const json_t *target,
                  int most_points) {
  json_t *list = json_keep(json_array());
  if (text_at(target, "expr"))
    ask_prometheus(asking, target, list);
  else if (text_at(target, "query"))
    ask_influxdb(asking, target, list);
  else
    ask_graphite(asking, target, most_points, list);
  return list;
}
