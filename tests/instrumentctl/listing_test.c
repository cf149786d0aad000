/* models, points, plan and check; and the three formats. */
#include "tests/instrumentctl/tool.h"

static void write_awkward_profile(void) {
  scratch_write(
      "profiles/odd.yaml",
      "format: 1\n"
      "description: '=HYPERLINK(\"x\"), \\ č'\n"
      "points:\n"
      "  - {name: a, address: 0, encoding: int16, scale: 0.1, unit: '@温度'}\n"
      "  - {name: b, address: 1, unit: '-x;+y'}\n"
      "  - {name: c, address: 2, encoding: float32, unit: °C}\n");
}

static void lists_the_models(void **state) {
  (void)state;
  json_t *rows = rows_parse(tool_output("models --format json"));
  assert_int_equal(json_array_size(rows), 12);
  assert_row(rows_find(rows, "name", "il-rg-1"),
             "{'vendor': 'protronix', 'origin': 'built-in'}");
  assert_contains(tool_output("models --format csv"),
                  "name,description,vendor,points,origin\napoelmos-ap21,\"");
  assert_contains(tool_output("models"), "\nhtceramic   ");
}

static void a_broken_profile_hides_no_other_model(void **state) {
  (void)state;
  scratch_write("profiles/bad.yaml",
                "format: 1\npoints:\n  - {name: a, adress: 1}\n");
  struct ending ending = tool("models --profile-dir profiles");
  assert_status(ending, 2);
  assert_contains(ending.out, "htceramic");
  assert_contains(ending.err, "bad.yaml:3");
}

static void lists_points_with_repeats_expanded(void **state) {
  (void)state;
  json_t *rows = rows_parse(tool_output("points il-rg-1 --format json"));
  assert_row(
      rows_find(rows, "name", "alarm2_limit"),
      "{'table': 'holding', 'address': 40011, 'class': 'setting', 'unit': "
      "'ppm', 'range': [0, 1000], 'mnemonic': 'APPM', 'writable': true}");
  assert_row(
      rows_find(rows, "name", "parity"),
      "{'table': 'coil', 'range': null, 'codes': {'even': 0, 'none': 1}}");
  rows = rows_parse(tool_output("points htceramic --format json"));
  assert_row(rows_find(rows, "name", "setpoint1"),
             "{'address': 100, 'scale': 'dec1', 'range': ['setpoint_low', "
             "'setpoint_high']}");
  assert_row(rows_find(rows, "name", "pid1a_integral"), "{'range': [0, 99.9]}");
  assert_contains(tool_output("points il-rg-1"), "(even=0, none=1)");
}

static void plans_requests_and_bus_time(void **state) {
  (void)state;
  /* 8 + 37 and 8 + 31 bytes of 10 bits, each with 50 + 5 ms. */
  assert_string_equal(tool_output("plan htceramic --format csv"),
                      "function,table,address,count,bytes,time_ms,total_ms\n"
                      "3,holding,10,16,45,101.9,101.9\n"
                      "3,holding,40,13,39,95.6,197.5\n");
  assert_contains(tool_output("plan --model il-rg-1"), "19200 baud 8E1");
  json_t *rows = rows_parse(
      tool_output("plan ht40a setpoint --baudrate 1200 --format json"));
  assert_int_equal(json_array_size(rows), 1);
  assert_row(json_array_get(rows, 0),
             "{'address': 21, 'bytes': 15, 'total_ms': 180}");
}

static void checks_profiles(void **state) {
  (void)state;
  write_awkward_profile();
  assert_contains(tool_output("check profiles/odd.yaml --format csv"),
                  "\nprofiles/odd.yaml,odd,3,3,0,0,0\n");
  assert_contains(tool_output("check profiles/odd.yaml"), "POINTS");
  assert_row(
      json_array_get(
          rows_parse(tool_output("check profiles/odd.yaml --format json")), 0),
      "{'model': 'odd', 'points': 3}");
  scratch_write("bad.yaml", "format: 1\npoints:\n  - {name: a, adress: 1}\n");
  tool_refuses(2, "bad.yaml:3", "check bad.yaml");
  tool_refuses(2, "missing.yaml", "check missing.yaml");
}

static void text_stays_text_and_numbers_stay_numbers(void **state) {
  (void)state;
  write_awkward_profile();
  struct bench bench = bench_start("plain", 1);
  simulator_apply(bench.sim, "set it 0 -105 7; set it 2 float32 200.1");
  const char *read = "read --device port --address 1 --model odd --timeout 5 "
                     "--profile-dir profiles";
  const char *csv = tool_output("%s --format csv", read);
  assert_contains(csv, "\na,-10.5,'@温度,0,good,,,");
  assert_contains(csv, "\nb,7,\"'-x;'+y\",0,");
  assert_contains(tool_output("models --profile-dir profiles --format csv"),
                  "\nodd,\"'=HYPERLINK(\"\"x\"\"), \\ č\",");

  const char *json = tool_output("%s --format json", read);
  assert_contains(json, "\"value\": 200.1,");
  assert_row(rows_find(rows_parse(json), "name", "a"),
             "{'value': -10.5, 'unit': '@温度'}");
  json_t *model = rows_find(
      rows_parse(tool_output("models --profile-dir profiles --format json")),
      "name", "odd");
  assert_string_equal(json_string_value(json_object_get(model, "description")),
                      "=HYPERLINK(\"x\"), \\ č");

  assert_string_equal(tool_output("%s", read), "NAME  VALUE  UNIT   QUALITY\n"
                                               "a     -10.5  @温度  good\n"
                                               "b         7  -x;+y  good\n"
                                               "c     200.1  °C     good\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(lists_the_models),
      TEST(a_broken_profile_hides_no_other_model),
      TEST(lists_points_with_repeats_expanded),
      TEST(plans_requests_and_bus_time),
      TEST(checks_profiles),
      TEST(text_stays_text_and_numbers_stay_numbers),
  };
  return RUN_TESTS(tests);
}
