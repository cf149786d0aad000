/* Faults of the wire and of instruments: late, lost and spoilt replies, and
 * links that break. */
#include "tests/soak/fault_scene.h"

/* The unit has a process input from its next identification on. */
static void check_scale_changes(struct oracle *oracle) {
  oracle_give_process_input(oracle, &oracle->units[0]);
  oracle->units[0].instrument->device.identified = false;
  rig_run(oracle->rig, INTERVAL_S);
  oracle_begin_watch(oracle);
  for (int change = 1; change <= 20; change++) {
    simulator_apply(oracle->rig->sim, "after u %d requests set u 201 %d",
                    1 + change % 5, change % 4);
    rig_run(oracle->rig, 3 * INTERVAL_S);
  }
  assert_within("samples", unit_samples(&oracle->units[0]), 60, 60);
  assert_int_equal(oracle->notices, 0);
}

static void check_night_off(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  oracle->records = false;
  rig_run(rig, 8 * 3600);
  assert_within("the neighbour's samples", unit_samples(&oracle->units[1]),
                8 * 3600 / INTERVAL_S - 1, 8 * 3600 / INTERVAL_S);
  assert_int_equal(oracle->notices, 1);
  assert_within("reconnects", oracle_sim_count(oracle, "bus", SIM_CONNECTIONS),
                0, 1);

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
  assert_within("doubled probes", doubled, 0, 5);
  simulator_apply(rig->sim, "mend u");
  rig_run(rig, 32);
  assert_true(unit_samples(&oracle->units[0]) > 0);
  assert_int_equal(oracle->notices, 2);
}

static void check_refused_block(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  rig_run(rig, 100);
  assert_within("the rest", unit_samples(&oracle->units[0]), 50, 50);
  assert_int_equal(rig_samples(rig, "u/gauge-universal4"), 50);
  assert_int_equal(rig_samples(rig, "u/gauge-universal5"), 0);
  assert_int_equal(rig_samples(rig, "u/gauge-universal6"), 50);
  assert_exactly(rig_latest(rig, "u/gauge-universal5_quality")->value, 3);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "u: universal5: "), 1);
  assert_within("exceptions", oracle_sim_count(oracle, "u", SIM_EXCEPTIONS), 5,
                15);

  simulator_apply(rig->sim, "mend u");
  rig_run(rig, 34);
  assert_exactly(rig_latest(rig, "u/gauge-universal5")->value, 25.5);
  assert_null(unit_complaint(&oracle->units[0]));
  oracle_begin_watch(oracle);
  rig_run(rig, INTERVAL_S);
  assert_int_equal(oracle_sim_count(oracle, "u", SIM_REQUESTS), 8);
}

static void check_clock_steps(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  for (int hours = 3; hours >= -2; hours -= 5) {
    oracle_begin_watch(oracle);
    rig->link->wall_offset_us += hours * 3600 * SECOND_US;
    rig_run(rig, 10 * INTERVAL_S);
    assert_within("samples", unit_samples(&oracle->units[0]), 10, 10);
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
  assert_int_equal(oracle_sim_count(oracle, "bus", SIM_OVERLAPS), 0);
}

#define LATE (ONLY(TIMEOUT) | ONLY(LATE))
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

    {"clock steps", "", "htceramic", .links = ALL, .check = check_clock_steps},
};

int main(void) { return fault_scenes_play(rows, ARRAY_SIZE(rows)); }
