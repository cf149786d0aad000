/* Each kind of fault from the field, on each link where it can occur, in
 * simulated time. The oracle checks every value and notification on the way. */
#include "tests/soak/oracle.h"

#include <inttypes.h>
#include <string.h>

#define INTERVAL_S 2
#define POLLS 50 /* that a fault and its aftermath are watched for */
#define ANY UINT64_MAX
#define ONLY(cause) (1U << CAUSE_##cause)

enum {
  SERIAL = 1,
  SERVER = 2,
  TCP = 4,
  RTU = SERIAL | SERVER,
  ALL = RTU | TCP
};

static const struct link_kind {
  unsigned bit;
  const char *name, *line;
} link_kinds[] = {
    {SERIAL, "serial", "pty baudrate 19200"},
    {SERVER, "rtu-over-tcp", "rtu-over-tcp 0 baudrate 19200"},
    {TCP, "tcp", "tcp 0"},
};

/* The fault befalls the unit "u", which has the neighbour "n" unless `alone`.
 * What a row leaves out must be zero. */
struct row {
  const char *name, *fault;
  const char *model;                    /* NULL: each of `models` */
  const char *line;                     /* in place of the link kind's */
  void (*check)(struct oracle *oracle); /* in place of the columns below */
  double timeout_s, connect_delay_s, neighbour_interval_s;
  unsigned links;
  bool local_echo, alone;

  uint64_t lost, neighbour_lost; /* samples of any one point, at most */
  unsigned causes;               /* the counters that must rise */
  unsigned may_count;            /* and those that may */
  uint64_t reconnects;
  const char *failure; /* in the one FAILURE, which one OKAY follows */
};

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

static void assert_count(const char *what, uint64_t count, uint64_t low,
                         uint64_t high) {
  if (count < low || count > high)
    test_fail("%s: %" PRIu64 ", not from %" PRIu64 " to %" PRIu64, what, count,
              low, high);
}

static uint64_t count_of(const struct oracle *oracle, const char *name,
                         enum sim_counter counter) {
  return (uint64_t)sim_count(oracle->rig->sim, name, counter);
}

static void begin_watch(struct oracle *oracle) {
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
    assert_count(names[i], (uint64_t)rig_latest(rig, names[i])->value,
                 row->causes >> i & 1,
                 (row->causes | row->may_count) >> i & 1 ? ANY : 0);
}

static void check_notices(const struct oracle *oracle, const struct row *row) {
  const struct rig *rig = oracle->rig;
  if (row->failure && row->failure[0]) {
    assert_count(row->failure, rig_notices(rig, SEVERITY_FAILURE, row->failure),
                 1, oracle->unit_count);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "u: not answering"), 1);
    assert_int_equal(rig_notices(rig, SEVERITY_NONE, "u: answering again"), 1);
    assert_int_equal(rig_logs(rig, "u: "), 2);
  }
  if (!row->failure)
    assert_count("notifications", oracle->notices, 0, 0);
  assert_count("log lines", rig_logs(rig, ""), oracle->notices,
               oracle->notices);
  for (size_t i = 0; i < oracle->unit_count; i++)
    assert_null(unit_complaint(&oracle->units[i]));
}

static void check_columns(struct oracle *oracle, const struct row *row) {
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_count("samples", unit_samples(&oracle->units[0]), POLLS - row->lost,
               POLLS);
  if (!row->alone)
    assert_count("the neighbour's samples", unit_samples(&oracle->units[1]),
                 POLLS - row->neighbour_lost, POLLS);
  check_causes(oracle->rig, row);
  check_notices(oracle, row);
  if (!oracle->rig->settings.device[0] && row->reconnects != ANY)
    assert_count("reconnects", count_of(oracle, "bus", SIM_CONNECTIONS),
                 row->reconnects, row->reconnects);

  oracle_forget(oracle);
  rig_run(oracle->rig, 5 * INTERVAL_S);
  assert_count("samples afterwards", unit_samples(&oracle->units[0]), 5, 5);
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
  if (row->local_echo)
    simulator_apply(rig->sim, "fault bus echo");
  oracle_add(oracle, "u", scene->model, 1, INTERVAL_S);
  if (!row->alone)
    oracle_add(oracle, "n", "ht40b", 3,
               row->neighbour_interval_s > 0 ? row->neighbour_interval_s
                                             : INTERVAL_S);
  oracle_start(oracle);
  rig_run(rig, 5 * INTERVAL_S - 0.01);
  assert_int_equal(count_of(oracle, "bus", SIM_GAP_VIOLATIONS), 0);

  begin_watch(oracle);
  simulator_apply(rig->sim, "%s", row->fault);
  if (row->check)
    row->check(oracle);
  else
    check_columns(oracle, row);
  assert_int_equal(count_of(oracle, "bus", SIM_GAP_VIOLATIONS), 0);
  assert_int_equal(count_of(oracle, "bus", SIM_WRITES), 0);
}

