/* The HtCeramic's data logger. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define LOGGER_RECORDS 500
#define LOGGER_WORDS 8

struct logger {
  struct record {
    bool used;
    uint16_t words[LOGGER_WORDS];
  } records[LOGGER_RECORDS]; /* newest first */
  unsigned added;
  time_t newest; /* civil time; 0 before the first */
  int period_minutes;
  bool short_year;
  uint16_t empty_words[LOGGER_WORDS];
  int empty_refusal; /* an exception or SERVE_SILENT in their place, or 0 */
};

/* Empty, or NULL. Release it with free(). */
struct logger *sim_logger_new(void);
/* Adds a record whose values tell how many came before it. */
void sim_logger_add(struct logger *logger, time_t civil);
void sim_logger_erase(struct logger *logger);
uint16_t sim_logger_word(const struct logger *logger, unsigned index,
                         unsigned word);
