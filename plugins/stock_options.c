#include "plugins/stock_options.h"

#include "utils/common/common.h"

#include <math.h>

#define FALLBACK_BAUDRATE 9600
#define INTERVAL_MIN_S 0.001
#define INTERVAL_MAX_S 1e9

struct place stock_options_place(const oconfig_item_t *block) {
  struct place place;
  const oconfig_value_t *value = block->values_num > 0 ? block->values : NULL;
  text_format(place.text, sizeof(place.text), "<%s", block->key);
  if (value && value->type == OCONFIG_TYPE_STRING)
    text_append(place.text, sizeof(place.text), " \"%.200s\"",
                value->value.string);
  if (value && value->type == OCONFIG_TYPE_NUMBER)
    text_append(place.text, sizeof(place.text), " %g", value->value.number);
  text_append(place.text, sizeof(place.text), ">");
  return place;
}

bool stock_options_part(struct stock_blocks *blocks, const oconfig_item_t *item,
                        const char **part, struct error *error) {
  const char *text;
  if (!item_text(item, &text, error))
    return false;
  char copy[IDENTIFIER_PART_SIZE];
  struct error oddity;
  sstrncpy(copy, text, sizeof(copy));
  escape_slashes(copy, sizeof(copy));
  if (strcmp(copy, text) != 0)
    stock_blocks_warn(blocks,
                      "%s \"%.200s\" is \"%s\" in identifiers, which hold no "
                      "slash and at most %zu bytes",
                      item->key, text, copy, sizeof(copy) - 1);
  else if (copy[0] && !text_check_name(copy, &oddity))
    stock_blocks_warn(
        blocks,
        "%s \"%s\" is kept, though the plugin's own blocks would refuse it: %s",
        item->key, copy, oddity.message);
  *part = stock_blocks_keep(blocks, copy, error);
  return *part != NULL;
}

static bool read_number(const oconfig_item_t *item, double *number,
                        struct error *error) {
  if (item->values_num != 1 || item->values[0].type != OCONFIG_TYPE_NUMBER)
    return error_set(error, ERROR_INPUT, "needs one number, without quotes");
  *number = item->values[0].value.number;
  return true;
}

bool stock_options_integer(const oconfig_item_t *item, int *value,
                           struct error *error) {
  double number = 0;
  if (!read_number(item, &number, error))
    return false;
  if (!(fabs(number) <= INT_MAX))
    return error_set(error, ERROR_INPUT, "the number is too large");
  *value = (int)number;
  return true;
}

static bool read_keyword(const oconfig_item_t *item, const char *const *words,
                         int *index, struct error *error) {
  const char *word;
  return item_text(item, &word, error) &&
         text_to_keyword(word, words, "value", index, error);
}

bool stock_options_key(const struct stock_blocks *blocks,
                       const oconfig_item_t *block, const oconfig_item_t *item,
                       const char *const *keys, int *index,
                       struct error *error) {
  if (!text_to_keyword(item->key, keys, "option", index, error))
    return false;
  if (!item_is(item, "Slave") && !item_is(item, "Collect") &&
      item_child(block, item->key) != item)
    stock_blocks_warn(blocks, "%s: %s is given again, and the last one counts",
                      stock_options_place(block).text, keys[*index]);
  return true;
}

static bool read_register_type(const oconfig_item_t *item,
                               struct stock_data *data, struct error *error) {
  static const char *const words[] = {
      "Int16",  "Uint16",  "Int32",    "Uint32",  "Float", "Int64",
      "Uint64", "Int32LE", "Uint32LE", "FloatLE", NULL};
  static const enum encoding encodings[] = {
      ENCODING_INT16,   ENCODING_UINT16, ENCODING_INT32,  ENCODING_UINT32,
      ENCODING_FLOAT32, ENCODING_INT64,  ENCODING_UINT64, ENCODING_INT32,
      ENCODING_UINT32,  ENCODING_FLOAT32};
  int index = 0;
  if (!read_keyword(item, words, &index, error))
    return false;
  data->encoding = encodings[index];
  data->order = strstr(words[index], "LE") ? ORDER_LOW_FIRST : ORDER_HIGH_FIRST;
  return true;
}

