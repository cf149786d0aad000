/* Writing: read what it depends on, check, send once, read back. */
#include "device/write_gate.h"
#include "device/write_job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Some instruments confirm a write, and show it in reads a little later. */
#define READ_BACK_US SECOND_US
#define READ_BACK_PAUSE_US (200 * MILLISECOND_US)

static bool check_order(const struct job *job, struct error *error) {
  enum quality quality = job->order->quality;
  if (job->point->class == CLASS_COMMAND)
    return error_set(error, ERROR_INPUT, "it is a command, not a value");
  if (!job->point->writable || !job->target->writable)
    return error_set(error, ERROR_INPUT, "it is read-only");
  if (quality != QUALITY_GOOD && !job->target->status_word)
    return error_set(error, ERROR_INPUT,
                     "the value is %s, and the point has no status to say so",
                     quality_names[quality]);
  return true;
}

static bool resolve_limit(const struct job *job, struct limit limit,
                          double *wire, struct error *error) {
  *wire = limit.number;
  return !limit.point || context_wire(job, limit.point, wire, error);
}

static bool has_value(const struct job *job) {
  return job->order->quality < QUALITY_BAD;
}

static bool check_value(struct job *job, struct error *error) {
  const struct write_order *order = job->order;
  const struct point *target = job->target;
  double scale = job->result.scale, min, max, condition = NAN;
  if (!resolve_limit(job, target->min, &min, error) ||
      !resolve_limit(job, target->max, &max, error) ||
      (target->range_if.point &&
       !context_wire(job, target->range_if.point, &condition, error)))
    return false;
  char shown[WRITE_VALUE_SIZE];
  if (job->point->encoding == ENCODING_BIT && job->value != 0 &&
      job->value != 1)
    return error_set(error, ERROR_INPUT, "%s is neither 0 nor 1",
                     write_show_value(shown, target, job->value));
  if (!write_check_value(target, job->value, scale, min, max, &job->wire,
                         error) ||
      !write_check_range_if(target, job->wire, scale, condition, error))
    return false;

  double rounded = coding_scale(job->wire, scale, target->shift);
  job->result.new_value = rounded;
  bool has_steps =
      !point_is_float(target) || target->encoding == ENCODING_FLOAT16;
  if (order->bounded && !job->earlier && has_steps &&
      (rounded < order->min || rounded > order->max))
    return error_set(error, ERROR_INPUT,
                     "the nearest step, %s, is outside Min and Max",
                     write_show_value(shown, target, rounded));
  return true;
}

/* Over the target's registers as they were read. */
static bool encode(const struct job *job, uint16_t *words,
                   struct error *error) {
  if (job->target->status_word)
    words[0] = job->device->vendor->status_for(job->order->quality);
  return !has_value(job) ||
         coding_encode(job->target, job->device->traits.layout, job->wire,
                       words, error);
}

static bool prepare(struct job *job, struct error *error) {
  if (!check_order(job, error) ||
      !(point_is_fed(job->target) ? gate_admit(job->device, error)
                                  : gate_admit_lasting(job->device, error)) ||
      !context_read(job, error) || (has_value(job) && !check_value(job, error)))
    return false;
  memcpy(job->words, job->old_words,
         point_width(job->target) * sizeof(uint16_t));
  return encode(job, job->words, error);
}

/* The instrument adds its own flags to a status word, so that is left out. */
static bool same_words(const struct job *job, const uint16_t *a,
                       const uint16_t *b) {
  struct layout layout = job->device->traits.layout;
  return coding_bits(job->target, layout, a) ==
         coding_bits(job->target, layout, b);
}

static bool has_arrived(const struct job *job, const struct sweep *sweep,
                        size_t index) {
  return same_words(job, sweep_words(sweep, index), job->words) &&
         (!job->target->status_word ||
          sweep_reading(sweep, index).quality == job->order->quality);
}

/* `error` holds what became of the request, unless that was confirmed. */
static enum outcome explain_miss(const struct job *job, double held,
                                 bool as_before, bool confirmed,
                                 struct error *error) {
  char shown[WRITE_VALUE_SIZE];
  if (confirmed)
    error_set(error, ERROR_REFUSED,
              "the instrument confirmed the write, but %s %s%s%s%s",
              as_before ? "kept" : "now holds",
              write_show_value(shown, job->target, held),
              job->earlier ? " in " : "", job->earlier ? job->point->name : "",
              as_before ? "; is it being edited at the keypad?" : "");
  else
    error_prefix(error, "%s",
                 as_before ? "the write did not take effect"
                           : "the write was not confirmed");
  return as_before ? OUTCOME_REFUSED : OUTCOME_UNKNOWN;
}

/* The first value that the instrument does not show, or NULL. */
static const struct job *find_miss(const struct job *jobs, size_t count,
                                   const struct sweep *sweep) {
  for (size_t i = 0; i < count; i++)
    if (!has_arrived(&jobs[i], sweep, i))
      return &jobs[i];
  return NULL;
}

static enum outcome judge_read_back(const struct job *jobs, size_t count,
                                    const struct sweep *sweep, bool confirmed,
                                    struct error *error) {
  bool as_before = true;
  for (size_t i = 0; i < count; i++) {
    const struct job *job = &jobs[i];
    char shown[WRITE_VALUE_SIZE];
    as_before = as_before && job->has_old &&
                same_words(job, sweep_words(sweep, i), job->old_words);
    if (sweep_scale(sweep, job->target) == job->result.scale)
      continue;
    error_set(
        error, ERROR_REFUSED,
        "the scale%s was changed during the write, and it now holds %s",
        job->target->vendor_scale ? " (dEC1)" : "",
        write_show_value(shown, job->target, sweep_reading(sweep, i).value));
    return OUTCOME_UNKNOWN;
  }
  const struct job *miss = find_miss(jobs, count, sweep);
  return miss ? explain_miss(miss,
                             sweep_reading(sweep, (size_t)(miss - jobs)).value,
                             as_before, confirmed, error)
              : OUTCOME_DONE;
}

