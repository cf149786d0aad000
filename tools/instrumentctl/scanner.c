#include "tools/instrumentctl/scanner.h"

/* The time-out once something is known to be at an address. */
#define PATIENT_TIMEOUT_US SECOND_US

/* What an unknown instrument is asked for. Data or an exception, either shows
 * that it is there; and on no known model does reading these clear anything. */
#define PROBE_POINT(address_)                                                  \
  {                                                                            \
    .name = "probe", .table = TABLE_HOLDING, .address = (address_),            \
    .scale = 1, .record_word = -1                                              \
  }
static const struct point probe_points[] = {PROBE_POINT(200), PROBE_POINT(201),
                                            PROBE_POINT(202)};
static const struct point *const probe_order[] = {
    &probe_points[0], &probe_points[1], &probe_points[2]};
static const struct profile unknown_model = {
    .name = "unknown",
    .max_read[TABLE_HOLDING] = ARRAY_SIZE(probe_points),
    .points = probe_points,
    .point_count = ARRAY_SIZE(probe_points),
    .by_address = probe_order,
};

/* Every address keeps its device throughout, so that the line can credit a late
 * reply to the one that owes it. */
static bool open_line(struct scanner *scanner, struct error *error) {
  struct line *line = &scanner->line;
  line_init(line, &scanner->link, scanner->profiles, scanner->profile_count);
  struct device_settings settings = device_defaults;
  for (settings.address = 1; settings.address < SCANNER_ADDRESSES;
       settings.address++)
    if (scanner->wanted[settings.address])
      device_init(&scanner->devices[settings.address], line, &unknown_model,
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
  return find->present;
}

static bool visit(struct scanner *scanner, int address, int64_t timeout_us,
                  struct error *error) {
  enum answer answer;
  if (!probe(scanner, address, timeout_us, &answer, error))
    return false;
  /* That may have been a part of another address's late reply. */
  if (answer == ANSWER_GARBLED &&
      !probe(scanner, address, link_defaults.timeout_us, &answer, error))
    return false;
  if (answer == ANSWER_GARBLED) {
    progress_clear(&scanner->progress);
    settings_reword(error->message, sizeof(error->message));
    terminal_say("address %d: %s; or do two instruments share the address?",
                 address, error->message);
  }
  return answer != ANSWER_CLEAR || examine(scanner, address, error);
}

static int last_wanted(const struct scanner *scanner, int last) {
  while (last > 0 && !scanner->wanted[last])
    last--;
  return last;
}

static bool visit_all(struct scanner *scanner, struct error *error) {
  int last = last_wanted(scanner, SCANNER_ADDRESSES - 1);
  for (int address = 1; address <= last; address++) {
    if (!scanner->wanted[address])
      continue;
    show_progress(scanner, address, 1, last);
    /* The last one waits longer, for late replies from those just before. */
    if (!visit(scanner, address, address == last ? PATIENT_TIMEOUT_US : 0,
               error))
      return false;
  }
  for (int address = 1; address <= last; address++) {
    if (answered_late(scanner, address) &&
        !visit(scanner, address, PATIENT_TIMEOUT_US, error))
      return false;
  }
  return true;
}

bool scanner_run(struct scanner *scanner, struct error *error) {
  bool done = open_line(scanner, error) && visit_all(scanner, error);
  close_line(scanner);
  return done;
}

bool scanner_hears(struct scanner *scanner, int first, int last, bool *heard,
                   struct error *error) {
  bool going = open_line(scanner, error);
  *heard = false;
  for (int address = first; going && !*heard && address <= last; address++) {
    if (!scanner->wanted[address])
      continue;
    enum answer answer;
    show_progress(scanner, address, first, last);
    /* A reply that comes after the setting has changed is lost. */
    going =
        probe(scanner, address,
              address == last_wanted(scanner, last) ? PATIENT_TIMEOUT_US : 0,
              &answer, error);
    if (answer == ANSWER_GARBLED && !scanner->first_garbled[0])
      text_format(
          scanner->first_garbled, sizeof(scanner->first_garbled),
          "address %d at %d 8%c%d", address, scanner->line.settings.baudrate,
          scanner->line.settings.parity, scanner->line.settings.stop_bits);
    *heard = answer == ANSWER_CLEAR;
    for (int other = first; other <= address; other++)
      *heard = *heard || answered_late(scanner, other);
  }
  close_line(scanner);
  return going;
}
