/* Writing one value: read what it depends on, check, send once, read back. */
#include "device/write_gate.h"

#include "device/identify.h"
#include "device/point_sweep.h"
#include "device/points_in_range.h"

#include <math.h>
#include <string.h>

/* The point, two limits, a time-out, and the other fields of its register. */
#define CONTEXT_MAX 24
/* An input is written this many times within the instrument's time-out. */
#define REFRESHES_PER_TIMEOUT 3

struct job {
  struct device *device;
  const struct write_order *order;
  const struct point *target;
  struct write_result *result;

  const struct point *context[CONTEXT_MAX];
  size_t context_count;
  struct sweep *sweep; /* of the context */

  double scale;
  bool has_old;
  uint16_t old_words[POINT_MAX_WIDTH], words[POINT_MAX_WIDTH];
};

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
                 (target->vendor_scale && !target->min.point);
  if (job->has_old)
    add_context(job, target);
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
                            const struct reading **reading,
                            struct error *error) {
  size_t index = 0;
  while (job->context[index] != point)
    index++;
  *reading = sweep_reading(job->sweep, index);
  if ((*reading)->quality < QUALITY_BAD)
    return true;
  return error_set(error, ERROR_REFUSED, "%s has no value: %s", point->name,
                   reading_explain(job->device->vendor, point, *reading).text);
}

