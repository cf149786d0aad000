#include "state.h"

#include <strings.h>

struct target sim_find(const struct sim *sim, const char *name) {
  for (size_t i = 0; i < sim->line_count; i++) {
    struct line *line = sim->lines[i];
    if (strcasecmp(line->name, name) == 0)
      return (struct target){line, NULL};
    for (struct device *device = line->devices; device; device = device->next)
      if (strcasecmp(device->name, name) == 0)
        return (struct target){line, device};
  }
  return (struct target){NULL, NULL};
}

int64_t *sim_target_counts(struct target target) {
  return target.device ? target.device->counts : target.line->counts;
}

struct sim_request *sim_journal_append(struct sim *sim) {
  return &sim->journal[sim->journal_total++ % SIM_JOURNAL_SIZE];
}

void sim_trace(struct sim *sim, const char *line, char direction,
               const void *bytes, size_t length) {
  if (sim->trace)
    sim->trace(sim->trace_context, sim->now_us, line, direction, bytes, length);
}
