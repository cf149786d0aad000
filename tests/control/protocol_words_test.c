#include "control/protocol_words.h"

#include "tests/support/random.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

static char *take_line(struct message *message) {
  char *line = test_format("%.*s", (int)message->length, message->text);
  message_finish(message);
  return line;
}

static void spells_each_kind_of_word(void **state) {
  (void)state;
  struct message message = {0};
  message_text(&message, "kiln 1\n100%");
  message_text(&message, "");
  message_integer(&message, -22001);
  message_number(&message, 20.7);
  message_number(&message, NAN);
  message_number(&message, -INFINITY);
  message_pdu(&message, &(struct pdu){3, {0x03, 0x00, 0xEA}});
  assert_string_equal(take_line(&message),
                      "kiln%201%0A100%25 % -22001 20.7 nan -inf 0300EA");
}

static void any_text_and_number_come_back(void **state) {
  (void)state;
  struct random random = {.state = 5};
  for (int round = 0; round < 2000; round++) {
    char text[12] = "";
    for (unsigned i = random_below(&random, sizeof(text)); i-- > 0;)
      text[i] = (char)(1 + random_below(&random, 255));
    double number = ldexp(random_fraction(&random) - 0.5,
                          (int)random_below(&random, 200) - 100);
    struct message message = {0};
    message_text(&message, text);
    message_number(&message, number);

    struct words words = {.rest = take_line(&message)};
    assert_null(strchr(words.rest, '\n'));
    assert_string_equal(words_text(&words), text);
    assert_true(words_number(&words) == number);
    assert_false(words.broken);
    assert_null(words.rest);
  }
}

static void malformed_words_break_the_line(void **state) {
  (void)state;
  static const char *const texts[] = {"", " a", "a%", "a%4", "a%zz", "a%00"};
  for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
    struct words words = {.rest = test_format("%s", texts[i])};
    words_text(&words);
    assert_true(words.broken);
  }
  static const char *const integers[] = {"%",  "1x",  "256",
                                         "-1", "1.0", "99999999999999999999"};
  for (size_t i = 0; i < ARRAY_SIZE(integers); i++) {
    struct words words = {.rest = test_format("%s", integers[i])};
    words_integer(&words, 0, 255);
    assert_true(words.broken);
  }
  const char *pdus[] = {"0", "030", "0g", test_format("%0508d", 0)};
  for (size_t i = 0; i < ARRAY_SIZE(pdus); i++) {
    struct words words = {.rest = test_format("%s", pdus[i])};
    struct pdu pdu;
    words_pdu(&words, &pdu);
    assert_true(words.broken);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(spells_each_kind_of_word),
      TEST(any_text_and_number_come_back),
      TEST(malformed_words_break_the_line),
  };
  return RUN_TESTS(tests);
}
