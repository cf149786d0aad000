#include "instrument/instrument_list.h"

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

void instrument_list_finish(struct instrument_list *list) {
  free(list->at);
  *list = (struct instrument_list){0};
}
