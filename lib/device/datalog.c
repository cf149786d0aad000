/* The instrument numbers its records from the newest, so each new one moves all
 * the others. A pass numbers them as they were at its start. What it reads
 * counts only once the newest record is seen to be still the same. */
#include "device/datalog.h"

#include "device/identify.h"
#include "device/record_slots.h"
#include "device/record_times.h"

#include <stdlib.h>
#include <string.h>

#define READS_PER_CHECK 32
/* The oldest records of a full logger are about to be pushed out, so a long
 * pass takes these first. */
#define ENDANGERED_RECORDS 8
/* A few records may be misdated, so a pass back to a given time ends only at
 * this many older ones in a row. */
#define OLDER_RECORDS 8
#define NO_POSITION SIZE_MAX

enum phase {
  PHASE_START,
  PHASE_SCAN,
  PHASE_LOCATE, /* looking for where position 0 has moved */
  PHASE_CLOSE,
  PHASE_COMPLETE,
};

struct entry {
  enum { ENTRY_UNREAD, ENTRY_UNCHECKED, ENTRY_CHECKED } state;
  uint16_t words[DATALOG_WORDS];
};

struct datalog {
  struct device *device;
  const struct zone *zone;
  size_t capacity;
  struct entry *entries; /* by position */
  struct datalog_record *records;
  struct slot_reader reader;

  enum phase phase;
  int64_t since_s;
  bool has_mark;
  struct datalog_mark mark;
  uint16_t newest[DATALOG_WORDS];
  size_t moved; /* position p is now record p + moved */
  size_t read_count, unchecked_count;
  struct datalog_batch batch;
};

size_t datalog_fields(const struct profile *profile,
                      const struct point *fields[DATALOG_MAX_FIELDS]) {
  size_t count = 0;
  for (size_t i = 0; i < profile->point_count && count < DATALOG_MAX_FIELDS;
       i++) {
    const struct point *point = &profile->points[i];
    if (point->record_word >= 0 &&
        (unsigned)point->record_word + point_width(point) <= RECORD_VALUE_WORDS)
      fields[count++] = point;
  }
  return count;
}

struct datalog *datalog_new(struct device *device, const struct zone *zone,
                            struct error *error) {
  size_t capacity = device->profile->datalog_records;
  if (!datalog_check_model(device->profile, error))
    return NULL;
  struct datalog *datalog = malloc(sizeof(*datalog));
  if (datalog)
    *datalog = (struct datalog){
        .device = device,
        .reader.device = device,
        .zone = zone,
        .capacity = capacity,
        .entries = calloc(capacity, sizeof(*datalog->entries)),
        .records = calloc(capacity, sizeof(*datalog->records))};
  if (datalog && datalog->entries && datalog->records)
    return datalog;
  datalog_free(datalog);
  error_no_memory(error);
  return NULL;
}

bool datalog_check_model(const struct profile *profile, struct error *error) {
  return profile->datalog_records > 0 ||
         error_set(error, ERROR_INPUT, "the model %s has no logger",
                   profile->name);
}

void datalog_free(struct datalog *datalog) {
  if (!datalog)
    return;
  free(datalog->entries);
  free(datalog->records);
  free(datalog);
}

void datalog_begin(struct datalog *datalog, const struct datalog_mark *mark) {
  memset(datalog->entries, 0, datalog->capacity * sizeof(*datalog->entries));
  datalog->phase = PHASE_START;
  datalog->since_s = DATALOG_ALL;
  datalog->has_mark = mark != NULL;
  if (mark)
    datalog->mark = *mark;
  datalog->moved = datalog->read_count = datalog->unchecked_count = 0;
  datalog->batch = (struct datalog_batch){.records = datalog->records};
}

void datalog_begin_since(struct datalog *datalog, int64_t since_s) {
  datalog_begin(datalog, NULL);
  datalog->since_s = since_s;
}

static bool same_words(const uint16_t *a, const uint16_t *b) {
  return memcmp(a, b, DATALOG_WORDS * sizeof(*a)) == 0;
}

static bool is_mark(const struct datalog *datalog, const uint16_t *words) {
  return datalog->has_mark && same_words(words, datalog->mark.words);
}

static bool recurs(const struct datalog *datalog, size_t position,
                   size_t distance) {
  const struct entry *entry = &datalog->entries[position];
  return position + distance < datalog->capacity &&
         entry[distance].state != ENTRY_UNREAD &&
         same_words(entry->words, entry[distance].words);
}

/* A filler of another kind shows by coming again. One impossible date may be a
 * record made while the clock was being set, and two like records may be from a
 * repeated hour. */
static bool is_past_the_end(const struct datalog *datalog, size_t position) {
  const uint16_t *words = datalog->entries[position].words;
  struct civil time;
  return record_is_blank(words) ||
         (recurs(datalog, position, 1) &&
          (!record_date(words, &time) || recurs(datalog, position, 2)));
}

