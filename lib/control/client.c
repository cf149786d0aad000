#include "control/client_private.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A write or a clock may take this many exchanges, each with its retries. */
#define EXCHANGES_PER_REQUEST 32
#define LONGEST_TIMEOUT_US (3600 * SECOND_US)

struct client *client_connect(const char *path, struct error *error) {
  struct client *client = calloc(1, sizeof(*client));
  if (!client) {
    error_no_memory(error);
    return NULL;
  }
  if (connection_init(&client->connection, path, error) &&
      connection_open(&client->connection, error))
    return client;
  client_close(client);
  return NULL;
}

static void finish_remote(struct remote *remote) {
  while (remote->folder_count > 0)
    free(remote->folders[--remote->folder_count]);
  free(remote->profile_text);
  remote->profile_text = NULL;
}

void client_close(struct client *client) {
  if (!client)
    return;
  connection_finish(&client->connection);
  finish_remote(&client->remote);
  free(client);
}

static void read_settings(struct words *words, struct remote *remote) {
  struct device_settings *settings = &remote->settings;
  words_copy(words, remote->name, sizeof(remote->name));
  words_copy(words, remote->bus, sizeof(remote->bus));
  words_copy(words, remote->model, sizeof(remote->model));
  settings->address = (int)words_integer(words, 0, UINT8_MAX);
  settings->writable = words_boolean(words);
  settings->verify_model = words_boolean(words);
  settings->precision = (int)words_integer(words, 0, 64);
  settings->word_order =
      (enum word_order)words_keyword(words, word_order_names);
  settings->first_byte =
      (enum byte_place)words_keyword(words, first_byte_words);
  words_copy(words, remote->time_zone, sizeof(remote->time_zone));
}

static void read_line(struct words *words, struct line *line) {
  line->settings = link_defaults;
  line->character_us = words_number(words);
  line->settings.gap_us = words_integer(words, 0, LONGEST_TIMEOUT_US);
  line->settings.timeout_us = words_integer(words, 0, LONGEST_TIMEOUT_US);
  line->settings.retries = (int)words_integer(words, 0, UINT8_MAX);
}

static bool read_folders(struct connection *connection, struct remote *remote,
                         struct error *error) {
  struct words words;
  while (connection_row(connection, "folder", &words)) {
    if (remote->folder_count == CLIENT_MAX_FOLDERS)
      return error_set(error, ERROR_INPUT,
                       "collectd has more than %d ProfileDirs, which is more "
                       "than this tool follows",
                       CLIENT_MAX_FOLDERS);
    const char *folder = words_text(&words);
    if (!connection_check(connection, &words, error))
      return false;
    remote->folders[remote->folder_count] = strdup(folder);
    if (!remote->folders[remote->folder_count])
      return error_no_memory(error);
    remote->folder_count++;
  }
  return true;
}

static bool read_profile(struct connection *connection, struct remote *remote,
                         struct error *error) {
  struct words words;
  if (!connection_row(connection, "profile", &words))
    return true;
  remote->profile_text = strdup(words_text(&words));
  return connection_check(connection, &words, error) &&
         (remote->profile_text || error_no_memory(error));
}

static bool fetch_remote(struct connection *connection, const char *name,
                         struct remote *remote, struct error *error) {
  struct message request = {0};
  message_text(&request, "open");
  message_text(&request, name);
  if (!connection_call(connection, &request, NULL, error))
    return false;

  struct words settings, line;
  connection_row(connection, "instrument", &settings);
  read_settings(&settings, remote);
  connection_row(connection, "line", &line);
  read_line(&line, &remote->line);
  return connection_check(connection, &settings, error) &&
         connection_check(connection, &line, error);
}

/* collectd may have been restarted, with the name on another instrument. */
static bool check_same_remote(struct client *client, struct error *error) {
  const struct remote *before = &client->remote;
  struct remote now = {0};
  return fetch_remote(&client->connection, before->name, &now, error) &&
         ((strcmp(now.model, before->model) == 0 &&
           strcmp(now.bus, before->bus) == 0 &&
           now.settings.address == before->settings.address &&
           now.settings.word_order == before->settings.word_order &&
           now.settings.first_byte == before->settings.first_byte) ||
          error_set(error, ERROR_LINK,
                    "collectd has been restarted with other settings for this "
                    "instrument; run the command again"));
}

static bool refresh(struct client *client, struct error *error) {
  if (connection_is_fresh(&client->connection) ||
      (connection_open(&client->connection, error) &&
       (!client->has_remote || check_same_remote(client, error))))
    return true;
  connection_close(&client->connection);
  return false;
}

