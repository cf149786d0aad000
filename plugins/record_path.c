#include "plugins/record_path.h"

#include "configfile.h"
#include "filter_chain.h"
#include "utils/common/common.h"
#include "utils_cache.h"

static fc_chain_t *chain_of(const char *option) {
  return fc_chain_get_by_name(global_option_get(option));
}

/* The cache logs each value that it has had before. Some writers refuse a
 * series that is not in it. */
static void update_cache(const data_set_t *set, const value_list_t *list,
                         bool is_new) {
  char name[6 * DATA_MAX_NAME_LEN];
  value_t *values = NULL;
  size_t count;
  FORMAT_VL(name, sizeof(name), list);
  if (is_new || uc_get_value_by_name(name, &values, &count) != 0)
    uc_update(set, list);
  free(values);
}

/* Returns its data set, or NULL if it is not to be written. */
static const data_set_t *admit(value_list_t *list, bool is_new) {
  const data_set_t *set = plugin_get_ds(list->type);
  fc_chain_t *chain = chain_of("PreCacheChain");
  if (!set || set->ds_num != 1 ||
      (chain && fc_process_chain(set, list, chain) == FC_TARGET_STOP))
    return NULL;
  update_cache(set, list, is_new);
  return set;
}

/* rrdtool fails for a value that is not its newest, and always will. */
static bool is_excused(const char *writer, bool is_repeat) {
  return is_repeat && (writer[0] ? strcasecmp(writer, "rrdtool") == 0
                                 : plugin_is_loaded("rrdtool"));
}

/* Without a name, a record is refused only if every writer fails. A chain keeps
 * to itself what its writers say. */
static bool offer(const data_set_t *set, const value_list_t *list,
                  const char *writer) {
  if (writer[0])
    return plugin_write(writer, set, list) == 0;
  if (chain_of("PostCacheChain"))
    return true;
  int status = plugin_write(NULL, set, list);
  return status == 0 || status == ENOENT;
}

static void pass_on(const data_set_t *set, value_list_t *list,
                    const char *writer, const struct writers *writers) {
  fc_chain_t *chain = chain_of("PostCacheChain");
  if (chain)
    fc_process_chain(set, list, chain);
  else if (writer[0] && writers->count == 0)
    fc_default_action(set, list);
  else if (writer[0])
    for (size_t i = 0; i < writers->count; i++)
      if (strcasecmp(writers->names[i], writer) != 0)
        plugin_write(writers->names[i], set, list);

  /* What a writer only holds in memory would not survive a crash. */
  char name[6 * DATA_MAX_NAME_LEN];
  FORMAT_VL(name, sizeof(name), list);
  plugin_flush(NULL, 0, name);
}

bool record_path_write(struct record_values *record, struct record_past *past,
                       const char *writer, const struct writers *writers) {
  const data_set_t *sets[DATALOG_MAX_FIELDS];
  size_t count = record->count;
  cdtime_t time = count ? record->lists[0].time : 0;
  for (size_t i = 0; i < count; i++)
    sets[i] = admit(&record->lists[i], time > past->offered);
  if (time > past->offered)
    past->offered = time;

  bool is_repeat = time <= past->taken;
  for (size_t i = 0; i < count; i++) {
    if (sets[i] && !offer(sets[i], &record->lists[i], writer) &&
        !is_excused(writer, is_repeat))
      return false;
    if (time > past->taken)
      past->taken = time;
  }
  for (size_t i = 0; i < count; i++)
    if (sets[i])
      pass_on(sets[i], &record->lists[i], writer, writers);
  return true;
}
