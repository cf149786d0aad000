/* A year of firings, while the host boots with wrong clocks, is killed, and
 * loses its line and its database at random. YEAR_SEED picks another year. */
#include "tests/support/kiln.h"
#include "tests/support/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TICK_S 600
#define TICKS (365 * DAY_S / TICK_S)
#define FIRING_TICKS 60
#define KWH_PER_TICK 5 /* 30 kW */
#define MAX_RECORDS 12000
/* A clock without seconds, which is set when it is two minutes out. */
#define CLOCK_SLACK_S 120

struct year {
  struct kiln *kiln;
  struct random random;
  bool has_service;
  int64_t first_s, first_us, tick;

  int firing_left, counter;
  double used; /* with what the counter showed at first */
  int64_t made_s[MAX_RECORDS];
  bool arrived[MAX_RECORDS];
  size_t made, repeats;
  double total;

  struct record_outlet outlet;
  bool database_down, line_down;
  int64_t behind_s;
  unsigned boots, wrong_boots, swaps;
};

/* In place of libc's: a year's saves would keep a real disk busy for minutes.
 */
int fsync(int fd) { return fd < 0 ? -1 : 0; }

static bool one_in(struct year *year, unsigned count) {
  return random_below(&year->random, count) == 0;
}

static void take(void *context, const void *sender, const char *writer,
                 const struct sample *samples, size_t count) {
  (void)sender, (void)writer, (void)count;
  struct year *year = context;
  size_t index = (size_t)lround(samples[0].value * 10) - 1001;
  assert_in_range(index, 0, year->made - 1);
  int64_t late_s = samples[0].wall_us / SECOND_US - year->made_s[index];
  if (llabs(late_s) > CLOCK_SLACK_S)
    test_fail("tick %d: record %zu is %d s late", (int)year->tick, index,
              (int)late_s);
  year->repeats += year->arrived[index] && !year->database_down;
  year->arrived[index] = year->arrived[index] || !year->database_down;
}

static enum receipt tell(void *context, const void *sender) {
  (void)sender;
  return ((struct year *)context)->database_down ? RECEIPT_REFUSED
                                                 : RECEIPT_TAKEN;
}

static int64_t true_s(const struct year *year) {
  return year->first_s + year->tick * TICK_S;
}

static void show_counter(struct year *year, int reading) {
  simulator_apply(year->kiln->sim, "set kiln 50 %d", reading);
}

static void fire(struct year *year) {
  if (year->firing_left == 0)
    return;
  year->firing_left--;
  year->used += KWH_PER_TICK;
  show_counter(year, year->counter = (year->counter + KWH_PER_TICK) % 10000);
  assert_true(year->made < MAX_RECORDS);
  year->made_s[year->made++] = true_s(year);
  simulator_apply(year->kiln->sim, "logger kiln add now");
}

static void check(struct year *year) {
  struct rig *rig = year->kiln->rig;
  for (size_t i = 0; i < rig->event_count; i++) {
    const struct event *event = &rig->events[i];
    if (strcmp(event->name, "kiln/derive-consumption_total") != 0)
      continue;
    if (event->value < year->total || event->value > year->used)
      test_fail("tick %d: the total went from %g to %g, and %g were used",
                (int)year->tick, year->total, event->value, year->used);
    year->total = event->value;
  }
  rig_forget(rig);
}

/* Prague's summer time or its winter time: it may be late in following. */
static void check_clock(const struct year *year) {
  int64_t offset_s = utc_seconds(kiln_clock(year->kiln)) - true_s(year);
  if (llabs(offset_s - HOUR_S) > CLOCK_SLACK_S &&
      llabs(offset_s - 2 * HOUR_S) > CLOCK_SLACK_S)
    test_fail("tick %d: the kiln's clock is %d s from UTC", (int)year->tick,
              (int)offset_s);
}

static void pass_tick(struct year *year, bool host_is_on) {
  struct rig *rig = year->kiln->rig;
  fire(year);
  int64_t end_us = year->first_us + ++year->tick * TICK_S * SECOND_US;
  if (!host_is_on) {
    virtual_link_advance(rig->link, end_us);
    return;
  }
  rig_run(rig, (double)(end_us - rig->link->now_us) / SECOND_US);
  check(year);
}

static void pass_ticks(struct year *year, unsigned count, bool host_is_on) {
  while (count-- > 0)
    pass_tick(year, host_is_on);
}

static void start_firings(struct year *year) {
  if (year->firing_left == 0 && one_in(year, 450))
    year->firing_left = FIRING_TICKS;
}

static void set_line(struct year *year, bool down) {
  year->line_down = down;
  simulator_apply(year->kiln->sim, down ? "fault kiln dead" : "mend kiln");
}

