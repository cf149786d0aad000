#include "jobs/settings_watch.h"

#include <math.h>
#include <stdlib.h>

/* After its first round, all watching on a bus takes a fifth of it at most. */
#define REST_PER_WORK 4
#define VALUE_TEXT_SIZE 128

struct memory {
  bool known;
  double wire, value; /* the value is NaN for a fault value */
};

/* Settings that one request can read. */
struct section {
  size_t first, count;
  struct sweep *sweep; /* from its first reading on */
  bool written;
};

struct watch {
  struct instrument *instrument;
  struct job job;
  const struct point **points; /* by address */
  struct memory *memories;
  size_t point_count;
  struct section *sections;
  size_t section_count, next;
  bool has_baseline;
  int64_t round_us; /* when this round began */
};

static bool is_watched(const struct point *point) {
  return (point->class == CLASS_SETTING || point->class == CLASS_SECRET) &&
         point_is_readable(point) && !point->drifts;
}

static bool fits_section(const struct watch *watch, const struct point *point) {
  const struct profile *profile = watch->instrument->profile;
  const struct point *first =
      watch->points[watch->sections[watch->section_count - 1].first];
  const struct point *last = watch->points[watch->point_count - 1];
  return point->table == first->table &&
         point->address + point_width(point) - first->address <=
             profile->max_read[point->table] &&
         (profile->read_holes ||
          point->address <= last->address + point_width(last));
}

static void list_points(struct watch *watch) {
  const struct profile *profile = watch->instrument->profile;
  bool may_join = false;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = profile->by_address[i];
    if (!is_watched(point)) {
      may_join = may_join && point->class != CLASS_COMMAND;
      continue;
    }
    if (!may_join || !fits_section(watch, point))
      watch->sections[watch->section_count++].first = watch->point_count;
    watch->sections[watch->section_count - 1].count++;
    watch->points[watch->point_count++] = point;
    may_join = true;
  }
}

static const char *show(char out[VALUE_TEXT_SIZE], const struct point *point,
                        struct memory memory) {
  const struct code *code = point_code_by_wire(point, memory.wire);
  char number[NUMBER_TEXT_SIZE];
  text_from_number(number, isnan(memory.value) ? memory.wire : memory.value);
  if (code)
    text_format(out, VALUE_TEXT_SIZE, "%s (%s)", code->name, number);
  else if (isnan(memory.value))
    text_format(out, VALUE_TEXT_SIZE, "code %s", number);
  else
    text_format(out, VALUE_TEXT_SIZE, "%s%s%s", number, *point->unit ? " " : "",
                point->unit);
  return out;
}

static void report(const struct watch *watch, const struct point *point,
                   struct memory old, struct memory new) {
  char from[VALUE_TEXT_SIZE], to[VALUE_TEXT_SIZE];
  if (point->class == CLASS_SECRET)
    condition_warn_once(
        watch->instrument,
        (struct subject){.type = point->type, .name = point->name},
        "setting %s was changed", point->name);
  else
    condition_warn_once(
        watch->instrument,
        (struct subject){.type = point->type, .name = point->name},
        "setting %s was changed from %s to %s", point->name,
        show(from, point, old), show(to, point, new));
}

/* A change of scale moves either the values or the wire values of many
 * settings. Only one in which both have moved was changed itself. */
static void compare(struct watch *watch, size_t index,
                    const struct reading *reading) {
  struct memory *old = &watch->memories[index];
  struct memory new = {true, reading->wire, reading->value};
  if (reading->finding == FINDING_FAULT && reading->severity == SEVERITY_NONE)
    new.wire = (double)reading->code;
  if (isnan(new.wire))
    return;
  if (old->known && old->wire != new.wire && old->value != new.value)
    report(watch, watch->points[index], *old, new);
  *old = new;
}

/* What could not be read is compared in a later round. */
static void read_section(struct watch *watch, struct section *section) {
  struct error error;
  section->written = false;
  if (!section->sweep)
    section->sweep =
        sweep_new(&watch->instrument->device, &watch->points[section->first],
                  section->count, &error);
  if (!section->sweep)
    return;
  sweep_run(section->sweep, &error);
  if (watch->instrument->device.verdict > VERDICT_PASSED)
    return;
  for (size_t i = 0; i < section->count; i++) {
    struct reading reading = sweep_reading(section->sweep, i);
    compare(watch, section->first + i, &reading);
  }
}

static int64_t step(void *context) {
  struct watch *watch = context;
  const struct instrument *instrument = watch->instrument;
  if (!job_may_run(instrument))
    return JOB_WAIT_US;
  for (size_t i = 0; i < watch->section_count; i++) {
    if (watch->sections[i].written) {
      read_section(watch, &watch->sections[i]);
      return 0;
    }
  }

  int64_t start_us = job_now_us(instrument);
  if (watch->next == 0) {
    if (watch->has_baseline &&
        start_us < watch->round_us + instrument->interval_us)
      return watch->round_us + instrument->interval_us - start_us;
    watch->round_us = start_us;
  }
  int64_t busy_us = instrument->bus->line.busy_us;
  read_section(watch, &watch->sections[watch->next]);
  if (++watch->next == watch->section_count)
    watch->next = 0;
  watch->has_baseline = watch->has_baseline || watch->next == 0;
  if (!watch->has_baseline)
    return 0;
  return (instrument->bus->line.busy_us - busy_us) *
         ((REST_PER_WORK + 1) * (int64_t)instrument->bus->idle_users - 1);
}

struct watch *watch_new(struct instrument *instrument, struct error *error) {
  size_t size = instrument->profile->point_count + 1;
  struct watch *watch = malloc(sizeof(*watch));
  if (watch)
    *watch = (struct watch){
        .instrument = instrument,
        .job = {.instrument = instrument, .step = step, .context = watch},
        .points = calloc(size, sizeof(const struct point *)),
        .memories = calloc(size, sizeof(*watch->memories)),
        .sections = calloc(size, sizeof(*watch->sections))};
  if (!watch || !watch->points || !watch->memories || !watch->sections) {
    error_no_memory(error);
  } else {
    list_points(watch);
    if (watch->point_count > 0)
      return watch;
    error_set(error, ERROR_INPUT, "the model %s has no settings",
              instrument->profile->name);
  }
  watch_free(watch);
  return NULL;
}

void watch_free(struct watch *watch) {
  if (!watch)
    return;
  for (size_t i = 0; i < watch->section_count; i++)
    sweep_free(watch->sections[i].sweep);
  free(watch->sections);
  free(watch->memories);
  free(watch->points);
  free(watch);
}

void watch_start(struct watch *watch) {
  watch->instrument->bus->idle_users++;
  job_wake(&watch->job);
}

/* It is read again at once, so that a later change at the panel still shows. */
void watch_note_write(struct watch *watch, const struct point *point) {
  for (size_t i = 0; i < watch->section_count; i++) {
    struct section *section = &watch->sections[i];
    for (size_t at = section->first; at < section->first + section->count;
         at++) {
      if (watch->points[at] != point && watch->points[at] != point->write_as)
        continue;
      watch->memories[at].known = false;
      section->written = true;
      job_wake(&watch->job);
    }
  }
}
