/* Alarms, sensor faults, silence, restarts and kills in random order, in
 * simulated time. The oracle knows what the instruments were set to:
 *
 * - no OKAY, and no lower severity, without a good reading;
 * - no standing alarm or fault unreported, and none reported for ever;
 * - notifications, the log, the list, the counts and the state file agree.
 *
 * SOAK_SEED and SOAK_EXCHANGES in the environment make another or a longer run.
 */
#include "instrument/conditions.h"
#include "tests/support/random.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_EXCHANGES 40000
/* The longest wait between probes of a silent instrument, and a few polls. */
#define SETTLE_S 50
#define MAX_IDENTIFIERS 128

static const char own_profile[] =
    "format: 1\n"
    "points:\n"
    "  - {name: sound, address: 0, bit: 0}\n"
    "  - {name: level, address: 1, valid_if: sound}\n"
    "  - {name: flooded, address: 0, bit: 1, valid_if: sound,\n"
    "     alarm: {meaning: the pit is flooded}}\n";

static const struct kind {
  const char *name, *model, *simulated;
  const char *alarm, *value; /* identifiers */
  const char *collect;       /* NULL for all */
  int64_t alarm_interval_us;
  const char *statements[2][2]; /* by whether it is faulty, and in alarm */
} kinds[] = {
    {"gas",
     "il-rg-1",
     "il-rg-1",
     "gas/bool-alarm1",
     "gas/gauge-refrigerant",
     "refrigerant",
     SECOND_US,
     {{"set gas input 0x7530 1", "set gas input 0x7530 9"},
      {"set gas input 0x7530 0", "set gas input 0x7530 8"}}},
    {"kiln",
     "ht40a",
     "ht40a",
     "kiln/bool-alarm",
     "kiln/temperature-measured",
     NULL,
     0,
     {{"set kiln 20 234; set kiln 25 0", "set kiln 20 234; set kiln 25 1"},
      {"set kiln 20 -22001; set kiln 25 0",
       "set kiln 20 -22001; set kiln 25 1"}}},
    {"rec",
     "ecograph-t",
     "ecograph-t",
     "rec/gauge-universal1",
     "rec/gauge-universal1",
     "universal1*",
     0,
     {{"set rec 200 status 0x80", "set rec 200 status 0x0182"},
      {"set rec 200 status 0x01", "set rec 200 status 0x0142"}}},
    {"pit",
     "pit",
     "plain",
     "pit/bool-flooded",
     "pit/gauge-level",
     NULL,
     0,
     {{"set pit 0 1 5", "set pit 0 3 5"}, {"set pit 0 0 5", "set pit 0 2 5"}}},
};
#define UNITS ARRAY_SIZE(kinds)

struct soak {
  struct random random;
  struct rig *rig;
  struct world {
    bool silent, faulty, alarmed;
  } worlds[UNITS];
  /* What a receiver with one state for each identifier shows. */
  struct shown {
    char name[160];
    enum severity severity;
  } shown[MAX_IDENTIFIERS];
  size_t shown_count;
  size_t judged;       /* events of the rig */
  unsigned kill_after; /* notifications; 0 for never */
  size_t died_at;      /* the events that got out, or SIZE_MAX */
  struct sink sink;
  uint64_t exchanges, notices, restarts, kills;
};

static struct soak *current;

static struct shown *shown_for(struct soak *soak, const char *name) {
  for (size_t i = 0; i < soak->shown_count; i++)
    if (strcmp(soak->shown[i].name, name) == 0)
      return &soak->shown[i];
  assert_true(soak->shown_count < MAX_IDENTIFIERS);
  struct shown *shown = &soak->shown[soak->shown_count++];
  text_format(shown->name, sizeof(shown->name), "%s", name);
  return shown;
}

static size_t unit_of(const char *name) {
  for (size_t i = 0; i < UNITS; i++)
    if (strncmp(name, kinds[i].name, strcspn(name, "/")) == 0)
      return i;
  test_fail("whose is %s?", name);
}

