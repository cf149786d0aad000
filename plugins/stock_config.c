#include "plugins/stock_config.h"

#include "plugins/series_types.h"
#include "plugins/stock_options.h"

static void warn(const char *message) {
  WARNING("%s plugin: %s", INSTRUMENT_PLUGIN, message);
}

/* `parent` may be NULL. False unless the fault is the block's own. */
static bool leave_out(const struct stock_blocks *blocks,
                      const oconfig_item_t *parent, const oconfig_item_t *block,
                      const struct error *error) {
  if (error->kind != ERROR_INPUT)
    return false;
  stock_blocks_warn(blocks, "%s%s%s is left out: %s",
                    parent ? stock_options_place(parent).text : "",
                    parent ? ": " : "", stock_options_place(block).text,
                    error->message);
  return true;
}

static bool refuse_second(struct error *error) {
  return error_set(error, ERROR_INPUT, "an earlier block has that name");
}

static bool read_data(struct stock_blocks *blocks, const oconfig_item_t *block,
                      struct error *error) {
  const char *name;
  if (!item_text(block, &name, error))
    return false;
  if (dictionary_get(&blocks->data_by_name, name))
    return refuse_second(error);
  struct stock_data *data = arena_take(&blocks->lasting, sizeof(*data), error);
  if (!data)
    return false;
  data->name = stock_blocks_keep(blocks, name, error);
  return data->name && stock_options_data(blocks, block, data, error) &&
         dictionary_put(&blocks->data_by_name, data->name, data, error);
}

static bool read_collect(struct stock_blocks *blocks,
                         const oconfig_item_t *item, struct stock_slave *slave,
                         struct error *error) {
  const char *name;
  if (!item_text(item, &name, error))
    return false;
  struct stock_data *data = dictionary_get(&blocks->data_by_name, name);
  if (!data)
    return error_set(error, ERROR_INPUT,
                     "no usable Data block before it has the name \"%.200s\"",
                     name);
  struct stock_collect **end = &slave->collects;
  while (*end)
    end = &(*end)->next;
  *end = arena_take(&blocks->scratch, sizeof(**end), error);
  if (*end)
    (*end)->data = data;
  return *end != NULL;
}

static bool read_slave_option(struct stock_blocks *blocks,
                              const oconfig_item_t *item,
                              const struct stock_host *host,
                              struct stock_slave *slave, struct error *error) {

  if (item_is(item, "Instance"))
    return stock_options_part(blocks, item, &slave->instance, error) ||
           error_prefix(error, "Instance");
  if (read_collect(blocks, item, slave, error))
    return true;
  stock_blocks_warn(blocks,
                    "<Host \"%s\">: <Slave %d>: a Collect is left out: %s",
                    host->name, slave->id, error->message);
  return error->kind == ERROR_INPUT;
}

static bool read_slave(struct stock_blocks *blocks, const oconfig_item_t *block,
                       struct stock_host *host, struct error *error) {
  static const char *const keys[] = {"Instance", "Collect", NULL};
  struct stock_slave slave = {.instance = ""};
  if (!stock_options_integer(block, &slave.id, error))
    return false;
  for (int i = 0, key = 0; i < block->children_num; i++)
    if (!stock_options_key(blocks, block, &block->children[i], keys, &key,
                           error) ||
        !read_slave_option(blocks, &block->children[i], host, &slave, error))
      return false;
  if (!slave.collects)
    return error_set(error, ERROR_INPUT, "it has nothing to collect");
  if (!slave.instance[0]) {
    char instance[NAME_SIZE];
    text_format(instance, sizeof(instance), "slave_%d", slave.id);
    slave.instance = stock_blocks_keep(blocks, instance, error);
  }
  struct stock_slave **end = &host->slaves;
  bool repeated = false;
  for (; *end; end = &(*end)->next)
    repeated = repeated || (*end)->id == slave.id;
  if (repeated)
    stock_blocks_warn(
        blocks,
        "<Host \"%s\">: <Slave %d> is given again; all its blocks are read",
        host->name, slave.id);
  *end = slave.instance
             ? arena_copy(&blocks->scratch, &slave, sizeof(slave), error)
             : NULL;
  return *end != NULL;
}

/* Names are compared before their slashes are replaced. */
static bool claim_host_name(struct stock_blocks *blocks,
                            const oconfig_item_t *block,
                            struct stock_host *host, struct error *error) {
  const char *given = block->values[0].value.string;
  const char *name = arena_copy(
      &blocks->scratch, given, strnlen(given, IDENTIFIER_PART_SIZE - 1), error);
  if (name && dictionary_get(&blocks->hosts_by_name, name))
    return refuse_second(error);
  return name && dictionary_put(&blocks->hosts_by_name, name, host, error);
}

static bool read_host(struct stock_blocks *blocks, const oconfig_item_t *block,
                      enum invalid_values invalid_values, struct error *error) {
  struct stock_host *host = arena_take(&blocks->scratch, sizeof(*host), error);
  if (!host || !stock_options_part(blocks, block, &host->name, error))
    return false;
  if (!host->name[0])
    return error_set(error, ERROR_INPUT, "the name is empty");
  if (!stock_options_host(blocks, block, host, error) ||
      !claim_host_name(blocks, block, host, error))
    return false;
  host->invalid_values = invalid_values;
  for (int i = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (item_is(item, "Slave") && !read_slave(blocks, item, host, error) &&
        !leave_out(blocks, block, item, error))
      return false;
  }
  struct stock_host **end = &blocks->hosts;
  while (*end)
    end = &(*end)->next;
  *end = host;
  return host->slaves ||
         error_set(error, ERROR_INPUT, "it has no usable Slave block");
}

bool stock_config_read(const oconfig_item_t *plugin,
                       struct stock_blocks *blocks,
                       enum invalid_values invalid_values,
                       struct error *error) {
  blocks->callbacks = (struct stock_callbacks){series_types_find, warn};
  blocks->data_by_name.any_case = true;
  for (int i = 0; i < plugin->children_num; i++) {
    const oconfig_item_t *item = &plugin->children[i];
    bool failed = (item_is(item, "Data") && !read_data(blocks, item, error)) ||
                  (item_is(item, "Host") &&
                   !read_host(blocks, item, invalid_values, error));
    if (failed && !leave_out(blocks, NULL, item, error))
      return false;
  }
  return true;
}
