/* Each kind of fault from the field, on each link where it can occur, in
 * simulated time. The oracle checks every value and notification on the way. */
#include "tests/soak/links.h"
#include "tests/soak/oracle.h"

#include <inttypes.h>
#include <string.h>

#define INTERVAL_S 2
#define POLLS 50 /* that a fault and its aftermath are watched for */
#define ANY UINT64_MAX
#define ONLY(cause) (1U << CAUSE_##cause)

/* The fault befalls the unit "u", which has the neighbour "n" unless `alone`.
 * What a row leaves out must be zero. */
struct row {
  const char *name, *fault;
  const char *model;                    /* NULL: each of `models` */
  const char *line;                     /* in place of the link kind's */
  void (*check)(struct oracle *oracle); /* in place of the columns below */
  double timeout_s, connect_delay_s, neighbour_interval_s;
  unsigned links, quirks;
  bool local_echo, alone;
  bool of_the_link; /* it is the same for every model */
  bool from_start;  /* the fault is there before the link is opened */

  uint64_t lost, neighbour_lost; /* samples of any one point, at most */
  unsigned causes;               /* the counters that must rise */
  unsigned may_count;            /* and those that may */
  uint64_t reconnects;
  bool may_reconnect;  /* once, to see whether the connection is to blame */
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

static bool has_connections(const struct oracle *oracle) {
  const struct link_settings *settings = &oracle->rig->settings;
  return !settings->device[0] && settings->framing != FRAMING_UDP;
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
  if (has_connections(oracle) && row->reconnects != ANY)
    assert_count("reconnects", count_of(oracle, "bus", SIM_CONNECTIONS),
                 row->reconnects, row->reconnects + row->may_reconnect);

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
  assert_int_equal(count_of(oracle, "bus", SIM_GAP_VIOLATIONS), 0);

  if (!row->from_start) {
    begin_watch(oracle);
    simulator_apply(rig->sim, "%s", row->fault);
  } else
    oracle_forget(oracle);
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
  assert_count("reconnects", count_of(oracle, "bus", SIM_CONNECTIONS), 0, 1);

  struct sim_request probes[20];
  assert_int_equal(sim_journal(rig->sim, "u", probes, 20), 20);
  unsigned doubled = 0;
  for (size_t i = 1; i < 20; i++) {
    assert_in_range(probes[i].count, 1, 3);
    /* A user's device gets every third probe twice, in case it dozes. */
    if (oracle->units[0].plain &&
        probes[i].time_us - probes[i - 1].time_us < SECOND_US) {
      doubled++;
      continue;
    }
    assert_in_range(probes[i].time_us - probes[i - 1].time_us, 20 * SECOND_US,
                    30 * SECOND_US + 100 * MILLISECOND_US);
  }
  assert_count("doubled probes", doubled, 0, 5);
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

/* Each request of a poll in turn is late, and meets one of the faults too. */
static void sweep_faults(struct oracle *oracle, const char *const *faults,
                         size_t count) {
  for (size_t i = 0; i < count; i++) {
    for (int skip = 0; skip < 8; skip++) {
      simulator_apply(oracle->rig->sim, "fault u late %.1f count 1 skip %d",
                      0.6 + 0.2 * skip, skip);
      simulator_apply(oracle->rig->sim, "fault u %s count 1 skip %d", faults[i],
                      skip);
      rig_run(oracle->rig, 50);
      begin_watch(oracle);
      rig_run(oracle->rig, 2 * INTERVAL_S);
      assert_count("samples afterwards", unit_samples(&oracle->units[0]), 2, 2);
    }
  }
}

static void check_copies(struct oracle *oracle) {
  static const char *const faults[] = {"twice 0",    "twice 0.03", "twice 0.06",
                                       "twice 0.12", "twice 0.2",  "twice 0.4"};
  sweep_faults(oracle, faults, ARRAY_SIZE(faults));
  assert_false(rig_logs(oracle->rig, "second master"));
}

static void check_data_after_exceptions(struct oracle *oracle) {
  static const int codes[] = {0x05, 0x06, 0x0A, 0x0B};
  for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
    for (int skip = 0; skip < 8; skip++) {
      begin_watch(oracle);
      simulator_apply(oracle->rig->sim,
                      "fault u exception-first %d %s count 1 skip %d", codes[i],
                      skip % 2 ? "0.15" : "0.9", skip);
      rig_run(oracle->rig, 10 * INTERVAL_S);
      assert_count("samples", unit_samples(&oracle->units[0]), 9, 10);
    }
  }
}

/* The other master asks for as many registers as we do, but for others. */
static void check_second_master(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  oracle->expects_second_master = true;
  simulator_apply(rig->sim, "set u 40 7");
  for (int i = 0; i < 400; i++)
    simulator_apply(rig->sim, "at %.3f overhear u 3 40", 1 + i * 0.253);
  rig_run(rig, 100);
  assert_int_equal(
      rig_notices(rig, SEVERITY_WARNING, "u: a second master is on the line"),
      1);
  assert_exactly(rig_latest(rig, "u/bool-sole_master")->value, 0);
  assert_count("samples", unit_samples(&oracle->units[0]), 0, 1);
  assert_count("the neighbour's samples", unit_samples(&oracle->units[1]), 49,
               50);

  rig_run(rig, 60);
  assert_null(unit_complaint(&oracle->units[0]));
  assert_null(unit_complaint(&oracle->units[1]));
  assert_true(unit_samples(&oracle->units[0]) > 5);
}

/* Every poll gives its values, and nobody is told anything. */
static void check_nothing_lost(struct oracle *oracle) {
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  for (size_t i = 0; i < oracle->unit_count; i++)
    assert_count("samples", unit_samples(&oracle->units[i]), POLLS, POLLS);
  assert_count("notifications", oracle->notices, 0, 0);
}

static void check_rest_is_read(struct oracle *oracle) {
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_int_equal(rig_samples(oracle->rig, "u/gauge-universal4"), POLLS);
  assert_int_equal(rig_samples(oracle->rig, "u/gauge-universal5"), 0);
  assert_exactly(rig_latest(oracle->rig, "u/errors-timeout")->value, 0);
}

static void check_read_again_after_a_night(struct oracle *oracle) {
  simulator_apply(oracle->rig->sim, "fault u dead; at 3600 mend u dead");
  oracle->records = false;
  rig_run(oracle->rig, 3600 + 120);
  oracle_forget(oracle);
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_count("samples", unit_samples(&oracle->units[0]), POLLS - 1, POLLS);
}

static void check_clock_steps(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  for (int hours = 3; hours >= -2; hours -= 5) {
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
#define DOZES "fault u ignores-functions; fault u dozes 1.05"
#define PERHAPS "" /* as a `failure`: there may be one */

static const struct row rows[] = {
    {"late 0.7 s", "fault u late 0.7 count 1", .links = ALL, .causes = LATE},
    {"late 1.2 s", "fault u late 1.2 count 1", .links = ALL, .causes = LATE,
     .lost = 1, .neighbour_lost = 1, .may_reconnect = true},
    {"late 3 s", "fault u late 3 count 1", .links = ALL, .causes = LATE,
     .lost = 2, .failure = PERHAPS, .may_reconnect = true},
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
    {"wrong transaction", "fault u wrong-transaction count 1", .links = HEADERS,
     .causes = ONLY(MISMATCH)},
    {"wrong unit for long", "fault u wrong-unit" FOR_20_S, .links = ALL,
     .causes = ONLY(MISMATCH), .lost = 25,
     .failure = "does not fit the request (address 2,"},
    {"bad CRC", "fault u bad-crc count 1", .links = CHECKSUMS,
     .causes = ONLY(CRC)},
    {"damaged request", "fault u garbled-request count 1", "htceramic",
     .links = CHECKSUMS, .causes = ONLY(EXCEPTION)},

    {"half a reply", "fault u half 4 0.8 count 1", .links = ALL, .lost = 1,
     .causes = ONLY(TIMEOUT), .may_count = ONLY(STRAY) | ONLY(LATE)},
    {"truncated reply", "fault u truncated 4 count 1", .links = ALL,
     .causes = ONLY(TIMEOUT), .may_count = ONLY(STRAY)},
    {"pieces of 32", "fault u pieces 32 0.04", .links = ALL & ~UDP},
    {"pieces of 1", "fault u pieces 1 0.001", .links = ALL & ~UDP},
    {"stray 0x00", "fault u stray 0x00", .links = ALL, .causes = ONLY(STRAY)},
    {"stray 0xFF", "fault u stray 0xFF 0xFF", .links = ALL,
     .causes = ONLY(STRAY)},
    {"stray bytes like a damaged reply",
     "at 0.012 send bus 1 0x83 0 0 0 0; fault u late 0.3 count 2", "scattered",
     .links = RTU, .causes = ONLY(STRAY)},

    {"local echo, configured", "", .links = CHECKSUMS, .local_echo = true},
    {"local echo, not configured", "fault bus echo" FOR_20_S,
     .links = CHECKSUMS, .alone = true, .causes = ONLY(ECHO), .lost = 25,
     .failure = "set LocalEcho true"},
    {"local echo, configured but gone", "mend bus; at 20 fault bus echo",
     .links = CHECKSUMS, .local_echo = true, .causes = ONLY(ECHO),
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
     .causes = ONLY(TIMEOUT), .lost = 25, .failure = "no reply within 0.5 s",
     .may_reconnect = true},
    {"dead overnight", "fault u dead", .links = SERIAL | SERVER | TCP,
     .check = check_night_off},
    {"refused block", "fault u refused address 213", "ecograph-t", .links = ALL,
     .check = check_refused_block},

    {"replugged", "replug bus", .links = ALL, .reconnects = 1},
    {"unplugged", "fault bus unplugged" FOR_20_S, .links = ALL,
     .causes = ONLY(LINK), .lost = 11, .neighbour_lost = 11, .reconnects = 1,
     .failure = "cannot open"},
    {"half-open", "fault bus half-open", .links = CONNECTIONS,
     .causes = ONLY(TIMEOUT), .neighbour_lost = 1, .reconnects = 1},
    {"half-open, beside a unit that is seldom asked", "fault bus half-open",
     "htceramic", .links = CONNECTIONS, .neighbour_interval_s = 3600,
     .causes = ONLY(TIMEOUT), .neighbour_lost = POLLS, .reconnects = 1},
    {"few connections", "fault bus one-client; replug bus",
     .links = CONNECTIONS, .reconnects = 1},
    {"slow start", "fault bus slow-start 1; replug bus", .links = CONNECTIONS,
     .connect_delay_s = 1.1, .reconnects = 1},
    {"gateway without a path", "fault u exception 0x0A" FOR_20_S,
     .links = CONNECTIONS, .alone = true, .causes = ONLY(GATEWAY), .lost = 25,
     .failure = "0x0A (the gateway has no path"},
    {"gateway without an answer", "fault u exception 0x0B" FOR_20_S,
     .links = CONNECTIONS, .alone = true, .causes = ONLY(GATEWAY), .lost = 25,
     .failure = "0x0B (the instrument does not answer the gateway"},

    {"newest transaction on late replies", "fault bus newest-transaction",
     .of_the_link = true, .links = HEADERS, .check = check_every_delay},
    {"newest transaction, alone", "fault bus newest-transaction",
     .of_the_link = true, .links = HEADERS, .alone = true,
     .check = check_every_delay},
    {"late, and ignoring other functions", "fault u ignores-functions",
     "scattered", .links = ALL, .check = check_every_delay},
    {"late replies come twice", "", .of_the_link = true, .links = ALL,
     .alone = true, .check = check_copies},
    {"every reply comes twice", "fault u twice 0", .of_the_link = true,
     .links = ALL, .from_start = true, .check = check_nothing_lost},
    {"data after an exception", "fault bus keeps-replies", .of_the_link = true,
     .links = ALL, .check = check_data_after_exceptions},
    {"always acknowledges first", "fault u exception-first 5 0.05",
     .of_the_link = true, .links = ALL},
    {"second master", "", "scattered", .links = CHECKSUMS,
     .check = check_second_master},

    {"dozes", DOZES, "single", .links = ALL, .alone = true, .from_start = true,
     .check = check_nothing_lost},
    {"dozes", DOZES, "scattered", .links = ALL, .alone = true,
     .from_start = true, .check = check_nothing_lost},
    {"dozes, after a night off", DOZES, "scattered", .links = ALL,
     .alone = true, .check = check_read_again_after_a_night},
    {"busy after each reply", "fault u busy 0.05", .of_the_link = true,
     .links = ALL, .alone = true, .from_start = true,
     .check = check_nothing_lost},
    {"long exception", "fault u long-exception; fault u refused address 213",
     "ecograph-t", .links = HEADERS, .check = check_rest_is_read},
    {"idle connections are dropped", "fault bus idle-drop 0.7",
     .of_the_link = true, .links = CONNECTIONS, .alone = true,
     .check = check_nothing_lost},
    {"idle connections are dropped, shared", "fault bus idle-drop 0.7",
     "htceramic", .links = CONNECTIONS, .check = check_nothing_lost},
    {"closes after each reply", "fault bus closes 0.02", .of_the_link = true,
     .links = CONNECTIONS, .alone = true, .from_start = true,
     .check = check_nothing_lost},
    {"closes after each reply, shared", "fault bus closes 0.06",
     .of_the_link = true, .links = CONNECTIONS, .from_start = true,
     .check = check_nothing_lost},

    {"swapped CRC", "fault u swapped-crc" FOR_20_S, .of_the_link = true,
     .links = RTU, .causes = ONLY(CRC), .lost = 25,
     .failure = "bytes are swapped"},
    {"four bytes a register", "fault u wide-registers" FOR_20_S, "single",
     .links = ALL, .causes = ONLY(MISMATCH), .lost = 25,
     .failure = "four bytes for each register", .may_reconnect = true},
    {"unit 0, no quirk", "fault u fixed-unit 0" FOR_20_S, .of_the_link = true,
     .links = ALL, .causes = ONLY(MISMATCH), .lost = 25,
     .failure = "set Quirks \"any-unit\""},
    {"transaction 0, no quirk", "fault u zero-transaction" FOR_20_S,
     .of_the_link = true, .links = HEADERS, .causes = ONLY(MISMATCH),
     .lost = 25, .failure = "set Quirks \"any-transaction\""},
    {"pad byte, no quirk", "fault u padded" FOR_20_S, .of_the_link = true,
     .links = RTU, .alone = true, .reconnects = ANY, .causes = ONLY(CRC),
     .may_count = ONLY(STRAY), .lost = 25, .failure = "set Quirks \"padding\""},
    {"pad byte, no quirk", "fault u padded" FOR_20_S, .of_the_link = true,
     .links = ALL & ~RTU, .causes = ONLY(MISMATCH), .lost = 25,
     .failure = "set Quirks \"padding\""},
    {"unit 0", "fault bus fixed-unit 0", .of_the_link = true, .links = ALL,
     .quirks = QUIRK_ANY_UNIT},
    {"transaction 0", "fault bus zero-transaction", .of_the_link = true,
     .links = HEADERS, .quirks = QUIRK_ANY_TRANSACTION},
    {"pad byte", "fault bus padded", .of_the_link = true, .links = ALL,
     .quirks = QUIRK_PADDING},
    {"only first requests", "fault bus first-only; fault bus one-client",
     .of_the_link = true, .links = CONNECTIONS, .quirks = QUIRK_RECONNECT,
     .reconnects = ANY},
    {"late, with unit 0", "fault bus fixed-unit 0", "scattered",
     .links = CHECKSUMS, .quirks = QUIRK_ANY_UNIT, .check = check_every_delay},
    {"late, with every quirk",
     "fault bus fixed-unit 0; fault bus zero-transaction; fault bus padded",
     .of_the_link = true, .links = TCP,
     .quirks = QUIRK_ANY_UNIT | QUIRK_ANY_TRANSACTION | QUIRK_PADDING |
               QUIRK_RECONNECT,
     .check = check_every_delay},
    {"clock steps", "", "htceramic", .links = ALL, .check = check_clock_steps},
};

#define SCENES_MAX                                                             \
  (ARRAY_SIZE(rows) * ARRAY_SIZE(link_kinds) * ARRAY_SIZE(models))

/* Two models are enough for what differs only in the framing. */
static bool suits(const struct scene *scene) {
  if (scene->row->model)
    return strcmp(scene->row->model, scene->model) == 0;
  bool every_model = scene->link->bit & (RTU | TCP) && !scene->row->of_the_link;
  return every_model || strcmp(scene->model, "ecograph-t") == 0 ||
         strcmp(scene->model, "scattered") == 0;
}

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
    if (!(scene.row->links & scene.link->bit) || !suits(&scene))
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
