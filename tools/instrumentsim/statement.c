#include "statement.h"

#include <string.h>

#define FORMAT_VERSION 1
#define SHORTEST_PERIOD_US 1000

static void refuse_name(const struct sim *sim, const char *name, bool lines,
                        bool devices, const char *what, struct error *error) {
  struct nearest nearest = {.word = name};
  for (size_t i = 0; i < sim->line_count; i++) {
    if (lines)
      nearest_offer(&nearest, sim->lines[i]->name);
    for (const struct device *device = sim->lines[i]->devices;
         devices && device; device = device->next)
      nearest_offer(&nearest, device->name);
  }
  nearest_refuse(&nearest, what, error);
}

static bool take_name(struct sim *sim, struct words *words, bool lines,
                      bool devices, const char *what, struct target *target) {
  const char *name;
  if (!sim_words_text(words, what, &name))
    return false;
  *target = sim_find(sim, name);
  if (target->line && (target->device ? devices : lines))
    return true;
  refuse_name(sim, name, lines, devices, what, words->error);
  return false;
}

bool sim_take_target(struct sim *sim, struct words *words,
                     struct target *target) {
  return take_name(sim, words, true, true, "line or instrument", target);
}

struct line *sim_take_line(struct sim *sim, struct words *words) {
  struct target target;
  return take_name(sim, words, true, false, "line", &target) ? target.line
                                                             : NULL;
}

struct device *sim_take_device(struct sim *sim, struct words *words) {
  struct target target;
  if (!take_name(sim, words, false, true, "instrument", &target))
    return NULL;
  sim_device_tick(target.device, sim->now_us);
  return target.device;
}

static bool run(struct sim *sim, struct words *words, bool check_only);

static bool postpone(struct sim *sim, struct words *words, bool check_only,
                     struct appointment appointment) {
  size_t first = words->at;
  if (!run(sim, words, true))
    return false;
  const char *text = words->source[first];
  return check_only ||
         sim_agenda_add(&sim->agenda, appointment, text,
                        (size_t)(words->source_end - text), words->error);
}

static bool statement_at(struct sim *sim, struct words *words,
                         bool check_only) {
  int64_t delay_us = 0;
  return sim_words_seconds(words, "time", &delay_us) &&
         postpone(sim, words, check_only,
                  (struct appointment){.due_us = sim->now_us + delay_us});
}

static bool statement_every(struct sim *sim, struct words *words,
                            bool check_only) {
  int64_t period_us = 0;
  if (!sim_words_seconds(words, "period", &period_us))
    return false;
  if (period_us < SHORTEST_PERIOD_US)
    return error_set(words->error, ERROR_INPUT,
                     "the period must be at least 0.001 seconds");
  return postpone(sim, words, check_only,
                  (struct appointment){.due_us = sim->now_us + period_us,
                                       .period_us = period_us});
}

static bool statement_after(struct sim *sim, struct words *words,
                            bool check_only) {
  static const char *const names[] = {"requests", "writes", "logger-reads",
                                      NULL};
  static const enum sim_counter counters[] = {SIM_REQUESTS, SIM_WRITES,
                                              SIM_LOGGER_READS};
  struct target target;
  unsigned count = 0;
  int which = 0;
  if (!sim_take_target(sim, words, &target) ||
      !sim_words_unsigned(words, "count", 1, INT32_MAX, &count) ||
      !sim_words_keyword(words, "counter", names, &which))
    return false;
  const int64_t *counter = &sim_target_counts(target)[counters[which]];
  return postpone(sim, words, check_only,
                  (struct appointment){.due_us = SIM_NEVER,
                                       .counter = counter,
                                       .count = *counter + count});
}

static bool statement_seed(struct sim *sim, struct words *words,
                           bool check_only) {
  unsigned seed = 0;
  if (!sim_words_unsigned(words, "seed", 0, UINT32_MAX, &seed) ||
      !sim_words_end(words))
    return false;
  if (!check_only)
    sim->random = seed;
  return true;
}

static bool statement_forget(struct sim *sim, struct words *words,
                             bool check_only) {
  if (!sim_words_end(words))
    return false;
  if (check_only)
    return true;
  sim_agenda_rebase(&sim->agenda);
  sim->journal_total = 0;
  for (size_t i = 0; i < sim->line_count; i++) {
    struct line *line = sim->lines[i];
    memset(line->counts, 0, sizeof(line->counts));
    for (struct device *device = line->devices; device; device = device->next)
      memset(device->counts, 0, sizeof(device->counts));
  }
  return true;
}

static bool statement_version(struct sim *sim, struct words *words,
                              bool check_only) {
  (void)sim;
  (void)check_only;
  unsigned version = 0;
  if (!sim_words_unsigned(words, "format version", 1, INT32_MAX, &version))
    return false;
  if (version != FORMAT_VERSION)
    return error_set(words->error, ERROR_INPUT,
                     "format version %u is newer than this simulator, which "
                     "reads version %d",
                     version, FORMAT_VERSION);
  return sim_words_end(words);
}

static const struct {
  const char *name;
  statement_fn *run;
} statements[] = {
    {"instrumentsim", statement_version},
    {"line", sim_statement_line},
    {"instrument", sim_statement_instrument},
    {"set", sim_statement_set},
    {"unset", sim_statement_unset},
    {"clock", sim_statement_clock},
    {"logger", sim_statement_logger},
    {"keypad", sim_statement_keypad},
    {"unlisted", sim_statement_unlisted},
    {"fault", sim_statement_fault},
    {"mend", sim_statement_mend},
    {"replug", sim_statement_replug},
    {"send", sim_statement_send},
    {"overhear", sim_statement_overhear},
    {"at", statement_at},
    {"every", statement_every},
    {"after", statement_after},
    {"seed", statement_seed},
    {"forget", statement_forget},
};

static bool run(struct sim *sim, struct words *words, bool check_only) {
  for (size_t i = 0; i < ARRAY_SIZE(statements); i++)
    if (sim_words_accept(words, statements[i].name))
      return statements[i].run(sim, words, check_only);
  struct nearest nearest = {0};
  if (!sim_words_text(words, "statement", &nearest.word))
    return false;
  for (size_t i = 0; i < ARRAY_SIZE(statements); i++)
    nearest_offer(&nearest, statements[i].name);
  return nearest_refuse(&nearest, "statement", words->error);
}

static bool refuse_no_version(struct error *error) {
  return error_set(error, ERROR_INPUT,
                   "a simulator file starts with \"instrumentsim %d\"",
                   FORMAT_VERSION);
}

static bool apply_next(struct sim *sim, const char **text, bool *needs_version,
                       struct error *error) {
  struct words words;
  if (!sim_words_split(&words, text, error))
    return false;
  if (words.count == 0)
    return true;
  if (!*needs_version)
    return run(sim, &words, false);
  *needs_version = false;
  return sim_words_accept(&words, "instrumentsim")
             ? statement_version(sim, &words, false)
             : refuse_no_version(error);
}

bool sim_statements_apply(struct sim *sim, const char *text, const char *file,
                          struct error *error) {
  bool needs_version = file != NULL;
  for (unsigned line = 1; *text; text += *text != '\0') {
    const char *start = text + strspn(text, " \t");
    if (!apply_next(sim, &text, &needs_version, error)) {
      if (file)
        return error_prefix(error, "%s:%u", file, line);
      int length = (int)strcspn(start, ";\r\n");
      return error_prefix(error, "%.*s", length < 80 ? length : 80, start);
    }
    line += *text == '\n';
  }
  if (!needs_version)
    return true;
  refuse_no_version(error);
  return error_prefix(error, "%s", file);
}
