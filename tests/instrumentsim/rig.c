#include "rig.h"

#include "base/text.h"
#include "tools/instrumentsim/framing.h"

#include <stdlib.h>

size_t hex_parse(const char *hex, uint8_t *bytes) {
  size_t length = 0;
  for (char *end; *hex; hex = end) {
    bytes[length++] = (uint8_t)strtoul(hex, &end, 16);
    assert_true(end > hex);
  }
  return length;
}

void hex_append(char hex[HEX_SIZE], const uint8_t *bytes, size_t length) {
  for (size_t i = 0; i < length; i++)
    text_append(hex, HEX_SIZE, hex[0] ? " %02X" : "%02X", bytes[i]);
}

int rig_set_up(void **state) {
  *state = calloc(1, sizeof(struct rig));
  return *state ? 0 : -1;
}

int rig_tear_down(void **state) {
  struct rig *rig = *state;
  sim_free(rig->sim);
  free(rig);
  return 0;
}

struct rig *rig_start(void **state, const char *statements) {
  struct rig *rig = *state;
  struct error error;
  sim_free(rig->sim);
  *rig = (struct rig){.sim = sim_new_virtual(&error)};
  rig_apply(rig, statements);
  rig->peer = sim_peer_open(rig->sim, "bus", 0);
  assert_non_null(rig->peer);
  return rig;
}

void rig_apply(struct rig *rig, const char *statements) {
  struct error error;
  if (!sim_apply(rig->sim, &error, "%s", statements))
    fail_msg("%s", error.message);
}

void rig_wait(struct rig *rig, int64_t us) {
  rig->now_us += us;
  sim_advance(rig->sim, rig->now_us);
}

void rig_send(struct rig *rig, const char *frame) {
  uint8_t bytes[HEX_SIZE];
  sim_peer_send(rig->peer, rig->now_us, bytes, hex_parse(frame, bytes));
}

static void append_burst(struct rig *rig) {
  uint8_t bytes[512];
  int64_t due_us = sim_peer_due_us(rig->peer);
  if (due_us == SIM_NEVER)
    return;
  rig->now_us = due_us > rig->now_us ? due_us : rig->now_us;
  hex_append(rig->heard, bytes,
             sim_peer_receive(rig->peer, rig->now_us, bytes, sizeof(bytes)));
}

const char *rig_burst(struct rig *rig) {
  rig->heard[0] = '\0';
  append_burst(rig);
  return rig->heard;
}

const char *rig_frame(struct rig *rig, const char *frame) {
  rig_wait(rig, 100000);
  int64_t start_us = rig->now_us;
  rig_send(rig, frame);
  rig->heard[0] = '\0';
  while (sim_peer_due_us(rig->peer) != SIM_NEVER)
    append_burst(rig);
  rig->took_us = rig->now_us - start_us;
  return rig->heard;
}

const char *rig_ask(struct rig *rig, const char *request) {
  uint8_t bytes[HEX_SIZE];
  char frame[HEX_SIZE] = "";
  hex_append(frame, bytes, sim_crc_append(bytes, hex_parse(request, bytes)));
  size_t length = hex_parse(rig_frame(rig, frame), bytes);
  if (length > 0) {
    assert_true(sim_crc_matches(bytes, length));
    rig->heard[3 * (length - 2) - 1] = '\0';
  }
  return rig->heard;
}
