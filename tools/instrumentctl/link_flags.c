#include "tools/instrumentctl/link_flags.h"

#include "control/client.h"

#include <string.h>

const char *const settings_uart_types[] = {"rs232", "rs422", "rs485", NULL};
const char *const settings_rts_modes[] = {"none", "up", "down", NULL};

static const char *const parities[] = {"none", "even", "odd", NULL};

const char *settings_parity_name(char parity) {
  return parities[parity == 'E' ? 1 : parity == 'O' ? 2 : 0];
}

const char *settings_socket(const struct options *options) {
  const char *path = options_value(options, "socket");
  return path ? path : CLIENT_DEFAULT_SOCKET;
}

struct catalog *settings_catalog(const struct options *options,
                                 struct error *error) {
  struct catalog *catalog = catalog_new(error);
  const char *folder;
  for (size_t i = 0;
       catalog && (folder = options_value_at(options, "profile-dir", i)); i++) {
    if (!catalog_add_folder(catalog, folder, error)) {
      error->kind = ERROR_INPUT;
      catalog_free(catalog);
      return NULL;
    }
  }
  return catalog;
}

static bool copy_value(const struct options *options, const char *name,
                       char *out, size_t size, struct error *error) {
  const char *value = options_value(options, name);
  if (value && strlen(value) >= size)
    return error_set(error, ERROR_INPUT, "--%s: longer than %zu bytes", name,
                     size - 1);
  if (value)
    text_format(out, size, "%s", value);
  return true;
}

