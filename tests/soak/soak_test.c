/* Storms of random faults in simulated time, each followed by a calm in which
 * everything must come back. The oracle judges every event.
 * SOAK_EXCHANGES and SOAK_SEED in the environment set the length and the seed.
 *
 * Left out, because no master can detect them:
 * - a flipped bit in a Modbus TCP frame, or bytes missing from its middle: it
 *   has no checksum, and relies on TCP to prevent both;
 * - a reply under the address of another instrument of the line: the addresses
 *   here are odd, and the simulator's wrong one is even;
 * - a late RTU reply that also has another function's code under a sound CRC;
 * - dEC1 changed and changed back within one poll;
 * - a reply that is over 15 s late;
 * - a second master's first reply, if it comes in place of ours;
 * - a copy of a reply that overtakes later ones while ours is late too.
 * Not left out: damage that has a right CRC by chance, as one damaged frame in
 * 65536 does. A seed that meets one fails. */
#include "tests/soak/heap.h"
#include "tests/soak/links.h"
#include "tests/soak/oracle.h"
#include "tests/support/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_EXCHANGES 60000
#define STORM_MAX_S 120
/* The longest back-off, the time that a reply stays owed, and a few polls. */
#define RECOVERY_S 60
#define SECOND_MASTER_MEMORY_S 300
#define SECOND_MASTER_STAY_S 900
#define STORMS_PER_SECOND_MASTER 40
#define INTERVAL_S 4
#define DECIMALS_HOLD_US (40 * SECOND_US)
/* The allocator may round a block up when it is taken again. */
#define HEAP_SLACK 1024

/* `before`, a random number from `low` to `high` in `step`s, and `after`. */
static const struct trouble {
  unsigned links;
  const char *before;
  double low, high, step;
  const char *after;
} troubles[] = {
    {ALL, "late", 0.4, 3.2, 0.01, ""},
    {ALL, "late", 0.5, 1.6, 0.01, ""},
    {ALL, "slow 0.3", 0.6, 1.2, 0.1, ""},
    {ALL, "drop", 0, 0, 0, ""},
    {ALL, "dead", 0, 0, 0, ""},
    {ALL, "exception", 4, 6, 2, ""},
    {HOSTS, "exception", 10, 11, 1, ""},
    {ALL, "refused address", 21, 30, 9, ""},
    {ALL, "refused address 233", 0, 0, 0, ""},
    {CHECKSUMS, "garbled-request", 0, 0, 0, ""},
    {CHECKSUMS, "bad-crc", 0, 0, 0, ""},
    {CHECKSUMS, "corrupt", 0, 0, 0, ""},
    {ALL, "wrong-unit", 0, 0, 0, ""},
    {ALL, "wrong-function", 0, 0, 0, ""},
    {ALL, "wrong-length", 0, 0, 0, ""},
    {HEADERS, "wrong-transaction", 0, 0, 0, ""},
    {ALL, "half", 1, 12, 1, " 0.8"},
    {CHECKSUMS, "truncated", 1, 12, 1, ""},
    {ALL, "pieces 32", 0.016, 0.04, 0.004, ""},
    {ALL, "pieces 1 0.001", 0, 0, 0, ""},
    {ALL, "stray", 0, 255, 255, ""},
    {ALL, "stray 0", 0, 255, 1, " 3"},
    {ALL, "noise", 1, 60, 1, ""},
    {ALL, "echo", 0, 0, 0, ""},
    {ALL, "twice 0", 0, 0, 0, ""},
    {ALL, "exception-first", 5, 6, 1, " 0.15"},
    {ALL, "exception-first", 10, 11, 1, " 0.7"},
    {ALL, "busy", 0.05, 0.15, 0.05, ""},
    {ALL, "dozes 1", 0, 0, 0, ""},
    {ALL, "ignores-functions", 0, 0, 0, ""},
    {ALL, "dead over 4", 0, 0, 0, ""},
    {ALL, "exception 4 over 4", 0, 0, 0, ""},
    {ALL, "exception 4 address", 21, 233, 212, ""},
    {ALL, "dead address", 21, 233, 212, ""},
    {RTU, "swapped-crc", 0, 0, 0, ""},
    {ALL, "wide-registers", 0, 0, 0, ""},
    {ALL, "padded", 0, 0, 0, ""},
    {ALL, "fixed-unit 0", 0, 0, 0, ""},
    {HEADERS, "zero-transaction", 0, 0, 0, ""},
    {HEADERS, "newest-transaction", 0, 0, 0, ""},
    {HEADERS, "long-exception", 0, 0, 0, ""},
    {CONNECTIONS, "idle-drop 1", 0, 0, 0, ""},
    {CONNECTIONS, "closes", 0.02, 0.08, 0.02, ""},
    {CONNECTIONS, "first-only", 0, 0, 0, ""},
};

