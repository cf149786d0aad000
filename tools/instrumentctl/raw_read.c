#include "tools/instrumentctl/raw_read.h"

#include "control/request_filter.h"
#include "device/identify.h"

/* Whole 32-bit and 64-bit values, within what Modbus allows. */
#define LONGEST_READ 120
#define EXCEPTION_FAILURE 0x04

struct raw_reader {
  struct target *target;
  struct span span;
  struct raw_word *words;
  struct progress progress;
  bool shows_progress;
  bool answered;
};

static struct span part_of(struct span span, unsigned skipped, unsigned count) {
  return (struct span){span.table, (uint16_t)(span.address + skipped),
                       (uint16_t)count};
}

static void keep_off(const struct raw_reader *reader,
                     const struct profile *profile) {
  bool secrets = !reader->target->instrument;
  for (unsigned i = 0; i < reader->span.count; i++)
    if (!reader->words[i].kept_off)
      reader->words[i].kept_off =
          filter_obstacle(profile, part_of(reader->span, i, 1), secrets);
}

/* With a wrong Model in collectd, the secrets are where the real one has them.
 */
static bool keep_off_likely_model(struct raw_reader *reader,
                                  struct error *error) {
  struct target *target = reader->target;
  if (!target_identify(target, error))
    return false;
  if (!target->device->likely_model[0])
    return true;
  const struct profile *likely =
      catalog_get(target->catalog, target->device->likely_model, error);
  if (likely)
    keep_off(reader, likely);
  return likely;
}

static bool is_refusal(const struct error *error) {
  return error_is_missing_register(error) ||
         error->exception == EXCEPTION_FAILURE;
}

static bool read_whole(struct raw_reader *reader, struct span part,
                       struct error *error) {
  uint16_t values[LONGEST_READ];
  size_t first = (size_t)(part.address - reader->span.address);
  if (reader->shows_progress)
    progress_show(&reader->progress, first, reader->span.count);
  bool read = device_read(reader->target->device, part, EXCHANGE_EXPECT_REFUSAL,
                          values, error);
  reader->answered = reader->answered || read || is_refusal(error);
  for (size_t i = 0; read && i < part.count; i++)
    reader->words[first + i] =
        (struct raw_word){.read = true, .value = values[i]};
  return read;
}

static bool read_in_parts(struct raw_reader *reader, struct span part,
                          struct error *error) {
  if (read_whole(reader, part, error))
    return true;
  if (part.count == 1 && is_refusal(error))
    reader->words[part.address - reader->span.address].exception =
        error->exception;
  if (part.count == 1)
    return is_refusal(error);
  /* Some instruments are silent at a long read. One short read shows whether
   * anything is there. */
  if (!is_refusal(error) &&
      (error->kind != ERROR_SILENT ||
       (!reader->answered && !read_whole(reader, part_of(part, 0, 1), error) &&
        !is_refusal(error))))
    return false;
  /* Pairs stay together, since half a value may be refused. */
  unsigned half = part.count == 2 ? 1 : (part.count + 2U) / 4 * 2;
  return read_in_parts(reader, part_of(part, 0, half), error) &&
         read_in_parts(reader, part_of(part, half, part.count - half), error);
}

bool raw_read(struct target *target, struct span span, bool shows_progress,
              struct raw_word *words, struct error *error) {
  struct raw_reader reader = {.target = target,
                              .span = span,
                              .words = words,
                              .progress.label = "Reading",
                              .shows_progress = shows_progress};
  unsigned longest = target->profile->max_read[span.table];
  longest = longest < LONGEST_READ ? longest : LONGEST_READ;
  keep_off(&reader, target->profile);
  bool going = !target->instrument || keep_off_likely_model(&reader, error);
  for (unsigned at = 0; going && at < span.count;) {
    unsigned count = 0;
    while (count < longest && at + count < span.count &&
           !words[at + count].kept_off)
      count++;
    going =
        count == 0 || read_in_parts(&reader, part_of(span, at, count), error);
    at += count > 0 ? count : 1;
  }
  progress_clear(&reader.progress);
  return going;
}
