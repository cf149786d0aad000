#include "tests/support/test.h"
#include "tools/instrumentctl/scan_order.h"

/* The addresses that are asked up to and including this one. */
static int asked_until(int baudrate, char parity, int address) {
  struct scan_step steps[SCAN_ORDER_MAX_STEPS];
  size_t count = scan_order(0, 0, steps);
  int asked = 0;
  for (size_t i = 0; i < count; i++)
    for (int other = steps[i].first; other <= steps[i].last; other++) {
      asked++;
      if (steps[i].baudrate == baudrate && steps[i].parity == parity &&
          other == address)
        return asked;
    }
  test_fail("%d %c, address %d, is never tried", baudrate, parity, address);
}

static void the_factory_settings_come_first(void **state) {
  (void)state;
  assert_int_equal(asked_until(9600, 'N', 1), 1);
  assert_int_equal(asked_until(19200, 'E', 1), 21);
  assert_int_equal(asked_until(9600, 'N', 247), 267);
  assert_int_equal(asked_until(19200, 'E', 247), 494);
  assert_int_equal(asked_until(9600, 'E', 1), 495);
}

static void other_settings_have_their_low_addresses_first(void **state) {
  (void)state;
  assert_true(asked_until(1200, 'O', 20) < asked_until(9600, 'E', 21));
  assert_int_equal(asked_until(1200, 'O', 247), 9 * 3 * 247);
}

static void a_fixed_half_is_not_varied_and_nothing_comes_twice(void **state) {
  (void)state;
  struct scan_step steps[SCAN_ORDER_MAX_STEPS];
  assert_int_equal(scan_order(300, 0, steps), 6);
  for (size_t i = 0; i < 6; i++)
    assert_int_equal(steps[i].baudrate, 300);
  assert_int_equal(scan_order(0, 'O', steps), 18);
  for (size_t i = 0; i < 18; i++)
    assert_int_equal(steps[i].parity, 'O');
  assert_int_equal(scan_order(4800, 'E', steps), 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_factory_settings_come_first),
      TEST(other_settings_have_their_low_addresses_first),
      TEST(a_fixed_half_is_not_varied_and_nothing_comes_twice),
  };
  return RUN_TESTS(tests);
}
