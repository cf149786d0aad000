/* Modbus ASCII frames, as literals. */
#include "modbus/frame.h"
#include "tests/support/test.h"

#include <string.h>

static const struct span span = {TABLE_HOLDING, 0x006B, 3};

static enum frame_search find_in(const char *text, unsigned quirks,
                                 struct frame *frame) {
  struct request request = request_read(span);
  struct envelope awaited = {FRAMING_ASCII, 0x11, 0, &request, quirks};
  enum frame_search search =
      frame_find(&awaited, (const uint8_t *)text, strlen(text), frame);
  assert_true(search != FRAME_FOUND || frame_answers(frame, &awaited));
  return search;
}

static void an_ascii_request_has_its_lrc(void **state) {
  (void)state;
  struct request request = request_read(span);
  uint8_t frame[FRAME_MAX];
  assert_int_equal(
      frame_wrap(&(struct envelope){FRAMING_ASCII, 0x11, 0, &request, 0},
                 frame),
      17);
  assert_memory_equal(frame, ":1103006B00037E\r\n", 17);
  assert_int_equal(frame_size(FRAMING_ASCII, 5), 17);
}

static void an_ascii_reply_is_found_among_junk(void **state) {
  (void)state;
  static const char *const texts[] = {":110306AE4156524340CC\r\n",
                                      ":110306ae4156524340cc\r\n",
                                      "\xFF:1103:110306AE4156524340CC\r\n:"};
  for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
    struct frame frame;
    assert_int_equal(find_in(texts[i], 0, &frame), FRAME_FOUND);
    assert_int_equal(frame.pdu.length, 8);
    assert_memory_equal(frame.pdu.bytes, "\x03\x06\xAE\x41\x56\x52\x43\x40", 8);
  }
}

static void a_broken_ascii_reply_is_not(void **state) {
  (void)state;
  static const char *const texts[] = {":110306AE4156524340CC\r",
                                      ":110306AE4156524340C\r\n",
                                      ":110306AE41565243G0CC\r\n",
                                      "110306AE4156524340CC\r\n",
                                      ":\r\n",
                                      ":11EF\r\n"};
  struct frame frame;
  for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
    assert_int_equal(find_in(texts[i], 0, &frame), FRAME_NONE);
  assert_int_equal(find_in(":110306AE4156524341CC\r\n", 0, &frame),
                   FRAME_DAMAGED);
}

static void a_pad_may_be_counted_or_not(void **state) {
  (void)state;
  static const char *const texts[] = {":110306AE415652434000CC\r\n",
                                      ":110307AE415652434000CB\r\n"};
  for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
    struct frame frame;
    assert_int_equal(find_in(texts[i], QUIRK_PADDING, &frame), FRAME_FOUND);
    assert_int_equal(frame.pdu.length, 8);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(an_ascii_request_has_its_lrc),
      TEST(an_ascii_reply_is_found_among_junk),
      TEST(a_broken_ascii_reply_is_not),
      TEST(a_pad_may_be_counted_or_not),
  };
  return RUN_TESTS(tests);
}