static void judge_notice(struct soak *soak, const struct event *event) {
  size_t unit = unit_of(event->name);
  struct world world = soak->worlds[unit];
  struct shown *shown = shown_for(soak, event->name);
  bool is_alarm = strcmp(event->name, kinds[unit].alarm) == 0;
  bool is_value = strcmp(event->name, kinds[unit].value) == 0;
  bool okay = event->severity == SEVERITY_NONE;
  if ((okay || event->severity < shown->severity) &&
      (world.silent || (world.faulty && (is_alarm || is_value)) ||
       (okay && is_alarm && world.alarmed)))
    test_fail("a false all-clear for %s: %s", event->name, event->text);
  if (event[-1].kind != EVENT_LOG || strcmp(event[-1].text, event->text) != 0)
    test_fail("no log line for %s", event->text);
  shown->severity = event->severity;
  soak->notices++;
}

static void run(struct soak *soak, double seconds) {
  struct rig *rig = soak->rig;
  rig_run(rig, seconds);
  for (; soak->judged < rig->event_count && soak->judged < soak->died_at;
       soak->judged++)
    if (rig->events[soak->judged].kind == EVENT_NOTICE)
      judge_notice(soak, &rig->events[soak->judged]);
}

/* From now on nothing reaches the receiver or the disk. */
static void die(struct soak *soak) {
  soak->died_at = soak->rig->event_count;
  soak->kill_after = 0;
  for (size_t i = 0; i < UNITS; i++)
    soak->rig->plant->instruments.at[i]->keeper.may_write = false;
}

/* The worst moments for a kill are just before and just after one of these. */
static void take_notice(void *context, const struct notice *notice) {
  struct soak *soak = current;
  bool dies = soak->kill_after > 0 && --soak->kill_after == 0;
  bool early = dies && random_below(&soak->random, 2);
  if (!early)
    soak->sink.notice(context, notice);
  if (dies)
    die(soak);
}

static void apply_world(struct soak *soak, size_t unit) {
  struct world world = soak->worlds[unit];
  const struct kind *kind = &kinds[unit];
  simulator_apply(soak->rig->sim, "mend %s; %s", kind->name,
                  kind->statements[world.faulty][world.alarmed]);
  if (world.silent)
    simulator_apply(soak->rig->sim, "fault %s %s", kind->name,
                    random_below(&soak->random, 2) ? "dead" : "exception 0x0B");
}

static void start(struct soak *soak) {
  struct rig *rig = soak->rig = rig_new("tcp 0");
  struct error error;
  assert_true(
      plant_add_profile_folder(rig->plant, scratch_path("profiles"), &error));
  for (size_t i = 0; i < UNITS; i++) {
    const struct kind *kind = &kinds[i];
    simulator_apply(rig->sim, "instrument %s %s %zu", kind->name,
                    kind->simulated, i + 1);
    apply_world(soak, i);
    struct instrument_settings settings =
        rig_settings(kind->name, kind->model, (int)i + 1);
    settings.interval_us = 5 * SECOND_US;
    settings.alarm_interval_us = kind->alarm_interval_us;
    settings.collect = &kind->collect;
    settings.collect_count = kind->collect != NULL;
    rig_configure(rig, &settings);
  }
  rig_prepare(rig);
  soak->sink = rig->plant->sink;
  rig->plant->sink.notice = take_notice;
  soak->judged = soak->kill_after = 0;
  soak->died_at = SIZE_MAX;
  plant_schedule(rig->plant);
}

static void restart(struct soak *soak) {
  struct rig *rig = soak->rig;
  soak->exchanges += (uint64_t)sim_count(rig->sim, "bus", SIM_REQUESTS);
  soak->restarts++;
  soak->kills += soak->died_at != SIZE_MAX;
  plant_free(rig->plant);
  sim_free(rig->sim);
  free(rig->events);
  *rig = (struct rig){0};
  start(soak);
}

static void stir(struct soak *soak) {
  size_t unit = random_below(&soak->random, UNITS);
  struct world *world = &soak->worlds[unit];
  unsigned what = (unsigned)random_below(&soak->random, 10);
  bool *flags[] = {&world->alarmed, &world->alarmed, &world->alarmed,
                   &world->faulty,  &world->faulty,  &world->silent};
  if (what < ARRAY_SIZE(flags))
    *flags[what] = !*flags[what];
  else if (what == 6)
    world->silent = world->faulty = false;
  else if (what == 7)
    restart(soak);
  else if (what == 8)
    die(soak);
  else
    soak->kill_after = 1 + (unsigned)random_below(&soak->random, 2);
  apply_world(soak, unit);
  run(soak, (double)random_below(&soak->random, 120) / 10);
  if (soak->died_at != SIZE_MAX)
    restart(soak);
}