/* The pause is one of the line, ahead of which it serves what is urgent. */
static bool await_values(const struct job *jobs, size_t count,
                         struct sweep *sweep, struct error *error) {
  struct line *line = jobs->device->line;
  int64_t end_us = line_now_us(line) + READ_BACK_US;
  for (;;) {
    if (!sweep_run(sweep, error) || sweep_reading(sweep, 0).wall_us == 0)
      return false;
    if (line_now_us(line) >= end_us || !find_miss(jobs, count, sweep))
      return true;
    int64_t until_us = line_now_us(line) + READ_BACK_PAUSE_US;
    if (line->hold_until_us < until_us)
      line->hold_until_us = until_us;
  }
}

static enum outcome read_back(const struct job *jobs, size_t count,
                              bool confirmed, struct error *error) {
  const struct point *targets[1 + WRITE_MAX_OTHERS];
  for (size_t i = 0; i < count; i++)
    targets[i] = jobs[i].target;
  struct error failure = {.kind = ERROR_REFUSED, .message = "it is refused"};
  struct sweep *sweep = sweep_new(jobs->device, targets, count, &failure);
  enum outcome outcome = OUTCOME_UNKNOWN;
  if (sweep && await_values(jobs, count, sweep, &failure)) {
    outcome = judge_read_back(jobs, count, sweep, confirmed, error);
  } else {
    *error = failure;
    error_prefix(error, "the write was sent, but cannot be read back");
  }
  sweep_free(sweep);
  return outcome;
}

/* Every value, over the registers as they were read last. */
static bool make_request(const struct job *jobs, size_t count,
                         struct request *request, struct error *error) {
  const struct job *last = &jobs[count - 1];
  uint16_t words[POINT_MAX_LENGTH];
  memcpy(words, last->old_whole, sizeof(words));
  for (const struct job *job = jobs; job <= last; job++)
    if (!context_check_companions(job, error) ||
        !encode(job, words + (job->target->address - last->whole.address),
                error))
      return false;
  return gate_request(last->device->profile, &last->whole, words, request,
                      error);
}

static enum outcome deliver(struct job *jobs, size_t count,
                            struct error *error) {
  bool changes = false, stored = false, cuts_link = false;
  for (const struct job *job = jobs; job < jobs + count; job++) {
    bool fed = point_is_fed(job->target);
    bool differs = fed || !same_words(job, job->words, job->old_words);
    changes = changes || differs;
    stored = stored || !fed;
    cuts_link = cuts_link || (differs && job->target->communication);
  }
  struct request request;
  if (!changes)
    return OUTCOME_UNCHANGED;
  if (!make_request(jobs, count, &request, error))
    return OUTCOME_REFUSED;
  if (jobs->order->dry_run)
    return OUTCOME_DONE;

  struct pdu reply;
  enum outcome outcome =
      gate_send(jobs->device, &request, &reply, &jobs->result.sent, error);
  if (outcome == OUTCOME_REFUSED) {
    char shown[WRITE_VALUE_SIZE];
    if (error->exception)
      error_prefix(
          error, "the instrument refused %s%s",
          write_show_value(shown, jobs->target, jobs->result.new_value),
          count > 1 ? ", with the other values of its block" : "");
    return outcome;
  }
  /* After a new address or baud rate there is nobody there to ask. */
  if (cuts_link || (outcome == OUTCOME_DONE && !stored))
    return outcome;
  return read_back(jobs, count, outcome == OUTCOME_DONE, error);
}

static bool prepare_all(struct job *jobs, struct device *device,
                        const struct write_order *order, struct error *error) {
  struct write_order so_far = *order;
  for (size_t i = 0; i <= order->other_count; i++) {
    const struct point *point = i ? order->others[i - 1].point : order->point;
    jobs[i] = (struct job){
        .device = device,
        .order = order,
        .point = point,
        .value = i ? order->others[i - 1].value : order->value,
        .target = write_target(&device->settings, point),
        .earlier = i ? &jobs[i - 1] : NULL,
        .result = {
            .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN}};
    so_far.other_count = i ? i - 1 : 0;
    if (i > 0 && !write_can_join(&so_far, point))
      return error_set(error, ERROR_INPUT, "%s cannot go in the same request",
                       point->name);
    if (!prepare(&jobs[i], error))
      return i > 0 && error_prefix(error, "%s", point->name);
  }
  return true;
}

bool device_write(struct device *device, const struct write_order *order,
                  struct write_result *result, struct error *error) {
  *result = (struct write_result){
      .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN};
  size_t count = 1 + order->other_count;
  struct job *jobs = calloc(count, sizeof(*jobs));
  if (!jobs)
    return error_no_memory(error);
  if (prepare_all(jobs, device, order, error))
    jobs->result.outcome = deliver(jobs, count, error);
  *result = jobs->result;
  for (size_t i = 0; i < count; i++)
    sweep_free(jobs[i].sweep);
  free(jobs);
  return result->outcome == OUTCOME_DONE ||
         result->outcome == OUTCOME_UNCHANGED;
}
