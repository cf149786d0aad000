#include "tests/soak/fault_scene.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* An Ecograph has three replies that look alike, and the last two have nothing
 * else. */
static const char *const models[] = {"htceramic", "ecograph-t",
                                     "il-rg-1",   "apoelmos-panelmeter",
                                     "single",    "scattered"};

struct scene {
  const struct row *row;
  const struct link_kind *link;
  const char *model;
};

void assert_within(const char *what, uint64_t count, uint64_t low,
                   uint64_t high) {
  if (count < low || count > high)
    test_fail("%s: %" PRIu64 ", not from %" PRIu64 " to %" PRIu64, what, count,
              low, high);
}

uint64_t oracle_sim_count(const struct oracle *oracle, const char *name,
                          enum sim_counter counter) {
  return (uint64_t)sim_count(oracle->rig->sim, name, counter);
}

static bool has_connections(const struct oracle *oracle) {
  const struct link_settings *settings = &oracle->rig->settings;
  return !settings->device[0] && settings->framing != FRAMING_UDP;
}

void oracle_begin_watch(struct oracle *oracle) {
  rig_forget(oracle->rig);
  oracle_forget(oracle);
}

static void check_causes(const struct rig *rig, const struct row *row) {
  static const char *const names[] = {[CAUSE_TIMEOUT] = "u/errors-timeout",
                                      [CAUSE_CRC] = "u/errors-crc",
                                      [CAUSE_MISMATCH] = "u/errors-mismatch",
                                      [CAUSE_LATE] = "u/errors-late",
                                      [CAUSE_STRAY] = "u/errors-stray",
                                      [CAUSE_ECHO] = "u/errors-echo",
                                      [CAUSE_EXCEPTION] = "u/errors-exception",
                                      [CAUSE_GATEWAY] = "u/errors-gateway",
                                      [CAUSE_LINK] = "u/errors-link"};
  for (unsigned i = 0; i < ARRAY_SIZE(names); i++)
    assert_within(names[i], (uint64_t)rig_latest(rig, names[i])->value,
                  row->causes >> i & 1,
                  (row->causes | row->may_count) >> i & 1 ? ANY : 0);
}

static void check_notices(const struct oracle *oracle, const struct row *row) {
  const struct rig *rig = oracle->rig;
  if (row->failure && row->failure[0]) {
    assert_within(row->failure,
                  rig_notices(rig, SEVERITY_FAILURE, row->failure), 1,
                  oracle->unit_count);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "u: not answering"), 1);
    assert_int_equal(rig_notices(rig, SEVERITY_NONE, "u: answering again"), 1);
    assert_int_equal(rig_logs(rig, "u: "), 2);
  }
  if (!row->failure)
    assert_within("notifications", oracle->notices, 0, 0);
  assert_within("log lines", rig_logs(rig, ""), oracle->notices,
                oracle->notices);
  for (size_t i = 0; i < oracle->unit_count; i++)
    assert_null(unit_complaint(&oracle->units[i]));
}

static void check_columns(struct oracle *oracle, const struct row *row) {
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_within("samples", unit_samples(&oracle->units[0]), POLLS - row->lost,
                POLLS);
  if (!row->alone)
    assert_within("the neighbour's samples", unit_samples(&oracle->units[1]),
                  POLLS - row->neighbour_lost, POLLS);
  check_causes(oracle->rig, row);
  check_notices(oracle, row);
  if (has_connections(oracle) && row->reconnects != ANY)
    assert_within("reconnects",
                  oracle_sim_count(oracle, "bus", SIM_CONNECTIONS),
                  row->reconnects, row->reconnects + row->may_reconnect);

  oracle_forget(oracle);
  rig_run(oracle->rig, 5 * INTERVAL_S);
  assert_within("samples afterwards", unit_samples(&oracle->units[0]), 5, 5);
}

