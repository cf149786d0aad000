#include "tools/instrumentctl/scan_report.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* Rows that are printed one by one need widths that fit every built-in model.
 */
#define ROW_FORMAT "%7s  %-23s  %8s  %s"

static const struct column columns[] = {
    {"address", COLUMN_ALWAYS},     {"model", COLUMN_ALWAYS},
    {"baudrate", COLUMN_ALWAYS},    {"parity", COLUMN_ALWAYS},
    {"description", COLUMN_ALWAYS}, {"candidates", COLUMN_ALWAYS},
    {"note", COLUMN_ALWAYS},        {0},
};

static void add_find(struct output *output, const struct scanner *scanner,
                     int address) {
  const struct link_settings *link = &scanner->line.settings;
  const struct recognition *found = &scanner->finds[address].recognition;
  output_number(output, address);
  if (found->model)
    output_text(output, found->model->name);
  else
    output_structure(output, "unknown", "null");
  output_number(output, link->device[0] ? (double)link->baudrate : NAN);
  output_text(output,
              link->device[0] ? settings_parity_name(link->parity) : NULL);
  output_text(output, found->model ? found->model->description : NULL);
  output_list(output, found->candidates, found->candidate_count);
  output_text(output, found->note[0] ? found->note : NULL);
}

bool scan_report_all(const struct scanner *scanner, enum format format,
                     struct error *error) {
  struct output output = {.format = format, .columns = columns};
  for (int address = 1; address < SCANNER_ADDRESSES; address++)
    if (scanner->finds[address].present)
      add_find(&output, scanner, address);
  return output_finish(&output, error);
}

static void describe(const struct recognition *found, char *text, size_t size) {
  char raw[1024];
  text_format(raw, sizeof(raw), "%s",
              found->model ? found->model->description : found->note);
  for (size_t i = 0; i < found->candidate_count; i++)
    text_append(raw, sizeof(raw), "%s%s", i ? ", " : ": ",
                found->candidates[i]);
  text_copy_printable(text, size, raw);
}

/* On a terminal, the description goes under its row. */
static bool print_table_row(const struct scanner *scanner, int address,
                            struct error *error) {
  const struct link_settings *link = &scanner->line.settings;
  const struct recognition *found = &scanner->finds[address].recognition;
  const char *parity = settings_parity_name(link->parity);
  bool narrow = isatty(STDOUT_FILENO);
  char number[NUMBER_TEXT_SIZE], baudrate[NUMBER_TEXT_SIZE], about[1024];
  describe(found, about, sizeof(about));
  if (scanner->find_count == 1)
    printf(ROW_FORMAT "%s\n", "ADDRESS", "MODEL", "BAUDRATE", "PARITY",
           narrow ? "" : "  DESCRIPTION");
  printf(ROW_FORMAT, text_from_number(number, address),
         found->model ? found->model->name : "unknown",
         text_from_number(baudrate, link->baudrate), parity);
  if (about[0] && narrow)
    printf("\n%9s%s", "", about);
  else if (about[0])
    printf("%*s%s", 8 - (int)strlen(parity), "", about);
  putchar('\n');
  return output_flush(stdout, error);
}

bool scan_report_row(const struct scanner *scanner, int address,
                     enum format format, struct error *error) {
  if (format == FORMAT_TABLE)
    return print_table_row(scanner, address, error);
  struct output output = {.format = format,
                          .columns = columns,
                          .continued = scanner->find_count > 1};
  add_find(&output, scanner, address);
  return output_finish(&output, error);
}

void scan_report_aside(const struct scanner *scanner, int address) {
  const struct link_settings *link = &scanner->line.settings;
  const struct profile *model = scanner->finds[address].recognition.model;
  terminal_say("found %s at address %d, %d 8%c%d",
               model ? model->name : "an unknown model", address,
               link->baudrate, link->parity, link->stop_bits);
}