static bool read_register_command(const oconfig_item_t *item,
                                  struct stock_data *data,
                                  struct error *error) {
  static const char *const words[] = {"ReadHolding", "ReadInput", NULL};
  int index = 0;
  if (!read_keyword(item, words, &index, error))
    return false;
  data->table = index ? TABLE_INPUT : TABLE_HOLDING;
  return true;
}

static bool read_register_base(const struct stock_blocks *blocks,
                               const oconfig_item_t *item,
                               struct stock_data *data, struct error *error) {
  int base = 0;
  if (!stock_options_integer(item, &base, error))
    return false;
  data->address = (uint16_t)base;
  if (data->address != base)
    stock_blocks_warn(blocks,
                      "<Data \"%s\">: RegisterBase %d does not fit 16 bits, so "
                      "address %u is read",
                      data->name, base, data->address);
  return true;
}

static bool read_data_option(struct stock_blocks *blocks,
                             const oconfig_item_t *item,
                             struct stock_data *data, struct error *error) {
  if (item_is(item, "Type"))
    return stock_options_part(blocks, item, &data->type, error);
  if (item_is(item, "Instance"))
    return stock_options_part(blocks, item, &data->instance, error);
  if (item_is(item, "RegisterBase"))
    return read_register_base(blocks, item, data, error);
  if (item_is(item, "RegisterType"))
    return read_register_type(item, data, error);
  if (item_is(item, "RegisterCmd"))
    return read_register_command(item, data, error);
  return read_number(item, item_is(item, "Scale") ? &data->scale : &data->shift,
                     error);
}

bool stock_options_data(struct stock_blocks *blocks,
                        const oconfig_item_t *block, struct stock_data *data,
                        struct error *error) {
  static const char *const keys[] = {
      "Type",         "Instance",     "Scale",       "Shift",
      "RegisterBase", "RegisterType", "RegisterCmd", NULL};
  *data = (struct stock_data){.name = data->name,
                              .type = "",
                              .instance = "",
                              .table = TABLE_HOLDING,
                              .encoding = ENCODING_UINT16,
                              .order = ORDER_HIGH_FIRST,
                              .scale = 1};
  for (int i = 0, key = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (!stock_options_key(blocks, block, item, keys, &key, error))
      return false;
    if (!read_data_option(blocks, item, data, error))
      return error_prefix(error, "%s", keys[key]);
  }
  return data->type[0] || error_set(error, ERROR_INPUT, "Type is missing");
}

/* Of Address and Device the later wins. */
static bool read_endpoint(const oconfig_item_t *item,
                          struct link_settings *link, struct error *error) {
  const char *text;
  if (!item_text(item, &text, error))
    return false;
  link->device[0] = link->host[0] = '\0';
  if (item_is(item, "Address"))
    return link_set_host(link, text, error);
  if (strlen(text) >= sizeof(link->device))
    return error_set(error, ERROR_INPUT, "the path is too long");
  sstrncpy(link->device, text, sizeof(link->device));
  return true;
}

static bool read_port(const oconfig_item_t *item, struct link_settings *link,
                      struct error *error) {
  link->port = cf_util_get_port_number(item);
  return link->port > 0 ||
         error_set(error, ERROR_INPUT,
                   "needs a number from 1 to 65535, or the name of a service");
}

static bool read_uart_type(const oconfig_item_t *item,
                           struct link_settings *link, struct error *error) {
  static const char *const words[] = {"RS232", "RS422", "RS485", NULL};
  int index = 0;
  if (!read_keyword(item, words, &index, error))
    return false;
  link->uart_type = (enum uart_type)index;
  return strcmp(item->values[0].value.string, words[index]) == 0 ||
         error_set(error, ERROR_INPUT, "write \"%s\" in capitals",
                   words[index]);
}

