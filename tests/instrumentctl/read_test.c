/* read and identify. */
#include "tests/instrumentctl/tool.h"

static json_t *read_rows(struct bench bench, const char *points) {
  return rows_parse(
      tool_output("read %s --format json %s", bench.target, points));
}

static void reading_commands_change_nothing_on_any_model(void **state) {
  (void)state;
  json_t *models = rows_parse(tool_output("models --format json"));
  struct sim *sim = simulator_start("line bus tcp 0");
  for (size_t i = 0; i < json_array_size(models); i++) {
    const char *model =
        json_string_value(json_object_get(json_array_get(models, i), "name"));
    simulator_apply(sim, "instrument unit%zu %s %zu", i, model, i + 1);
    const char *target = test_format("--host 127.0.0.1 --port %d --address %zu "
                                     "--model %s --gap 0 --timeout 5",
                                     sim_port(sim, "bus"), i + 1, model);
    json_t *rows = rows_parse(tool_output("read * %s --format json", target));
    assert_row(json_array_get(rows, 0), "{'quality': 0}");
    assert_contains(tool_output("identify %s", target), "passed");
  }
  assert_int_equal(sim_count(sim, "bus", SIM_WRITES), 0);
  assert_int_equal(sim_count(sim, "bus", SIM_COMMANDS), 0);
  assert_int_equal(sim_count(sim, "bus", SIM_READ_CLEARS), 0);
}

static void reads_live_points_settings_and_faults(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 12);
  json_t *rows = read_rows(bench, "");
  assert_int_equal(json_array_size(rows), 15);
  assert_row(
      rows_find(rows, "name", "measured"),
      "{'value': 23.4, 'unit': '°C', 'quality': 0, 'explanation': null}");

  simulator_apply(bench.sim, "set it 20 -22001");
  rows = read_rows(bench, "SENSOR measure? measured");
  assert_int_equal(json_array_size(rows), 2);
  assert_row(json_array_get(rows, 0), "{'value': 2, 'code': 'k/4-20ma'}");
  assert_row(json_array_get(rows, 1),
             "{'value': null, 'quality': 2, 'quality_name': 'bad', "
             "'explanation': 'the sensor has failed (-22001)'}");
  assert_contains(tool_output("read %s measured --format csv", bench.target),
                  "\nmeasured,,°C,2,bad,,the sensor has failed (-22001),20");
  assert_contains(tool_output("read %s measured", bench.target),
                  "bad      the sensor has failed");
}

static void reads_an_ecograph_in_either_precision(void **state) {
  (void)state;
  struct bench bench = bench_start("ecograph-t", 1);
  simulator_apply(bench.sim, "set it 1500 channel 12345.6789");
  assert_row(json_array_get(read_rows(bench, "math1"), 0),
             "{'value': 12345.679}");
  assert_row(json_array_get(read_rows(bench, "math1 --precision 64"), 0),
             "{'value': 12345.6789}");
}

static void a_password_shows_only_when_named(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-counter", 1);
  simulator_apply(bench.sim, "set it 0x2F 4660");
  struct ending all = tool("read %s * --trace", bench.target);
  assert_status(all, 0);
  assert_lacks(all.out, "4660");
  assert_lacks(all.err, " 12 34");
  tool_refuses(2, "unknown point", "read %s passw*", bench.target);

  struct ending named = tool("read %s password --trace", bench.target);
  assert_contains(named.out, "4660");
  assert_contains(named.err, "< 01 03 02 12 34 B5 33\n");

  struct ending written = tool("write %s password=4661 --trace", bench.target);
  assert_status(written, 0);
  assert_int_equal(bench_register(bench, 0x2F), 4661);
  assert_lacks(written.out, "466");
  assert_lacks(written.err, " 12 3");
}

static void says_when_it_is_another_model(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  const char *flags =
      "--device port --address 1 --gap 0 --timeout 5 --format json";
  struct ending sibling = tool("read %s --model ht40b measured", flags);
  assert_status(sibling, 0);
  assert_contains(sibling.err, "like the model htceramic");
  assert_contains(sibling.err, "--no-verify-model");
  assert_string_equal(
      tool("read %s --model ht40b --no-verify-model", flags).err, "");

  struct ending foreign = tool("read %s --model ecograph-t", flags);
  assert_status(foreign, 1);
  assert_row(json_array_get(rows_parse(foreign.out), 0),
             "{'value': null, 'quality': 3}");

  struct ending identity = tool("identify %s --model ht40b", flags);
  assert_status(identity, 1);
  assert_row(json_array_get(rows_parse(identity.out), 0),
             "{'model_check': 'failed', 'likely_model': 'htceramic'}");
  tool_refuses(1, "htceramic", "write %s --model ht40b setpoint1=30", flags);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void says_when_the_word_order_is_undecided(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-integrator", 1);
  for (int address = 0; address < 0x60; address++)
    simulator_apply(bench.sim, "set it holding %d 0", address);
  struct ending ending = tool("read %s measured1 --format csv", bench.target);
  assert_contains(ending.err, "--word-order");
  assert_contains(ending.out, "\nmeasured1,,");
  assert_row(
      json_array_get(read_rows(bench, "measured1 --word-order low-first"), 0),
      "{'value': 21.5}");
}

static void silence_is_a_failure(void **state) {
  (void)state;
  bench_start("ht40a", 1);
  tool_refuses(1, "no reply",
               "read --device port --address 2 --model ht40a --timeout 0,05");
}

static void an_echoing_adapter_needs_its_flag(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim, "fault bus echo");
  tool_refuses(1, "--local-echo", "read %s", bench.target);
  assert_contains(tool_output("read %s --local-echo", bench.target), "23.4");
}

