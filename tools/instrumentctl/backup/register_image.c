#include "tools/instrumentctl/backup/register_image.h"

#include "control/request_filter.h"
#include "device/identify.h"
#include "device/read_plan.h"

#include <stdlib.h>
#include <string.h>

#define READ_MAX_COUNT 2000

struct reader {
  struct image *image;
  struct device *device;
  struct span *spans; /* whole values, in order, none overlapping another */
  size_t span_count;
  struct progress progress;
  size_t total;
  struct error *error;
};

static unsigned end_of(struct span span) {
  return (unsigned)span.address + span.count;
}

static bool is_allowed(const struct image *image, struct span span) {
  for (size_t i = 0; i < image->suspect_count; i++)
    if (filter_obstacle(image->suspects[i], span, false))
      return false;
  return true;
}

static void suspect(struct image *image, const struct profile *profile) {
  if (image->suspect_count < IMAGE_MAX_SUSPECTS)
    image->suspects[image->suspect_count++] = profile;
}

/* Another model keeps its passwords at other addresses. */
static bool identify(struct image *image, struct target *target,
                     struct error *error) {
  struct device *device = target->device;
  bool identified = device_identify(device, error);
  if (!identified && error->kind != ERROR_REFUSED)
    return false;
  image->profile = target->profile;
  suspect(image, target->profile);
  if (identified && device->verdict <= VERDICT_PASSED)
    return true;
  if (device->likely_model[0]) {
    image->profile = catalog_get(target->catalog, device->likely_model, error);
    suspect(image, image->profile);
    return image->profile != NULL;
  }
  for (size_t i = 0; i < catalog_count(target->catalog); i++) {
    struct error ignored;
    const struct profile *sibling = catalog_get(
        target->catalog, catalog_name(target->catalog, i), &ignored);
    if (sibling && sibling->vendor != VENDOR_NONE &&
        sibling->vendor == target->profile->vendor)
      suspect(image, sibling);
  }
  return true;
}

static void list_spans(struct reader *reader) {
  const struct profile *profile = reader->image->profile;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = profile->by_address[i];
    if (!point_is_readable(point) || point->class == CLASS_SECRET)
      continue;
    struct span span = plan_span(profile, point);
    struct span *last =
        reader->span_count ? &reader->spans[reader->span_count - 1] : NULL;
    if (!is_allowed(reader->image, span))
      reader->image->withheld++;
    else if (!last || last->table != span.table ||
             span.address >= end_of(*last))
      reader->spans[reader->span_count++] = span;
    else if (end_of(span) > end_of(*last))
      last->count = (uint16_t)(end_of(span) - last->address);
  }
}

static struct span cover(const struct span *spans, size_t count) {
  return (struct span){spans[0].table, spans[0].address,
                       (uint16_t)(end_of(spans[count - 1]) - spans[0].address)};
}

static void note_refusal(struct image *image, struct span span, int exception) {
  for (unsigned address = span.address; address < end_of(span); address++)
    image->cells[span.table][address].exception = (uint8_t)exception;
}

static bool is_exception(const struct error *error) {
  return error->kind == ERROR_REFUSED && error->exception != 0;
}

/* One request, halved until a refusal is pinned on single values. What lies
 * between the values is not kept: nobody knows what it is. */
static bool read_spans(struct reader *reader, const struct span *spans,
                       size_t count) {
  uint16_t words[READ_MAX_COUNT];
  struct span all = cover(spans, count);
  if (device_read(reader->device, all, EXCHANGE_EXPECT_REFUSAL, words,
                  reader->error)) {
    for (size_t i = 0; i < count; i++)
      for (unsigned at = spans[i].address; at < end_of(spans[i]); at++)
        reader->image->cells[all.table][at] =
            (struct image_cell){true, 0, words[at - all.address]};
    return true;
  }
  if (!is_exception(reader->error))
    return false;
  if (count > 1)
    return read_spans(reader, spans, count / 2) &&
           read_spans(reader, spans + count / 2, count - count / 2);
  note_refusal(reader->image, all, reader->error->exception);
  return true;
}

static bool can_add(const struct reader *reader, const struct span *spans,
                    size_t count) {
  const struct profile *profile = reader->image->profile;
  struct span next = spans[count];
  if (next.table != spans[0].table)
    return false;
  /* The socket holds a request to the limits of the configured model. */
  unsigned length = end_of(next) - spans[0].address;
  if (length > profile->max_read[next.table] ||
      length > reader->device->profile->max_read[next.table])
    return false;
  return next.address == end_of(spans[count - 1]) ||
         (profile->read_holes &&
          is_allowed(reader->image, cover(spans, count + 1)));
}

