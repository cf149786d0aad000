#include "tests/support/virtual_link.h"

#include <stdlib.h>

void virtual_link_advance(struct virtual_link *link, int64_t to_us) {
  if (to_us > link->now_us)
    link->now_us = to_us;
  sim_advance(link->sim, link->now_us);
}

static bool virtual_open(struct link *link, struct error *error) {
  struct virtual_link *self = (struct virtual_link *)link;
  self->peer = sim_peer_open(self->sim, self->line, self->now_us);
  return self->peer || error_set(error, ERROR_LINK, "cannot open");
}

static void virtual_close(struct link *link) {
  struct virtual_link *self = (struct virtual_link *)link;
  if (self->peer)
    sim_peer_close(self->peer);
  self->peer = NULL;
}

static bool virtual_send(struct link *link, const uint8_t *frame, size_t length,
                         struct error *error) {
  struct virtual_link *self = (struct virtual_link *)link;
  if (sim_peer_hung_up(self->peer))
    return error_set(error, ERROR_LINK, "hung up");
  sim_peer_send(self->peer, self->now_us, frame, length);
  return true;
}

static ssize_t virtual_receive(struct link *link, uint8_t *bytes, size_t size,
                               int64_t deadline_us, struct error *error) {
  struct virtual_link *self = (struct virtual_link *)link;
  int64_t due_us = sim_peer_due_us(self->peer);
  if (!sim_peer_hung_up(self->peer))
    virtual_link_advance(self, due_us < deadline_us ? due_us : deadline_us);
  size_t count = sim_peer_receive(self->peer, self->now_us, bytes, size);
  if (count > 0 || !sim_peer_hung_up(self->peer))
    return (ssize_t)count;
  error_set(error, ERROR_LINK, "hung up");
  return -1;
}

static int64_t virtual_now(struct link *link) {
  return ((struct virtual_link *)link)->now_us;
}

static int64_t virtual_wall(struct link *link) {
  return virtual_now(link) + ((struct virtual_link *)link)->wall_offset_us;
}

static void virtual_free(struct link *link) {
  virtual_close(link);
  free(link);
}

struct link *virtual_link_new(const struct link_settings *settings, int stop_fd,
                              struct error *error) {
  static const struct link_operations operations = {
      virtual_open, virtual_close, virtual_send, virtual_receive,
      virtual_now,  virtual_wall,  virtual_free, NULL};
  (void)settings;
  (void)stop_fd;
  struct virtual_link *self = calloc(1, sizeof(*self));
  if (!self) {
    error_no_memory(error);
    return NULL;
  }
  self->link.operations = &operations;
  self->wall_offset_us = VIRTUAL_EPOCH_US;
  return &self->link;
}
