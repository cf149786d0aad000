/* The tool's end of the control socket. Every call waits for its answer, within
 * a time-out, and fails with an error that names the next step.
 *
 *   struct client *client = client_connect(path, &error);
 *   struct remote *remote = client_open(client, "kiln1", &error);
 *   load remote->model, with remote->folders in the catalog
 *   device_init(&device, &remote->line, profile, &remote->settings);
 *   device.relay = client_relay;
 *   device.relay_context = client;
 *
 * Reads then work as on any device; changes go through the calls below. A
 * client may stay idle for any time: it connects again by itself. */
#pragma once

#include "control/protocol_words.h"
#include "device/write.h"
#include "instrument/instrument.h"

#define CLIENT_DEFAULT_SOCKET "/run/collectd-instrument.sock"
#define CLIENT_MAX_FOLDERS 64

struct client;

struct client *client_connect(const char *path, struct error *error);
/* Takes NULL. */
void client_close(struct client *client);

/* An instrument as collectd has it configured. */
struct remote {
  char name[NAME_SIZE], bus[NAME_SIZE], model[256];
  char time_zone[256]; /* "" for collectd's own */
  struct device_settings settings;
  char *folders[CLIENT_MAX_FOLDERS]; /* its ProfileDirs, in order */
  size_t folder_count;
  char *profile_text; /* YAML, if its model is in no file; else NULL */
  struct line line; /* with no link: it gives the time and the cost of reads */
};

/* Chooses the instrument for the calls below, once. The result lasts until
 * client_close(). */
struct remote *client_open(struct client *client, const char *name,
                           struct error *error);

/* device_ask() in collectd, for the requests that change nothing. */
bool client_ask(struct client *client, const struct request *request,
                unsigned flags, struct pdu *reply, struct error *error);
/* The same as a device's `relay`, whose context is the client. */
bool client_relay(void *context, const struct request *request, unsigned flags,
                  struct pdu *reply, struct error *error);

/* device_write(), device_run() and setting the clock, in collectd. Each is sent
 * once; if the answer is lost, the outcome is OUTCOME_UNKNOWN. */
bool client_write(struct client *client, const struct write_order *order,
                  struct write_result *result, struct error *error);
bool client_run(struct client *client, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error);
/* Sets it to collectd's time plus `offset_s`, in the instrument's TimeZone. */
bool client_set_clock(struct client *client, int64_t offset_s,
                      enum outcome *outcome, struct error *error);

/* Has collectd publish the logger's records from that UTC time on once more. It
 * does so afterwards, in idle time. */
bool client_resend(struct client *client, int64_t since_s, struct error *error);

struct series_status {
  char name[NAME_SIZE], point[NAME_SIZE], type[NAME_SIZE], unit[NAME_SIZE];
  double value; /* as published; NaN if there is none */
  enum quality quality;
  enum severity severity;
  int64_t wall_us;       /* of its reply; 0 if there has been none */
  char explanation[200]; /* "" if nothing is wrong */
  char identifier[CONTROL_IDENTIFIER_SIZE]; /* in collectd; "" if it is not told
                                             */
};

/* A condition that stands; instrument/condition_list.h explains the fields. */
struct condition_status {
  enum severity severity;
  char topic[NAME_SIZE], route[NAME_SIZE], type[NAME_SIZE], name[2 * NAME_SIZE];
  char label[4 * NAME_SIZE], code[NAME_SIZE];
  int64_t since_us; /* wall time; 0 if it is not known */
  bool restored;
  char text[512];
};

struct instrument_status {
  char name[NAME_SIZE], bus[NAME_SIZE], model[256];
  char link[272]; /* the port, or host:port */
  int address;
  bool writable;
  enum presence presence;
  char failure[512];                        /* why it is down, or "" */
  char model_doubt[512], layout_doubt[512]; /* "" if there is none */
  struct series_status *series;
  size_t series_count;
  struct condition_status *conditions; /* oldest first */
  size_t condition_count;
  /* Its collectd keeps no list, so the conditions are only those that show in
   * the fields above. */
  bool conditions_inferred;
};

struct plant_status {
  struct instrument_status *instruments;
  size_t count;
};

/* What collectd last saw of the named instrument, or of all if `name` is NULL;
 * nothing is sent on any bus. Needs no client_open(). Finish the status whether
 * or not this succeeds. */
bool client_status(struct client *client, const char *name,
                   struct plant_status *status, struct error *error);
void plant_status_finish(struct plant_status *status);
