/* A collectd plugin whose notification handler, log handler and writer each
 * hang for as long as a file is in the BaseDir: hang_notification, hang_log or
 * hang_write. The log handler does so only for the instrument plugin's lines.
 */
#include "collectd.h"

#include "plugin.h"

static void hang_while(const char *path) {
  while (access(path, F_OK) == 0)
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
}

static int notify(__attribute__((unused)) const notification_t *notification,
                  __attribute__((unused)) user_data_t *data) {
  hang_while("hang_notification");
  return 0;
}

static void take_line(__attribute__((unused)) int level, const char *message,
                      __attribute__((unused)) user_data_t *data) {
  if (strstr(message, "instrument plugin: "))
    hang_while("hang_log");
}

static int take_values(__attribute__((unused)) const data_set_t *set,
                       __attribute__((unused)) const value_list_t *values,
                       __attribute__((unused)) user_data_t *data) {
  hang_while("hang_write");
  return 0;
}

void module_register(void) {
  plugin_register_notification("laggard", notify, NULL);
  plugin_register_log("laggard", take_line, NULL);
  plugin_register_write("laggard", take_values, NULL);
}