/* For every delay and every request of a poll, once and for a while. */
static void check_every_delay(struct oracle *oracle) {
  for (int tenths = 5; tenths <= 140; tenths += tenths < 40 ? 1 : 25) {
    for (int count = 1; count <= 9; count += 4) {
      simulator_apply(oracle->rig->sim, "fault u late %d.%d count %d skip %d",
                      tenths / 10, tenths % 10, count, (tenths + count) % 8);
      rig_run(oracle->rig, 40);
      simulator_apply(oracle->rig->sim, "mend u");
      rig_run(oracle->rig, 50);
      begin_watch(oracle);
      rig_run(oracle->rig, 2 * INTERVAL_S);
      assert_count("samples afterwards", unit_samples(&oracle->units[0]), 1, 3);
    }
  }
}

/* The unit has a process input from its next identification on. */
static void check_scale_changes(struct oracle *oracle) {
  oracle_give_process_input(oracle, &oracle->units[0]);
  oracle->units[0].instrument->device.identified = false;
  rig_run(oracle->rig, INTERVAL_S);
  begin_watch(oracle);
  for (int change = 1; change <= 20; change++) {
    simulator_apply(oracle->rig->sim, "after u %d requests set u 201 %d",
                    1 + change % 5, change % 4);
    rig_run(oracle->rig, 3 * INTERVAL_S);
  }
  assert_count("samples", unit_samples(&oracle->units[0]), 60, 60);
  assert_int_equal(oracle->notices, 0);
}

static void check_night_off(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  oracle->records = false;
  rig_run(rig, 8 * 3600);
  assert_count("the neighbour's samples", unit_samples(&oracle->units[1]),
               8 * 3600 / INTERVAL_S - 1, 8 * 3600 / INTERVAL_S);
  assert_int_equal(oracle->notices, 1);
  assert_int_equal(count_of(oracle, "bus", SIM_CONNECTIONS), 0);

  struct sim_request probes[20];
  assert_int_equal(sim_journal(rig->sim, "u", probes, 20), 20);
  for (size_t i = 1; i < 20; i++) {
    assert_in_range(probes[i].count, 1, 3);
    assert_in_range(probes[i].time_us - probes[i - 1].time_us, 20 * SECOND_US,
                    30 * SECOND_US + 100 * MILLISECOND_US);
  }
  simulator_apply(rig->sim, "mend u");
  rig_run(rig, 32);
  assert_true(unit_samples(&oracle->units[0]) > 0);
  assert_int_equal(oracle->notices, 2);
}

static void check_refused_block(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  rig_run(rig, 100);
  assert_count("the rest", unit_samples(&oracle->units[0]), 50, 50);
  assert_int_equal(rig_samples(rig, "u/gauge-universal4"), 50);
  assert_int_equal(rig_samples(rig, "u/gauge-universal5"), 0);
  assert_int_equal(rig_samples(rig, "u/gauge-universal6"), 50);
  assert_exactly(rig_latest(rig, "u/gauge-universal5_quality")->value, 3);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "u: universal5: "), 1);
  assert_count("exceptions", count_of(oracle, "u", SIM_EXCEPTIONS), 5, 15);

  simulator_apply(rig->sim, "mend u");
  rig_run(rig, 34);
  assert_exactly(rig_latest(rig, "u/gauge-universal5")->value, 25.5);
  assert_null(unit_complaint(&oracle->units[0]));
  begin_watch(oracle);
  rig_run(rig, INTERVAL_S);
  assert_int_equal(count_of(oracle, "u", SIM_REQUESTS), 8);
}