static bool read_tables(struct reader *reader) {
  for (size_t first = 0, count; first < reader->span_count; first += count) {
    for (count = 1; first + count < reader->span_count &&
                    can_add(reader, reader->spans + first, count);)
      count++;
    progress_show(&reader->progress, first, reader->total);
    if (!read_spans(reader, reader->spans + first, count))
      return false;
  }
  return true;
}

static bool read_extra(struct reader *reader, struct span span) {
  const struct image_cell *cell =
      &reader->image->cells[span.table][span.address];
  return cell->is_read || cell->exception || !is_allowed(reader->image, span) ||
         read_spans(reader, &span, 1);
}

/* What identifying it reads, where a profile has no point for that. */
static bool read_evidence(struct reader *reader) {
  const struct profile *profile = reader->image->profile;
  const struct vendor *vendor = vendor_get(profile->vendor);
  for (size_t i = 0; i < profile->check_count; i++) {
    const struct model_check *check = &profile->checks[i];
    if (!read_extra(reader,
                    (struct span){check->table, check->address, check->count}))
      return false;
  }
  size_t cursor = 0;
  const struct point *point;
  while (vendor->next_evidence &&
         (point = vendor->next_evidence(profile, &cursor)))
    if (!read_extra(reader, plan_span(profile, point)))
      return false;
  point = reader->device->traits.scale_point;
  return !point || read_extra(reader, plan_span(profile, point));
}

static bool read_record(struct reader *reader, size_t index, uint16_t *words) {
  struct span span = {
      TABLE_HOLDING,
      (uint16_t)(reader->image->profile->datalog_address + index),
      IMAGE_RECORD_WORDS};
  return device_read(reader->device, span, EXCHANGE_EXPECT_REFUSAL, words,
                     reader->error);
}

static bool is_same_record(const uint16_t *a, const uint16_t *b) {
  return memcmp(a, b, IMAGE_RECORD_WORDS * sizeof(*a)) == 0;
}

/* A new record moves all the others on, so that the last one comes again. The
 * image keeps the logger as it was at the start. */
static bool read_records(struct reader *reader, size_t *index) {
  struct image *image = reader->image;
  uint16_t(*records)[IMAGE_RECORD_WORDS] = image->records;
  for (; *index < image->profile->datalog_records; ++*index) {
    size_t count = image->record_count;
    progress_show(&reader->progress, reader->span_count + *index,
                  reader->total);
    if (!read_record(reader, *index, records[count]))
      return false;
    bool repeats =
        count > 0 && is_same_record(records[count], records[count - 1]) &&
        (count < 2 || !is_same_record(records[count], records[count - 2]));
    uint16_t first[IMAGE_RECORD_WORDS];
    if (repeats && !read_record(reader, *index - count, first))
      return false;
    image->record_count += !repeats || is_same_record(first, records[0]);
  }
  return true;
}

static bool read_logger(struct reader *reader) {
  struct image *image = reader->image;
  const struct profile *profile = image->profile;
  image->records =
      calloc(profile->datalog_records + 1, sizeof(*image->records));
  if (!image->records)
    return error_no_memory(reader->error);
  size_t index = 0;
  if (read_records(reader, &index))
    return true;
  if (!is_exception(reader->error))
    return false;
  /* A read of any record before it touches the first refused address too. */
  index += index > 0 ? IMAGE_RECORD_WORDS - 1 : 0;
  if (index < profile->datalog_records)
    note_refusal(image,
                 (struct span){TABLE_HOLDING,
                               (uint16_t)(profile->datalog_address + index),
                               (uint16_t)(profile->datalog_records - index)},
                 reader->error->exception);
  return true;
}

static bool read_all(struct reader *reader, bool with_logger) {
  const struct profile *profile = reader->image->profile;
  reader->spans = calloc(profile->point_count + 1, sizeof(struct span));
  if (!reader->spans)
    return error_no_memory(reader->error);
  list_spans(reader);
  reader->total =
      reader->span_count + (with_logger ? profile->datalog_records : 0);
  bool done = read_tables(reader) && read_evidence(reader) &&
              (!with_logger || read_logger(reader));
  progress_clear(&reader->progress);
  free(reader->spans);
  return done;
}

struct image *image_read(struct target *target, bool with_logger,
                         struct error *error) {
  struct image *image = calloc(1, sizeof(*image));
  if (!image) {
    error_no_memory(error);
    return NULL;
  }
  struct reader reader = {.image = image,
                          .device = target->device,
                          .progress.label = "Reading",
                          .error = error};
  if (identify(image, target, error) && read_all(&reader, with_logger))
    return image;
  image_free(image);
  return NULL;
}

void image_free(struct image *image) {
  if (image)
    free(image->records);
  free(image);
}
