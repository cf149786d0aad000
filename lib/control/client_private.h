/* What client.c and client_status.c share. */
#pragma once

#include "control/client.h"
#include "control/client_connection.h"

struct client {
  struct connection connection;
  bool has_remote;
  struct remote remote;
};

/* Connects again if need be, and starts a request about an instrument (or about
 * none, if `name` is NULL). On failure there is no message to finish. */
bool client_begin(struct client *client, const char *verb, const char *name,
                  struct message *request, struct error *error);