bool client_begin(struct client *client, const char *verb, const char *name,
                  struct message *request, struct error *error) {
  *request = (struct message){0};
  if (!refresh(client, error))
    return false;
  message_text(request, verb);
  if (name)
    message_text(request, name);
  return true;
}

struct remote *client_open(struct client *client, const char *name,
                           struct error *error) {
  finish_remote(&client->remote);
  client->has_remote = false;
  if (!refresh(client, error) ||
      !fetch_remote(&client->connection, name, &client->remote, error) ||
      !read_folders(&client->connection, &client->remote, error) ||
      !read_profile(&client->connection, &client->remote, error))
    return NULL;
  const struct link_settings *link = &client->remote.line.settings;
  client->connection.timeout_us +=
      EXCHANGES_PER_REQUEST * (link->retries + 1) * link->timeout_us;
  client->has_remote = true;
  return &client->remote;
}

bool client_ask(struct client *client, const struct request *request,
                unsigned flags, struct pdu *reply, struct error *error) {
  struct message message;
  if (!client_begin(client, "ask", client->remote.name, &message, error))
    return false;
  message_pdu(&message, &request->pdu);
  message_integer(&message, (flags & EXCHANGE_EXPECT_REFUSAL) != 0);
  if (!connection_call(&client->connection, &message, NULL, error))
    return false;

  struct words words;
  connection_row(&client->connection, "reply", &words);
  words_pdu(&words, reply);
  if (!request_is_answered_by(request, reply->bytes, reply->length) ||
      reply->bytes[0] != request->pdu.bytes[0])
    words.broken = true;
  return connection_check(&client->connection, &words, error);
}

bool client_relay(void *context, const struct request *request, unsigned flags,
                  struct pdu *reply, struct error *error) {
  return client_ask(context, request, flags, reply, error);
}

/* Sends a request for a change. `words` is the rest of the `outcome` row, which
 * is missing if the request never got to the bus. */
static bool call_for_change(struct client *client, struct message *request,
                            enum outcome *outcome, struct words *words,
                            struct error *error) {
  enum delivery delivery;
  bool done = connection_call(&client->connection, request, &delivery, error);
  bool has_row = connection_row(&client->connection, "outcome", words);
  *outcome = (enum outcome)words_keyword(words, outcome_words);
  if (!words->broken)
    return done;

  bool unknown = done || has_row || delivery == DELIVERY_UNKNOWN;
  *outcome = unknown ? OUTCOME_UNKNOWN : OUTCOME_REFUSED;
  if (done)
    connection_check(&client->connection, words, error);
  return unknown &&
         error_prefix(error, "it may or may not have taken effect, so look "
                             "before you try again");
}

bool client_write(struct client *client, const struct write_order *order,
                  struct write_result *result, struct error *error) {
  *result = (struct write_result){
      .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN};
  struct message request;
  if (!client_begin(client, "write", client->remote.name, &request, error))
    return false;
  message_text(&request, order->point->name);
  message_number(&request, order->value);
  message_text(&request, quality_names[order->quality]);
  message_number(&request, order->bounded ? order->min : -INFINITY);
  message_number(&request, order->bounded ? order->max : INFINITY);
  message_integer(&request, order->dry_run);
  for (size_t i = 0; i < order->other_count; i++) {
    message_text(&request, order->others[i].point->name);
    message_number(&request, order->others[i].value);
  }

  struct words words;
  bool done =
      call_for_change(client, &request, &result->outcome, &words, error);
  result->sent = words_boolean(&words) || result->outcome == OUTCOME_UNKNOWN;
  result->old_value = words_number(&words);
  result->new_value = words_number(&words);
  result->refresh_us = words_integer(&words, 0, INT64_MAX);
  return done;
}

bool client_run(struct client *client, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error) {
  *outcome = OUTCOME_REFUSED;
  struct message request;
  if (!client_begin(client, "run", client->remote.name, &request, error))
    return false;
  message_text(&request, command->name);
  message_integer(&request, argument);

  struct words words;
  bool done = call_for_change(client, &request, outcome, &words, error);
  words_pdu(&words, reply);
  return done;
}

bool client_set_clock(struct client *client, int64_t offset_s,
                      enum outcome *outcome, struct error *error) {
  *outcome = OUTCOME_REFUSED;
  struct message request;
  if (!client_begin(client, "clock", client->remote.name, &request, error))
    return false;
  message_integer(&request, offset_s);
  struct words words;
  return call_for_change(client, &request, outcome, &words, error);
}

bool client_resend(struct client *client, int64_t since_s,
                   struct error *error) {
  struct message request;
  if (!client_begin(client, "resend", client->remote.name, &request, error))
    return false;
  message_integer(&request, since_s);
  enum delivery delivery;
  return connection_call(&client->connection, &request, &delivery, error);
}