struct soak {
  struct link_operations operations; /* first: open_link() finds the rest */
  const struct link_operations *simulated;
  struct oracle *oracle;
  unsigned link;
  struct random random;
  unsigned odds; /* one request in so many starts a fault; 0 in a calm */
  unsigned pending[ORACLE_UNITS]; /* faults since the unit was last mended */
  int64_t decimals_us, replug_us;

  bool is_warm; /* the first polls are over, which open the totals */
  uint64_t faults, storms, scale_changes;
  uint64_t own_allocations; /* the simulator's, for statements and peers */
};

static void apply(struct soak *soak, const char *statement) {
  struct error error;
  uint64_t before = heap_now().allocations;
  if (!sim_apply(soak->oracle->rig->sim, &error, "%s", statement))
    test_fail("%s: %s", statement, error.message);
  soak->own_allocations += heap_now().allocations - before;
}

static bool open_link(struct link *link, struct error *error) {
  struct soak *soak = (struct soak *)link->operations;
  if (soak->oracle->rig->link->now_us > soak->replug_us)
    apply(soak, "mend bus unplugged");
  uint64_t before = heap_now().allocations;
  bool opened = soak->simulated->open(link, error);
  soak->own_allocations += heap_now().allocations - before;
  return opened;
}

#define APPLY(soak, ...)                                                       \
  do {                                                                         \
    char statement[160];                                                       \
    text_format(statement, sizeof(statement), __VA_ARGS__);                    \
    apply(soak, statement);                                                    \
  } while (0)

static void trouble_unit(struct soak *soak) {
  struct random *random = &soak->random;
  const struct trouble *trouble =
      &troubles[random_below(random, ARRAY_SIZE(troubles))];
  if (!(trouble->links & soak->link))
    return;
  size_t index = random_below(random, (unsigned)soak->oracle->unit_count);
  const char *name = soak->oracle->units[index].name;
  /* Delays add up, so three at once is the most that stays within bounds. */
  if (++soak->pending[index] > 3) {
    APPLY(soak, "mend %s", name);
    soak->pending[index] = 1;
  }
  char number[32] = "";
  if (trouble->step > 0) {
    double steps = (trouble->high - trouble->low) / trouble->step;
    text_format(number, sizeof(number), " %g",
                trouble->low +
                    trouble->step * random_below(random, (unsigned)steps + 1));
  }
  unsigned count = 1 + random_below(random, random_below(random, 4) ? 2 : 12);
  APPLY(soak, "fault %s %s%s%s count %u skip %u", name, trouble->before, number,
        trouble->after, count, random_below(random, 4));
  soak->faults++;
}

static void trouble_line(struct soak *soak) {
  static const char *const statements[] = {
      "replug bus",          "fault bus unplugged",
      "set ht40b 22 -22001", "set ht40b 22 215",
      "fault bus half-open", "fault bus slow-start 1; replug bus"};
  unsigned choices = soak->link & CONNECTIONS ? ARRAY_SIZE(statements) : 4;
  apply(soak, statements[random_below(&soak->random, choices)]);
  soak->replug_us = soak->oracle->rig->link->now_us + 7 * SECOND_US;
  soak->faults++;
}

static void on_request(void *context) {
  struct soak *soak = context;
  int64_t now_us = soak->oracle->rig->link->now_us;
  if (now_us > soak->decimals_us && random_below(&soak->random, 20) == 0) {
    soak->decimals_us = now_us + DECIMALS_HOLD_US;
    soak->scale_changes++;
    APPLY(soak, "set htceramic 201 %" PRIu64 "; set ht40a 201 %" PRIu64,
          soak->scale_changes % 4, 3 * soak->scale_changes % 4);
  }
  if (soak->odds == 0)
    return;
  if (random_below(&soak->random, soak->odds) == 0)
    trouble_unit(soak);
  if (random_below(&soak->random, 40 * soak->odds) == 0)
    trouble_line(soak);
}

