/* The answer to `status`: what the worker last saw of an instrument. */
#include "control/answer_private.h"

#include "device/identify.h"
#include "instrument/conditions.h"
#include "instrument/series.h"

#include <math.h>

/* As collectd writes it. */
static void put_identifier(struct identifier identifier,
                           struct message *answer) {
  char text[CONTROL_IDENTIFIER_SIZE];
  text_format(text, sizeof(text), "%s/%s%s%s/%s%s%s", identifier.host,
              identifier.plugin, identifier.instance[0] ? "-" : "",
              identifier.instance, identifier.type,
              identifier.name[0] ? "-" : "", identifier.name);
  message_text(answer, text);
}

static void put_series(const struct instrument *instrument,
                       const struct series *series, struct message *answer) {
  const struct reading *last = &series->last;
  /* What was read before an instrument fell silent is not its value now. */
  bool has_value = instrument->health.presence == PRESENCE_UP &&
                   last->wall_us != 0 && last->quality < QUALITY_BAD;
  struct explanation explanation =
      reading_explain(instrument->device.vendor, series->point, last);
  message_text(answer, "series");
  message_text(answer, series->name);
  message_text(answer, series->point->name);
  message_text(answer, series->type);
  message_text(answer, series->point->unit);
  message_number(answer, has_value ? last->value : NAN);
  message_text(answer, quality_names[has_value || last->quality == QUALITY_BAD
                                         ? last->quality
                                         : QUALITY_ABSENT]);
  message_text(answer, severity_names[last->severity]);
  message_integer(answer, last->wall_us);
  message_text(answer, explanation.text);
  put_identifier(series_identifier(instrument, series), answer);
  message_end_line(answer);
}

static void put_condition(const struct condition *condition,
                          struct message *answer) {
  message_text(answer, "condition");
  message_text(answer, severity_names[condition->severity]);
  message_text(answer, condition->subject.topic);
  message_text(answer, condition->subject.route);
  message_text(answer, condition->subject.type);
  message_text(answer, condition->subject.name);
  message_text(answer, condition->label);
  message_text(answer, condition->code);
  message_integer(answer, condition->since_us);
  message_integer(answer, condition->restored);
  message_text(answer, condition->text);
  message_end_line(answer);
}

void answer_status(const struct instrument *instrument,
                   struct message *answer) {
  const struct device *device = &instrument->device;
  const struct health *health = &instrument->health;
  char link[sizeof(instrument->bus->settings.host) + 16];
  link_describe(&instrument->bus->settings, link, sizeof(link));
  struct error model = {0}, layout = {0};
  if (device->identified) {
    device_check_verdict(device, &model);
    device_check_layout(device, &layout);
  }
  answer_put_names(instrument, answer);
  message_text(answer, link);
  message_integer(answer, instrument->settings.address);
  message_integer(answer, instrument->settings.writable);
  message_text(answer, presence_words[health->presence]);
  message_text(answer,
               health->presence == PRESENCE_UP ? "" : health->error.message);
  message_text(answer, model.message);
  message_text(answer, layout.message);
  message_integer(answer, true); /* its conditions are listed */
  message_end_line(answer);

  for (size_t i = 0; i < instrument->series_count; i++)
    if (instrument->series[i].point->class != CLASS_SECRET)
      put_series(instrument, &instrument->series[i], answer);
  for (const struct condition *each = NULL;
       (each = condition_next(instrument, each));)
    put_condition(each, answer);
}