static void watches_through_an_outage(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim,
                  "fault it exception 0x0B address 21 skip 1 count 2");
  struct ending ending = tool(
      "read %s setpoint --retries 0 --interval 0.01 --count 4 --format csv",
      bench.target);
  assert_status(ending, 0);
  assert_int_equal(count_parts(ending.out, "name,value"), 1);
  assert_int_equal(count_parts(ending.out, "\nsetpoint,25,"), 2);
  assert_int_equal(count_parts(ending.out, "\nsetpoint,,"), 2);
  assert_int_equal(count_parts(ending.err, "0x0B"), 1);

  const char *json = tool_output(
      "read %s measured --count 2 --interval 0 --format json", bench.target);
  assert_int_equal(count_parts(json, "}]\n"), 2);
  assert_int_equal(count_parts(json, "\n"), 2);
}

static void redraws_only_on_a_terminal(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  const char *line = test_format(
      "read %s measured --watch --count 3 --interval 0", bench.target);
  assert_lacks(tool_output("%s", line), "\033");
  /* Up over the heading, the row and the footer. */
  assert_int_equal(count_parts(tool_typed("", "%s", line).out, "\033[3A"), 2);
}

static void identifies_an_apoelmos_as_in_its_manual(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-panelmeter", 5);
  struct ending ending =
      tool("identify %s --trace --format json", bench.target);
  assert_status(ending, 0);
  assert_contains(
      ending.err,
      "> 05 2B 0E 01 00 81 B7\n"
      "< 05 2B 0E 01 01 01 01 01 00 08 41 50 4F 45 4C 4D 4F 53 72 89\n");
  assert_row(json_array_get(rows_parse(ending.out), 0),
             "{'model_check': 'passed', 'vendor_name': 'APOELMOS', "
             "'word_order': 'low-first', 'first_byte': 'low'}");

  /* "More follows", and nothing does. */
  simulator_apply(bench.sim, "fault it exception 2 function 0x2B skip 1");
  assert_contains(tool_output("identify %s --format csv", bench.target),
                  ",APOELMOS,,\n");
}

static void identifies_an_ht_with_its_firmware(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40t", 1);
  simulator_apply(bench.sim, "set it 0 123");
  assert_contains(tool_output("identify %s", bench.target),
                  "\nfirmware:    123\n");
}

static void keeps_the_silence_of_an_ht_that_shares_the_line(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus pty %s pacing off; instrument kiln ht40a 1; "
                      "instrument gas il-rg-1 2; "
                      "line gateway tcp 0 baudrate 115200; instrument oven "
                      "ht40a 1; instrument rec ecograph-t 2",
                      scratch_path("port"));
  tool_output("read --device port --address 2 --model il-rg-1 --timeout 2");
  tool_output("read --host 127.0.0.1 --port %d --address 2 --model ecograph-t "
              "--timeout 2",
              sim_port(sim, "gateway"));
  for (const char *const *line = WORDS("bus", "gateway"); *line; line++) {
    assert_true(sim_count(sim, *line, SIM_REQUESTS) > 1);
    assert_int_equal(sim_count(sim, *line, SIM_GAP_VIOLATIONS), 0);
  }
  assert_contains(tool_output("plan il-rg-1"), "with 4.0 ms of silence");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reading_commands_change_nothing_on_any_model),
      TEST(reads_live_points_settings_and_faults),
      TEST(reads_an_ecograph_in_either_precision),
      TEST(a_password_shows_only_when_named),
      TEST(says_when_it_is_another_model),
      TEST(says_when_the_word_order_is_undecided),
      TEST(silence_is_a_failure),
      TEST(an_echoing_adapter_needs_its_flag),
      TEST(watches_through_an_outage),
      TEST(redraws_only_on_a_terminal),
      TEST(identifies_an_apoelmos_as_in_its_manual),
      TEST(identifies_an_ht_with_its_firmware),
      TEST(keeps_the_silence_of_an_ht_that_shares_the_line),
  };
  return RUN_TESTS(tests);
}