static void check_clock_steps(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  for (int hours = 1; hours >= -2; hours -= 3) {
    begin_watch(oracle);
    rig->link->wall_offset_us += hours * 3600 * SECOND_US;
    rig_run(rig, 10 * INTERVAL_S);
    assert_count("samples", unit_samples(&oracle->units[0]), 10, 10);
    assert_in_range(line_wall_us(&rig->bus->line) -
                        rig_latest(rig, "n/temperature-measured")->wall_us,
                    0, INTERVAL_S * SECOND_US);
  }
  assert_exactly(rig_latest(rig, "bus_bus/derive-missed_periods")->value, 0);
  assert_int_equal(oracle->notices, 0);
}

/* The simulator does not measure the silence after a faulty reply. */
static void check_line_left_free(struct oracle *oracle) {
  rig_run(oracle->rig, 5 * INTERVAL_S);
  struct sim_request requests[32];
  assert_true(sim_journal(oracle->rig->sim, "bus", requests, 32) >= 2);
  assert_true(requests[1].time_us - requests[0].time_us >=
              750 * MILLISECOND_US);
  assert_int_equal(count_of(oracle, "bus", SIM_OVERLAPS), 0);
}

#define LATE (ONLY(TIMEOUT) | ONLY(LATE))
#define FOR_20_S "; at 20 mend u; at 20 mend bus"
#define PERHAPS "" /* as a `failure`: there may be one */

static const struct row rows[] = {
    {"late 0.7 s", "fault u late 0.7 count 1", .links = ALL, .causes = LATE},
    {"late 1.2 s", "fault u late 1.2 count 1", .links = ALL, .causes = LATE,
     .lost = 1},
    {"late 3 s", "fault u late 3 count 1", .links = ALL, .causes = LATE,
     .lost = 2, .failure = PERHAPS},
    {"late by any delay", "", .links = ALL, .check = check_every_delay},
    {"late, alone", "", .links = ALL, .alone = true,
     .check = check_every_delay},
    {"late, in silence", "fault u late 0.7 count 1", "htceramic", .links = ALL,
     .check = check_line_left_free},
    {"lost reply", "fault u drop count 1", .links = ALL,
     .causes = ONLY(TIMEOUT)},
    {"lost reply, then only exceptions",
     "fault u drop count 1; fault u exception 4 function 3" FOR_20_S,
     "scattered", .links = ALL, .causes = ONLY(TIMEOUT) | ONLY(EXCEPTION),
     .may_count = ONLY(LATE), .lost = 20, .failure = "0x04 (device failure)"},

    {"wrong unit", "fault u wrong-unit count 1", .links = ALL,
     .causes = ONLY(MISMATCH)},
    {"wrong function", "fault u wrong-function count 1", .links = ALL,
     .causes = ONLY(MISMATCH)},
    {"wrong length", "fault u wrong-length count 1", .links = ALL,
     .causes = ONLY(MISMATCH)},
    {"wrong transaction", "fault u wrong-transaction count 1", .links = TCP,
     .causes = ONLY(MISMATCH)},
    {"wrong unit for long", "fault u wrong-unit" FOR_20_S, .links = ALL,
     .causes = ONLY(MISMATCH), .lost = 25,
     .failure = "does not fit the request (address 2,"},
    {"bad CRC", "fault u bad-crc count 1", .links = RTU, .causes = ONLY(CRC)},
    {"damaged request", "fault u garbled-request count 1", "htceramic",
     .links = RTU, .causes = ONLY(EXCEPTION)},

    {"half a reply", "fault u half 4 0.8 count 1", .links = ALL, .lost = 1,
     .causes = ONLY(TIMEOUT), .may_count = ONLY(STRAY) | ONLY(LATE)},
    {"truncated reply", "fault u truncated 4 count 1", .links = ALL,
     .causes = ONLY(TIMEOUT), .may_count = ONLY(STRAY)},
    {"pieces of 32", "fault u pieces 32 0.04", .links = ALL},
    {"pieces of 1", "fault u pieces 1 0.001", .links = ALL},
    {"stray 0x00", "fault u stray 0x00", .links = ALL, .causes = ONLY(STRAY)},
    {"stray 0xFF", "fault u stray 0xFF 0xFF", .links = ALL,
     .causes = ONLY(STRAY)},
    {"stray bytes like a damaged reply",
     "at 0.012 send bus 1 0x83 0 0 0 0; fault u late 0.3 count 2", "scattered",
     .links = RTU, .causes = ONLY(STRAY)},

    {"local echo, configured", "", .links = RTU, .local_echo = true},
    {"local echo, not configured", "fault bus echo" FOR_20_S, .links = RTU,
     .alone = true, .causes = ONLY(ECHO), .lost = 25,
     .failure = "set LocalEcho true"},
    {"local echo, configured but gone", "mend bus; at 20 fault bus echo",
     .links = RTU, .local_echo = true, .causes = ONLY(ECHO),
     .may_count = ONLY(LATE) | ONLY(STRAY), .lost = 25, .neighbour_lost = 25,
     .reconnects = ANY, .failure = "the request did not come back"},
    {"scale changes", "", "htceramic", .links = ALL,
     .check = check_scale_changes},

    {"slow device", "fault u slow 0.3 0.6", "htceramic", .links = ALL,
     .timeout_s = 0.65},
    {"long reply at 1200 baud", "", "apoelmos-panelmeter", "pty baudrate 1200",
     .links = SERIAL, .timeout_s = 0.1},
    {"long reply at 1200 baud", "", "apoelmos-panelmeter",
     "rtu-over-tcp 0 baudrate 1200", .links = SERVER, .timeout_s = 0.1},
    {"dead for a while", "fault u dead" FOR_20_S, .links = ALL,
     .causes = ONLY(TIMEOUT), .lost = 25, .failure = "no reply within 0.5 s"},
    {"dead overnight", "fault u dead", .links = ALL, .check = check_night_off},
    {"refused block", "fault u refused address 213", "ecograph-t", .links = ALL,
     .check = check_refused_block},

    {"replugged", "replug bus", .links = ALL, .reconnects = 1},
    {"unplugged", "fault bus unplugged" FOR_20_S, .links = ALL,
     .causes = ONLY(LINK), .lost = 11, .neighbour_lost = 11, .reconnects = 1,
     .failure = "cannot open"},
    {"half-open", "fault bus half-open", .links = SERVER | TCP,
     .causes = ONLY(TIMEOUT), .lost = 1, .neighbour_lost = 1, .reconnects = 1},
    {"half-open, beside a unit that is seldom asked", "fault bus half-open",
     "htceramic", .links = SERVER | TCP, .neighbour_interval_s = 3600,
     .causes = ONLY(TIMEOUT), .lost = 10, .neighbour_lost = POLLS,
     .reconnects = 1, .failure = "no reply"},
    {"few connections", "fault bus one-client; replug bus",
     .links = SERVER | TCP, .reconnects = 1},
    {"slow start", "fault bus slow-start 1; replug bus", .links = SERVER | TCP,
     .connect_delay_s = 1.1, .reconnects = 1},
    {"gateway without a path", "fault u exception 0x0A" FOR_20_S,
     .links = SERVER | TCP, .alone = true, .causes = ONLY(GATEWAY), .lost = 25,
     .failure = "0x0A (the gateway has no path"},
    {"gateway without an answer", "fault u exception 0x0B" FOR_20_S,
     .links = SERVER | TCP, .alone = true, .causes = ONLY(GATEWAY), .lost = 25,
     .failure = "0x0B (the instrument does not answer the gateway"},
    {"clock steps", "", "htceramic", .links = ALL, .check = check_clock_steps},
};

