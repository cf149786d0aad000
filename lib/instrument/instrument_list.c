#include "instrument/instrument_list.h"

#include "instrument/series.h"

#include <stdlib.h>
#include <string.h>

bool instrument_list_add(struct instrument_list *list,
                         struct instrument *instrument, struct error *error) {
  struct instrument **all =
      reallocarray(list->at, list->count + 1, sizeof(struct instrument *));
  if (!all)
    return error_no_memory(error);
  list->at = all;
  all[list->count++] = instrument;
  return true;
}

struct instrument *instrument_list_find(const struct instrument_list *list,
                                        const char *name, struct error *error) {
  for (size_t i = 0; i < list->count; i++)
    if (strcmp(list->at[i]->name, name) == 0)
      return list->at[i];
  if (error) {
    struct nearest nearest = {.word = name};
    for (size_t i = 0; i < list->count; i++)
      nearest_offer(&nearest, list->at[i]->name);
    nearest_refuse(&nearest, "instrument", error);
  }
  return NULL;
}

static bool same_folder(struct identifier a, const struct identifier *b) {
  return strcmp(a.instance, b->instance) == 0 &&
         strcmp(a.plugin, b->plugin) == 0 && strcmp(a.host, b->host) == 0;
}

/* Stock blocks may spread one instance over several instruments. */
struct series_owner
instrument_list_find_series(const struct instrument_list *list,
                            const struct identifier *identifier) {
  struct series_owner owner = {0};
  for (size_t i = 0; i < list->count; i++) {
    struct instrument *instrument = list->at[i];
    for (size_t j = 0; j < 2 * instrument->series_count; j++) {
      const struct series *series = &instrument->series[j / 2];
      bool is_quality = j % 2;
      char name[SERIES_NAME_SIZE];
      struct identifier own =
          is_quality ? series_quality_identifier(instrument, series, name)
                     : series_identifier(instrument, series);
      if (!same_folder(own, identifier))
        continue;
      if (strcmp(own.type, identifier->type) == 0 &&
          strcmp(own.name, identifier->name) == 0)
        return (struct series_owner){instrument, series, is_quality};
      owner.instrument = instrument;
    }
  }
  return owner;
}

bool instrument_list_init_line(const struct instrument_list *list,
                               const struct bus *bus, struct line *line,
                               struct error *error) {
  const struct profile **profiles =
      calloc(list->count + 1, sizeof(struct profile *));
  if (!profiles)
    return error_no_memory(error);
  size_t count = 0;
  for (size_t i = 0; i < list->count; i++)
    if (list->at[i]->bus == bus)
      profiles[count++] = list->at[i]->profile;
  line_init(line, &bus->settings, profiles, count);
  free(profiles);
  return true;
}

void instrument_list_finish(struct instrument_list *list) {
  free(list->at);
  *list = (struct instrument_list){0};
}
