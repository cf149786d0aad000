#include "logger.h"

#include <stdlib.h>
#include <string.h>

struct logger *sim_logger_new(void) {
  struct logger *logger = calloc(1, sizeof(*logger));
  if (logger)
    logger->period_minutes = 10;
  return logger;
}

void sim_logger_add(struct logger *logger, time_t civil) {
  struct tm time;
  gmtime_r(&civil, &time);
  int year = logger->short_year ? time.tm_year % 100 : time.tm_year + 1900;
  unsigned serial = ++logger->added;
  memmove(&logger->records[1], &logger->records[0],
          (LOGGER_RECORDS - 1) * sizeof(logger->records[0]));
  logger->records[0] = (struct record){
      true,
      {(uint16_t)(1000 + serial), (uint16_t)(2000 + serial),
       (uint16_t)(1 + serial % 20), (uint16_t)year, (uint16_t)(time.tm_mon + 1),
       (uint16_t)time.tm_mday, (uint16_t)time.tm_hour, (uint16_t)time.tm_min}};
  logger->newest = civil;
}

void sim_logger_erase(struct logger *logger) {
  memset(logger->records, 0, sizeof(logger->records));
}

uint16_t sim_logger_word(const struct logger *logger, unsigned index,
                         unsigned word) {
  const struct record *record = &logger->records[index];
  return record->used ? record->words[word] : logger->empty_words[word];
}
