#include "device/record_slots.h"

#include <string.h>

/* A lost reply must not pass for the end of the logger. So a slot is unwritten
 * only if it fails this often, and the oldest slot then fails too. */
#define MISSES 3

enum {
  WORD_YEAR = RECORD_VALUE_WORDS,
  WORD_MONTH,
  WORD_DAY,
  WORD_HOUR,
  WORD_MINUTE
};

static bool fetch(struct device *device, size_t number, uint16_t *words,
                  struct error *error) {
  struct span span = {TABLE_HOLDING,
                      (uint16_t)(device->profile->datalog_address + number),
                      DATALOG_WORDS};
  if (device_read(device, span, EXCHANGE_EXPECT_REFUSAL, words, error))
    return true;
  memset(words, 0, DATALOG_WORDS * sizeof(*words));
  return error_is_missing_register(error);
}

/* Any other exception for the newest slot is the logger's own trouble. */
static bool may_be_unwritten(size_t number, const struct error *error) {
  return error->kind == ERROR_SILENT ||
         (error->kind == ERROR_REFUSED && number > 0 &&
          error->exception != EXCEPTION_BUSY);
}

/* A logger that was empty at the last look loses nothing by one lost reply. */
static unsigned misses_needed(const struct slot_reader *reader, size_t oldest) {
  if (reader->number == 0 && reader->mute_number == 1)
    return 1;
  return reader->number == oldest ? MISSES : MISSES + 1;
}

enum slot_answer slot_read(struct slot_reader *reader, size_t number,
                           uint16_t words[DATALOG_WORDS], struct error *error) {
  struct device *device = reader->device;
  size_t oldest = device->profile->datalog_records - 1;
  unsigned misses = number == reader->number ? reader->misses : 0;
  size_t asked = misses < MISSES ? number : oldest;
  reader->number = number;
  reader->misses = 0;
  if (fetch(device, asked, words, error)) {
    reader->mute_number = 0;
    if (asked == number)
      return SLOT_READ;
    *error = reader->failure;
    return SLOT_FAILED;
  }
  reader->failure = *error;
  if (!may_be_unwritten(asked, error) || !device_probe(device, error))
    return SLOT_FAILED;
  if (misses + 1 < misses_needed(reader, oldest)) {
    reader->misses = misses + 1;
    return SLOT_ASK_AGAIN;
  }
  reader->mute_number = number + 1;
  return SLOT_READ;
}

static struct civil stamp_of(const uint16_t *words) {
  int year = words[WORD_YEAR];
  return (struct civil){.year = year < 100 ? 2000 + year : year,
                        .month = words[WORD_MONTH],
                        .day = words[WORD_DAY],
                        .hour = words[WORD_HOUR],
                        .minute = words[WORD_MINUTE]};
}

/* Where a clock starts that has never been set. */
static bool is_origin(struct civil time) {
  return time.year == 2000 && time.month == 1 && time.day == 1 &&
         time.hour == 0 && time.minute == 0;
}

bool record_date(const uint16_t words[DATALOG_WORDS], struct civil *time) {
  *time = stamp_of(words);
  return time->year >= 2000 && time->year <= 2099 && civil_is_possible(*time) &&
         !is_origin(*time);
}

bool record_is_blank(const uint16_t words[DATALOG_WORDS]) {
  struct civil time;
  if (record_date(words, &time))
    return false;
  if (is_origin(time))
    return words[0] == words[1] && words[1] == words[2];
  return time.month == time.day && time.day == time.hour &&
         time.hour == time.minute;
}
