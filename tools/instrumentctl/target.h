/* The instrument that a command works on: on a link of the tool's own, or
 * through the running collectd. Reads use `device` either way; whatever changes
 * the instrument must use the functions here. */
#pragma once

#include "device/clock.h"
#include "device/write.h"
#include "model/catalog.h"
#include "tools/instrumentctl/options.h"
#include "tools/instrumentctl/terminal.h"

enum target_access {
  TARGET_READ_ONLY = 0,
  TARGET_WRITES = 1,
  TARGET_SHOWS_SECRETS = 2, /* --trace may show the frames that hold one */
  TARGET_OFFLINE = 4, /* only the model is needed: no link and no address */
};

struct target {
  const struct profile *profile;
  struct device *device;
  struct catalog *catalog;
  char name[320]; /* for messages: "kiln1", "htceramic 12 on /dev/ttyS0" */
  const char *instrument; /* its name in collectd; NULL for a direct target */
  const char *time_zone;  /* its TimeZone in collectd, or NULL */
  unsigned access; /* target_access; TARGET_SHOWS_SECRETS may be set later */
  struct target_state *state;
};

/* From the flags of FLAGS_TARGET. Nothing is sent to the instrument yet. */
struct target *target_open(const struct options *options, unsigned access,
                           struct error *error);
/* The same, with a model in place of --model. */
struct target *target_open_as(const struct options *options, const char *model,
                              unsigned access, struct error *error);
/* For raw reads of that span. A direct target needs no --model, and is then
 * never asked for any other address. */
struct target *target_open_any(const struct options *options, struct span span,
                               struct error *error);
/* Takes NULL. */
void target_close(struct target *target);

/* Opens the target, does the work and closes it. */
bool target_use(const struct options *options, unsigned access,
                bool (*work)(struct target *target,
                             const struct options *options,
                             struct error *error),
                struct error *error);

/* device_identify(); then says once, on standard error, if the instrument is
 * not the model named or its word order is undecided. */
bool target_identify(struct target *target, struct error *error);

/* target_identify() and one sweep, with progress on a terminal. `scales` may be
 * NULL; it gets sweep_scale() of each point. As with sweep_run(), on failure
 * every reading is still filled in. */
bool target_read(struct target *target, const struct point *const *points,
                 size_t count, struct reading *readings, double *scales,
                 struct error *error);

/* The same, and `texts` gets the characters of each text that has been read. */
bool target_read_texts(struct target *target, const struct point *const *points,
                       size_t count, struct reading *readings, double *scales,
                       char (*texts)[CODING_TEXT_SIZE], struct error *error);

/* device_write() and device_run(), here or in collectd. A new address must be
 * vacant. */
bool target_write(struct target *target, const struct write_order *order,
                  struct write_result *result, struct error *error);
bool target_run(struct target *target, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error);

/* The zone of --time-zone; or else the instrument's TimeZone, or the host's. */
struct zone *target_zone(const struct target *target,
                         const struct options *options, struct error *error);
/* collectd sets a clock in the instrument's own zone, whichever is given. */
bool target_set_clock(struct target *target, struct clock_target time,
                      enum outcome *outcome, struct error *error);

/* client_resend(), for a target in collectd only. */
bool target_resend(struct target *target, int64_t since_s, struct error *error);

/* "done", "unchanged", "refused" or "unknown". */
const char *target_outcome_name(enum outcome outcome);

/* Puts the target's name in front of the error, and rewords the options of
 * collectd that it suggests as this tool's flags. Returns false. The functions
 * above leave this to their caller. */
bool target_blame(const struct target *target, struct error *error);
