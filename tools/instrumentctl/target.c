#include "tools/instrumentctl/target.h"

#include "control/address_clash.h"
#include "control/client.h"
#include "device/identify.h"
#include "device/point_sweep.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What an Ht needs after anyone's reply. A direct call cannot know that there
 * is none on the line, or behind the gateway. */
#define SHARED_LINE_GAP_US (50 * MILLISECOND_US)
/* A sweep of fewer requests is over before progress would help. */
#define PROGRESS_MIN_REQUESTS 12

struct target_state {
  struct target target;
  struct line line;
  struct device device;
  struct client *client;
  struct trace trace;
  bool tracing, told_model, told_layout, told_master;
  const char *stand_in; /* the profile of a direct target without a model */
};

static bool relay(void *context, const struct request *request, unsigned flags,
                  struct pdu *reply, struct error *error) {
  struct target_state *state = context;
  bool done = client_ask(state->client, request, flags, reply, error);
  if (state->tracing)
    trace_relayed(&state->trace, &request->pdu, done ? reply : NULL);
  return done;
}

static bool refuse_direct_flags(const struct options *options,
                                struct error *error) {
  for (size_t i = 0; i < options->given_count; i++) {
    const struct given_flag *given = &options->given[i];
    if (given->group &
            (FLAGS_WIRE | FLAGS_LINK | FLAGS_DEVICE | FLAGS_PROFILES) &&
        strcmp(given->flag->name, "trace") != 0)
      return error_set(error, ERROR_INPUT,
                       "--%s does not go with --instrument, which takes it "
                       "from collectd's configuration",
                       given->flag->name);
  }
  return true;
}

static const struct profile *find_profile(const struct target *target,
                                          const char *model, const char *text,
                                          struct error *error) {
  if (!text)
    return catalog_get(target->catalog, model, error);
  char name[NAME_SIZE + 8];
  text_format(name, sizeof(name), "%s.yaml", model);
  return catalog_load_text(target->catalog, name, text, strlen(text), error);
}

static bool open_remote(struct target *target, const struct options *options,
                        struct error *error) {
  struct target_state *state = target->state;
  if (!refuse_direct_flags(options, error))
    return false;
  state->client = client_connect(settings_socket(options), error);
  if (!state->client)
    return false;
  struct remote *remote =
      client_open(state->client, options_value(options, "instrument"), error);
  if (!remote)
    return false;
  for (size_t i = 0; i < remote->folder_count; i++)
    if (!catalog_add_folder(target->catalog, remote->folders[i], error))
      return error_prefix(error, "collectd's ProfileDir");
  target->profile =
      find_profile(target, remote->model, remote->profile_text, error);
  if (!target->profile)
    return false;

  target->instrument = remote->name;
  target->time_zone = remote->time_zone[0] ? remote->time_zone : NULL;
  text_format(target->name, sizeof(target->name), "%s", remote->name);
  device_init(&state->device, &remote->line, target->profile,
              &remote->settings);
  state->device.relay = relay;
  state->device.relay_context = state;
  return true;
}

static bool check_direct_flags(const struct options *options, const char *model,
                               bool offline, struct error *error) {
  if (options_has(options, "socket"))
    return error_set(error, ERROR_INPUT, "--socket needs --instrument NAME");
  if (!offline && !options_has(options, "device") &&
      !options_has(options, "host"))
    return error_set(error, ERROR_INPUT,
                     "which instrument? Give --instrument NAME, or --device "
                     "PATH or --host HOST with --address and --model");
  if (!model)
    return error_set(error, ERROR_INPUT,
                     "--model is missing; \"instrumentctl models\" lists them, "
                     "and \"instrumentctl scan\" finds out");
  if (!offline && !options_has(options, "address"))
    return error_set(error, ERROR_INPUT,
                     "--address is missing; \"instrumentctl scan\" finds it");
  return true;
}

static bool check_device(const struct profile *profile,
                         const struct link_settings *link,
                         const struct device_settings *device,
                         struct error *error) {
  if (link_check_address(link, device->address, error) &&
      device_check_settings(profile, device, error))
    return true;
  settings_reword(error->message, sizeof(error->message));
  return false;
}

