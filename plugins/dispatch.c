#include "plugins/dispatch.h"

#include "base/text.h"
#include "plugins/thresholds.h"

#include "utils/common/common.h"

#include <math.h>

/* Value lists and notifications name these fields alike. */
#define COPY_IDENTIFIER(to, from)                                              \
  do {                                                                         \
    sstrncpy((to)->host, (from).host, DATA_MAX_NAME_LEN);                      \
    sstrncpy((to)->plugin, (from).plugin, DATA_MAX_NAME_LEN);                  \
    sstrncpy((to)->plugin_instance, (from).instance, DATA_MAX_NAME_LEN);       \
    sstrncpy((to)->type, (from).type, DATA_MAX_NAME_LEN);                      \
    sstrncpy((to)->type_instance, (from).name, DATA_MAX_NAME_LEN);             \
  } while (0)

/* collectd's writers take their interval from the thread that dispatched, and
 * the core's threads start without a context. */
static void enter(const plugin_ctx_t *context) {
  if (plugin_get_ctx().interval == 0)
    plugin_set_ctx(*context);
}

/* False if the type is a counter, which cannot hold this value. */
static bool convert(const struct sample *sample, value_t *value) {
  const data_set_t *set = plugin_get_ds(sample->identifier.type);
  if (!set || set->ds[0].type == DS_TYPE_GAUGE) {
    value->gauge = sample->value;
    return true;
  }
  double whole = round(sample->value);
  if (set->ds[0].type == DS_TYPE_DERIVE && fabs(whole) < 0x1p63)
    value->derive = (derive_t)whole;
  else if (set->ds[0].type == DS_TYPE_COUNTER && whole >= 0 && whole < 0x1p64)
    value->counter = (counter_t)whole;
  else if (set->ds[0].type == DS_TYPE_ABSOLUTE && whole >= 0 && whole < 0x1p64)
    value->absolute = (absolute_t)whole;
  else
    return false;
  return true;
}

static bool fill(value_list_t *list, value_t *value,
                 const struct sample *sample) {
  list->values = value;
  list->values_len = 1;
  list->time = US_TO_CDTIME_T(sample->wall_us);
  list->interval = US_TO_CDTIME_T(sample->interval_us);
  list->meta = NULL;
  COPY_IDENTIFIER(list, sample->identifier);
  return convert(sample, value);
}

bool dispatch_convert(const struct sample *sample, value_list_t *list,
                      value_t *value) {
  if (!fill(list, value, sample))
    return false;
  if (sample->quality != QUALITY_GOOD) {
    list->meta = meta_data_create();
    meta_data_add_unsigned_int(list->meta, QUALITY_META, sample->quality);
  }
  return true;
}

static void send_sample(void *context, const struct sample *sample) {
  enter(context);
  value_t value;
  value_list_t list;
  if (!dispatch_convert(sample, &list, &value))
    return;
  plugin_dispatch_values(&list);
  meta_data_destroy(list.meta);
}

static struct threshold_view ask_threshold(void *context,
                                           const struct sample *sample) {
  (void)context;
  value_t value;
  value_list_t list;
  return thresholds_are_configured() && fill(&list, &value, sample)
             ? thresholds_view(&list)
             : (struct threshold_view){0};
}

static void send_notice(void *context, const struct notice *notice) {
  static const int severities[] = {[SEVERITY_NONE] = NOTIF_OKAY,
                                   [SEVERITY_WARNING] = NOTIF_WARNING,
                                   [SEVERITY_FAILURE] = NOTIF_FAILURE};
  enter(context);
  notification_t notification = {.severity = severities[notice->severity],
                                 .time = US_TO_CDTIME_T(notice->wall_us)};
  COPY_IDENTIFIER(&notification, notice->identifier);
  text_format(notification.message, sizeof(notification.message), "%s",
              notice->message);
  if (notice->code[0])
    plugin_notification_meta_add_string(&notification, "code", notice->code);
  plugin_dispatch_notification(&notification);
  if (notification.meta)
    plugin_notification_meta_free(notification.meta);
}

static void send_log(void *context, enum log_level level, const char *message) {
  static const int levels[] = {[LEVEL_ERROR] = LOG_ERR,
                               [LEVEL_WARNING] = LOG_WARNING,
                               [LEVEL_NOTICE] = LOG_NOTICE,
                               [LEVEL_INFO] = LOG_INFO};
  enter(context);
  plugin_log(levels[level], "instrument plugin: %s", message);
}

struct sink dispatch_sink(plugin_ctx_t *context) {
  return (struct sink){
      .sample = send_sample,
      .notice = send_notice,
      .log = send_log,

      .threshold = ask_threshold,
      .context = context,
  };
}
