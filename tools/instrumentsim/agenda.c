#include "agenda.h"

#include "state.h"
#include "statement.h"

#include <stdlib.h>
#include <string.h>

#define AGENDA_MAX 10000

static void find_earliest(struct agenda *agenda) {
  agenda->due_us = SIM_NEVER;
  for (size_t i = 0; i < agenda->count; i++)
    if (agenda->list[i].due_us < agenda->due_us)
      agenda->due_us = agenda->list[i].due_us;
}

bool sim_agenda_add(struct agenda *agenda, struct appointment appointment,
                    const char *statement, size_t length, struct error *error) {
  if (agenda->count == AGENDA_MAX)
    return error_set(error, ERROR_INPUT, "%d statements are waiting already",
                     AGENDA_MAX);
  struct appointment *list =
      realloc(agenda->list, (agenda->count + 1) * sizeof(*list));
  if (!list)
    return error_no_memory(error);
  agenda->list = list;
  appointment.statement = strndup(statement, length);
  if (!appointment.statement)
    return error_no_memory(error);
  list[agenda->count++] = appointment;
  if (appointment.due_us < agenda->due_us)
    agenda->due_us = appointment.due_us;
  return true;
}

static void run(struct sim *sim, size_t index) {
  struct agenda *agenda = &sim->agenda;
  struct appointment *slot = &agenda->list[index];
  char *statement = slot->statement;
  bool repeats = slot->period_us > 0;
  if (repeats)
    slot->due_us += slot->period_us;
  else
    memmove(slot, slot + 1, (--agenda->count - index) * sizeof(*slot));

  struct error error;
  if (!sim_statements_apply(sim, statement, NULL, &error))
    sim_trace(sim, "", '!', error.message, strlen(error.message));
  if (!repeats)
    free(statement);
  if (agenda->count == 0) {
    free(agenda->list);
    agenda->list = NULL;
  }
  find_earliest(agenda);
}

void sim_agenda_advance(struct sim *sim, int64_t now_us) {
  struct agenda *agenda = &sim->agenda;
  while (agenda->due_us <= now_us && agenda->due_us != SIM_NEVER) {
    size_t index = 0;
    while (agenda->list[index].due_us != agenda->due_us)
      index++;
    if (agenda->due_us > sim->now_us)
      sim->now_us = agenda->due_us;
    run(sim, index);
  }
  if (now_us > sim->now_us)
    sim->now_us = now_us;
}

void sim_agenda_run_counted(struct sim *sim) {
  for (size_t i = 0; i < sim->agenda.count;) {
    const struct appointment *appointment = &sim->agenda.list[i];
    if (appointment->counter && *appointment->counter >= appointment->count)
      run(sim, i);
    else
      i++;
  }
}

void sim_agenda_rebase(struct agenda *agenda) {
  for (size_t i = 0; i < agenda->count; i++)
    if (agenda->list[i].counter)
      agenda->list[i].count -= *agenda->list[i].counter;
}

void sim_agenda_free(struct agenda *agenda) {
  for (size_t i = 0; i < agenda->count; i++)
    free(agenda->list[i].statement);
  free(agenda->list);
}