static bool is_too_old(const struct datalog *datalog, struct civil time) {
  return datalog->since_s != DATALOG_ALL &&
         record_time_at_most(time, datalog->zone, &datalog->batch.clock) <
             datalog->since_s;
}

static size_t choose_unread(const struct datalog *datalog, size_t newest) {
  if (datalog->since_s != DATALOG_ALL || (datalog->has_mark && newest < 2))
    return newest;
  for (size_t end = datalog->capacity - datalog->moved;
       end > newest + 1 && end + ENDANGERED_RECORDS > datalog->capacity;
       end--) {
    const struct entry *entry = &datalog->entries[end - 1];
    if (entry->state == ENTRY_UNREAD)
      return end - 1;
    if (record_is_blank(entry->words))
      break;
  }
  return newest;
}

/* Gives the position to read next; or NO_POSITION, and in `end` the number of
 * positions that matter. In a repeated hour a steady kiln makes each record
 * twice, so the search for the mark goes on to the start of that hour. */
static size_t survey(const struct datalog *datalog, size_t *end) {
  bool met_mark = false;
  size_t older = 0;
  for (*end = 0; *end < datalog->capacity; ++*end) {
    const struct entry *entry = &datalog->entries[*end];
    if (entry->state == ENTRY_UNREAD) {
      if (*end + datalog->moved >= datalog->capacity)
        continue;
      return met_mark ? *end : choose_unread(datalog, *end);
    }
    if (is_past_the_end(datalog, *end))
      break;
    struct civil time;
    met_mark = met_mark || is_mark(datalog, entry->words);
    if (!record_date(entry->words, &time))
      continue;
    older = is_too_old(datalog, time) ? older + 1 : 0;
    if (older == OLDER_RECORDS ||
        (met_mark && zone_to_utc(datalog->zone, time).kind != LOCAL_REPEATED)) {
      ++*end;
      break;
    }
  }
  return NO_POSITION;
}

static bool read_scale(struct device *device, double *scale,
                       struct error *error) {
  if (!device_identify(device, error) || !device_check_verdict(device, error))
    return false;
  const struct point *point = device->traits.scale_point;
  uint16_t word = 0;
  if (point &&
      !device_read(device, (struct span){point->table, point->address, 1}, 0,
                   &word, error))
    return false;
  *scale = point ? device->vendor->scale_for(word) : device->traits.scale;
  return true;
}

static bool read_clock(struct datalog *datalog, struct error *error) {
  struct device *device = datalog->device;
  struct clock_reading *clock = &datalog->batch.clock;
  if (device->profile->clock[CLOCK_FIELD_YEAR] &&
      !clock_read(device, clock, error))
    return false;
  clock->wall_us = line_wall_us(device->line);
  return true;
}

static bool start(struct datalog *datalog, struct error *error) {
  if (!read_scale(datalog->device, &datalog->batch.scale, error) ||
      (datalog->since_s != DATALOG_ALL && !read_clock(datalog, error)))
    return false;
  enum slot_answer answer =
      slot_read(&datalog->reader, 0, datalog->newest, error);
  if (answer != SLOT_READ)
    return answer == SLOT_ASK_AGAIN;
  datalog->batch.found_mark = is_mark(datalog, datalog->newest);
  if (datalog->batch.found_mark || record_is_blank(datalog->newest)) {
    datalog->phase = PHASE_COMPLETE;
    return true;
  }
  datalog->entries[0].state = ENTRY_CHECKED;
  memcpy(datalog->entries[0].words, datalog->newest, sizeof(datalog->newest));
  datalog->read_count = 1;
  datalog->phase = PHASE_SCAN;
  return true;
}

static bool check_newest(struct datalog *datalog, struct error *error) {
  uint16_t words[DATALOG_WORDS];
  enum slot_answer answer = slot_read(&datalog->reader, 0, words, error);
  if (answer != SLOT_READ)
    return answer == SLOT_ASK_AGAIN;
  bool still = same_words(words, datalog->newest);
  for (size_t i = 0; i < datalog->capacity; i++)
    if (datalog->entries[i].state == ENTRY_UNCHECKED)
      datalog->entries[i].state = still ? ENTRY_CHECKED : ENTRY_UNREAD;
  if (!still) {
    datalog->read_count -= datalog->unchecked_count;
    memcpy(datalog->newest, words, sizeof(words));
    datalog->phase = PHASE_LOCATE;
  }
  datalog->unchecked_count = 0;
  return true;
}

