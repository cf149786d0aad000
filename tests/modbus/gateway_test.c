/* A Modbus TCP gateway that gives up on a slow unit with exception 0x0B, and
 * then passes the unit's late reply off as the answer to the next request. */
#include "device/device.h"
#include "model/catalog.h"
#include "tests/support/test.h"

#include <string.h>

#define HEADER_BYTES 7

/* Each register of the unit behind it holds its own address. */
struct gateway {
  struct link link;
  int64_t now_us;
  bool gives_up; /* on the next request */
  struct pdu late;
  uint8_t out[FRAME_MAX];
  size_t out_length;
};

static struct pdu answer(const uint8_t *request) {
  unsigned address = (unsigned)request[1] << 8 | request[2], count = request[4];
  struct pdu reply = {2 + 2 * count, {request[0], (uint8_t)(2 * count)}};
  for (unsigned i = 0; i < count; i++) {
    reply.bytes[2 + 2 * i] = (uint8_t)((address + i) >> 8);
    reply.bytes[3 + 2 * i] = (uint8_t)(address + i);
  }
  return reply;
}

static bool gateway_send(struct link *link, const uint8_t *frame, size_t length,
                         struct error *error) {
  (void)error;
  struct gateway *self = (struct gateway *)link;
  assert_int_equal(length, HEADER_BYTES + 5);
  struct pdu reply = answer(frame + HEADER_BYTES);
  if (self->gives_up) {
    self->late = reply;
    reply = (struct pdu){2, {(uint8_t)(reply.bytes[0] | 0x80), 0x0B}};
  } else if (self->late.length) {
    reply = self->late;
    self->late.length = 0;
  }
  self->gives_up = false;
  memcpy(self->out, frame, HEADER_BYTES);
  self->out[5] = (uint8_t)(1 + reply.length);
  memcpy(self->out + HEADER_BYTES, reply.bytes, reply.length);
  self->out_length = HEADER_BYTES + reply.length;
  return true;
}

static ssize_t gateway_receive(struct link *link, uint8_t *bytes, size_t size,
                               int64_t deadline_us, struct error *error) {
  (void)error;
  struct gateway *self = (struct gateway *)link;
  size_t length = self->out_length;
  assert_true(length <= size);
  if (length == 0 && deadline_us > self->now_us)
    self->now_us = deadline_us;
  memcpy(bytes, self->out, length);
  self->out_length = 0;
  return (ssize_t)length;
}

static bool gateway_open(struct link *link, struct error *error) {
  (void)link, (void)error;
  return true;
}

static void gateway_close(struct link *link) { (void)link; }

static int64_t gateway_now(struct link *link) {
  return ((struct gateway *)link)->now_us;
}

static void free_catalog(void *catalog) { catalog_free(catalog); }

static void its_late_reply_is_never_another_registers_value(void **state) {
  (void)state;
  static const struct link_operations operations = {
      gateway_open, gateway_close, gateway_send,  gateway_receive,
      gateway_now,  gateway_now,   gateway_close, NULL};
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  test_defer(NULL, free_catalog, catalog);
  const struct profile *profile = catalog_get(catalog, "htceramic", &error);

  for (uint16_t count = 1; count <= 8; count++) {
    struct gateway gateway = {.link = {&operations}, .gives_up = true};
    struct link_settings settings = link_defaults;
    settings.retries = 0;
    link_set_host(&settings, "127.0.0.1", &error);
    struct line line;
    line_init(&line, &settings, &profile, 1);
    line.link = &gateway.link;
    struct device device;
    device_init(&device, &line, profile,
                &(struct device_settings){.address = 1});

    uint16_t words[8];
    assert_false(device_read(&device, (struct span){TABLE_HOLDING, 100, count},
                             0, words, &error));
    assert_int_equal(error.exception, 0x0B);
    int tries = 0;
    while (!device_read(&device, (struct span){TABLE_HOLDING, 200, count}, 0,
                        words, &error))
      assert_true(++tries <= 1);
    assert_int_equal(words[0], 200);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(its_late_reply_is_never_another_registers_value),
  };
  return RUN_TESTS(tests);
}
