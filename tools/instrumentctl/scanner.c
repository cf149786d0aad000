#include "tools/instrumentctl/scanner.h"

#include <string.h>

/* The time-out once something is known to be at an address. */
#define PATIENT_TIMEOUT_US SECOND_US

/* What an unknown instrument is asked for. Data or an exception, either shows
 * that it is there; and on no known model does reading these clear anything. */
#define PROBE_POINT(address_)                                                  \
  {                                                                            \
    .name = "probe", .table = TABLE_HOLDING, .address = (address_),            \
    .scale = 1, .record_word = -1                                              \
  }
#define PROBE_PROFILE(points_)                                                 \
  {                                                                            \
    .name = "unknown", .max_read[TABLE_HOLDING] = ARRAY_SIZE(points_),         \
    .points = (points_), .point_count = ARRAY_SIZE(points_),                   \
    .by_address = (const struct point *const[]) {                              \
      &(points_)[0], &(points_)[1], &(points_)[2]                              \
    }                                                                          \
  }
/* Some firmware ignores a read of what it lacks. So the probe is for registers
 * that the likeliest models have: Ht and APOELMOS, or on Modbus TCP an
 * Ecograph. */
static const struct point low_points[] = {PROBE_POINT(0), PROBE_POINT(1),
                                          PROBE_POINT(2)};
static const struct point channel_points[] = {
    PROBE_POINT(200), PROBE_POINT(201), PROBE_POINT(202)};
static const struct profile unknown_on_serial = PROBE_PROFILE(low_points);
static const struct profile unknown_on_tcp = PROBE_PROFILE(channel_points);

/* Every address keeps its device throughout, so that the line can credit a late
 * reply to the one that owes it. */
static bool open_line(struct scanner *scanner, struct error *error) {
  struct line *line = &scanner->line;
  line_init(line, &scanner->link, scanner->profiles, scanner->profile_count);
  struct device_settings settings = device_defaults;
  for (settings.address = 1; settings.address < SCANNER_ADDRESSES;
       settings.address++)
    if (scanner->wanted[settings.address])
      device_init(&scanner->devices[settings.address], line,
                  framing_is_serial(line->settings.framing) ? &unknown_on_serial
                                                            : &unknown_on_tcp,
                  &settings);

  scanner->trace = (struct trace){.catalog = scanner->catalog};
  if (scanner->tracing)
    trace_attach(&scanner->trace, line);
  text_format(scanner->label, sizeof(scanner->label), "Scanning");
  if (scanner->link.device[0])
    text_append(scanner->label, sizeof(scanner->label), " at %d 8%c%d",
                line->settings.baudrate, line->settings.parity,
                line->settings.stop_bits);
  scanner->progress.label = scanner->label;
  line->link = link_new(&line->settings, -1, error);
  return line->link != NULL;
}

static void close_line(struct scanner *scanner) {
  progress_clear(&scanner->progress);
  trace_flush(&scanner->trace);
  for (int address = 1; address < SCANNER_ADDRESSES; address++)
    device_finish(&scanner->devices[address]);
  line_finish(&scanner->line);
}

static bool is_due(const struct scanner *scanner, int address) {
  return scanner->wanted[address] && !scanner->settled[address];
}

static void show_progress(struct scanner *scanner, int address, int first,
                          int last) {
  size_t done = 0, total = 0;
  for (int other = first; other <= last; other++) {
    total += scanner->wanted[other];
    done += scanner->wanted[other] && other <= address;
  }
  if (!scanner->tracing)
    progress_show(&scanner->progress, done, total);
}

static void wait_at_least(struct scanner *scanner, int64_t timeout_us) {
  scanner->line.settings.timeout_us = timeout_us > scanner->link.timeout_us
                                          ? timeout_us
                                          : scanner->link.timeout_us;
}

enum answer { ANSWER_NONE, ANSWER_GARBLED, ANSWER_CLEAR };

