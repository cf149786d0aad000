/* The statements that make lines and instruments. */
#include "calendar.h"
#include "server.h"
#include "statement.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_LATENCY_US 5000
#define NEW_YEAR_2026 1767225600

static bool take_new_name(struct sim *sim, struct words *words, bool check_only,
                          char name[NAME_SIZE]) {
  const char *text;
  if (check_only)
    return error_set(words->error, ERROR_INPUT,
                     "a line or instrument cannot be made later; make it now, "
                     "with the fault \"unplugged\" or \"dead\"");
  if (!sim_words_text(words, "name", &text) ||
      !text_check_name(text, words->error))
    return false;
  if (sim_find(sim, text).line)
    return error_set(words->error, ERROR_INPUT, "the name \"%s\" is taken",
                     text);
  text_format(name, NAME_SIZE, "%s", text);
  return true;
}

struct wire {
  unsigned baudrate, data_bits, stop_bits;
  bool ascii;
  int parity;
  bool paced;
};

enum {
  BAUDRATE,
  PARITY,
  STOP_BITS,
  LATENCY,
  PACING,
  GAP,
  IN_GAP,
  STRICT,
  FRAMING,
  DATA_BITS
};
static const char *const line_settings[] = {
    "baudrate", "parity", "stop-bits", "latency",   "pacing", "gap",
    "in-gap",   "strict", "framing",   "data-bits", NULL};

static bool take_line_setting(struct words *words, struct line *line,
                              struct wire *wire) {
  static const char *const parities[] = {"none", "even", "odd", NULL};
  int setting = 0;
  if (!sim_words_keyword(words, "line setting", line_settings, &setting))
    return false;
  switch (setting) {
  case BAUDRATE:
    return sim_words_unsigned(words, "baud rate", 50, 4000000, &wire->baudrate);
  case PARITY:
    return sim_words_keyword(words, "parity", parities, &wire->parity);
  case STOP_BITS:
    return sim_words_unsigned(words, "stop bits", 1, 2, &wire->stop_bits);
  case LATENCY:
    return sim_words_seconds(words, "latency", &line->latency_us);
  case PACING:
    return sim_words_either(words, "pacing", "on", "off", &wire->paced);
  case GAP:
    return sim_words_seconds(words, "gap", &line->gap_us);
  case FRAMING:
    return sim_words_either(words, "framing", "ascii", "rtu", &wire->ascii);
  case DATA_BITS:
    return sim_words_unsigned(words, "data bits", 7, 8, &wire->data_bits);
  case STRICT:
    return sim_words_either(words, "strict choice", "on", "off", &line->strict);
  default:
    return sim_words_either(words, "in-gap choice", "ignore", "answer",
                            &line->ignores_in_gap);
  }
}

static bool take_line_settings(struct words *words, struct line *line) {
  bool serial = line->kind == LINE_PTY || line->kind == LINE_RTU_OVER_TCP;
  struct wire wire = {.baudrate = serial ? 9600 : 0,
                      .data_bits = 8,
                      .stop_bits = 1,
                      .paced = true};
  line->latency_us = -1;
  while (sim_words_left(words))
    if (!take_line_setting(words, line, &wire))
      return false;
  if (line->strict && line->kind != LINE_PTY)
    return error_set(words->error, ERROR_INPUT, "\"strict\" needs a pty line");
  if (wire.ascii && !serial)
    return error_set(words->error, ERROR_INPUT,
                     "\"framing\" needs a pty or rtu-over-tcp line");
  line->framing = wire.ascii ? FRAMES_ASCII : serial ? FRAMES_RTU : FRAMES_TCP;
  line->settings = (struct pty_settings){wire.baudrate, wire.parity};
  if (line->latency_us < 0)
    line->latency_us = wire.paced ? DEFAULT_LATENCY_US : 0;
  line->baudrate = wire.paced ? wire.baudrate : 0;
  int64_t bits = 1 + (int64_t)wire.data_bits + (wire.parity != 0) +
                 (int64_t)wire.stop_bits;
  line->byte_ns = line->baudrate ? bits * 1000000000 / line->baudrate : 0;
  return true;
}

static bool take_path(struct sim *sim, struct words *words, struct line *line) {
  if (sim_words_choose(words, line_settings) >= 0) {
    words->at--;
    return true;
  }
  const char *path = sim_words_peek(words);
  words->at += sim_words_left(words);
  if (strlen(path) >= sizeof(line->where))
    return error_set(words->error, ERROR_INPUT,
                     "the path is longer than %d bytes", PATH_SIZE - 1);
  for (size_t i = 0; *path && i < sim->line_count; i++)
    if (strcmp(sim->lines[i]->where, path) == 0)
      return error_set(words->error, ERROR_INPUT,
                       "line \"%s\" is at %s already", sim->lines[i]->name,
                       path);
  memcpy(line->where, path, strlen(path) + 1);
  return true;
}

static bool take_host_and_port(struct words *words, struct line *line) {
  const char *host = sim_words_peek(words);
  const char *colon = strrchr(host, ':');
  text_format(line->where, sizeof(line->where), "127.0.0.1");
  if (colon) {
    int length = (int)(colon - host);
    int brackets = length >= 2 && host[0] == '[' && colon[-1] == ']';
    text_format(line->where, sizeof(line->where), "%.*s", length - 2 * brackets,
                host + brackets);
    words->word[words->at] += length + 1;
  }
  unsigned port = 0;
  if (!sim_words_unsigned(words, "port", 0, 65535, &port))
    return false;
  line->port = (int)port;
  return true;
}