static bool read_interval(const oconfig_item_t *item, int64_t *interval_us,
                          struct error *error) {
  double seconds = 0;
  if (!read_number(item, &seconds, error))
    return false;
  if (seconds < 0)
    return error_set(error, ERROR_INPUT, "cannot be negative");
  *interval_us =
      seconds == 0
          ? 0
          : llround(1e6 * fmin(fmax(seconds, INTERVAL_MIN_S), INTERVAL_MAX_S));
  return true;
}

static bool read_host_option(const struct stock_blocks *blocks,
                             const oconfig_item_t *item,
                             struct stock_host *host, struct error *error) {
  struct link_settings *link = &host->link;
  if (item_is(item, "Device") && link->uart_type != UART_RS232) {
    stock_blocks_warn(blocks,
                      "<Host \"%s\">: UARTType has no effect ahead of Device",
                      host->name);
    link->uart_type = UART_RS232;
  }
  if (item_is(item, "Address") || item_is(item, "Device"))
    return read_endpoint(item, link, error);
  if (item_is(item, "Port"))
    return read_port(item, link, error);
  if (item_is(item, "Baudrate"))
    return stock_options_integer(item, &link->baudrate, error);
  if (item_is(item, "UARTType"))
    return read_uart_type(item, link, error);
  return item_is(item, "Slave") ||
         read_interval(item, &host->interval_us, error);
}

/* The stock plugin leaves the rate to libmodbus, which knows only these. A line
 * that worked with any other has been running at 9600. */
static void settle_baudrate(const struct stock_blocks *blocks,
                            struct stock_host *host) {
  static const int known[] = {
      110,     300,     600,     1200,    2400,    4800,    9600,   19200,
      38400,   57600,   115200,  230400,  460800,  500000,  576000, 921600,
      1000000, 1152000, 1500000, 2500000, 3000000, 3500000, 4000000};
  for (size_t i = 0; i < ARRAY_SIZE(known); i++)
    if (host->link.baudrate == known[i])
      return;
  stock_blocks_warn(blocks,
                    "<Host \"%s\">: Baudrate %d means %d in a Host block; a "
                    "Bus block takes any rate",
                    host->name, host->link.baudrate, FALLBACK_BAUDRATE);
  host->link.baudrate = FALLBACK_BAUDRATE;
}

static bool settle_link(const struct stock_blocks *blocks,
                        struct stock_host *host, struct error *error) {
  struct link_settings *link = &host->link;
  bool serial = link->device[0];
  if (!serial && !link->host[0])
    return error_set(error, ERROR_INPUT, "give either Address or Device");
  if (serial && link->port)
    return error_set(error, ERROR_INPUT,
                     "Port goes with Address, not with Device");
  if (serial != (link->baudrate != 0))
    return error_set(error, ERROR_INPUT,
                     serial ? "Baudrate is missing"
                            : "Baudrate goes with Device, not with Address");
  link->port = link->port ? link->port : link_defaults.port;
  if (!serial) {
    link->uart_type = UART_RS232;
    return true;
  }
  link->framing = FRAMING_RTU;
  link->parity = 'N';
  link->uart_is_optional = true;
  settle_baudrate(blocks, host);
  return true;
}

bool stock_options_host(const struct stock_blocks *blocks,
                        const oconfig_item_t *block, struct stock_host *host,
                        struct error *error) {
  static const char *const keys[] = {"Address",  "Device",   "Port",
                                     "Baudrate", "UARTType", "Interval",
                                     "Slave",    NULL};
  host->link = link_defaults;
  host->link.port = 0;
  for (int i = 0, key = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (!stock_options_key(blocks, block, item, keys, &key, error))
      return false;
    if (!read_host_option(blocks, item, host, error))
      return error_prefix(error, "%s", keys[key]);
  }
  if (host->interval_us == 0)
    host->interval_us = (int64_t)CDTIME_T_TO_US(plugin_get_interval());
  return settle_link(blocks, host, error);
}
