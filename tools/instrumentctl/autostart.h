/* The settings by which an instrument's clock starts a programme. */
#pragma once

#include "model/point.h"

enum autostart_role {
  AUTOSTART_NONE,
  AUTOSTART_TIME,    /* when it starts */
  AUTOSTART_MODE,    /* how it starts; no manual says which code is the clock */
  AUTOSTART_PROGRAM, /* which one starts; 0 is none */
};

enum autostart_role autostart_role(const struct point *point);
/* Whether giving the point that value can lead to a start. */
bool autostart_may_arm(const struct point *point, double value);