static void play(void **state) {
  const struct scene *scene = *state;
  const struct row *row = scene->row;
  struct oracle *oracle = oracle_new(row->line ? row->line : scene->link->line);
  struct rig *rig = oracle->rig;
  if (row->timeout_s > 0)
    rig->settings.timeout_us = (int64_t)(row->timeout_s * 1e6);
  rig->settings.connect_delay_us = (int64_t)(row->connect_delay_s * 1e6);
  rig->settings.local_echo = row->local_echo;
  rig->settings.quirks = row->quirks;
  simulator_apply(rig->sim, "fault bus keeps-replies");
  if (row->local_echo)
    simulator_apply(rig->sim, "fault bus echo");
  oracle_add(oracle, "u", scene->model, 1, INTERVAL_S);
  if (!row->alone)
    oracle_add(oracle, "n", "ht40b", 3,
               row->neighbour_interval_s > 0 ? row->neighbour_interval_s
                                             : INTERVAL_S);
  if (row->from_start)
    simulator_apply(rig->sim, "%s", row->fault);
  oracle_start(oracle);
  rig_run(rig, 5 * INTERVAL_S - 0.01);
  assert_int_equal(oracle_sim_count(oracle, "bus", SIM_GAP_VIOLATIONS), 0);

  if (!row->from_start) {
    oracle_begin_watch(oracle);
    simulator_apply(rig->sim, "%s", row->fault);
  } else
    oracle_forget(oracle);
  if (row->check)
    row->check(oracle);
  else
    check_columns(oracle, row);
  assert_int_equal(oracle_sim_count(oracle, "bus", SIM_GAP_VIOLATIONS), 0);
  assert_int_equal(oracle_sim_count(oracle, "bus", SIM_WRITES), 0);
}

void check_every_delay(struct oracle *oracle) {
  for (int tenths = 5; tenths <= 140; tenths += tenths < 40 ? 1 : 25) {
    for (int count = 1; count <= 9; count += 4) {
      simulator_apply(oracle->rig->sim, "fault u late %d.%d count %d skip %d",
                      tenths / 10, tenths % 10, count, (tenths + count) % 8);
      rig_run(oracle->rig, 40);
      simulator_apply(oracle->rig->sim, "mend u");
      rig_run(oracle->rig, 50);
      oracle_begin_watch(oracle);
      rig_run(oracle->rig, 2 * INTERVAL_S);
      assert_within("samples afterwards", unit_samples(&oracle->units[0]), 1,
                    3);
    }
  }
}

/* Two models are enough for what differs only in the framing. */
static bool suits(const struct scene *scene) {
  if (scene->row->model)
    return strcmp(scene->row->model, scene->model) == 0;
  bool every_model = scene->link->bit & (RTU | TCP) && !scene->row->of_the_link;
  return every_model || strcmp(scene->model, "ecograph-t") == 0 ||
         strcmp(scene->model, "scattered") == 0;
}

int fault_scenes_play(const struct row *rows, size_t count) {
  size_t most = count * ARRAY_SIZE(link_kinds) * ARRAY_SIZE(models), used = 0;
  struct {
    struct scene scene;
    struct test_case test;
    char name[96];
  } *cases = calloc(most, sizeof(*cases));
  struct CMUnitTest *tests = calloc(most, sizeof(*tests));
  for (size_t i = 0; cases && tests && i < most; i++) {
    struct scene scene = {
        &rows[i / ARRAY_SIZE(models) / ARRAY_SIZE(link_kinds)],
        &link_kinds[i / ARRAY_SIZE(models) % ARRAY_SIZE(link_kinds)],
        models[i % ARRAY_SIZE(models)]};
    if (!(scene.row->links & scene.link->bit) || !suits(&scene))
      continue;
    cases[used].scene = scene;
    cases[used].test = (struct test_case){play, &cases[used].scene};
    text_format(cases[used].name, sizeof(cases[used].name), "%s: %s, %s",
                scene.row->name, scene.link->name, scene.model);
    tests[used] = (struct CMUnitTest){cases[used].name, test_run, NULL,
                                      test_release, &cases[used].test};
    used++;
  }
  test_select();
  bool failed = used == 0 ||
                _cmocka_run_group_tests("faults", tests, used, NULL, NULL) != 0;
  free(cases);
  free(tests);
  return failed;
}
