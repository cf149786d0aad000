#include "plugins/startup.h"

#include "collectd.h"

#include "cmd.h"
#include "plugin.h"

int startup_refuse(struct plant *plant, const char *plugin,
                   const struct error *error) {
  ERROR("%s plugin: %s", plugin, error->message);
  if (plant)
    plant->failed = true;
  stop_collectd();
  return -1;
}
