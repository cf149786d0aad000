/* A collectd plugin for the tests. It prints what a writer and a notification
 * handler are given, as the stock ones do not: every digit, and the meta data.
 * The rows go to the file that WITNESS_FILE names, with tabs between fields:
 *
 *   R                                          the daemon has begun to read
 *   V  identifier  time  interval  value       the first data source
 *   N  identifier  time  severity  code  message */
#include <collectd.h>

#include <plugin.h>

#include <stdio.h>

static int witness_fd = -1;

static int witness_row(char kind, const char *const parts[5], cdtime_t time,
                       const char *rest) {
  char row[2048];
  int length =
      snprintf(row, sizeof row, "%c\t%s/%s%s%s/%s%s%s\t%.6f\t%s\n", kind,
               parts[0], parts[1], *parts[2] ? "-" : "", parts[2], parts[3],
               *parts[4] ? "-" : "", parts[4], CDTIME_T_TO_DOUBLE(time), rest);
  return write(witness_fd, row, (size_t)length) == length ? 0 : -1;
}

#define PARTS(of)                                                              \
  (const char *const[]) {                                                      \
    (of)->host, (of)->plugin, (of)->plugin_instance, (of)->type,               \
        (of)->type_instance                                                    \
  }

static int witness_write(const data_set_t *set, const value_list_t *list,
                         user_data_t *unused) {
  (void)unused;
  value_t value = list->values[0];
  char rest[80];
  snprintf(rest, sizeof rest, "%.6f\t%.17g", CDTIME_T_TO_DOUBLE(list->interval),
           set->ds[0].type == DS_TYPE_GAUGE    ? value.gauge
           : set->ds[0].type == DS_TYPE_DERIVE ? (double)value.derive
                                               : (double)value.counter);
  return witness_row('V', PARTS(list), list->time, rest);
}

static int witness_notify(const notification_t *notification,
                          user_data_t *unused) {
  (void)unused;
  const char *code = "";
  for (notification_meta_t *meta = notification->meta; meta; meta = meta->next)
    if (strcmp(meta->name, "code") == 0 && meta->type == NM_TYPE_STRING)
      code = meta->nm_value.nm_string;
  char rest[512];
  snprintf(rest, sizeof rest, "%d\t%.64s\t%s", notification->severity, code,
           notification->message);
  return witness_row('N', PARTS(notification), notification->time, rest);
}

/* Read callbacks start once every plugin's init has returned. */
static int witness_read(void) { return write(witness_fd, "R\n", 2) != 2; }

void module_register(void) {
  const char *path = getenv("WITNESS_FILE");
  if (path)
    witness_fd = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  plugin_register_write("witness", witness_write, NULL);
  plugin_register_notification("witness", witness_notify, NULL);
  plugin_register_read("witness", witness_read);
}