/* Finding out what an instrument is may allocate; a poll may not. */
static int64_t identity_stamp(const struct oracle *oracle) {
  int64_t stamp = 0;
  for (size_t i = 0; i < oracle->unit_count; i++) {
    const struct device *device = &oracle->units[i].instrument->device;
    if (!device->identified)
      return -1;
    stamp += device->identified_us;
  }
  return stamp;
}

static void run(struct soak *soak, unsigned seconds) {
  struct oracle *oracle = soak->oracle;
  int64_t end_us = oracle->rig->link->now_us + seconds * SECOND_US;
  while (oracle->rig->link->now_us < end_us) {
    int64_t stamp = identity_stamp(oracle);
    uint64_t before = heap_now().allocations - soak->own_allocations;
    uint64_t notices = oracle->notices;
    int64_t next_us = bus_step(oracle->rig->bus);
    /* A condition is allocated when it begins or ends. */
    if (soak->is_warm && stamp >= 0 && stamp == identity_stamp(oracle) &&
        notices == oracle->notices &&
        heap_now().allocations - soak->own_allocations != before)
      test_fail("a poll allocated, at request %" PRIu64, oracle->requests);
    virtual_link_advance(oracle->rig->link,
                         next_us < end_us ? next_us : end_us);
  }
}

static const struct unit *find_ailing(const struct oracle *oracle) {
  for (size_t i = 0; i < oracle->unit_count; i++)
    if (unit_samples(&oracle->units[i]) < 2 ||
        unit_complaint(&oracle->units[i]))
      return &oracle->units[i];
  return NULL;
}

static void await_recovery(struct soak *soak) {
  struct oracle *oracle = soak->oracle;
  oracle_forget(oracle);
  const struct unit *unit;
  for (unsigned waited = 0; (unit = find_ailing(oracle)); waited++) {
    if (waited == RECOVERY_S)
      test_fail("%s has not recovered from storm %" PRIu64 ": %s", unit->name,
                soak->storms,
                unit_complaint(unit) ? unit_complaint(unit) : "no samples");
    run(soak, 1);
  }
}

/* It is heard between two polls first, and then at any moment. Its replies have
 * the lengths of ours. */
static void suffer_second_master(struct soak *soak) {
  struct oracle *oracle = soak->oracle;
  oracle->expects_second_master = true;
  for (int i = 0; i < 12; i++)
    APPLY(soak, "at %.2f overhear scattered 3 40", 0.01 * i);
  virtual_link_advance(oracle->rig->link,
                       oracle->rig->link->now_us + SECOND_US / 5);
  for (int i = 0; i < 60; i++)
    APPLY(soak, "at %.3f overhear scattered 3 40",
          random_below(&soak->random, 20000) / 1e3);
  run(soak, 20);
  struct error error;
  assert_false(line_check_sole_master(&oracle->rig->bus->line, &error));
  for (unsigned waited = 0;
       !line_check_sole_master(&oracle->rig->bus->line, &error); waited++) {
    assert_true(waited < SECOND_MASTER_STAY_S);
    run(soak, 1);
  }
  await_recovery(soak);
  /* A reply too many within its memory would bring the doubt back. */
  run(soak, SECOND_MASTER_MEMORY_S);
  oracle->expects_second_master = false;
  soak->faults++;
}

static void storm_and_calm(struct soak *soak) {
  struct oracle *oracle = soak->oracle;
  soak->storms++;
  soak->odds = 2 + random_below(&soak->random, 12);
  run(soak, 1 + random_below(&soak->random, STORM_MAX_S));
  soak->odds = 0;
  apply(soak, "mend bus; fault bus keeps-replies; set ht40b 22 215");
  for (size_t i = 0; i < oracle->unit_count; i++)
    APPLY(soak, "mend %s", oracle->units[i].name);
  await_recovery(soak);
}

static void add_units(struct oracle *oracle) {
  static const char *const models[] = {"htceramic",     "ht40a",
                                       "ht40b",         "ht40t",
                                       "il-rg-1",       "apoelmos-panelmeter",
                                       "ecograph-t",    "single",
                                       "apoelmos-ap21", "scattered"};
  for (size_t i = 0; i < ARRAY_SIZE(models); i++)
    oracle_add(oracle, models[i], models[i], 2 * (int)i + 1, INTERVAL_S);
  oracle_give_process_input(oracle, &oracle->units[0]);
  oracle_give_process_input(oracle, &oracle->units[1]);
}

