/* A line "bus" in simulated time, and a master that speaks in hexadecimal. */
#pragma once

#include "tools/instrumentsim/sim.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define HEX_SIZE 2048

struct rig {
  struct sim *sim;
  struct sim_peer *peer;
  int64_t now_us;
  int64_t took_us; /* from the last request to its last byte of reply */
  char heard[HEX_SIZE];
};

int rig_set_up(void **state);
int rig_tear_down(void **state);
#define RIG_TEST(test)                                                         \
  cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

/* Starts afresh with these statements, and connects to "bus". */
struct rig *rig_start(void **state, const char *statements);
void rig_apply(struct rig *rig, const char *statements);
void rig_wait(struct rig *rig, int64_t us);
void rig_send(struct rig *rig, const char *frame);
/* The next burst, at its time; "" if nothing is owed. */
const char *rig_burst(struct rig *rig);
/* After 100 ms of silence, sends a frame and returns all that comes back. */
const char *rig_frame(struct rig *rig, const char *frame);
/* The same, adding the request's CRC and checking and removing the reply's. */
const char *rig_ask(struct rig *rig, const char *request);

size_t hex_parse(const char *hex, uint8_t *bytes);
void hex_append(char hex[HEX_SIZE], const uint8_t *bytes, size_t length);

#define assert_frame(rig, request, reply)                                      \
  assert_string_equal(rig_frame(rig, request), reply)
#define assert_reply(rig, request, reply)                                      \
  assert_string_equal(rig_ask(rig, request), reply)
#define assert_count(rig, name, counter, count)                                \
  assert_int_equal(sim_count((rig)->sim, name, counter), count)
#define assert_holding(rig, name, address, value)                              \
  assert_int_equal(sim_get((rig)->sim, name, SIM_HOLDING, address), value)