/* Fails only where asking further addresses is of no use. */
static bool probe(struct scanner *scanner, int address, int64_t timeout_us,
                  enum answer *answer, struct error *error) {
  struct device *device = &scanner->devices[address];
  wait_at_least(scanner, timeout_us);
  *answer = ANSWER_CLEAR;
  if (device_probe(device, error))
    return true;
  *answer = error->kind == ERROR_GARBLED ? ANSWER_GARBLED : ANSWER_NONE;
  return error->kind == ERROR_SILENT ||
         (error->kind == ERROR_GARBLED && device->peer.errors[CAUSE_ECHO] == 0);
}

static bool answered_late(const struct scanner *scanner, int address) {
  return scanner->wanted[address] && !scanner->finds[address].present &&
         scanner->devices[address].peer.errors[CAUSE_LATE] > 0;
}

static bool examine(struct scanner *scanner, int address, struct error *error) {
  struct find *find = &scanner->finds[address];
  wait_at_least(scanner, PATIENT_TIMEOUT_US);
  find->present = recognize(&scanner->devices[address], scanner->profiles,
                            scanner->profile_count, &find->recognition, error);
  if (!find->present)
    return false;
  scanner->find_count++;
  if (!scanner->on_find)
    return true;
  progress_clear(&scanner->progress);
  trace_flush(&scanner->trace);
  return scanner->on_find(scanner, address, error);
}

static void note_garbled(struct scanner *scanner, int address,
                         struct error *error) {
  const struct link_settings *link = &scanner->line.settings;
  if (!scanner->trying) {
    progress_clear(&scanner->progress);
    settings_reword(error->message, sizeof(error->message));
    terminal_say("address %d: %s; or do two instruments share the address?",
                 address, error->message);
  } else if (!scanner->first_garbled[0]) {
    text_format(scanner->first_garbled, sizeof(scanner->first_garbled),
                "address %d at %d 8%c%d", address, link->baudrate, link->parity,
                link->stop_bits);
  }
}

static bool visit(struct scanner *scanner, int address, int64_t timeout_us,
                  struct error *error) {
  enum answer answer;
  if (!probe(scanner, address, timeout_us, &answer, error))
    return false;
  /* That may have been a part of another address's late reply. */
  if (answer == ANSWER_GARBLED && !scanner->trying &&
      !probe(scanner, address, link_defaults.timeout_us, &answer, error))
    return false;
  scanner->was_opened = true;
  scanner->settled[address] = answer != ANSWER_GARBLED;
  if (answer == ANSWER_GARBLED)
    note_garbled(scanner, address, error);
  return answer != ANSWER_CLEAR || examine(scanner, address, error);
}

/* A late reply shows while a later address is being asked. */
static bool revisit_late(struct scanner *scanner, int first, int last,
                         bool *revisited, struct error *error) {
  for (int address = first; address <= last; address++) {
    if (revisited[address] || !answered_late(scanner, address))
      continue;
    revisited[address] = true;
    if (!visit(scanner, address, PATIENT_TIMEOUT_US, error))
      return false;
  }
  return true;
}

static bool visit_all(struct scanner *scanner, int first, int last,
                      struct error *error) {
  bool revisited[SCANNER_ADDRESSES] = {0};
  while (last >= first && !is_due(scanner, last))
    last--;
  bool going = last < first || open_line(scanner, error);
  for (int address = first; going && address <= last; address++) {
    if (!is_due(scanner, address))
      continue;
    show_progress(scanner, address, first, last);
    /* The last one waits longer, for late replies from those just before. */
    going = visit(scanner, address, address == last ? PATIENT_TIMEOUT_US : 0,
                  error) &&
            revisit_late(scanner, first, address, revisited, error);
  }
  if (last >= first)
    close_line(scanner);
  return going;
}

bool scanner_try(struct scanner *scanner, int first, int last,
                 struct error *error) {
  memset(scanner->settled, 0, sizeof(scanner->settled));
  scanner->trying = true;
  return visit_all(scanner, first, last, error);
}

bool scanner_run(struct scanner *scanner, struct error *error) {
  scanner->trying = false;
  return visit_all(scanner, 1, SCANNER_ADDRESSES - 1, error);
}
