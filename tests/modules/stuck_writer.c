/* A collectd plugin with a writer that never comes back from a logger record.
 */
#include "collectd.h"

#include "plugin.h"

static int write_or_hang(__attribute__((unused)) const data_set_t *set,
                         const value_list_t *values,
                         __attribute__((unused)) user_data_t *data) {
  if (strcmp(values->type_instance, "logged_measured") != 0)
    return 0;
  NOTICE("stuck_writer: hangs");
  for (;;)
    pause();
}

void module_register(void) {
  plugin_register_write("stuck_writer", write_or_hang, NULL);
}
