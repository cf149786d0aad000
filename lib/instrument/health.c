#include "instrument/health.h"

#include "bus/load.h"
#include "device/identify.h"
#include "instrument/conditions.h"
#include "instrument/count_series.h"

#include <string.h>

#define MISSES_UNTIL_DOWN 2
#define BACKOFF_MAX_US (30 * SECOND_US)
/* Trying a link that is not there takes no time from other instruments. */
#define LINK_BACKOFF_MAX_US (2 * SECOND_US)

static const struct subject silence = {
    .type = "bool", .name = "up", .topic = TOPIC_SILENCE};

static bool check_model(const struct device *device, struct error *problem) {
  return device_check_verdict(device, problem) ||
         error_prefix(problem, "%s",
                      device->verdict == VERDICT_FOREIGN
                          ? "values are withheld and writes refused"
                          : "writes are refused");
}

static bool check_layout(const struct device *device, struct error *problem) {
  return device_check_layout(device, problem) ||
         error_prefix(problem, "%s",
                      device->traits.layout.order == ORDER_AUTO
                          ? "floats and packed bytes are left out"
                          : "packed bytes are uncertain, and are not written");
}

static bool check_line(const struct device *device, struct error *problem) {
  return line_check_sole_master(device->line, problem);
}

/* Checks on the whole instrument. Each has a series from its first failure on.
 */
static const struct doubt {
  struct subject subject;
  bool (*check)(const struct device *device, struct error *problem);
  const char *relief;
  bool shows_in_silence; /* it needs no reply */
} doubts[] = {
    {{.type = "bool", .name = "model_ok", .topic = "doubt"},
     check_model,
     "it answers like its Model again",
     false},
    {{.type = "bool", .name = "word_order_ok", .topic = "doubt"},
     check_layout,
     "the order of its words and bytes is known now",
     false},
    {{.type = "bool", .name = "sole_master", .topic = "doubt"},
     check_line,
     "the second master has gone",
     true},
};

void health_start(struct instrument *instrument) {
  condition_claim(instrument, silence);
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++)
    condition_claim(instrument, doubts[i].subject);
  count_series_start(instrument);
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

/* Returns whether it stands. */
static bool raise_doubt(struct instrument *instrument,
                        const struct doubt *doubt) {
  struct error problem;
  if (doubt->check(&instrument->device, &problem))
    return false;
  condition_raise(instrument, doubt->subject,
                  (struct evidence){.severity = SEVERITY_WARNING}, "%s",
                  problem.message);
  return true;
}

static void review_doubt(struct instrument *instrument,
                         const struct doubt *doubt) {
  if (!raise_doubt(instrument, doubt) && instrument->device.identified)
    condition_end(instrument, doubt->subject, "%s", doubt->relief);
}

static void announce_order(struct instrument *instrument) {
  const struct device *device = &instrument->device;
  struct health *health = &instrument->health;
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

static void announce_first_byte(struct instrument *instrument) {
  const struct device *device = &instrument->device;
  struct health *health = &instrument->health;
  struct layout layout = device->traits.layout;
  if (device->settings.first_byte != BYTE_NONE ||
      layout.order != ORDER_HIGH_FIRST || layout.first_byte == BYTE_NONE ||
      layout.first_byte == health->announced_first_byte)
    return;
  bool changed = health->announced_first_byte != BYTE_NONE;
  bool low = layout.first_byte == BYTE_LOW;
  sink_log(instrument->bus->sink, changed ? LEVEL_WARNING : LEVEL_INFO,
           "%s: Byte 0 %s the %s half of a register, by %u of its settings",
           instrument->name, changed ? "has changed to" : "is",
           low ? "low" : "high", device->traits.half_votes[low]);
  health->announced_first_byte = layout.first_byte;
}

static void announce_limits(struct instrument *instrument) {
  struct device *device = &instrument->device;
  char advice[256];
  if (read_limits_take_advice(&device->read_limits, device->profile, advice,
                              sizeof(advice)))
    sink_log(instrument->bus->sink, LEVEL_NOTICE, "%s: %s", instrument->name,
             advice);
}

void health_note_reply(struct instrument *instrument) {
  struct health *health = &instrument->health;
  condition_end(instrument, silence, "answering again");
  health->presence = PRESENCE_UP;
  health->misses = 0;
  health->backoff_us = 0;
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++)
    review_doubt(instrument, &doubts[i]);
  announce_order(instrument);
  announce_first_byte(instrument);
  announce_limits(instrument);
}

static void go_down(struct instrument *instrument, const struct error *error) {
  instrument->health.presence = PRESENCE_DOWN;
  for (size_t i = 0; i < instrument->series_count; i++)
    instrument->series[i].last =
        reading_without_value(FINDING_UNREAD, QUALITY_ABSENT, SEVERITY_NONE, 0);

  char code[8] = "";
  if (error->exception)
    text_format(code, sizeof(code), "0x%02X", error->exception);
  condition_raise(instrument, silence,
                  (struct evidence){.severity = SEVERITY_FAILURE, .code = code},
                  "not answering at address %d on bus %s: %s",
                  instrument->settings.address, instrument->bus->names->name,
                  error->message);
}

void health_note_miss(struct instrument *instrument, const struct error *error,
                      int64_t period_us) {
  struct health *health = &instrument->health;
  health->error = *error;
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++)
    if (doubts[i].shows_in_silence)
      raise_doubt(instrument, &doubts[i]);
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
  sink_sample(instrument->bus->sink, sample);
}

void health_publish(struct instrument *instrument) {
  struct health *health = &instrument->health;
  const struct peer *peer = &instrument->device.peer;
  struct sample sample = {
      .wall_us = line_wall_us(&instrument->bus->line),
      .interval_us = load_stretch_us(instrument->bus, instrument->interval_us),
  };
  if (health->presence != PRESENCE_UNKNOWN)
    publish(instrument, &sample, silence.type, silence.name,
            health->presence == PRESENCE_UP);
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++) {
    struct subject subject = doubts[i].subject;
    bool stands = condition_find(instrument, subject);
    health->doubted |= (unsigned)stands << i;
    if (health->doubted >> i & 1)
      publish(instrument, &sample, subject.type, subject.name, !stands);
  }
  if (health->presence != PRESENCE_UNKNOWN)
    conditions_remind(instrument);
  count_series_publish(instrument, sample);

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
  struct subject subject = {.type = type, .name = name};
  for (size_t i = 0; i < ARRAY_SIZE(doubts); i++)
    if (subject_shares_identifier(subject, doubts[i].subject))
      return true;
  if (subject_shares_identifier(subject, silence))
    return true;
  if (!name[0])
    return strcmp(type, "response_time") == 0 ||
           strcmp(type, "total_requests") == 0;
  for (size_t i = 0; i < CAUSE_COUNT; i++)
    if (strcmp(type, "errors") == 0 && strcmp(name, cause_names[i]) == 0)
      return true;
  return false;
}