static bool open_direct(struct target *target, const struct options *options,
                        const char *model, struct error *error) {
  struct target_state *state = target->state;
  bool offline = target->access & TARGET_OFFLINE;
  struct link_settings link = link_defaults;
  struct device_settings device = device_defaults;
  device.address = 1;
  device.writable = target->access & TARGET_WRITES;
  if (!check_direct_flags(options, model, offline, error) ||
      !settings_link(options, &link, error) ||
      !settings_device(options, &device, error))
    return false;
  target->profile = find_profile(target, model, state->stand_in, error);
  if (!target->profile || !check_device(target->profile, &link, &device, error))
    return false;

  char place[sizeof(link.host) + 16];
  link_describe(&link, place, sizeof(place));
  text_format(target->name, sizeof(target->name), "%s at address %d on %s",
              target->profile->name, device.address, place);
  line_init(&state->line, &link, &target->profile, 1);
  if (!offline && link.gap_us < 0 &&
      state->line.settings.gap_us < SHARED_LINE_GAP_US)
    state->line.settings.gap_us = SHARED_LINE_GAP_US;
  device_init(&state->device, &state->line, target->profile, &device);
  if (state->tracing)
    trace_attach(&state->trace, &state->line);
  if (!offline)
    state->line.link = link_new(&state->line.settings, -1, error);
  return offline || state->line.link;
}

static struct target *open_target(const struct options *options,
                                  const char *model, const char *stand_in,
                                  unsigned access, struct error *error) {
  struct target_state *state = calloc(1, sizeof(*state));
  if (!state) {
    error_no_memory(error);
    return NULL;
  }
  struct target *target = &state->target;
  *target = (struct target){.device = &state->device,
                            .catalog = settings_catalog(options, error),
                            .access = access,
                            .state = state};
  state->stand_in = stand_in;
  state->tracing = options_has(options, "trace");
  state->trace = (struct trace){.catalog = target->catalog,
                                .device = target->device,
                                .access = &target->access};
  if (target->catalog && (options_has(options, "instrument")
                              ? open_remote(target, options, error)
                              : open_direct(target, options, model, error)))
    return target;
  target_close(target);
  return NULL;
}

struct target *target_open_as(const struct options *options, const char *model,
                              unsigned access, struct error *error) {
  return open_target(options, model, NULL, access, error);
}

struct target *target_open_any(const struct options *options, struct span span,
                               struct error *error) {
  const char *model = options_value(options, "model");
  if (model)
    return target_open_as(options, model, TARGET_READ_ONLY, error);
  char text[256];
  text_format(text, sizeof(text),
              "format: 1\npoints: [{name: \"r{n}\", table: %s, address: %u, "
              "count: %d}]\n",
              table_names[span.table], span.address,
              span.count < 3 ? span.count : 3);
  return open_target(options, "device", text, TARGET_READ_ONLY, error);
}

struct target *target_open(const struct options *options, unsigned access,
                           struct error *error) {
  return target_open_as(options, options_value(options, "model"), access,
                        error);
}

static void tell_once(const struct target *target, bool *told,
                      struct error *doubt) {
  target_blame(target, doubt);
  if (!*told)
    terminal_say("warning: %s", doubt->message);
  *told = true;
}

static void warn_of_second_master(struct target *target) {
  struct error doubt;
  if (target->device->line &&
      !line_check_sole_master(target->device->line, &doubt))
    tell_once(target, &target->state->told_master, &doubt);
}

static void advise_on_limits(struct target *target) {
  char advice[256];
  if (target->device &&
      read_limits_take_advice(&target->device->read_limits, target->profile,
                              advice, sizeof(advice)))
    terminal_say("%s: %s", target->name, advice);
}

void target_close(struct target *target) {
  if (!target)
    return;
  advise_on_limits(target);
  if (target->device->peer.replies > 0)
    warn_of_second_master(target);
  struct target_state *state = target->state;
  trace_flush(&state->trace);
  device_finish(&state->device);
  line_finish(&state->line);
  client_close(state->client);
  if (target->catalog)
    catalog_free(target->catalog);
  free(state);
}

bool target_use(const struct options *options, unsigned access,
                bool (*work)(struct target *target,
                             const struct options *options,
                             struct error *error),
                struct error *error) {
  struct target *target = target_open(options, access, error);
  bool done = target && work(target, options, error);
  target_close(target);
  return done;
}