static uint64_t setting(const char *name, uint64_t fallback) {
  const char *text = getenv(name);
  return text ? strtoull(text, NULL, 10) : fallback;
}

struct scene {
  const struct link_kind *kind;
  unsigned quirks;
};

static const struct scene scenes[] = {
    {&link_kinds[0], 0},
    {&link_kinds[1], 0},
    {&link_kinds[2], 0},
    {&link_kinds[3], 0},
    {&link_kinds[4], 0},
    {&link_kinds[5], 0},
    {&link_kinds[2], QUIRK_ANY_TRANSACTION | QUIRK_PADDING | QUIRK_RECONNECT},
    {&link_kinds[2], QUIRK_ANY_UNIT},
};

static void soak_on(void **state) {
  const struct scene *scene = *state;
  const char *line = scene->kind->line;
  unsigned link = scene->kind->bit;
  uint64_t seed = setting("SOAK_SEED", 1);
  uint64_t exchanges =
      setting("SOAK_EXCHANGES", DEFAULT_EXCHANGES) / ARRAY_SIZE(scenes) + 1;
  struct soak *soak = test_allocate(sizeof(*soak));
  struct oracle *oracle = oracle_new(line);
  *soak =
      (struct soak){.oracle = oracle, .link = link, .random = {seed * link}};
  oracle->rig->settings.quirks = scene->quirks;
  add_units(oracle);
  APPLY(soak, "seed %" PRIu64 "; set scattered 40 7; fault bus keeps-replies",
        seed);
  oracle->records = false;
  oracle->on_request = on_request;
  oracle->context = soak;
  uint64_t unprepared = heap_now().allocations;
  oracle_start(oracle);
  assert_true(heap_now().allocations > unprepared);
  soak->simulated = oracle->rig->link->link.operations;
  soak->operations = *soak->simulated;
  soak->operations.open = open_link;
  oracle->rig->link->link.operations = &soak->operations;
  await_recovery(soak);
  soak->is_warm = true;
  uint64_t first_logs = oracle->other_logs;

  int64_t early_bytes = 0;
  while (oracle->requests < exchanges) {
    storm_and_calm(soak);
    if (link & CHECKSUMS && soak->storms % STORMS_PER_SECOND_MASTER == 5)
      suffer_second_master(soak);
    if (early_bytes == 0 && oracle->requests > exchanges / 10)
      early_bytes = heap_now().bytes;
  }
  int64_t growth = heap_now().bytes - early_bytes;
  printf("%s, seed %" PRIu64 ": %" PRIu64 " exchanges in %.1f hours, %" PRIu64
         " faults in %" PRIu64 " storms, %" PRIu64 " changes of scale, %" PRIu64
         " values judged, %" PRIu64 " notifications, heap %+" PRId64 " bytes\n",
         line, seed, oracle->requests,
         (double)oracle->rig->link->now_us / 3.6e9, soak->faults, soak->storms,
         soak->scale_changes, oracle->judged, oracle->notices, growth);
  assert_true(growth <= HEAP_SLACK);
  assert_int_equal(oracle->other_logs, first_logs);
  assert_int_equal(sim_count(oracle->rig->sim, "bus", SIM_GAP_VIOLATIONS), 0);
  assert_int_equal(sim_count(oracle->rig->sim, "bus", SIM_WRITES), 0);
  assert_int_equal(sim_count(oracle->rig->sim, "bus", SIM_READ_CLEARS), 0);
}

int main(void) {
  static struct test_case cases[ARRAY_SIZE(scenes)];
  static char names[ARRAY_SIZE(scenes)][64];
  struct CMUnitTest tests[ARRAY_SIZE(scenes)];
  for (size_t i = 0; i < ARRAY_SIZE(scenes); i++) {
    cases[i] = (struct test_case){soak_on, (void *)&scenes[i]};
    text_format(names[i], sizeof(names[i]), "%s", scenes[i].kind->name);
    for (unsigned bit = 0; quirk_names[bit]; bit++)
      if (scenes[i].quirks >> bit & 1)
        text_append(names[i], sizeof(names[i]), " %s", quirk_names[bit]);
    tests[i] =
        (struct CMUnitTest){names[i], test_run, NULL, test_release, &cases[i]};
  }
  test_select();
  return _cmocka_run_group_tests("soak", tests, ARRAY_SIZE(tests), NULL,
                                 NULL) != 0;
}
