#include "tools/instrumentctl/autostart.h"

#include <string.h>

enum autostart_role autostart_role(const struct point *point) {
  if (strcmp(point->name, "autostart_program") == 0)
    return AUTOSTART_PROGRAM;
  if (strcmp(point->name, "program_start_mode") == 0)
    return AUTOSTART_MODE;
  return strncmp(point->name, "autostart_", strlen("autostart_")) == 0
             ? AUTOSTART_TIME
             : AUTOSTART_NONE;
}

bool autostart_may_arm(const struct point *point, double value) {
  enum autostart_role role = autostart_role(point);
  return role == AUTOSTART_PROGRAM ? value != 0 : role != AUTOSTART_NONE;
}