static bool resolve_limit(const struct job *job, struct limit limit,
                          double *wire, struct error *error) {
  const struct reading *reading;
  *wire = limit.number;
  if (!limit.point)
    return true;
  if (!context_reading(job, limit.point, &reading, error))
    return false;
  *wire = reading->wire;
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
static bool check_companions(const struct job *job, struct error *error) {
  for (size_t i = 1; i < job->context_count && !job->target->drifts; i++) {
    const struct point *field = job->context[i];
    if (field->drifts && field->address == job->target->address &&
        sweep_reading(job->sweep, i)->wire != 0)
      return error_set(error, ERROR_REFUSED,
                       "its register also holds %s, which would be written "
                       "too; that must be 0 first",
                       field->name);
  }
  return true;
}

static bool take_old_value(struct job *job, struct error *error) {
  const struct reading *old = sweep_reading(job->sweep, 0);
  /* A setting that reads as undefined is not the one that we mean. */
  if (old->wall_us == 0 ||
      (old->finding == FINDING_FAULT && old->severity != SEVERITY_NONE &&
       !point_is_fed(job->target)))
    return context_reading(job, job->target, &old, error);
  job->result->old_value = old->value;
  memcpy(job->old_words, sweep_words(job->sweep, 0), sizeof(job->old_words));
  memcpy(job->words, job->old_words, sizeof(job->words));
  return !follows_layout(job->target) || check_packed_word(job, error);
}

static bool take_refresh(struct job *job, struct error *error) {
  const struct reading *timeout;
  if (!job->target->refresh) {
    if (job->target->class == CLASS_INPUT)
      job->result->refresh_us = job->device->vendor->refresh_us;
    return true;
  }
  if (!context_reading(job, job->target->refresh, &timeout, error))
    return false;
  job->result->refresh_us =
      llround(fmax(timeout->value, 1) * 1e6 / REFRESHES_PER_TIMEOUT);
  return true;
}

static bool read_context(struct job *job, struct error *error) {
  const struct point *target = job->target;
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
  job->scale = job->result->scale = sweep_scale(job->sweep, target);
  if (job->scale == 0)
    return error_set(error, ERROR_REFUSED,
                     "the instrument's scale is unknown; is Model right?");
  return (!job->has_old || take_old_value(job, error)) &&
         take_refresh(job, error);
}

static bool encode(struct job *job, struct error *error) {
  const struct write_order *order = job->order;
  const struct point *target = job->target;
  if (target->status_word) {
    job->words[0] = job->device->vendor->status_for(order->quality);
    if (order->quality >= QUALITY_BAD)
      return true;
  }

  double min, max, wire = 0;
  if (!resolve_limit(job, target->min, &min, error) ||
      !resolve_limit(job, target->max, &max, error))
    return false;
  char shown[WRITE_VALUE_SIZE];
  if (order->point->encoding == ENCODING_BIT && order->value != 0 &&
      order->value != 1)
    return error_set(error, ERROR_INPUT, "%s is neither 0 nor 1",
                     write_show_value(shown, target, order->value));
  if (!write_check_value(target, order->value, job->scale, min, max, &wire,
                         error))
    return false;

  double rounded = coding_scale(wire, job->scale, target->shift);
  job->result->new_value = rounded;
  if (order->bounded && !point_is_float(target) &&
      (rounded < order->min || rounded > order->max))
    return error_set(error, ERROR_INPUT,
                     "the nearest step, %s, is outside Min and Max",
                     write_show_value(shown, target, rounded));
  return coding_encode(target, job->device->traits.layout, wire, job->words,
                       error);
}

static bool same_words(const struct job *job, const uint16_t *a,
                       const uint16_t *b) {
  const struct point *target = job->target;
  uint16_t mask = coding_mask(target, job->device->traits.layout);
  /* The instrument adds its own flags to a status word. */
  for (unsigned i = target->status_word; i < point_width(target); i++)
    if ((a[i] ^ b[i]) & mask)
      return false;
  return true;
}

/* `error` holds what became of the request, unless that was confirmed. */
static enum outcome judge_read_back(const struct job *job,
                                    const struct sweep *sweep, bool confirmed,
                                    struct error *error) {
  const struct point *target = job->target;
  const uint16_t *words = sweep_words(sweep, 0);
  char shown[WRITE_VALUE_SIZE];
  write_show_value(shown, target, sweep_reading(sweep, 0)->value);
  if (sweep_scale(sweep, target) != job->scale) {
    error_set(error, ERROR_REFUSED,
              "the scale (dEC1) was changed during the write, and it now "
              "holds %s",
              shown);
    return OUTCOME_UNKNOWN;
  }
  if (same_words(job, words, job->words) &&
      (!target->status_word ||
       sweep_reading(sweep, 0)->quality == job->order->quality))
    return OUTCOME_DONE;

  bool as_before = job->has_old && same_words(job, words, job->old_words);
  if (confirmed)
    error_set(error, ERROR_REFUSED,
              "the instrument confirmed the write, but %s %s%s",
              as_before ? "kept" : "now holds", shown,
              as_before ? "; is it being edited at the keypad?" : "");
  else
    error_prefix(error, "%s",
                 as_before ? "the write did not take effect"
                           : "the write was not confirmed");
  return as_before ? OUTCOME_REFUSED : OUTCOME_UNKNOWN;
}

static enum outcome read_back(struct job *job, bool confirmed,
                              struct error *error) {
  struct error failure = {.kind = ERROR_REFUSED, .message = "it is refused"};
  struct sweep *sweep = sweep_new(job->device, &job->target, 1, &failure);
  enum outcome outcome = OUTCOME_UNKNOWN;
  if (sweep && sweep_run(sweep, &failure) && sweep_reading(sweep, 0)->wall_us) {
    outcome = judge_read_back(job, sweep, confirmed, error);
  } else {
    *error = failure;
    error_prefix(error, "the write was sent, but cannot be read back");
  }
  sweep_free(sweep);
  return outcome;
}

static enum outcome deliver(struct job *job, struct error *error) {
  const struct point *target = job->target;
  bool stored = !point_is_fed(target);
  if (stored && same_words(job, job->words, job->old_words))
    return OUTCOME_UNCHANGED;
  struct request request;
  if (!check_companions(job, error) ||
      !gate_request(job->device->profile, target, job->words, &request, error))
    return OUTCOME_REFUSED;
  if (job->order->dry_run)
    return OUTCOME_DONE;

  struct pdu reply;
  enum outcome outcome =
      gate_send(job->device, &request, &reply, &job->result->sent, error);
  if (outcome == OUTCOME_REFUSED) {
    char shown[WRITE_VALUE_SIZE];
    if (error->exception)
      error_prefix(error, "the instrument refused %s",
                   write_show_value(shown, target, job->result->new_value));
    return outcome;
  }
  /* After a new address or baud rate there is nobody there to ask. */
  if (target->communication || (outcome == OUTCOME_DONE && !stored))
    return outcome;
  return read_back(job, outcome == OUTCOME_DONE, error);
}

static bool check_order(const struct write_order *order,
                        const struct point *target, struct error *error) {
  if (order->point->class == CLASS_COMMAND)
    return error_set(error, ERROR_INPUT, "it is a command, not a value");
  if (!order->point->writable || !target->writable)
    return error_set(error, ERROR_INPUT, "it is read-only");
  if (order->quality != QUALITY_GOOD && !target->status_word)
    return error_set(error, ERROR_INPUT,
                     "the value is %s, and the point has no status to say so",
                     quality_names[order->quality]);
  return true;
}

bool device_write(struct device *device, const struct write_order *order,
                  struct write_result *result, struct error *error) {
  *result = (struct write_result){
      .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN};
  struct job job = {.device = device,
                    .order = order,
                    .target = write_target(&device->settings, order->point),
                    .result = result};
  if (check_order(order, job.target, error) && gate_admit(device, error) &&
      read_context(&job, error) && encode(&job, error))
    result->outcome = deliver(&job, error);
  sweep_free(job.sweep);
  return result->outcome == OUTCOME_DONE ||
         result->outcome == OUTCOME_UNCHANGED;
}
