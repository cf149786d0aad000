/* Gateways and firmware that depart from the standard, and second masters. */
#include "tests/soak/fault_scene.h"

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
      oracle_begin_watch(oracle);
      rig_run(oracle->rig, 2 * INTERVAL_S);
      assert_within("samples afterwards", unit_samples(&oracle->units[0]), 2,
                    2);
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
      oracle_begin_watch(oracle);
      simulator_apply(oracle->rig->sim,
                      "fault u exception-first %d %s count 1 skip %d", codes[i],
                      skip % 2 ? "0.15" : "0.9", skip);
      rig_run(oracle->rig, 10 * INTERVAL_S);
      assert_within("samples", unit_samples(&oracle->units[0]), 9, 10);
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
  assert_within("samples", unit_samples(&oracle->units[0]), 0, 2);
  assert_within("the neighbour's samples", unit_samples(&oracle->units[1]), 49,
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
    assert_within("samples", unit_samples(&oracle->units[i]), POLLS, POLLS);
  assert_within("notifications", oracle->notices, 0, 0);
}

static void check_rest_is_read(struct oracle *oracle) {
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_int_equal(rig_samples(oracle->rig, "u/gauge-universal4"), POLLS);
  assert_int_equal(rig_samples(oracle->rig, "u/gauge-universal5"), 0);
  assert_exactly(rig_latest(oracle->rig, "u/errors-timeout")->value, 0);
}

/* The unit is asked so seldom that it owes nothing any more, and it falls
 * asleep within two time-outs. */
static void check_light_sleeper(struct oracle *oracle) {
  struct device *device = &oracle->units[0].instrument->device;
  unsigned got = 0;
  for (int i = 0; i < 20; i++) {
    virtual_link_advance(oracle->rig->link,
                         oracle->rig->link->now_us + 30 * SECOND_US);
    uint16_t word;
    struct error error;
    got += device_read(device, (struct span){TABLE_HOLDING, 10, 1}, 0, &word,
                       &error);
  }
  assert_within("reads", got, 18, 20);
}

static void check_read_again_after_a_night(struct oracle *oracle) {
  simulator_apply(oracle->rig->sim, "fault u dead; at 3600 mend u dead");
  oracle->records = false;
  rig_run(oracle->rig, 3600 + 120);
  oracle_forget(oracle);
  rig_run(oracle->rig, POLLS * INTERVAL_S);
  assert_within("samples", unit_samples(&oracle->units[0]), POLLS - 1, POLLS);
}

#define DOZES "fault u ignores-functions; fault u dozes 1.05"

static const struct row rows[] = {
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
    {"dozes soon", "fault u ignores-functions; fault u dozes 0.8", "single",
     .links = ALL, .alone = true, .check = check_light_sleeper},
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
};

int main(void) { return fault_scenes_play(rows, ARRAY_SIZE(rows)); }
