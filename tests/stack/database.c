#include "tests/stack/database.h"

#include "tests/support/support.h"

#include <string.h>
#include <time.h>

static void release_json(void *json) { json_decref(json); }

json_t *json_keep(json_t *json) {
  assert_non_null(json);
  test_defer(NULL, release_json, json);
  return json;
}

void database_await_ready(int port) {
  const char *url =
      test_format("http://127.0.0.1:%d/api/v1/query?query=1", port);
  WAIT_UNTIL(RUN(DATABASE_CURL, "--fail", url).status == 0, "%s", url);
}

static json_t *ask(int port, const char *path, const char *key,
                   const char *expression) {
  long long now_s = time(NULL);
  struct ending ending =
      RUN(DATABASE_CURL, "--get", "--data-urlencode",
          test_format("%s=%s", key, expression),
          test_format("http://127.0.0.1:%d/api/v1/%s?start=%lld&end=%lld%s",
                      port, path, now_s - 60, now_s,
                      strcmp(path, "query_range") == 0 ? "&step=2" : ""));
  assert_status(ending, 0);
  json_t *reply = json_keep(json_loads(ending.out, 0, NULL));
  if (json_object_get(reply, "error"))
    test_fail("%s\ngives %s", expression, ending.out);
  return json_object_get(reply, "data");
}

static bool has_result(const json_t *data) {
  return json_array_size(json_object_get(data, "result")) > 0;
}

bool database_has(int port, const char *expression) {
  return has_result(ask(port, "query", "query", expression));
}

bool database_has_lately(int port, const char *expression) {
  return has_result(ask(port, "query_range", "query", expression));
}

void database_await(int port, const char *expression) {
  WAIT_UNTIL(database_has(port, expression), "%s", expression);
}

json_t *database_label_values(int port, const char *selector,
                              const char *label) {
  return ask(port, test_format("label/%s/values", label), "match[]", selector);
}

const char *database_get(int port, const char *path) {
  struct ending ending = RUN(DATABASE_CURL, "--fail",
                             test_format("http://127.0.0.1:%d/%s", port, path));
  assert_status(ending, 0);
  return ending.out;
}
