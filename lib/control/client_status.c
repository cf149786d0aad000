#include "control/client_private.h"

#include <stdlib.h>

/* Room for one more item; the capacity is the next power of two. */
static void *grow(void *items, size_t count, size_t size, struct error *error) {
  if (count & (count - 1))
    return items;
  void *grown = reallocarray(items, count ? 2 * count : 1, size);
  if (!grown)
    error_no_memory(error);
  return grown;
}

static void read_shown(struct words *words, char *out, size_t size) {
  text_copy_printable(out, size, words_text(words));
}

static void read_instrument(struct words *words,
                            struct instrument_status *status) {
  read_shown(words, status->name, sizeof(status->name));
  read_shown(words, status->bus, sizeof(status->bus));
  read_shown(words, status->model, sizeof(status->model));
  read_shown(words, status->link, sizeof(status->link));
  status->address = (int)words_integer(words, 0, UINT8_MAX);
  status->writable = words_boolean(words);
  status->presence = (enum presence)words_keyword(words, presence_words);
  read_shown(words, status->failure, sizeof(status->failure));
  read_shown(words, status->model_doubt, sizeof(status->model_doubt));
  read_shown(words, status->layout_doubt, sizeof(status->layout_doubt));
  status->conditions_inferred = !words->rest || !words_boolean(words);
}

static void read_series(struct words *words, struct series_status *series) {
  read_shown(words, series->name, sizeof(series->name));
  read_shown(words, series->point, sizeof(series->point));
  read_shown(words, series->type, sizeof(series->type));
  read_shown(words, series->unit, sizeof(series->unit));
  series->value = words_number(words);
  series->quality = (enum quality)words_keyword(words, quality_names);
  series->severity = (enum severity)words_keyword(words, severity_names);
  series->wall_us = words_integer(words, INT64_MIN, INT64_MAX);
  read_shown(words, series->explanation, sizeof(series->explanation));
  series->identifier[0] = '\0';
  if (words->rest)
    read_shown(words, series->identifier, sizeof(series->identifier));
}

static void read_condition(struct words *words,
                           struct condition_status *condition) {
  condition->severity = (enum severity)words_keyword(words, severity_names);
  read_shown(words, condition->topic, sizeof(condition->topic));
  read_shown(words, condition->route, sizeof(condition->route));
  read_shown(words, condition->type, sizeof(condition->type));
  read_shown(words, condition->name, sizeof(condition->name));
  read_shown(words, condition->label, sizeof(condition->label));
  read_shown(words, condition->code, sizeof(condition->code));
  condition->since_us = words_integer(words, INT64_MIN, INT64_MAX);
  condition->restored = words_boolean(words);
  read_shown(words, condition->text, sizeof(condition->text));
}

static struct condition_status *add_condition(struct instrument_status *status,
                                              struct error *error) {
  struct condition_status *conditions = grow(
      status->conditions, status->condition_count, sizeof(*conditions), error);
  if (!conditions)
    return NULL;
  status->conditions = conditions;
  conditions[status->condition_count] = (struct condition_status){0};
  return &conditions[status->condition_count++];
}

static bool infer(struct instrument_status *status, enum severity severity,
                  const char *label, const char *text, struct error *error) {
  if (severity == SEVERITY_NONE || !text[0])
    return true;
  struct condition_status *condition = add_condition(status, error);
  if (!condition)
    return false;
  condition->severity = severity;
  text_format(condition->label, sizeof(condition->label), "%s", label);
  text_format(condition->text, sizeof(condition->text), "%s", text);
  return true;
}

static bool infer_conditions(struct instrument_status *status,
                             struct error *error) {
  bool done = (status->presence != PRESENCE_DOWN ||
               infer(status, SEVERITY_FAILURE, "", status->failure, error)) &&
              infer(status, SEVERITY_WARNING, "", status->model_doubt, error) &&
              infer(status, SEVERITY_WARNING, "", status->layout_doubt, error);
  for (size_t i = 0; done && i < status->series_count; i++) {
    const struct series_status *series = &status->series[i];
    done = infer(status, series->severity, series->name, series->explanation,
                 error);
  }
  return done;
}

static bool read_series_rows(struct connection *connection,
                             struct instrument_status *status,
                             struct error *error) {
  struct words words;
  while (connection_row(connection, "series", &words)) {
    struct series_status *series =
        grow(status->series, status->series_count, sizeof(*series), error);
    if (!series)
      return false;
    status->series = series;
    read_series(&words, &series[status->series_count++]);
    if (!connection_check(connection, &words, error))
      return false;
  }
  return true;
}

static bool read_condition_rows(struct connection *connection,
                                struct instrument_status *status,
                                struct error *error) {
  struct words words;
  while (connection_row(connection, "condition", &words)) {
    struct condition_status *condition = add_condition(status, error);
    if (!condition)
      return false;
    read_condition(&words, condition);
    if (!connection_check(connection, &words, error))
      return false;
  }
  return true;
}

static bool fetch_instrument(struct client *client,
                             struct instrument_status *status, const char *name,
                             struct error *error) {
  struct connection *connection = &client->connection;
  struct message request;
  if (!client_begin(client, "status", name, &request, error) ||
      !connection_call(connection, &request, NULL, error))
    return false;

  struct words words;
  connection_row(connection, "instrument", &words);
  read_instrument(&words, status);
  return connection_check(connection, &words, error) &&
         read_series_rows(connection, status, error) &&
         (status->conditions_inferred
              ? infer_conditions(status, error)
              : read_condition_rows(connection, status, error));
}

static struct instrument_status *add_instrument(struct plant_status *status,
                                                struct error *error) {
  struct instrument_status *instruments =
      grow(status->instruments, status->count, sizeof(*instruments), error);
  if (!instruments)
    return NULL;
  status->instruments = instruments;
  instruments[status->count] = (struct instrument_status){0};
  return &instruments[status->count++];
}

static bool fetch_names(struct client *client, struct plant_status *status,
                        struct error *error) {
  struct message request;
  if (!client_begin(client, "list", NULL, &request, error) ||
      !connection_call(&client->connection, &request, NULL, error))
    return false;
  struct words words;
  while (connection_row(&client->connection, "name", &words)) {
    struct instrument_status *instrument = add_instrument(status, error);
    if (!instrument)
      return false;
    words_copy(&words, instrument->name, sizeof(instrument->name));
    if (!connection_check(&client->connection, &words, error))
      return false;
  }
  return true;
}

bool client_status(struct client *client, const char *name,
                   struct plant_status *status, struct error *error) {
  *status = (struct plant_status){0};
  if (name)
    return add_instrument(status, error) &&
           fetch_instrument(client, status->instruments, name, error);
  if (!fetch_names(client, status, error))
    return false;
  for (size_t i = 0; i < status->count; i++) {
    struct instrument_status *instrument = &status->instruments[i];
    if (!fetch_instrument(client, instrument, instrument->name, error))
      return error_prefix(error, "%s", instrument->name);
  }
  return true;
}

void plant_status_finish(struct plant_status *status) {
  for (size_t i = 0; i < status->count; i++) {
    free(status->instruments[i].series);
    free(status->instruments[i].conditions);
  }
  free(status->instruments);
  *status = (struct plant_status){0};
}
