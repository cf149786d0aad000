/* One slot of a logger at a time. The manual does not say what an unwritten one
 * gives, so this takes a filler, a refusal or silence. */
#pragma once

#include "device/datalog.h"

/* Start with {.device = ...}. */
struct slot_reader {
  struct device *device;
  size_t number;        /* of the slot that gives no answer */
  unsigned misses;      /* in a row, while the instrument answers otherwise */
  struct error failure; /* of the last of those */
  size_t mute_number;   /* of the last slot found unwritten that way, plus 1 */
};

enum slot_answer { SLOT_READ, SLOT_ASK_AGAIN, SLOT_FAILED };

/* A request or two. Slot 0 is the newest. One that is refused or silent because
 * it is unwritten reads as zeros. */
enum slot_answer slot_read(struct slot_reader *reader, size_t number,
                           uint16_t words[DATALOG_WORDS], struct error *error);

/* The words of a record ahead of its date. */
#define RECORD_VALUE_WORDS 3

/* False if the record has no real date. */
bool record_date(const uint16_t words[DATALOG_WORDS], struct civil *time);
/* Whether the words are plainly a filler, and no record. */
bool record_is_blank(const uint16_t words[DATALOG_WORDS]);
