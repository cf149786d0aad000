#include "plant/stock_blocks.h"

#include <stdio.h>
#include <string.h>

const char *stock_blocks_keep(struct stock_blocks *blocks, const char *text,
                              struct error *error) {
  char *copy = dictionary_get(&blocks->texts, text);
  if (copy)
    return copy;
  copy = arena_copy(&blocks->lasting, text, strlen(text), error);
  return copy && dictionary_put(&blocks->texts, copy, copy, error) ? copy
                                                                   : NULL;
}

void stock_blocks_warn(const struct stock_blocks *blocks, const char *format,
                       ...) {
  char text[1024], printable[sizeof(text)];
  va_list arguments;
  va_start(arguments, format);
  text_vformat(text, sizeof(text), format, arguments);
  va_end(arguments);
  text_copy_printable(printable, sizeof(printable), text);
  blocks->callbacks.warn(printable);
}

static bool has_usable_id(const struct stock_blocks *blocks,
                          const struct stock_host *host,
                          const struct stock_slave *slave) {
  struct error error;
  if (link_check_address(&host->link, slave->id, &error))
    return true;
  stock_blocks_warn(blocks, "<Host \"%s\">: <Slave %d> is left out: %s",
                    host->name, slave->id, error.message);
  return false;
}

static void merge_into(struct stock_slave *slave) {
  struct stock_collect **end = &slave->collects;
  for (struct stock_slave **at = &slave->next; *at;) {
    if ((*at)->id != slave->id ||
        strcmp((*at)->instance, slave->instance) != 0) {
      at = &(*at)->next;
      continue;
    }
    while (*end)
      end = &(*end)->next;
    *end = (*at)->collects;
    *at = (*at)->next;
  }
}

static bool check_data(const struct stock_blocks *blocks,
                       struct stock_data *data, struct error *error) {
  struct point point = {.table = data->table, .encoding = data->encoding};
  if (data->address + point_width(&point) > UINT16_MAX + 1)
    return error_set(error, ERROR_INPUT, "the value runs past address 65535");
  if (!blocks->callbacks.find_type(data->type, &data->kind, error))
    return false;
  stock_data_fit_encoding(data);
  return true;
}

/* A refused block loses its type, so that it is told once. */
static bool is_usable(const struct stock_blocks *blocks,
                      struct stock_data *data) {
  struct error error;
  if (data->type && !check_data(blocks, data, &error)) {
    stock_blocks_warn(blocks, "<Data \"%s\"> is left out: %s", data->name,
                      error.message);
    data->type = NULL;
  }
  return data->type != NULL;
}

/* Two values under one identifier would make a series that is neither. */
static bool prune_collects(struct stock_blocks *blocks,
                           const struct stock_host *host,
                           struct stock_slave *slave, struct dictionary *taken,
                           struct error *error) {
  for (struct stock_collect **at = &slave->collects; *at;) {
    struct stock_data *data = (*at)->data;
    if (!is_usable(blocks, data)) {
      *at = (*at)->next;
      continue;
    }
    char name[4 * IDENTIFIER_PART_SIZE + 8];
    int length = snprintf(name, sizeof(name), "%s/" STOCK_PLUGIN "-%s/%s%s%s",
                          host->name, slave->instance, data->type,
                          data->instance[0] ? "-" : "", data->instance);
    const struct stock_data *first = dictionary_get(taken, name);
    if (first) {
      stock_blocks_warn(
          blocks,
          "<Host \"%s\">: <Slave %d>: Collect \"%s\" is left out: "
          "an earlier Collect \"%s\" publishes %s",
          host->name, slave->id, data->name, first->name, name);
      *at = (*at)->next;
      continue;
    }
    const char *key = arena_copy(&blocks->scratch, name, (size_t)length, error);
    if (!key || !dictionary_put(taken, key, data, error))
      return false;
    at = &(*at)->next;
  }
  return true;
}

static bool prune_slaves(struct stock_blocks *blocks, struct stock_host *host,
                         struct dictionary *taken, struct error *error) {
  for (struct stock_slave **at = &host->slaves; *at;) {
    merge_into(*at);
    bool usable = has_usable_id(blocks, host, *at);
    if (usable && !prune_collects(blocks, host, *at, taken, error))
      return false;
    if (usable && (*at)->collects)
      at = &(*at)->next;
    else
      *at = (*at)->next;
  }
  return true;
}

bool stock_blocks_prune(struct stock_blocks *blocks, struct error *error) {
  struct dictionary taken = {0};
  bool ok = true;
  for (struct stock_host **at = &blocks->hosts; ok && *at;) {
    ok = prune_slaves(blocks, *at, &taken, error);
    if ((*at)->slaves)
      at = &(*at)->next;
    else
      *at = (*at)->next;
  }
  dictionary_free(&taken);
  return ok;
}

void stock_blocks_forget_hosts(struct stock_blocks *blocks) {
  dictionary_free(&blocks->data_by_name);
  dictionary_free(&blocks->hosts_by_name);
  dictionary_free(&blocks->texts);
  arena_free(&blocks->scratch);
  *blocks = (struct stock_blocks){.lasting = blocks->lasting};
}

void stock_blocks_finish(struct stock_blocks *blocks) {
  stock_blocks_forget_hosts(blocks);
  arena_free(&blocks->lasting);
}
