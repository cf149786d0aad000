/* The instrument numbers its records from the newest, so each new one moves all
 * the others. A pass numbers them as they were at its start. What it reads
 * counts only once the newest record is seen to be still the same. */
#include "device/datalog.h"

#include "device/identify.h"
#include "device/record_times.h"

#include <stdlib.h>
#include <string.h>

#define READS_PER_CHECK 32
/* The oldest records of a full logger are about to be pushed out, so a long
 * pass takes these first. */
#define ENDANGERED_RECORDS 8
#define NO_POSITION SIZE_MAX

enum { WORD_YEAR = 3, WORD_MONTH, WORD_DAY, WORD_HOUR, WORD_MINUTE };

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

  enum phase phase;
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
        (unsigned)point->record_word + point_width(point) <= WORD_YEAR)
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
  datalog->has_mark = mark != NULL;
  if (mark)
    datalog->mark = *mark;
  datalog->moved = datalog->read_count = datalog->unchecked_count = 0;
  datalog->batch = (struct datalog_batch){.records = datalog->records};
}

static bool same_words(const uint16_t *a, const uint16_t *b) {
  return memcmp(a, b, DATALOG_WORDS * sizeof(*a)) == 0;
}

static bool is_mark(const struct datalog *datalog, const uint16_t *words) {
  return datalog->has_mark && same_words(words, datalog->mark.words);
}

static bool date_of(const uint16_t *words, struct civil *time) {
  int year = words[WORD_YEAR];
  *time = (struct civil){.year = year < 100 ? 2000 + year : year,
                         .month = words[WORD_MONTH],
                         .day = words[WORD_DAY],
                         .hour = words[WORD_HOUR],
                         .minute = words[WORD_MINUTE]};
  return time->year >= 2000 && time->year <= 2099 && civil_is_possible(*time);
}

/* The manual does not say what an empty record holds: we take a filler. */
static bool is_blank(const uint16_t *words) {
  struct civil time;
  return !date_of(words, &time) && words[WORD_MONTH] == words[WORD_DAY] &&
         words[WORD_DAY] == words[WORD_HOUR] &&
         words[WORD_HOUR] == words[WORD_MINUTE];
}

/* Or else any impossible date that comes twice. One alone may be a record made
 * while the clock was being set. */
static bool is_past_the_end(const struct datalog *datalog, size_t position) {
  const struct entry *entry = &datalog->entries[position];
  struct civil time;
  return is_blank(entry->words) ||
         (position + 1 < datalog->capacity && entry[1].state != ENTRY_UNREAD &&
          !date_of(entry->words, &time) &&
          same_words(entry->words, entry[1].words));
}

static size_t choose_unread(const struct datalog *datalog, size_t newest) {
  if (datalog->has_mark && newest < 2)
    return newest;
  for (size_t end = datalog->capacity - datalog->moved;
       end > newest + 1 && end + ENDANGERED_RECORDS > datalog->capacity;
       end--) {
    const struct entry *entry = &datalog->entries[end - 1];
    if (entry->state == ENTRY_UNREAD)
      return end - 1;
    if (is_blank(entry->words))
      break;
  }
  return newest;
}

/* Gives the position to read next; or NO_POSITION, and in `end` the number of
 * positions that matter. In a repeated hour a steady kiln makes each record
 * twice, so the search for the mark goes on to the start of that hour. */
static size_t survey(const struct datalog *datalog, size_t *end) {
  bool met_mark = false;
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
    if (met_mark && date_of(entry->words, &time) &&
        zone_to_utc(datalog->zone, time).kind != LOCAL_REPEATED) {
      ++*end;
      break;
    }
  }
  return NO_POSITION;
}

static bool read_record(struct datalog *datalog, size_t number, uint16_t *words,
                        struct error *error) {
  struct span span = {
      TABLE_HOLDING,
      (uint16_t)(datalog->device->profile->datalog_address + number),
      DATALOG_WORDS};
  if (device_read(datalog->device, span, 0, words, error))
    return true;
  memset(words, 0, DATALOG_WORDS * sizeof(*words));
  return number > 0 && error->exception == EXCEPTION_ADDRESS;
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

static bool start(struct datalog *datalog, struct error *error) {
  if (!read_scale(datalog->device, &datalog->batch.scale, error) ||
      !read_record(datalog, 0, datalog->newest, error))
    return false;
  datalog->batch.found_mark = is_mark(datalog, datalog->newest);
  if (datalog->batch.found_mark || is_blank(datalog->newest)) {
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
  if (!read_record(datalog, 0, words, error))
    return false;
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
  if (!read_record(datalog, position + datalog->moved, entry->words, error))
    return false;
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
  if (datalog->moved < datalog->capacity &&
      !read_record(datalog, datalog->moved, words, error))
    return false;
  if (is_blank(words))
    datalog->moved = datalog->capacity;
  if (is_blank(words) || same_words(words, datalog->entries[0].words))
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
    if (date_of(entry->words, &record->local))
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

static bool close_pass(struct datalog *datalog, struct error *error) {
  struct device *device = datalog->device;
  struct datalog_batch *batch = &datalog->batch;
  double scale;
  if (!read_scale(device, &scale, error) ||
      (device->profile->clock[CLOCK_FIELD_YEAR] &&
       !clock_read(device, &batch->clock, error)))
    return false;
  batch->clock.wall_us = line_wall_us(device->line);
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
