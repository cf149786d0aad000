#include "plugins/link_config.h"

#include "base/text.h"

static bool set_endpoint(const oconfig_item_t *block, const char *device,
                         const char *host, struct link_settings *link,
                         struct error *error) {
  static const char *const serial_only[] = {"UARTType", "RTS", "RTSDelay"};
  if (!device == !host)
    return error_set(error, ERROR_INPUT, "give either Device or Host");
  const char *endpoint = device ? device : host;
  if (!endpoint[0] || strlen(endpoint) >= sizeof(link->host))
    return error_set(error, ERROR_INPUT, "%s must have 1 to %zu bytes",
                     device ? "Device" : "Host", sizeof(link->host) - 1);
  for (size_t i = 0; host && i < ARRAY_SIZE(serial_only); i++)
    if (item_child(block, serial_only[i]))
      return error_set(error, ERROR_INPUT, "%s goes with Device, not with Host",
                       serial_only[i]);
  if (item_child(block, "RTSDelay") && link->rts == RTS_NONE)
    return error_set(error, ERROR_INPUT,
                     "RTSDelay needs RTS \"up\" or \"down\"");
  if (host)
    return link_set_host(link, host, error);

  if (item_child(block, "Port"))
    return error_set(error, ERROR_INPUT,
                     "Port goes with Host, not with Device");
  if (!item_child(block, "Framing"))
    link->framing = FRAMING_RTU;
  text_format(link->device, sizeof(link->device), "%s", device);
  return true;
}

static bool add_quirks(const oconfig_item_t *item, struct link_settings *link,
                       struct error *error) {
  bool names = item->values_num > 0 && item->children_num == 0;
  for (int i = 0; names && i < item->values_num; i++) {
    names = item->values[i].type == OCONFIG_TYPE_STRING;
    if (names && !link_add_quirk(link, item->values[i].value.string, error))
      return error_prefix(error, "Quirks");
  }
  return names ||
         error_set(error, ERROR_INPUT,
                   "Quirks takes one or more names, such as \"any-unit\"");
}

static bool read_quirks(const oconfig_item_t *block, struct link_settings *link,
                        struct error *error) {
  for (int i = 0; i < block->children_num; i++)
    if (item_is(&block->children[i], "Quirks") &&
        !add_quirks(&block->children[i], link, error))
      return false;
  return true;
}

bool link_config_read(const oconfig_item_t *block, struct link_settings *link,
                      struct error *error) {

  static const char *const parities[] = {"none", "even", "odd", NULL};
  static const char *const uarts[] = {"RS232", "RS422", "RS485", NULL};
  static const char *const rts_modes[] = {"none", "up", "down", NULL};
  const char *device = NULL, *host = NULL;
  int framing = FRAMING_TCP, parity = -1, uart = UART_RS232, rts = RTS_NONE;
  const struct block_option options[] = {
      {"Device", OPTION_TEXT, .value = &device},
      {"Host", OPTION_TEXT, .value = &host},
      {"Port", OPTION_INTEGER, &link->port, 1, .max = 65535},
      {"Framing", OPTION_KEYWORD, &framing, .keywords = framing_names},
      {"Baudrate", OPTION_INTEGER, &link->baudrate, 50, .max = 4000000},
      {"DataBits", OPTION_INTEGER, &link->data_bits, 7, .max = 8},
      {"Parity", OPTION_KEYWORD, &parity, .keywords = parities},
      {"StopBits", OPTION_INTEGER, &link->stop_bits, 1, .max = 2},
      {"UARTType", OPTION_KEYWORD, &uart, .keywords = uarts},
      {"RTS", OPTION_KEYWORD, &rts, .keywords = rts_modes},
      {"RTSDelay", OPTION_SECONDS, &link->rts_delay_us, 0, .max = 0.5},
      {"Timeout", OPTION_SECONDS, &link->timeout_us, 0.001, .max = 60},
      {"Retries", OPTION_INTEGER, &link->retries, 0, .max = 10},
      {"Gap", OPTION_SECONDS, &link->gap_us, 0, .max = 2},
      {"ConnectDelay", OPTION_SECONDS, &link->connect_delay_us, 0, .max = 60},
      {"LocalEcho", OPTION_BOOLEAN, .value = &link->local_echo},
      {"Quirks", .kind = OPTION_OTHER},
      {"Instrument", .kind = OPTION_OTHER},
  };
  if (!options_read(block, options, ARRAY_SIZE(options), error))
    return false;
  link->framing = (enum framing)framing;
  link->parity = (char)(parity < 0 ? 0 : "NEO"[parity]);
  link->uart_type = (enum uart_type)uart;
  link->rts = (enum rts_mode)rts;
  return set_endpoint(block, device, host, link, error) &&
         read_quirks(block, link, error) && link_check_settings(link, error);
}
