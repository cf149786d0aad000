#include "instrument/health.h"

#include "bus/load.h"
#include "device/identify.h"

#include <string.h>

#define MISSES_UNTIL_DOWN 2
#define BACKOFF_MAX_US (30 * SECOND_US)
/* Trying a link that is not there takes no time from other instruments. */
#define LINK_BACKOFF_MAX_US (2 * SECOND_US)

#define UP_NAME "up"
#define MODEL_NAME "model_ok"
#define LAYOUT_NAME "word_order_ok"

static struct notice notice_on(const struct instrument *instrument,
                               const char *name, enum severity severity) {
  return (struct notice){
      .identifier = instrument_identifier(instrument, "bool", name),
      .severity = severity,
      .wall_us = line_wall_us(&instrument->bus->line),
  };
}

bool health_admit_poll(struct instrument *instrument, int64_t period_us) {
  struct health *health = &instrument->health;
  int64_t now_us = bus_now_us(instrument->bus);
  /* A probe goes now if the next chance would be too late. */
  if (health->presence == PRESENCE_DOWN &&
      now_us + period_us <= health->attempt_us + health->backoff_us)
    return false;
  health->attempt_us = now_us;
  return true;
}

static void review_doubt(const struct instrument *instrument,
                         struct doubt *doubt, const char *name,
                         const struct error *problem, const char *relief) {
  if (doubt->raised == (problem != NULL))
    return;
  doubt->raised = problem != NULL;
  doubt->ever_raised = true;
  sink_report(
      instrument->bus->sink,
      notice_on(instrument, name, problem ? SEVERITY_WARNING : SEVERITY_NONE),
      "%s: %s", instrument->name, problem ? problem->message : relief);
}

static void review_model(struct instrument *instrument) {
  const struct device *device = &instrument->device;
  struct error problem;
  bool passed = device_check_verdict(device, &problem);
  if (!passed)
    error_prefix(&problem, "%s",
                 device->verdict == VERDICT_FOREIGN
                     ? "values are withheld and writes refused"
                     : "writes are refused");
  review_doubt(instrument, &instrument->health.model, MODEL_NAME,
               passed ? NULL : &problem, "it answers like its Model again");
}

static void review_layout(struct instrument *instrument) {
  const struct device *device = &instrument->device;
  struct health *health = &instrument->health;
  struct error problem;
  bool known = device_check_layout(device, &problem);
  if (!known)
    error_prefix(&problem, "floats and packed bytes are left out");
  review_doubt(instrument, &health->layout, LAYOUT_NAME,
               known ? NULL : &problem, "its word order is known now");

  enum word_order order = device->traits.layout.order;
  if (device->settings.word_order != ORDER_AUTO || order == ORDER_AUTO ||
      order == health->announced_order)
    return;
  bool changed = health->announced_order != ORDER_AUTO;
  sink_log(instrument->bus->sink, changed ? LEVEL_WARNING : LEVEL_INFO,
           "%s: the word order %s %s, by %u of its settings", instrument->name,
           changed ? "has changed to" : "is", word_order_names[order],
           device->traits.votes[order == ORDER_LOW_FIRST]);
  health->announced_order = order;
}

void health_note_reply(struct instrument *instrument) {
  struct health *health = &instrument->health;
  if (health->presence == PRESENCE_DOWN)
    sink_report(instrument->bus->sink,
                notice_on(instrument, UP_NAME, SEVERITY_NONE),
                "%s: answering again", instrument->name);
  health->presence = PRESENCE_UP;
  health->misses = 0;
  health->backoff_us = 0;
  review_model(instrument);
  review_layout(instrument);
}

static void go_down(struct instrument *instrument, const struct error *error) {
  instrument->health.presence = PRESENCE_DOWN;
  for (size_t i = 0; i < instrument->series_count; i++)
    instrument->series[i].last =
        reading_without_value(FINDING_UNREAD, QUALITY_ABSENT, SEVERITY_NONE, 0);

  char code[8] = "";
  if (error->exception)
    text_format(code, sizeof(code), "0x%02X", error->exception);
  struct notice notice = notice_on(instrument, UP_NAME, SEVERITY_FAILURE);
  notice.code = code;
  sink_report(instrument->bus->sink, notice,
              "%s: not answering at address %d on bus %s: %s", instrument->name,
              instrument->settings.address, instrument->bus->names->name,
              error->message);
}

void health_note_miss(struct instrument *instrument, const struct error *error,
                      int64_t period_us) {
  struct health *health = &instrument->health;
  health->error = *error;
  /* What comes back may be another instrument. */
  instrument->device.identified = false;
  if (health->presence != PRESENCE_DOWN) {
    if (++health->misses < MISSES_UNTIL_DOWN)
      return;
    go_down(instrument, error);
  }
  int64_t most_us =
      error->kind == ERROR_LINK ? LINK_BACKOFF_MAX_US : BACKOFF_MAX_US;
  health->backoff_us = health->backoff_us ? 2 * health->backoff_us : period_us;
  if (health->backoff_us > most_us)
    health->backoff_us = most_us;
}

static void publish(const struct instrument *instrument, struct sample *sample,
                    const char *type, const char *name, double value) {
  sample->identifier = instrument_identifier(instrument, type, name);
  sample->value = value;
  instrument->bus->sink->sample(instrument->bus->sink->context, sample);
}

void health_publish(struct instrument *instrument) {
  struct health *health = &instrument->health;
  const struct peer *peer = &instrument->device.peer;
  struct sample sample = {
      .wall_us = line_wall_us(&instrument->bus->line),
      .interval_us = load_stretch_us(instrument->bus, instrument->interval_us),
  };
  if (health->presence != PRESENCE_UNKNOWN)
    publish(instrument, &sample, "bool", UP_NAME,
            health->presence == PRESENCE_UP);
  if (health->model.ever_raised)
    publish(instrument, &sample, "bool", MODEL_NAME, !health->model.raised);
  if (health->layout.ever_raised)
    publish(instrument, &sample, "bool", LAYOUT_NAME, !health->layout.raised);

  if (peer->replies > health->replies) {
    int64_t mean_us = (peer->response_us - health->response_us) /
                      (int64_t)(peer->replies - health->replies);
    publish(instrument, &sample, "response_time", "", (double)mean_us / 1e6);
  }
  health->replies = peer->replies;
  health->response_us = peer->response_us;

  publish(instrument, &sample, "total_requests", "", (double)peer->requests);
  for (size_t i = 0; i < CAUSE_COUNT; i++)
    publish(instrument, &sample, "errors", cause_names[i],
            (double)peer->errors[i]);
}

bool health_publishes(const char *type, const char *name) {
  if (strcmp(type, "bool") == 0)
    return strcmp(name, UP_NAME) == 0 || strcmp(name, MODEL_NAME) == 0 ||
           strcmp(name, LAYOUT_NAME) == 0;
  if (!name[0])
    return strcmp(type, "response_time") == 0 ||
           strcmp(type, "total_requests") == 0;
  for (size_t i = 0; i < CAUSE_COUNT; i++)
    if (strcmp(type, "errors") == 0 && strcmp(name, cause_names[i]) == 0)
      return true;
  return false;
}
