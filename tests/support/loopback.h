/* TCP ports on 127.0.0.1. */
#pragma once

#include <stdbool.h>

/* A port that refuses connections until a server binds it (with SO_REUSEADDR).
 * No other test gets it while the case lasts. */
int loopback_port(void);
/* A port where connecting hangs: a listener whose backlog is full. */
int loopback_stuck_port(void);
bool loopback_accepts(int port);
/* Waits until a server accepts there. */
void loopback_await(int port);
