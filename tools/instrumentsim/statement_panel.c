/* The statements for an instrument's clock, logger, keypad and firmware. */
#include "calendar.h"
#include "logger.h"
#include "statement.h"

static bool take_time(struct words *words, time_t *civil) {
  const char *text;
  return sim_words_text(words, "time", &text) &&
         sim_civil_parse(text, civil, words->error);
}

static bool refuse_part(const struct device *device, const char *part,
                        struct error *error) {
  return error_set(error, ERROR_INPUT, "the model %s has no %s",
                   sim_model_names[device->model], part);
}

bool sim_statement_clock(struct sim *sim, struct words *words,
                         bool check_only) {
  struct device *device = sim_take_device(sim, words);
  time_t civil = 0;
  if (!device || !take_time(words, &civil))
    return false;
  if (!sim_clock_exists(device))
    return refuse_part(device, "clock", words->error);
  bool stopped = sim_words_accept(words, "stopped");
  if (!sim_words_end(words))
    return false;
  if (!check_only) {
    sim_clock_set(device, civil, sim->now_us);
    device->clock_runs = !stopped;
  }
  return true;
}

static bool fill(struct logger *logger, struct words *words) {
  unsigned count = 0, minutes = 0;
  time_t start = 0;
  if (!sim_words_unsigned(words, "count", 1, 10000, &count) ||
      !take_time(words, &start) ||
      !sim_words_unsigned(words, "period in minutes", 1, 1440, &minutes))
    return false;
  logger->period_minutes = (int)minutes;
  for (unsigned i = 0; i < count; i++)
    sim_logger_add(logger, start + (time_t)i * (time_t)minutes * 60);
  return true;
}

static bool add(struct device *device, struct logger *logger,
                struct words *words) {
  time_t civil = logger->newest + logger->period_minutes * 60;
  if (sim_words_accept(words, "now") ||
      (!sim_words_left(words) && !logger->newest))
    civil = sim_clock_get(device);
  else if (sim_words_left(words) && !take_time(words, &civil))
    return false;
  sim_logger_add(logger, civil);
  return true;
}

static bool take_word(struct words *words, uint16_t *word) {
  double number = 0;
  if (!sim_words_whole(words, "word", INT16_MIN, UINT16_MAX, &number))
    return false;
  *word = (uint16_t)(int)number;
  return true;
}

static bool set_record(struct logger *logger, struct words *words) {
  unsigned index = 0;
  if (!sim_words_unsigned(words, "record's index", 0, LOGGER_RECORDS - 1,
                          &index))
    return false;
  logger->records[index].used = true;
  for (size_t i = 0; i < LOGGER_WORDS; i++)
    if (!take_word(words, &logger->records[index].words[i]))
      return false;
  return true;
}

static bool set_empty(struct logger *logger, struct words *words) {
  unsigned code = 0;
  logger->empty_refusal = 0;
  if (sim_words_accept(words, "silent")) {
    logger->empty_refusal = SERVE_SILENT;
    return true;
  }
  if (sim_words_accept(words, "exception")) {
    bool sound = sim_words_unsigned(words, "exception code", 1, 255, &code);
    logger->empty_refusal = (int)code;
    return sound;
  }
  if (!take_word(words, &logger->empty_words[0]))
    return false;
  bool each_given = sim_words_left(words);
  for (size_t i = 1; i < LOGGER_WORDS; i++) {
    logger->empty_words[i] = logger->empty_words[0];
    if (each_given && !take_word(words, &logger->empty_words[i]))
      return false;
  }
  return true;
}

static bool change_logger(struct device *device, struct logger *logger,
                          struct words *words) {
  enum { FILL, ADD, ERASE, YEAR, EMPTY, RECORD };
  static const char *const actions[] = {"fill",  "add",    "erase", "year",
                                        "empty", "record", NULL};
  int action = 0;
  if (!sim_words_keyword(words, "logger action", actions, &action))
    return false;
  switch (action) {
  case FILL:
    return fill(logger, words);
  case ADD:
    return add(device, logger, words);
  case ERASE:
    sim_logger_erase(logger);
    return true;
  case YEAR:
    return sim_words_either(words, "number of digits", "2", "4",
                            &logger->short_year);
  case EMPTY:
    return set_empty(logger, words);
  default:
    return set_record(logger, words);
  }
}

bool sim_statement_logger(struct sim *sim, struct words *words,
                          bool check_only) {
  struct device *device = sim_take_device(sim, words);
  if (!device)
    return false;
  if (!device->logger)
    return refuse_part(device, "logger", words->error);
  struct logger changed = *device->logger;
  if (!change_logger(device, &changed, words) || !sim_words_end(words))
    return false;
  if (!check_only)
    *device->logger = changed;
  return true;
}

bool sim_statement_keypad(struct sim *sim, struct words *words,
                          bool check_only) {
  struct device *device = sim_take_device(sim, words);
  if (!device)
    return false;
  if (device->model != MODEL_HTCERAMIC)
    return refuse_part(device, "firing programmes", words->error);
  unsigned program = 0, step = 0;
  if (!sim_words_accept(words, "off") &&
      (!sim_words_unsigned(words, "programme", 1, 20, &program) ||
       !sim_words_unsigned(words, "step", 1, 15, &step)))
    return false;
  if (!sim_words_end(words))
    return false;
  if (!check_only)
    device->keypad_step_at =
        program ? 2000 + 150 * (program - 1) + 10 * (step - 1) : 0;
  return true;
}

static bool take_unlisted(struct words *words, int *answer, uint16_t *filler) {
  unsigned code = 0;
  if (sim_words_accept(words, "silent")) {
    *answer = SERVE_SILENT;
    return true;
  }
  *answer = SERVE_DONE;
  if (!sim_words_accept(words, "exception"))
    return take_word(words, filler);
  bool sound = sim_words_unsigned(words, "exception code", 1, 255, &code);
  *answer = (int)code;
  return sound;
}

bool sim_statement_unlisted(struct sim *sim, struct words *words,
                            bool check_only) {
  struct device *device = sim_take_device(sim, words);
  int answer = 0;
  uint16_t filler = 0;
  if (!device || !take_unlisted(words, &answer, &filler) ||
      !sim_words_end(words))
    return false;
  if (device->vendor == &sim_ht)
    return refuse_part(device, "unlisted addresses: they read as -32000",
                       words->error);
  if (!check_only) {
    device->unlisted = answer;
    device->filler = filler;
  }
  return true;
}