bool target_blame(const struct target *target, struct error *error) {
  if (target->instrument)
    return error_prefix(error, "%s", target->name);
  settings_reword(error->message, sizeof(error->message));
  if (error->kind == ERROR_SILENT && !error->exception &&
      target->device->peer.replies == 0)
    text_append(error->message, sizeof(error->message),
                "; or try \"instrumentctl scan\"");
  /* An error of the link names the port itself. */
  return error->kind != ERROR_LINK && error_prefix(error, "%s", target->name);
}

bool target_identify(struct target *target, struct error *error) {
  if (!device_identify(target->device, error))
    return false;
  struct error doubt;
  if (!device_check_verdict(target->device, &doubt))
    tell_once(target, &target->state->told_model, &doubt);
  if (!device_check_layout(target->device, &doubt))
    tell_once(target, &target->state->told_layout, &doubt);
  return true;
}

struct sweep_progress {
  struct progress progress;
  size_t done, total;
};

static void count_request(void *context) {
  struct sweep_progress *count = context;
  progress_show(&count->progress, count->done, count->total);
  count->done += count->done < count->total;
}

bool target_read(struct target *target, const struct point *const *points,
                 size_t count, struct reading *readings, double *scales,
                 struct error *error) {
  return target_read_texts(target, points, count, readings, scales, NULL,
                           error);
}

bool target_read_texts(struct target *target, const struct point *const *points,
                       size_t count, struct reading *readings, double *scales,
                       char (*texts)[CODING_TEXT_SIZE], struct error *error) {
  struct sweep *sweep = sweep_new(target->device, points, count, error);
  struct sweep_progress progress = {
      .progress.label = "Reading",
      .total = sweep ? sweep_plan(sweep)->block_count : 0};
  if (progress.total >= PROGRESS_MIN_REQUESTS && !target->state->tracing)
    sweep_set_pause(sweep, count_request, &progress);
  bool ran = sweep && target_identify(target, error);
  bool whole = ran && sweep_run(sweep, error);
  progress_clear(&progress.progress);
  if (whole)
    warn_of_second_master(target);

  for (size_t i = 0; i < count; i++) {
    readings[i] = ran ? sweep_reading(sweep, i)
                      : reading_without_value(FINDING_UNREAD, QUALITY_ABSENT,
                                              SEVERITY_NONE, 0);
    if (scales)
      scales[i] = ran ? sweep_scale(sweep, points[i]) : 0;
    if (texts && ran && point_is_text(points[i]))
      coding_text(points[i], sweep_words(sweep, i), texts[i], sizeof(*texts));
  }
  sweep_free(sweep);
  return whole;
}

bool target_write(struct target *target, const struct write_order *order,
                  struct write_result *result, struct error *error) {
  struct client *client = target->state->client;
  if (client)
    return client_write(client, order, result, error);
  *result = (struct write_result){
      .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN};
  return address_check_free(target->device, address_needed_by_write(order),
                            NULL, error) &&
         device_write(target->device, order, result, error);
}

bool target_run(struct target *target, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error) {
  struct client *client = target->state->client;
  if (client)
    return client_run(client, command, argument, reply, outcome, error);
  *outcome = OUTCOME_REFUSED;
  return address_check_free(target->device,
                            address_needed_by_command(command, argument), NULL,
                            error) &&
         device_run(target->device, command, argument, reply, outcome, error);
}

struct zone *target_zone(const struct target *target,
                         const struct options *options, struct error *error) {
  const char *name = options_value(options, "time-zone");
  return zone_new(name ? name : target->time_zone, error);
}

bool target_set_clock(struct target *target, struct clock_target time,
                      enum outcome *outcome, struct error *error) {
  if (target->state->client)
    return client_set_clock(target->state->client, time.shift_s, outcome,
                            error);
  struct clock_change change = {.target = time};
  bool done = clock_set(target->device, &change, error);
  *outcome = change.outcome;
  return done;
}

bool target_resend(struct target *target, int64_t since_s,
                   struct error *error) {
  return client_resend(target->state->client, since_s, error);
}

const char *target_outcome_name(enum outcome outcome) {
  static const char *const names[] = {
      [OUTCOME_DONE] = "done",
      [OUTCOME_UNCHANGED] = "unchanged",
      [OUTCOME_REFUSED] = "refused",
      [OUTCOME_UNKNOWN] = "unknown",
  };
  return names[outcome];
}
