/* A collectd plugin with two writers that take their time over the first logger
 * record, and log each. One registers when it is loaded, and one at init. */
#include "collectd.h"

#include "plugin.h"

#include <stdatomic.h>

static atomic_int writing;

static int write_slowly(__attribute__((unused)) const data_set_t *set,
                        const value_list_t *values,
                        __attribute__((unused)) user_data_t *data) {
  if (strcmp(values->type_instance, "logged_measured") != 0)
    return 0;
  bool overtaken = ++writing > 1;
  if (values->values[0].gauge == 100.1)
    nanosleep(&(struct timespec){.tv_sec = 1}, NULL);
  NOTICE("slow_writers: %.1f%s", values->values[0].gauge,
         overtaken ? " has overtaken another" : "");
  writing--;
  return 0;
}

static int init(void) {
  return plugin_register_write("slow_writers_late", write_slowly, NULL);
}

void module_register(void) {
  plugin_register_write("slow_writers", write_slowly, NULL);
  plugin_register_init("slow_writers", init);
}
