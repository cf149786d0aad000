#include "tools/instrumentctl/scan_config.h"

#include "control/client.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void print_escaped(const char *text) {
  for (; *text; text++) {
    if (*text == '"' || *text == '\\')
      putchar('\\');
    putchar(*text);
  }
}

static void print_string(const char *key, const char *value) {
  printf("%s \"", key);
  print_escaped(value);
  puts("\"");
}

/* collectd runs in another folder. A symlink is kept: it is the stable name. */
static void print_path(const char *key, const char *path, const char *folder) {
  printf("%s \"", key);
  if (path[0] != '/') {
    print_escaped(folder);
    putchar('/');
  }
  print_escaped(path);
  puts("\"");
}

static void print_seconds(const char *key, int64_t duration_us) {
  char text[NUMBER_TEXT_SIZE];
  printf("    %s %s\n", key, text_from_number(text, (double)duration_us / 1e6));
}

static void print_link(const struct link_settings *link, const char *folder) {
  if (link->device[0]) {
    print_path("    Device", link->device, folder);
  } else {
    print_string("    Host", link->host);
    printf("    Port %d\n", link->port);
  }
  if (link->framing != (link->device[0] ? FRAMING_RTU : FRAMING_TCP))
    print_string("    Framing", framing_names[link->framing]);
  for (unsigned bit = 0; quirk_names[bit]; bit++)
    if (link->quirks >> bit & 1)
      print_string("    Quirks", quirk_names[bit]);
  if (link->data_bits != link_defaults.data_bits)
    printf("    DataBits %d\n", link->data_bits);
  if (link->baudrate) {
    printf("    Baudrate %d\n", link->baudrate);
    print_string("    Parity", settings_parity_name(link->parity));
  }
  if (link->stop_bits != link_defaults.stop_bits)
    printf("    StopBits %d\n", link->stop_bits);
  if (link->local_echo)
    puts("    LocalEcho true");
  if (link->uart_type != link_defaults.uart_type)
    print_string("    UARTType", settings_uart_types[link->uart_type]);
  if (link->rts != link_defaults.rts)
    print_string("    RTS", settings_rts_modes[link->rts]);
  if (link->rts_delay_us >= 0)
    print_seconds("RTSDelay", link->rts_delay_us);
  if (link->connect_delay_us > 0)
    print_seconds("ConnectDelay", link->connect_delay_us);
}

/* Twice the slowest instrument's mean, if that is more than the default. */
static void print_timing(const struct scanner *scanner) {
  const int64_t step_us = 100 * MILLISECOND_US;
  int64_t timeout_us = scanner->link.timeout_us;
  for (int address = 1; address < SCANNER_ADDRESSES; address++) {
    const struct peer *peer = &scanner->devices[address].peer;
    if (peer->replies == 0)
      continue;
    int64_t needed_us = 2 * peer->response_us / (int64_t)peer->replies;
    if (needed_us > timeout_us)
      timeout_us = (needed_us / step_us + 1) * step_us;
  }
  if (timeout_us > link_defaults.timeout_us)
    print_seconds("Timeout", timeout_us);
  if (scanner->link.gap_us >= 0)
    print_seconds("Gap", scanner->link.gap_us);
}

static void print_instrument(int address, const struct recognition *found) {
  if (!found->model) {
    char comment[1024], printable[sizeof(comment)];
    text_format(comment, sizeof(comment), "Address %d answers, but %s", address,
                found->note);
    for (size_t i = 0; i < found->candidate_count; i++)
      text_append(comment, sizeof(comment), "%s%s",
                  i ? ", " : "; candidates: ", found->candidates[i]);
    text_copy_printable(printable, sizeof(printable), comment);
    printf("    # %s.\n", printable);
    return;
  }
  char stem[NAME_SIZE - sizeof("_255") + 1];
  text_format(stem, sizeof(stem), "%s", found->model->name);
  printf("    <Instrument \"");
  print_escaped(stem);
  printf("_%d\">\n", address);
  print_string("      Model", found->model->name);
  printf("      Address %d\n    </Instrument>\n", address);
}

/* After the port, so that the blocks of several scans can stand together. */
static void print_bus_heading(const struct link_settings *link) {
  char place[sizeof(link->host) + 16], name[NAME_SIZE - sizeof("bus_")];
  link_describe(link, place, sizeof(place));
  const char *tail = strrchr(place, '/');
  tail = tail && tail[1] ? tail + 1 : place;
  if (strlen(tail) >= sizeof(name))
    tail += strlen(tail) - sizeof(name) + 1;
  size_t length = 0;
  for (; tail[length]; length++)
    name[length] = isalnum((unsigned char)tail[length]) ? tail[length] : '_';
  name[length] = '\0';
  printf("  <Bus \"%s\">\n", name);
}

bool scan_config_print(const struct scanner *scanner,
                       const struct options *options, struct error *error) {
  char *folder = getcwd(NULL, 0);
  if (!folder)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot name the current folder");
  puts("LoadPlugin instrument\n"
       "<Plugin instrument>\n"
       "  # Socket \"" CLIENT_DEFAULT_SOCKET "\"");
  const char *profiles;
  for (size_t i = 0; (profiles = options_value_at(options, "profile-dir", i));
       i++)
    print_path("  ProfileDir", profiles, folder);
  print_bus_heading(&scanner->line.settings);
  print_link(&scanner->line.settings, folder);
  print_timing(scanner);
  for (int address = 1; address < SCANNER_ADDRESSES; address++)
    if (scanner->finds[address].present)
      print_instrument(address, &scanner->finds[address].recognition);
  puts("  </Bus>\n</Plugin>");
  free(folder);
  return output_flush(stdout, error);
}
