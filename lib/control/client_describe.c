#include "control/description.h"

#include "control/client_private.h"

#include <string.h>

struct reader {
  struct connection *connection;
  struct words words;
  struct arena *arena;
  struct error *error;
  bool out_of_memory;
};

static const char *read_text(struct reader *reader) {
  const char *text = words_text(&reader->words);
  text = arena_copy(reader->arena, text, strlen(text), reader->error);
  reader->out_of_memory = reader->out_of_memory || !text;
  return text;
}

static int64_t read_interval_us(struct reader *reader) {
  return words_integer(&reader->words, 1, INT64_MAX);
}

static bool next_row(struct reader *reader, const char *tag) {
  return connection_row(reader->connection, tag, &reader->words);
}

static bool check_row(const struct reader *reader) {
  return !reader->out_of_memory &&
         connection_check(reader->connection, &reader->words, reader->error);
}

static bool read_codes(struct reader *reader, struct described_code **link) {
  for (; next_row(reader, "code"); link = &(*link)->next) {
    *link = arena_take(reader->arena, sizeof(**link), reader->error);
    if (!*link)
      return false;
    (*link)->value = words_number(&reader->words);
    (*link)->name = read_text(reader);
    if (!check_row(reader))
      return false;
  }
  return true;
}

static bool read_series(struct reader *reader,
                        struct described_series *series) {
  series->role =
      (enum series_role)words_keyword(&reader->words, series_role_words);
  series->identifier.host = read_text(reader);
  series->identifier.plugin = read_text(reader);
  series->identifier.instance = read_text(reader);
  series->identifier.type = read_text(reader);
  series->identifier.name = read_text(reader);
  series->data_source = read_text(reader);
  series->counts = words_boolean(&reader->words);
  series->interval_us = read_interval_us(reader);
  series->name = read_text(reader);
  series->point = read_text(reader);
  series->description = read_text(reader);
  series->unit = read_text(reader);
  series->quality = read_text(reader);
  series->may_be_off = words_boolean(&reader->words);
  return check_row(reader) && read_codes(reader, &series->codes);
}

static bool read_instrument(struct reader *reader,
                            struct described_instrument *instrument) {
  next_row(reader, "instrument");
  instrument->name = read_text(reader);
  instrument->bus = read_text(reader);
  instrument->model = read_text(reader);
  instrument->description = read_text(reader);
  instrument->host = read_text(reader);
  instrument->instance = read_text(reader);
  instrument->interval_us = read_interval_us(reader);
  instrument->bus_host = read_text(reader);
  instrument->bus_instance = read_text(reader);
  instrument->bus_interval_us = read_interval_us(reader);
  if (!check_row(reader))
    return false;
  for (struct described_series **link = &instrument->series;
       next_row(reader, "series"); link = &(*link)->next) {
    *link = arena_take(reader->arena, sizeof(**link), reader->error);
    if (!*link || !read_series(reader, *link))
      return false;
  }
  return true;
}

static bool call(struct client *client, const char *verb, const char *name,
                 struct error *error) {
  struct message request;
  return client_begin(client, verb, name, &request, error) &&
         connection_call(&client->connection, &request, NULL, error);
}

static bool read_names(struct reader *reader,
                       struct described_instrument **link) {
  for (; next_row(reader, "name"); link = &(*link)->next) {
    *link = arena_take(reader->arena, sizeof(**link), reader->error);
    if (!*link)
      return false;
    (*link)->name = read_text(reader);
    if (!check_row(reader))
      return false;
  }
  return true;
}

bool client_describe(struct client *client, const char *name,
                     struct arena *arena, struct described_instrument **first,
                     struct error *error) {
  struct reader reader = {
      .connection = &client->connection, .arena = arena, .error = error};
  *first = NULL;
  if (name) {
    *first = arena_take(arena, sizeof(**first), error);
    if (!*first)
      return false;
    (*first)->name = name;
  } else if (!call(client, "list", NULL, error) ||
             !read_names(&reader, first)) {
    return false;
  }
  for (struct described_instrument *each = *first; each; each = each->next)
    if (!call(client, "describe", each->name, error) ||
        !read_instrument(&reader, each))
      return false;
  return true;
}
