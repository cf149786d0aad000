#include "route/route_survey.h"

#include "route/route_conditions.h"
#include "route/route_pace.h"
#include "route/route_time.h"

#include <math.h>
#include <string.h>

#define REVIEW_US (30 * SECOND_US)
/* Somebody may be at the panel, putting it right. */
#define REVIEW_AGAIN_US (10 * SECOND_US)
#define AWAIT_PRESENCE_US SECOND_US

/* The instrument follows the input while `setting` has this code. */
struct input_need {
  const struct point *setting; /* NULL if it always does */
  const struct code *code;
};

static struct input_need find_need(const struct route *route) {
  const struct device *device = &route->instrument->device;
  for (const struct input_switch *each = device->vendor->input_switches;
       each && each->input; each++) {
    const struct point *setting =
        profile_point(device->profile, each->setting, NULL);
    const struct code *code =
        setting ? point_code_by_name(setting, each->code) : NULL;
    if (code && strcmp(each->input, route->target->name) == 0)
      return (struct input_need){setting, code};
  }
  return (struct input_need){0};
}

static bool read_setting(struct route *route, const struct point *setting,
                         struct reading *reading) {
  struct error ignored; /* the polls tell of an instrument that fails */
  return route->instrument->health.presence == PRESENCE_UP &&
         device_read_points(&route->instrument->device, &setting, 1, reading,
                            &ignored) &&
         reading->quality == QUALITY_GOOD;
}

static void read_timeout(struct route *route) {
  struct reading timeout;
  bool known = read_setting(route, route->target->refresh, &timeout);
  pace_note_timeout(route, known ? llround(fmax(timeout.value, 1) * 1e6) : 0);
}

static void review_need(struct route *route, struct input_need need) {
  const struct point *setting = need.setting;
  struct reading reading;
  if (!read_setting(route, setting, &reading))
    return;
  const struct code *code = point_code_by_wire(setting, reading.wire);
  char message[256], number[NUMBER_TEXT_SIZE];
  if (code == need.code) {
    text_format(message, sizeof(message), "%s is %s, so the feed is followed",
                setting->name, code->name);
    route_relieve(route, ROUTE_IGNORED, message);
    return;
  }
  bool on_display = setting->mnemonic[0];
  text_format(
      message, sizeof(message),
      "the instrument ignores the feed, since its %s%s%s%s is %s; set it to %s",
      setting->name, on_display ? " (" : "", setting->mnemonic,
      on_display ? ")" : "",
      code ? code->name : text_from_number(number, reading.wire),
      need.code->name);
  route_raise(route, ROUTE_IGNORED, SEVERITY_WARNING, 0, message);
}

static void wake_in(struct route *route, int64_t delay_us) {
  bus_schedule(route->instrument->bus, &route->survey,
               now_us(route) + delay_us);
}

static void run(void *context) {
  struct route *route = context;
  if (route->instrument->health.presence == PRESENCE_UNKNOWN) {
    wake_in(route, AWAIT_PRESENCE_US);
    return;
  }
  if (!route->pace.surveyed)
    read_timeout(route);
  struct input_need need = find_need(route);
  if (!need.setting ||
      !(route->feeding || route_has_condition(route, ROUTE_IGNORED)))
    return;
  review_need(route, need);
  wake_in(route, route_has_condition(route, ROUTE_IGNORED) ? REVIEW_AGAIN_US
                                                           : REVIEW_US);
}

void survey_open(struct route *route) {
  route->survey = (struct task){.kind = TASK_FEED,
                                .run = run,
                                .context = route,
                                .latest_us = NEVER_US,
                                .peer = &route->instrument->device.peer};
  if (find_need(route).setting)
    route_claim(route, ROUTE_IGNORED);
  survey_wake(route);
}

void survey_wake(struct route *route) { wake_in(route, 0); }