static void check_against_world(struct soak *soak, size_t unit) {
  const struct kind *kind = &kinds[unit];
  struct world world = soak->worlds[unit];
  char up[NAME_SIZE];
  text_format(up, sizeof(up), "%s/bool-up", kind->name);
  assert_int_equal(shown_for(soak, up)->severity,
                   world.silent ? SEVERITY_FAILURE : SEVERITY_NONE);
  assert_exactly(rig_latest(soak->rig, up)->value, !world.silent);
  if (world.silent)
    return;
  if (world.alarmed && !shown_for(soak, kind->alarm)->severity)
    test_fail("the alarm of %s is unreported", kind->name);
  if (world.faulty && !shown_for(soak, kind->value)->severity)
    test_fail("the fault of %s is unreported", kind->name);
  for (size_t i = 0; !world.alarmed && !world.faulty && i < soak->shown_count;
       i++)
    if (unit_of(soak->shown[i].name) == unit && soak->shown[i].severity)
      test_fail("%s has had no OKAY", soak->shown[i].name);
}

static void check_views(struct soak *soak, size_t unit) {
  const struct instrument *instrument = soak->rig->plant->instruments.at[unit];
  struct state stored;
  struct error error;
  char name[160];
  text_format(name, sizeof(name), "instrument-%s.state", instrument->name);
  assert_true(state_read(&stored, name, &error));

  enum severity listed[MAX_IDENTIFIERS] = {0};
  double alarms = 0, faults = 0;
  for (const struct condition *each = NULL;
       (each = condition_next(instrument, each));) {
    struct condition *copy =
        condition_list_find(stored.conditions, each->subject);
    assert_non_null(copy);
    assert_int_equal(copy->severity, each->severity);
    copy->orphan = false;
    text_format(name, sizeof(name), "%s/%s-%s", instrument->name,
                each->subject.type, each->subject.name);
    enum severity *worst = &listed[shown_for(soak, name) - soak->shown];
    *worst = each->severity > *worst ? each->severity : *worst;
    bool is_alarm = condition_has_topic(each, "alarm");
    alarms += is_alarm;
    faults += !is_alarm && each->severity == SEVERITY_FAILURE &&
              strcmp(each->subject.name, "up") != 0;
  }
  for (const struct condition *each = stored.conditions; each;
       each = each->next)
    assert_false(each->orphan);
  state_finish(&stored);

  for (size_t i = 0; i < soak->shown_count; i++)
    if (unit_of(soak->shown[i].name) == unit &&
        soak->shown[i].severity != listed[i])
      test_fail("%s is shown as %d, and listed as %d", soak->shown[i].name,
                soak->shown[i].severity, listed[i]);
  text_format(name, sizeof(name), "%s/count-alarms", instrument->name);
  assert_exactly(rig_latest(soak->rig, name)->value, alarms);
  assert_true(alarms >=
              (soak->worlds[unit].alarmed && !soak->worlds[unit].silent));
  text_format(name, sizeof(name), "%s/count-faults", instrument->name);
  assert_exactly(rig_latest(soak->rig, name)->value, faults);
}

static uint64_t setting(const char *name, uint64_t fallback) {
  const char *text = getenv(name);
  return text ? strtoull(text, NULL, 10) : fallback;
}

static void no_false_all_clear_and_all_views_agree(void **state) {
  (void)state;
  uint64_t seed = setting("SOAK_SEED", 1);
  struct soak *soak = current = test_allocate(sizeof(*soak));
  soak->random = (struct random){seed};
  scratch_write("profiles/pit.yaml", own_profile);
  start(soak);
  while (soak->exchanges < setting("SOAK_EXCHANGES", DEFAULT_EXCHANGES)) {
    for (uint64_t steps = 1 + random_below(&soak->random, 8); steps > 0;
         steps--)
      stir(soak);
    soak->kill_after = 0;
    run(soak, SETTLE_S);
    for (size_t i = 0; i < UNITS; i++) {
      check_against_world(soak, i);
      check_views(soak, i);
    }
  }
  printf("alarms, seed %" PRIu64 ": %" PRIu64 " exchanges, %" PRIu64
         " notifications judged, %" PRIu64 " restarts, of which %" PRIu64
         " after a kill\n",
         seed, soak->exchanges, soak->notices, soak->restarts, soak->kills);
  assert_true(soak->kills > 0 && soak->restarts > soak->kills);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(no_false_all_clear_and_all_views_agree)};
  return RUN_TESTS(tests);
}
