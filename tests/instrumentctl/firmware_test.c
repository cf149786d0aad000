/* The tool, with firmware that differs a little from its manual. */
#include "tests/instrumentctl/tool.h"

static void firmware_that_differs_is_not_misnamed(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(
      bench.sim,
      "unset it 230-267; instrument zeros apoelmos-counter 2; unlisted zeros 0;"
      "instrument odd apoelmos-ap21 3; unlisted odd exception 4");
  json_t *rows = rows_parse(tool_output("scan --device port --gap 0 --timeout "
                                        "0.3 --format json --addresses 1-3"));
  assert_row(json_array_get(rows, 0), "{'model': null}");
  assert_row(json_array_get(rows, 1), "{'model': null}");
  json_t *candidates = json_object_get(json_array_get(rows, 1), "candidates");
  assert_contains(json_string_value(json_array_get(candidates, 0)),
                  "apoelmos-");
  assert_row(json_array_get(rows, 2), "{'model': 'apoelmos-ap21'}");
  struct ending ending = tool("identify %s --format json", bench.target);
  assert_status(ending, 1);
  assert_contains(ending.err, "output1_mode at 230");
  assert_row(json_array_get(rows_parse(ending.out), 0),
             "{'model_check': 'failed'}");
}

static void the_tool_gives_the_limits_that_it_learnt(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim, "fault it exception 4 over 4");
  struct ending ending = tool("read %s", bench.target);
  assert_status(ending, 0);
  assert_contains(ending.out, "23.4");
  assert_contains(ending.err, "limits: {read: 4, write: 1}");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(firmware_that_differs_is_not_misnamed),
      TEST(the_tool_gives_the_limits_that_it_learnt),
  };
  return RUN_TESTS(tests);
}