static void set_host_right(struct year *year) {
  kiln_step_host(year->kiln, year->behind_s);
  year->behind_s = 0;
  kiln_host_is_synchronised = year->has_service;
}

/* Between firings: the counter is reset, or a spare with old firings is fitted.
 */
static void change_controller(struct year *year) {
  pass_ticks(year, 8, true);
  year->swaps++;
  if (year->counter > 3000 && year->counter < 9000 && one_in(year, 2))
    year->counter = 0;
  else
    year->counter =
        (year->counter + 2000 + (int)random_below(&year->random, 4000)) % 10000;
  show_counter(year, year->counter);
  if (year->counter != 0 && year->made > 0)
    simulator_apply(
        year->kiln->sim,
        "logger kiln erase; logger kiln record 0 1 1 1 2025 5 5 12 0");
  pass_ticks(year, 8, true);
}

static void live_through_a_tick(struct year *year) {
  start_firings(year);
  if (one_in(year, year->line_down ? 2 : 100))
    set_line(year, !year->line_down);
  if (one_in(year, year->database_down ? 4 : 50))
    year->database_down = !year->database_down;
  if (one_in(year, 8))
    set_host_right(year);
  if (year->firing_left == 0 && !year->line_down && !year->database_down &&
      year->behind_s == 0 && one_in(year, 200))
    change_controller(year);
  if (year->firing_left == 0 && !year->line_down && one_in(year, 20)) {
    show_counter(year,
                 one_in(year, 2) ? 0 : (int)random_below(&year->random, 10000));
    pass_tick(year, true);
    show_counter(year, year->counter);
  }
  pass_tick(year, true);
  check_clock(year);
}

/* A host with a time service has no battery-backed clock, and one without has a
 * clock that fails now and then. Either may come up in 1970. */
static void reboot(struct year *year, unsigned off_ticks) {
  kiln_restart(year->kiln, one_in(year, 2), 0);
  kiln_host_is_synchronised = false;
  year->boots++;
  for (unsigned i = 0; i < off_ticks; i++) {
    start_firings(year);
    pass_tick(year, false);
  }
  int64_t lost_s = year->has_service ? off_ticks * TICK_S
                   : one_in(year, 4)
                       ? 2 * HOUR_S + random_below(&year->random, 30 * DAY_S)
                       : 0;
  if (one_in(year, 15))
    lost_s = true_s(year) - year->behind_s - 60;
  kiln_step_host(year->kiln, -lost_s);
  year->behind_s += lost_s;
  year->wrong_boots += year->behind_s > 0;
  year->database_down = one_in(year, 3);
}

static struct year *start_year(bool has_service) {
  static const char *const collect[] = {"consumption"};
  const char *seed = getenv("YEAR_SEED");
  struct year *year = test_allocate(sizeof(*year));
  struct kiln *kiln = year->kiln = kiln_new("htceramic", "");
  year->random.state = 2 * (seed ? strtoull(seed, NULL, 10) : 1) + has_service;
  year->has_service = has_service;
  year->outlet = (struct record_outlet){take, tell, year};
  kiln->host.outlet = &year->outlet;
  kiln->settings.collect = collect;
  kiln->settings.interval_us = TICK_S * SECOND_US;
  kiln->settings.datalog = kiln->settings.sync_clock = true;
  kiln_start(kiln, "2027-01-01T00:00", "2027-01-01T01:00");
  year->first_s = utc_seconds("2027-01-01T00:00");
  year->first_us = kiln->rig->link->now_us;
  simulator_apply(kiln->sim, "set kiln 260 300");
  show_counter(year, year->counter = 9000);
  year->used = 9000;
  set_host_right(year);
  pass_ticks(year, 3, true);
  return year;
}

static void every_record_and_every_kwh_is_accounted_for(void **state) {
  struct year *year = start_year(*state != NULL);
  while (year->tick < TICKS) {
    reboot(year, 1 + random_below(&year->random, one_in(year, 3) ? 12 : 1200));
    for (unsigned left = 1 + random_below(&year->random, 90); left > 0; left--)
      live_through_a_tick(year);
  }
  set_line(year, false);
  set_host_right(year);
  year->database_down = false;
  pass_ticks(year, FIRING_TICKS + 12, true);

  for (size_t i = 0; i < year->made; i++)
    if (!year->arrived[i])
      test_fail("record %zu of %zu never came", i, year->made);
  assert_exactly(year->total, year->used);
  assert_null(condition_next(year->kiln->instrument, NULL));
  assert_in_range(year->repeats, 0, 20 * year->boots);
  assert_true(year->used > 30000 && year->wrong_boots > 15 && year->swaps > 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("with a time service",
                every_record_and_every_kwh_is_accounted_for, "service"),
      TEST_WITH("without one", every_record_and_every_kwh_is_accounted_for,
                NULL)};
  return RUN_TESTS(tests);
}
