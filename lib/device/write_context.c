/* What a write has to know of the instrument first. */
#include "device/write_job.h"

#include "device/identify.h"
#include "device/points_in_range.h"
#include "device/write_gate.h"

#include <math.h>
#include <string.h>

/* An input is written this many times within the instrument's time-out. */
#define REFRESHES_PER_TIMEOUT 3

static void add_context(struct job *job, const struct point *point) {
  if (point && job->context_count < CONTEXT_MAX)
    job->context[job->context_count++] = point;
}

static bool follows_layout(const struct point *point) {
  return point->byte == BYTE_FIRST || point->byte == BYTE_SECOND;
}

static void list_context(struct job *job) {
  const struct point *target = job->target;
  /* A fed value needs no old one; but only a read gives the scale. */
  job->has_old = !point_is_fed(target) || point_is_packed(target) ||
                 target->together.count > 0 ||
                 (target->vendor_scale && !target->min.point);
  if (job->has_old)
    add_context(job, target);
  if (target->together.count > 0)
    add_context(job, &job->whole);
  for (enum need need = 0; !job->has_old && need <= NEED_NEGATIVE_IF; need++)
    add_context(job, target->needs[need]);
  add_context(job, target->range_if.point);
  add_context(job, target->min.point);
  add_context(job, target->max.point);
  add_context(job, target->refresh);
  if (!follows_layout(target))
    return;
  for (struct points_in_range near =
           points_in_range(job->device->profile, target->table, target->address,
                           target->address + 1U);
       points_in_range_next(&near);)
    if (near.point != target && follows_layout(near.point))
      add_context(job, near.point);
}

static bool context_reading(const struct job *job, const struct point *point,
                            struct reading *reading, struct error *error) {
  size_t index = 0;
  while (job->context[index] != point)
    index++;
  *reading = sweep_reading(job->sweep, index);
  if (reading->quality < QUALITY_BAD)
    return true;
  return error_set(error, ERROR_REFUSED, "%s has no value: %s", point->name,
                   reading_explain(job->device->vendor, point, reading).text);
}

bool context_wire(const struct job *job, const struct point *point,
                  double *wire, struct error *error) {
  for (const struct job *other = job->earlier; other; other = other->earlier) {
    if (other->target == point) {
      *wire = other->wire;
      return true;
    }
  }
  struct reading reading;
  if (!context_reading(job, point, &reading, error))
    return false;
  *wire = reading.wire;
  return true;
}

static bool field_fits(const struct point *field, double wire) {
  return point_code_by_wire(field, wire) ||
         (!field->codes_only && wire >= field->min.number &&
          wire <= field->max.number);
}

/* Which half is which rests on inference. A word that does not fit its fields,
 * or whose reserved half is not 0, speaks against it. */
static bool check_packed_word(const struct job *job, struct error *error) {
  struct layout layout = job->device->traits.layout;
  unsigned used = 0;
  bool fits = true;
  for (size_t i = 0; i < job->context_count; i++) {
    const struct point *field = job->context[i];
    if (!follows_layout(field) || field->address != job->target->address)
      continue;
    used |= coding_mask(field, layout) & 0xFF ? 0x00FFU : 0xFF00U;
    fits =
        fits && field_fits(field, coding_decode(field, layout, job->old_words));
  }
  if (fits && (job->old_words[0] & ~used) == 0)
    return true;
  return error_set(
      error, ERROR_REFUSED,
      "register 0x%02X holds 0x%04X, which does not fit the ranges "
      "of its two fields; is FirstByte right?",
      job->target->address, job->old_words[0]);
}

/* The other field of the register is written back as it was read. Where that is
 * a state such as "running", writing it may start something. */
bool context_check_companions(const struct job *job, struct error *error) {
  for (size_t i = 1; i < job->context_count && !job->target->drifts; i++) {
    const struct point *field = job->context[i];
    if (follows_layout(field) && field->drifts &&
        field->address == job->target->address &&
        sweep_reading(job->sweep, i).wire != 0)
      return error_set(error, ERROR_REFUSED,
                       "its register also holds %s, which would be written "
                       "too; that must be 0 first",
                       field->name);
  }
  return true;
}

static bool take_old_value(struct job *job, struct error *error) {
  struct reading old = sweep_reading(job->sweep, 0);
  /* A setting that reads as undefined is not the one that we mean. */
  if (old.wall_us == 0 ||
      (old.finding == FINDING_FAULT && old.severity != SEVERITY_NONE &&
       !point_is_fed(job->target)))
    return context_reading(job, job->target, &old, error);
  job->result.old_value = old.value;
  size_t whole = job->target->together.count > 0; /* its place in the context */
  if (sweep_reading(job->sweep, whole).wall_us == 0)
    return error_set(error, ERROR_REFUSED,
                     "the rest of its block cannot be read");
  memcpy(job->old_whole, sweep_words(job->sweep, whole),
         point_width(&job->whole) * sizeof(uint16_t));
  return !follows_layout(job->target) || check_packed_word(job, error);
}

static bool take_refresh(struct job *job, struct error *error) {
  struct reading timeout;
  if (!job->target->refresh) {
    if (job->target->class == CLASS_INPUT)
      job->result.refresh_us = job->device->vendor->refresh_us;
    return true;
  }
  if (!context_reading(job, job->target->refresh, &timeout, error))
    return false;
  job->result.refresh_us =
      llround(fmax(timeout.value, 1) * 1e6 / REFRESHES_PER_TIMEOUT);
  return true;
}

/* As a text, it is read like any point, and not decoded. */
static struct point whole_of(const struct point *target) {
  bool is_block = target->together.count > 0;
  return (struct point){
      .name = target->name,
      .class = target->class,
      .table = target->table,
      .address = is_block ? target->together.address : target->address,
      .encoding = ENCODING_TEXT,
      .length =
          (uint8_t)(is_block ? target->together.count : point_width(target)),
      .record_word = -1,
      .together = target->together};
}

static bool refuse_scale(const struct job *job, struct error *error) {
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
    if (job->target->needs[need])
      return error_set(
          error, ERROR_REFUSED,
          "its scale is unknown, since %s has no value that gives one",
          job->target->needs[need]->name);
  return error_set(error, ERROR_REFUSED,
                   "the instrument's scale is unknown; is Model right?");
}

bool context_read(struct job *job, struct error *error) {
  const struct point *target = job->target;
  job->whole = whole_of(target);
  job->old_words = job->old_whole + (target->address - job->whole.address);
  if (!coding_is_possible(target, job->device->traits.layout) &&
      !device_check_layout(job->device, error))
    return false;
  list_context(job);
  if (job->context_count == 0 && job->device->profile->write_single &&
      !gate_probe(job->device, error))
    return false;
  job->sweep = sweep_new(job->device, job->context, job->context_count, error);
  if (job->sweep)
    sweep_recall_scale(job->sweep, job->order->last_scale);
  /* The sweep may have found another instrument there. */
  if (!job->sweep || !sweep_run(job->sweep, error) ||
      !device_check_verdict(job->device, error))
    return false;
  job->result.scale = sweep_scale(job->sweep, target);
  if (job->result.scale == 0)
    return refuse_scale(job, error);
  return (!job->has_old || take_old_value(job, error)) &&
         take_refresh(job, error);
}
