#include "outbox.h"

#include <string.h>

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static size_t pauses_before(const struct output *output, size_t offset) {
  return output->pauses ? smaller(offset / output->piece_bytes, output->pauses)
                        : 0;
}

/* When the first `count` bytes have arrived. */
static int64_t arrival_us(const struct output *output, size_t count) {
  return output->start_us + ((int64_t)count * output->byte_ns + 999) / 1000 +
         (int64_t)pauses_before(output, count - 1) * output->pause_us;
}

static size_t burst_end(const struct output *output) {
  size_t end =
      smaller(output->length,
              (output->sent / output->burst_bytes + 1) * output->burst_bytes);
  size_t pauses = pauses_before(output, output->sent);
  return pauses < output->pauses
             ? smaller(end, (pauses + 1) * output->piece_bytes)
             : end;
}

int64_t sim_output_end_us(const struct output *output) {
  return arrival_us(output, output->length);
}

int64_t sim_output_due_us(const struct output *output) {
  return arrival_us(output, burst_end(output));
}

size_t sim_output_take(struct output *output, uint8_t *bytes, size_t size) {
  size_t count = smaller(size, burst_end(output) - output->sent);
  memcpy(bytes, output->bytes + output->sent, count);
  output->sent += count;
  return count;
}

void sim_outbox_add(struct outbox *outbox, const struct output *output) {
  if (outbox->count < OUTBOX_MAX_ITEMS && output->length > 0)
    outbox->items[outbox->count++] = *output;
}

static bool waits_behind(const struct outbox *outbox, size_t index) {
  const void *device = outbox->items[index].device;
  for (size_t i = 0; device && i < index; i++)
    if (outbox->items[i].device == device)
      return true;
  return false;
}

struct output *sim_outbox_next(struct outbox *outbox) {
  struct output *next = NULL;
  for (size_t i = 0; i < outbox->count; i++) {
    struct output *output = &outbox->items[i];
    if (output->sent > 0 && !output->yields)
      return output;
    if (!waits_behind(outbox, i) &&
        (!next || sim_output_due_us(output) < sim_output_due_us(next)))
      next = output;
  }
  return next;
}

void sim_outbox_remove(struct outbox *outbox, struct output *output) {
  size_t after = --outbox->count - (size_t)(output - outbox->items);
  memmove(output, output + 1, after * sizeof(*output));
}

int64_t sim_outbox_owed_until_us(const struct outbox *outbox,
                                 const void *device) {
  int64_t until_us = -1;
  for (size_t i = 0; i < outbox->count; i++) {
    const struct output *output = &outbox->items[i];
    if (output->device && (!device || output->device == device) &&
        sim_output_end_us(output) > until_us)
      until_us = sim_output_end_us(output);
  }
  return until_us;
}