static struct line new_line(struct sim *sim) {
  return (struct line){
      .sim = sim, .gap_us = -1, .silent_since_us = -1, .listener = -1};
}

static struct line *add_line(struct sim *sim, const struct line *settings,
                             struct error *error) {
  struct line **lines =
      realloc(sim->lines, (sim->line_count + 1) * sizeof(struct line *));
  if (lines)
    sim->lines = lines;
  struct line *line = lines ? malloc(sizeof(*line)) : NULL;
  if (!line) {
    error_no_memory(error);
    return NULL;
  }
  *line = *settings;
  if (!sim_server_open_line(line, error)) {
    sim_line_free(line);
    return NULL;
  }
  sim->lines[sim->line_count++] = line;
  return line;
}

bool sim_statement_line(struct sim *sim, struct words *words, bool check_only) {
  static const char *const kinds[] = {"pty", "tcp", "rtu-over-tcp", "udp",
                                      NULL};
  struct line line = new_line(sim);
  int kind = 0;
  if (!take_new_name(sim, words, check_only, line.name) ||
      !sim_words_keyword(words, "kind of line", kinds, &kind))
    return false;
  line.kind = (enum line_kind)kind;
  return (kind == LINE_PTY ? take_path(sim, words, &line)
                           : take_host_and_port(words, &line)) &&
         take_line_settings(words, &line) && add_line(sim, &line, words->error);
}

struct options {
  struct line *line;
  bool first_byte_given;
};

static bool take_option(struct sim *sim, struct words *words,
                        struct device *device, struct options *options) {
  enum { ON, BLANK, WORD_ORDER, FIRST_BYTE, RANGES, DATE, FEED_TIMEOUT };
  static const char *const names[] = {
      "on",     "blank",           "word-order",   "first-byte",
      "ranges", "impossible-date", "feed-timeout", NULL};
  int option = 0;
  if (!sim_words_keyword(words, "instrument option", names, &option))
    return false;
  switch (option) {
  case ON:
    options->line = sim_take_line(sim, words);
    return options->line != NULL;
  case BLANK:
    device->blank = true;
    return true;
  case WORD_ORDER:
    return sim_words_either(words, "word order", "low-first", "high-first",
                            &device->low_word_first);
  case FIRST_BYTE:
    options->first_byte_given = true;
    return sim_words_either(words, "first byte", "low", "high",
                            &device->low_byte_first);
  case RANGES:
    return sim_words_either(words, "ranges choice", "off", "on",
                            &device->any_value);
  case DATE:
    return sim_words_either(words, "impossible-date choice", "refuse", "accept",
                            &device->refuses_bad_dates);
  default:
    return sim_words_seconds(words, "feed time-out", &device->feed_timeout_us);
  }
}

/* `words` has none left, so the line gets the default settings. */
static struct line *latest_line(struct sim *sim, struct words *words,
                                const char *instrument) {
  if (sim->line_count > 0)
    return sim->lines[sim->line_count - 1];
  struct line line = new_line(sim);
  text_format(line.name, sizeof(line.name), "%s",
              strcasecmp(instrument, "main") == 0 ? "main-line" : "main");
  take_line_settings(words, &line);
  return add_line(sim, &line, words->error);
}

static bool add_device(struct line *line, const struct device *settings,
                       struct error *error) {
  const struct device *other = sim_line_device(line, settings->unit);
  if (other)
    return error_set(error, ERROR_INPUT,
                     "\"%s\" has address %u on line \"%s\" already",
                     other->name, other->unit, line->name);
  struct device *device = sim_device_new(settings, error);
  if (!device)
    return false;
  device->line_counts = line->counts;
  device->next = line->devices;
  line->devices = device;
  const struct sim *sim = line->sim;
  if (sim_clock_exists(device)) {
    sim_clock_set(device,
                  sim->server
                      ? sim_civil_now()
                      : (time_t)(NEW_YEAR_2026 + sim->now_us / SECOND_US),
                  sim->now_us);
    device->clock_runs = !device->blank;
  }
  return true;
}

bool sim_statement_instrument(struct sim *sim, struct words *words,
                              bool check_only) {
  struct device device = {0};
  struct options options = {0};
  int model = 0;
  unsigned unit = 0;
  if (!take_new_name(sim, words, check_only, device.name) ||
      !sim_words_keyword(words, "model", sim_model_names, &model) ||
      !sim_words_unsigned(words, "address", 0, 255, &unit))
    return false;
  device.model = (enum model)model;
  device.unit = (uint8_t)unit;
  device.low_word_first = sim_model_vendor(device.model) == &sim_apoelmos;
  while (sim_words_left(words))
    if (!take_option(sim, words, &device, &options))
      return false;
  if (!options.first_byte_given)
    device.low_byte_first = device.low_word_first;
  struct line *line =
      options.line ? options.line : latest_line(sim, words, device.name);
  return line && add_device(line, &device, words->error);
}
