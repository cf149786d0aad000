#include "tests/support/rig.h"

#include "route/route_table.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct event *add_event(struct rig *rig,
                               const struct identifier *identifier) {
  if (rig->event_count == rig->event_room) {
    rig->event_room = 2 * rig->event_room + 256;
    struct event *events =
        reallocarray(rig->events, rig->event_room, sizeof(*events));
    if (!events)
      test_fail("out of memory");
    rig->events = events;
  }
  struct event *event = &rig->events[rig->event_count++];
  *event = (struct event){.kind = EVENT_LOG};
  if (identifier)
    text_format(event->name, sizeof(event->name), "%s/%s%s%s",
                identifier->instance, identifier->type,
                identifier->name[0] ? "-" : "", identifier->name);
  return event;
}

static void take_sample(void *context, const struct sample *sample) {
  struct event *event = add_event(context, &sample->identifier);
  event->kind = EVENT_SAMPLE;
  event->value = sample->value;
  event->wall_us = sample->wall_us;
  event->interval_us = sample->interval_us;
}

static void take_notice(void *context, const struct notice *notice) {
  struct event *event = add_event(context, &notice->identifier);
  event->kind = EVENT_NOTICE;
  event->severity = notice->severity;
  event->wall_us = notice->wall_us;
  text_format(event->text, sizeof(event->text), "%s", notice->message);
}

static void take_log(void *context, enum log_level level, const char *message) {
  (void)level;
  struct event *event = add_event(context, NULL);
  text_format(event->text, sizeof(event->text), "%s", message);
}

static void release(void *object) {
  struct rig *rig = object;
  plant_free(rig->plant);
  for (size_t i = 0; test_failed() && i < rig->event_count; i++)
    if (rig->events[i].kind == EVENT_LOG)
      fprintf(stderr, "log: %s\n", rig->events[i].text);
  sim_free(rig->sim);
  free(rig->events);
}

struct rig *rig_new(const char *line) {
  struct error error;
  /* Jobs keep their state in the working directory. */
  assert_int_equal(chdir(scratch_folder()), 0);
  struct rig *rig = test_allocate(sizeof(*rig));
  test_defer(NULL, release, rig);
  rig->sim = sim_new_virtual(&error);
  rig->plant = plant_new(&error);
  if (!rig->sim || !rig->plant)
    test_fail("%s", error.message);
  rig->plant->new_link = virtual_link_new;
  simulator_apply(rig->sim, "line bus %s", line);

  rig->settings = link_defaults;
  if (strncmp(line, "pty", 3) == 0)
    text_format(rig->settings.device, sizeof(rig->settings.device), "virtual");
  else
    text_format(rig->settings.host, sizeof(rig->settings.host), "127.0.0.1");
  if (strncmp(line, "tcp", 3) != 0) {
    const char *baudrate = strstr(line, "baudrate ");
    rig->settings.framing = FRAMING_RTU;
    rig->settings.parity = 'N';
    rig->settings.baudrate =
        baudrate ? (int)strtol(baudrate + 9, NULL, 10) : 9600;
  }
  return rig;
}

struct instrument_settings rig_settings(const char *name, const char *model,
                                        int address) {
  struct instrument_settings settings = {.name = name,
                                         .model = model,
                                         .time_zone = "UTC",
                                         .device = device_defaults,
                                         .interval_us = SECOND_US};
  settings.device.address = address;
  return settings;
}

struct instrument *rig_configure(struct rig *rig,
                                 const struct instrument_settings *settings) {
  struct error error;
  if (!rig->bus)
    rig->bus = plant_add_bus(rig->plant, "bus", &rig->settings, &error);
  struct instrument *instrument =
      rig->bus ? plant_add_instrument(rig->plant, rig->bus, settings, &error)
               : NULL;
  if (!instrument)
    test_fail("%s", error.message);
  return instrument;
}

struct instrument *rig_add(struct rig *rig, const char *name, const char *model,
                           int address) {
  simulator_apply(rig->sim, "instrument %s %s %d", name, model, address);
  struct instrument_settings settings = rig_settings(name, model, address);
  settings.device.writable = true;
  return rig_configure(rig, &settings);
}

void rig_prepare(struct rig *rig) {
  struct error error;
  struct sink sink = {.sample = take_sample,
                      .notice = take_notice,
                      .log = take_log,

                      .context = rig};
  plant_set_hostname(rig->plant, "test");
  if (!route_table_finish(rig->plant->routes, &error) ||
      !plant_prepare(rig->plant, &sink, &error))
    test_fail("%s", error.message);
  rig->link = (struct virtual_link *)rig->bus->line.link;
  rig->link->sim = rig->sim;
  rig->link->line = "bus";
  virtual_link_advance(rig->link, SECOND_US);
}

void rig_run(struct rig *rig, double seconds) {
  if (!rig->link)
    rig_prepare(rig);
  if (!rig->plant->running)
    plant_schedule(rig->plant);
  int64_t end_us = rig->link->now_us + llround(seconds * 1e6);
  while (rig->link->now_us < end_us) {
    int64_t next_us = bus_step(rig->bus);
    virtual_link_advance(rig->link, next_us < end_us ? next_us : end_us);
  }
}

void rig_forget(struct rig *rig) {
  rig->event_count = 0;
  simulator_apply(rig->sim, "forget");
}

size_t rig_samples(const struct rig *rig, const char *name) {
  size_t count = 0;
  for (size_t i = 0; i < rig->event_count; i++)
    count += rig->events[i].kind == EVENT_SAMPLE &&
             strcmp(rig->events[i].name, name) == 0;
  return count;
}

const struct event *rig_latest(const struct rig *rig, const char *name) {
  for (size_t i = rig->event_count; i-- > 0;)
    if (rig->events[i].kind == EVENT_SAMPLE &&
        strcmp(rig->events[i].name, name) == 0)
      return &rig->events[i];
  test_fail("no sample of %s", name);
}

size_t rig_notices(const struct rig *rig, enum severity severity,
                   const char *part) {
  size_t count = 0;
  for (size_t i = 0; i < rig->event_count; i++)
    count += rig->events[i].kind == EVENT_NOTICE &&
             rig->events[i].severity == severity &&
             strstr(rig->events[i].text, part);
  return count;
}

size_t rig_logs(const struct rig *rig, const char *part) {
  size_t count = 0;
  for (size_t i = 0; i < rig->event_count; i++)
    count +=
        rig->events[i].kind == EVENT_LOG && strstr(rig->events[i].text, part);
  return count;
}

const struct point *rig_point(const struct instrument *instrument,
                              const char *name) {
  struct error error;
  const struct point *point = profile_point(instrument->profile, name, &error);
  if (!point)
    test_fail("%s", error.message);
  return point;
}
