#include "route/route_value.h"

#include "route/route_time.h"

#include <float.h>
#include <math.h>

/* However slow its source, a setting waits no longer than this for the bus. */
#define QUEUE_MAX_US (300 * SECOND_US)
#define RATING_WAIT_US (SECOND_US / 4)

int64_t value_complete_us(const struct mail *mail) {
  if (mail->withheld_us)
    return mail->withheld_us + RATING_WAIT_US;
  return mail->offer.unrated
             ? mail->arrived_us +
                   earlier(RATING_WAIT_US, mail->offer.life_us / 4)
             : 0;
}

bool value_make_order(const struct route *route, const struct mail *mail,
                      struct write_order *order, struct error *error) {
  const struct route_settings *settings = &route->settings;
  *order = (struct write_order){
      .point = route->point,
      .value =
          coding_scale(mail->offer.value, settings->scale, settings->shift),
      .quality = mail->offer.quality,
      .last_scale =
          route->pace.refresh_us && route->feeding ? route->written_scale : 0,
      .bounded = true,
      .min = settings->min,
      .max = settings->max,
  };

  char shown[WRITE_VALUE_SIZE], bound[NUMBER_TEXT_SIZE];
  if (order->quality >= QUALITY_BAD || mail->withheld_us)
    return error_set(
        error, ERROR_INPUT, "its source is %s, and has no value",
        quality_names[order->quality >= QUALITY_BAD ? order->quality
                                                    : QUALITY_UNCERTAIN]);
  if (!isfinite(order->value))
    return error_set(error, ERROR_INPUT, "its source is %s",
                     isnan(order->value) ? "NaN" : "infinite");
  write_show_value(shown, route->point, order->value);
  if (order->quality == QUALITY_UNCERTAIN && !route->target->status_word)
    return error_set(error, ERROR_INPUT, "%s is uncertain", shown);
  if (route->target->encoding == ENCODING_FLOAT32 &&
      fabs(order->value) > FLT_MAX)
    return error_set(error, ERROR_INPUT, "%s is too large for 32 bits", shown);
  if (order->value < settings->min)
    return error_set(error, ERROR_INPUT, "%s is below Min %s", shown,
                     text_from_number(bound, settings->min));
  if (order->value > settings->max)
    return error_set(error, ERROR_INPUT, "%s is above Max %s", shown,
                     text_from_number(bound, settings->max));
  return true;
}

/* A setting that MinInterval holds back starts to age when it may go, but a
 * long MinInterval does not keep a value of a source that has stopped. */
int64_t value_expiry_us(const struct route *route, const struct mail *mail) {
  int64_t left_us = mail->offer.life_us - mail->age_us;
  if (point_is_fed(route->target) || left_us <= 0)
    return mail->arrived_us + left_us;
  return earlier(later(mail->arrived_us, route->allowed_us) +
                     earlier(left_us, QUEUE_MAX_US),
                 mail->arrived_us + later(left_us, QUEUE_MAX_US));
}

void value_explain_expiry(const struct route *route, const struct mail *mail,
                          struct error *reason) {
  char value[NUMBER_TEXT_SIZE];
  text_from_number(value, mail->offer.value);
  if (mail->age_us >= mail->offer.life_us)
    error_set(reason, ERROR_INPUT,
              "the source's value %s was %.0f s old when it arrived", value,
              in_seconds(mail->age_us));
  else if (point_is_fed(route->target))
    error_set(
        reason, ERROR_INPUT, "its source is stale, with no value for %.1f s%s",
        in_seconds(mail->age_us + now_us(route) - mail->arrived_us),
        route->source.poll
            ? ""
            : "; it has stopped, or another writer holds up collectd's queue");
  else
    error_set(reason, ERROR_INPUT, "the source's value %s expired in the queue",
              value);
}