#define SCENES_MAX                                                             \
  (ARRAY_SIZE(rows) * ARRAY_SIZE(link_kinds) * ARRAY_SIZE(models))

int main(void) {
  static struct {
    struct scene scene;
    struct test_case test;
    char name[96];
  } cases[SCENES_MAX];
  static struct CMUnitTest tests[SCENES_MAX];
  size_t count = 0;
  for (size_t i = 0; i < SCENES_MAX; i++) {
    struct scene scene = {
        &rows[i / ARRAY_SIZE(models) / ARRAY_SIZE(link_kinds)],
        &link_kinds[i / ARRAY_SIZE(models) % ARRAY_SIZE(link_kinds)],
        models[i % ARRAY_SIZE(models)]};
    if (!(scene.row->links & scene.link->bit) ||
        (scene.row->model && strcmp(scene.row->model, scene.model) != 0))
      continue;
    cases[count].scene = scene;
    cases[count].test = (struct test_case){play, &cases[count].scene};
    text_format(cases[count].name, sizeof(cases[count].name), "%s: %s, %s",
                scene.row->name, scene.link->name, scene.model);
    tests[count] = (struct CMUnitTest){cases[count].name, test_run, NULL,
                                       test_release, &cases[count].test};
    count++;
  }
  test_select();
  return _cmocka_run_group_tests("faults", tests, count, NULL, NULL) != 0;
}
