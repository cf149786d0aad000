/* collectd names its writers only to the log, so this listens there. */
#include "plugins/known_writers.h"

#include "base/text.h"

#include "collectd.h"

#include "plugin.h"

#define LEAD "Available write targets: ['"
#define SEPARATOR "', '"
#define TAIL "']"

static _Thread_local struct writers *wanted;
static bool has_log_plugin;

/* Without any log callback collectd prints to standard error, and ours must not
 * put an end to that. */
static void listen_to_log(int level, const char *message, user_data_t *data) {
  (void)level, (void)data;
  if (!has_log_plugin)
    fprintf(stderr, "%s\n", message);
  if (wanted && strncmp(message, LEAD, strlen(LEAD)) == 0)
    text_format(wanted->text, sizeof(wanted->text), "%s",
                message + strlen(LEAD));
}

static void split(struct writers *writers) {
  char *name = writers->text;
  size_t length = strlen(name);
  if (length < strlen(TAIL) || strcmp(name + length - strlen(TAIL), TAIL) != 0)
    return;
  name[length - strlen(TAIL)] = '\0';
  for (size_t count = 0; count < MAX_WRITERS;) {
    writers->names[count++] = name;
    char *end = strstr(name, SEPARATOR);
    if (!end) {
      writers->count = count;
      return;
    }
    *end = '\0';
    name = end + strlen(SEPARATOR);
  }
}

void known_writers_list(struct writers *writers) {
  has_log_plugin = plugin_is_loaded("syslog") || plugin_is_loaded("logfile") ||
                   plugin_is_loaded("log_logstash");
  plugin_register_log("instrument_writers", listen_to_log, NULL);
  wanted = writers;
  plugin_log_available_writers();
  wanted = NULL;
  split(writers);
}