static bool check_combination(const struct options *options,
                              struct error *error) {
  static const char *const clashes[][2] = {
      {"host", "device"}, {"port", "device"},    {"uart-type", "host"},
      {"rts", "host"},    {"rts-delay", "host"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(clashes); i++)
    if (options_has(options, clashes[i][0]) &&
        options_has(options, clashes[i][1]))
      return error_set(error, ERROR_INPUT, "--%s does not go with --%s",
                       clashes[i][0], clashes[i][1]);
  return true;
}

static bool parse_keywords(const struct options *options,
                           struct link_settings *link, struct error *error) {

  int framing = link->host[0] ? FRAMING_TCP : FRAMING_RTU, parity = -1;
  int uart_type = (int)link->uart_type, rts = (int)link->rts;
  if (!options_keyword(options, "framing", framing_names, &framing, error) ||
      !options_keyword(options, "parity", parities, &parity, error) ||
      !options_keyword(options, "uart-type", settings_uart_types, &uart_type,
                       error) ||
      !options_keyword(options, "rts", settings_rts_modes, &rts, error))
    return false;
  if (link->device[0] && !framing_is_serial((enum framing)framing))
    return error_set(error, ERROR_INPUT,
                     "--framing %s does not go with --device",
                     framing_names[framing]);
  if (rts == RTS_NONE && options_has(options, "rts-delay"))
    return error_set(error, ERROR_INPUT, "--rts-delay needs --rts up or down");
  link->framing = (enum framing)framing;
  link->uart_type = (enum uart_type)uart_type;
  link->rts = (enum rts_mode)rts;
  if (parity >= 0)
    link->parity = "NEO"[parity];
  return true;
}

static bool parse_quirks(const struct options *options,
                         struct link_settings *link, struct error *error) {
  for (const char *at = options_value(options, "quirks"); at;) {
    char name[NAME_SIZE];
    size_t length = strcspn(at, ",");
    text_format(name, sizeof(name), "%.*s", (int)length, at);
    if (!link_add_quirk(link, name, error))
      return error_prefix(error, "--quirks");
    at = at[length] ? at + length + 1 : NULL;
  }
  return true;
}

static bool check_link(const struct link_settings *link, struct error *error) {
  if (link_check_settings(link, error))
    return true;
  settings_reword(error->message, sizeof(error->message));
  return false;
}

bool settings_link(const struct options *options, struct link_settings *link,
                   struct error *error) {
  const char *host = options_value(options, "host");
  link->local_echo = options_has(options, "local-echo");
  return check_combination(options, error) &&
         copy_value(options, "device", link->device, sizeof(link->device),
                    error) &&
         (!host || link_set_host(link, host, error) ||
          error_prefix(error, "--host")) &&
         parse_keywords(options, link, error) &&
         options_integer(options, "port", 1, 65535, &link->port, error) &&
         options_integer(options, "baudrate", 50, 4000000, &link->baudrate,
                         error) &&
         options_integer(options, "stop-bits", 1, 2, &link->stop_bits, error) &&
         options_integer(options, "retries", 0, 10, &link->retries, error) &&
         options_duration(options, "timeout", 0.001, 60, &link->timeout_us,
                          error) &&
         options_duration(options, "gap", 0, 2, &link->gap_us, error) &&
         options_duration(options, "connect-delay", 0, 60,
                          &link->connect_delay_us, error) &&
         options_duration(options, "rts-delay", 0, 0.5, &link->rts_delay_us,
                          error) &&
         options_integer(options, "data-bits", 7, 8, &link->data_bits, error) &&
         parse_quirks(options, link, error) && check_link(link, error);
}

bool settings_device(const struct options *options,
                     struct device_settings *device, struct error *error) {
  static const char *const orders[] = {"high-first", "low-first", "auto", NULL};
  static const char *const halves[] = {"low", "high", NULL};
  static const char *const precisions[] = {"32", "64", NULL};
  int order = -1, half = -1, precision = -1;
  if (!options_integer(options, "address", 0, 255, &device->address, error) ||
      !options_keyword(options, "word-order", orders, &order, error) ||
      !options_keyword(options, "first-byte", halves, &half, error) ||
      !options_keyword(options, "precision", precisions, &precision, error))
    return false;
  if (order >= 0)
    device->word_order = (const enum word_order[]){
        ORDER_HIGH_FIRST, ORDER_LOW_FIRST, ORDER_AUTO}[order];
  if (half >= 0)
    device->first_byte = half == 0 ? BYTE_LOW : BYTE_HIGH;
  if (precision >= 0)
    device->precision = precision == 0 ? 32 : 64;
  if (options_has(options, "no-verify-model"))
    device->verify_model = false;
  return true;
}

/* The flag for the option that `text` starts with, as a word of its own. */
static const char *flag_for(const char *text, size_t *length) {
  static const char *const words[][2] = {
      {"LocalEcho true", "--local-echo"},
      {"LocalEcho", "--local-echo"},
      {"VerifyModel false", "--no-verify-model"},
      {"WordOrder", "--word-order"},
      {"FirstByte", "--first-byte"},
      {"Precision", "--precision"},
      {"Baudrate", "--baudrate"},
      {"Parity", "--parity"},
      {"DataBits", "--data-bits"},
      {"StopBits", "--stop-bits"},
      {"Framing", "--framing"},
      {"UARTType", "--uart-type"},
      {"Timeout", "--timeout"},
      {"TimeZone", "--time-zone"},
      {"Address", "--address"},
      {"Model", "--model"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
    *length = strlen(words[i][0]);
    if (strncmp(text, words[i][0], *length) == 0 &&
        strchr(" ,.;?", text[*length]))
      return words[i][1];
  }
  return NULL;
}

/* Turns `Quirks "a" "b"` into `--quirks a,b`. Returns its length; 0 if `text`
 * starts otherwise. */
static size_t reword_quirks(const char *text, char *out, size_t size) {
  static const char option[] = "Quirks \"";
  if (strncmp(text, option, strlen(option)) != 0)
    return 0;
  const char *at = text + strlen("Quirks"), *end;
  for (const char *lead = "--quirks ";
       strncmp(at, " \"", 2) == 0 && (end = strchr(at + 2, '"')); lead = ",") {
    text_append(out, size, "%s%.*s", lead, (int)(end - at - 2), at + 2);
    at = end + 1;
  }
  return (size_t)(at - text);
}

void settings_reword(char *message, size_t size) {
  char out[1024] = "";
  for (const char *at = message; *at;) {
    size_t length;
    const char *flag = flag_for(at, &length);
    if (flag) {
      text_append(out, sizeof(out), "%s", flag);
    } else if ((length = reword_quirks(at, out, sizeof(out))) == 0) {
      length = strcspn(at, " ");
      length += at[length] == ' ';
      text_append(out, sizeof(out), "%.*s", (int)length, at);
    }
    at += length;
  }
  text_format(message, size, "%s", out);
}
