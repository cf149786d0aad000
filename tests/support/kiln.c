#include "tests/support/kiln.h"

#include <libgen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

bool kiln_host_is_synchronised;

static bool is_synchronised(void) { return kiln_host_is_synchronised; }

void kiln_step_host(struct kiln *kiln, int64_t seconds) {
  kiln->rig->link->wall_offset_us += seconds * SECOND_US;
}

struct kiln *kiln_new(const char *model, const char *options) {
  static const char *const collect[] = {"measured*"};
  struct kiln *kiln = test_allocate(sizeof(*kiln));
  kiln->rig = rig_new("pty");
  kiln->sim = kiln->rig->sim;
  unlink(KILN_STATE);
  simulator_apply(kiln->sim, "instrument kiln %s 1 %s", model, options);
  kiln->settings = rig_settings("kiln", model, 1);
  kiln->settings.time_zone = "Europe/Prague";
  kiln->settings.interval_us = 10 * SECOND_US;
  kiln->settings.device.writable = true;
  kiln->settings.collect = collect;
  kiln->settings.collect_count = 1;
  kiln->host.is_synchronised = is_synchronised;
  kiln_host_is_synchronised = false;
  return kiln;
}

static void prepare(struct kiln *kiln) {
  struct error error;
  if (kiln->profile &&
      !catalog_add_folder(
          kiln->rig->plant->catalog,
          dirname(scratch_write("profiles/own.yaml", kiln->profile)), &error))
    test_fail("%s", error.message);
  kiln->instrument = rig_configure(kiln->rig, &kiln->settings);
  kiln->device = &kiln->instrument->device;
  kiln->rig->plant->job_host = kiln->host;
  rig_prepare(kiln->rig);
}

void kiln_start(struct kiln *kiln, const char *utc, const char *local) {
  prepare(kiln);
  struct virtual_link *link = kiln->rig->link;
  link->wall_offset_us +=
      utc_seconds(utc) * SECOND_US - line_wall_us(kiln->device->line);
  if (local)
    simulator_apply(kiln->sim, "clock kiln %s", local);
}

void kiln_restart(struct kiln *kiln, bool killed, double seconds) {
  struct rig *rig = kiln->rig;
  struct virtual_link old = *rig->link;
  const char *state = file_exists(KILN_STATE) ? file_read(KILN_STATE) : NULL;
  plant_stop(rig->plant);
  plant_free(rig->plant);
  if (killed && state)
    scratch_write(KILN_STATE, state);
  else if (killed)
    unlink(KILN_STATE);

  struct error error;
  rig->plant = plant_new(&error);
  if (!rig->plant)
    test_fail("%s", error.message);
  rig->plant->new_link = virtual_link_new;
  rig->bus = NULL;
  prepare(kiln);
  rig->link->wall_offset_us = old.wall_offset_us;
  virtual_link_advance(rig->link, old.now_us + llround(seconds * 1e6));
}

int64_t utc_seconds(const char *text) {
  struct tm time = {0};
  const char *rest = strptime(text, "%Y-%m-%dT%H:%M", &time);
  if (!rest || (*rest && !strptime(rest, ":%S", &time)))
    test_fail("not a time: %s", text);
  return timegm(&time);
}

const char *kiln_clock(const struct kiln *kiln) {
  int words[5];
  for (unsigned i = 0; i < ARRAY_SIZE(words); i++)
    words[i] = sim_get(kiln->sim, "kiln", SIM_HOLDING, 500 + i);
  return test_format("%02d-%02d-%02dT%02d:%02d", words[0], words[1], words[2],
                     words[3], words[4]);
}

struct trail kiln_trail(const struct kiln *kiln, const char *name) {
  const struct rig *rig = kiln->rig;
  struct event *events =
      test_allocate((rig_samples(rig, name) + 1) * sizeof(*events));
  size_t count = 0;
  for (size_t i = 0; i < rig->event_count; i++)
    if (rig->events[i].kind == EVENT_SAMPLE &&
        strcmp(rig->events[i].name, name) == 0)
      events[count++] = rig->events[i];
  return (struct trail){events, count};
}

void assert_records(const struct kiln *kiln, size_t count, const char *first,
                    int minutes) {
  struct trail trail = kiln_trail(kiln, KILN_LOGGED);
  for (size_t i = 0; i < trail.count; i++) {
    assert_exactly(trail.at[i].value, (double)(1001 + i) / 10);
    int64_t late_s = first ? trail.at[i].wall_us / SECOND_US -
                                 utc_seconds(first) - (int64_t)i * minutes * 60
                           : 0;
    if (late_s != 0)
      test_fail("record %zu is %ld s late", i + 1, (long)late_s);
  }
  assert_int_equal(trail.count, count);
}