static bool scan(struct datalog *datalog, struct error *error) {
  size_t end, position = survey(datalog, &end);
  if (datalog->unchecked_count >=
      (position == NO_POSITION ? 1 : READS_PER_CHECK))
    return check_newest(datalog, error);
  if (position == NO_POSITION) {
    datalog->phase = PHASE_CLOSE;
    return true;
  }
  struct entry *entry = &datalog->entries[position];
  enum slot_answer answer = slot_read(
      &datalog->reader, position + datalog->moved, entry->words, error);
  if (answer != SLOT_READ)
    return answer == SLOT_ASK_AGAIN;
  entry->state = ENTRY_UNCHECKED;
  datalog->unchecked_count++;
  datalog->read_count++;
  return true;
}

/* The search starts where position 0 was last found, which may have been after
 * the latest arrival already. If the logger was erased meanwhile, the pass ends
 * with what it has. */
static bool locate(struct datalog *datalog, struct error *error) {
  uint16_t words[DATALOG_WORDS] = {0};
  if (datalog->moved == 0)
    datalog->moved = 1;
  enum slot_answer answer =
      datalog->moved < datalog->capacity
          ? slot_read(&datalog->reader, datalog->moved, words, error)
          : SLOT_READ;
  if (answer != SLOT_READ)
    return answer == SLOT_ASK_AGAIN;
  if (record_is_blank(words))
    datalog->moved = datalog->capacity;
  if (record_is_blank(words) || same_words(words, datalog->entries[0].words))
    datalog->phase = PHASE_SCAN;
  else
    datalog->moved++;
  return true;
}

/* Lists the dated records, oldest first. */
static void collect(struct datalog *datalog) {
  struct datalog_batch *batch = &datalog->batch;
  size_t end;
  survey(datalog, &end);
  batch->overflowed = datalog->has_mark && end == datalog->capacity;
  while (end-- > 0) {
    const struct entry *entry = &datalog->entries[end];
    struct datalog_record *record = &datalog->records[batch->count];
    if (entry->state != ENTRY_CHECKED)
      continue;
    memcpy(record->words, entry->words, sizeof(record->words));
    if (record_date(entry->words, &record->local))
      batch->count++;
    else
      batch->undated++;
  }
}

/* Of records that look like the mark, that with its time; else the newest. */
static void drop_up_to_mark(struct datalog *datalog) {
  struct datalog_batch *batch = &datalog->batch;
  size_t dropped = 0;
  for (size_t i = 0; i < batch->count; i++) {
    if (!is_mark(datalog, datalog->records[i].words))
      continue;
    dropped = i + 1;
    if (datalog->records[i].utc_s == datalog->mark.utc_s)
      break;
  }
  batch->found_mark = dropped > 0;
  batch->overflowed = batch->overflowed && !batch->found_mark;
  batch->count -= dropped;
  memmove(datalog->records, datalog->records + dropped,
          batch->count * sizeof(*datalog->records));
}

static void drop_too_old(struct datalog *datalog) {
  struct datalog_batch *batch = &datalog->batch;
  size_t kept = 0;
  for (size_t i = 0; i < batch->count; i++)
    if (datalog->records[i].utc_s >= datalog->since_s)
      datalog->records[kept++] = datalog->records[i];
  batch->too_old = batch->count - kept;
  batch->count = kept;
}

static bool close_pass(struct datalog *datalog, struct error *error) {
  struct datalog_batch *batch = &datalog->batch;
  double scale;
  if (!read_scale(datalog->device, &scale, error) ||
      !read_clock(datalog, error))
    return false;
  if (scale != batch->scale)
    batch->scale = 0;

  collect(datalog);
  record_times_resolve(datalog->records, batch->count, RECORD_TIMES_NO_PREVIOUS,
                       datalog->zone, &batch->clock);
  if (datalog->has_mark) {
    drop_up_to_mark(datalog);
    record_times_resolve(datalog->records, batch->count, datalog->mark.utc_s,
                         datalog->zone, &batch->clock);
  }
  drop_too_old(datalog);
  datalog->phase = PHASE_COMPLETE;
  return true;
}

bool datalog_step(struct datalog *datalog, struct error *error) {
  switch (datalog->phase) {
  case PHASE_START:
    return start(datalog, error);
  case PHASE_SCAN:
    return scan(datalog, error);
  case PHASE_LOCATE:
    return locate(datalog, error);
  case PHASE_CLOSE:
    return close_pass(datalog, error);
  default:
    return true;
  }
}

bool datalog_is_complete(const struct datalog *datalog) {
  return datalog->phase == PHASE_COMPLETE;
}

size_t datalog_progress(const struct datalog *datalog) {
  return datalog->read_count;
}

const struct datalog_batch *datalog_batch(const struct datalog *datalog) {
  return &datalog->batch;
}

struct reading datalog_decode(const struct device *device,
                              const struct datalog_record *record,
                              const struct point *field, double scale) {
  struct reading reading =
      reading_decode(device->vendor, field, device->traits.layout, scale,
                     &record->words[field->record_word]);
  reading.wall_us = record->utc_s * SECOND_US;
  return reading;
}
