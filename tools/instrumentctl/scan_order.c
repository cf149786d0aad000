#include "tools/instrumentctl/scan_order.h"

#include "base/error.h"

/* Most lines are numbered from 1 up. */
#define LAST_USUAL_ADDRESS 20
#define LAST_ADDRESS 247

struct setting {
  int baudrate;
  char parity;
};

/* Most instruments leave the factory with one of these: the commonest setting,
 * and the default of the Modbus standard. */
static const struct setting factory_settings[] = {{9600, 'N'}, {19200, 'E'}};
static const int baudrates[] = {9600,  19200,  38400, 4800, 57600,
                                56000, 115200, 2400,  1200};
static const char parities[] = {'N', 'E', 'O'};

struct order {
  struct setting fixed;
  struct scan_step *steps;
  size_t count;
};

static void add_step(struct order *order, struct setting setting, int first,
                     int last) {
  struct scan_step step = {
      order->fixed.baudrate ? order->fixed.baudrate : setting.baudrate,
      (char)(order->fixed.parity ? order->fixed.parity : setting.parity), first,
      last};
  for (size_t i = 0; i < order->count; i++)
    if (order->steps[i].baudrate == step.baudrate &&
        order->steps[i].parity == step.parity && order->steps[i].first == first)
      return;
  order->steps[order->count++] = step;
}

static void add_factory_settings(struct order *order, int first, int last) {
  for (size_t i = 0; i < ARRAY_SIZE(factory_settings); i++)
    add_step(order, factory_settings[i], first, last);
}

static void add_other_settings(struct order *order, int first, int last) {
  for (size_t i = 0; i < ARRAY_SIZE(baudrates); i++)
    for (size_t j = 0; j < ARRAY_SIZE(parities); j++)
      add_step(order, (struct setting){baudrates[i], parities[j]}, first, last);
}

size_t scan_order(int baudrate, char parity,
                  struct scan_step steps[SCAN_ORDER_MAX_STEPS]) {
  _Static_assert(2 * ARRAY_SIZE(baudrates) * ARRAY_SIZE(parities) ==
                     SCAN_ORDER_MAX_STEPS,
                 "each setting has two steps");
  struct order order = {{baudrate, parity}, steps, 0};
  add_factory_settings(&order, 1, LAST_USUAL_ADDRESS);
  add_factory_settings(&order, LAST_USUAL_ADDRESS + 1, LAST_ADDRESS);
  add_other_settings(&order, 1, LAST_USUAL_ADDRESS);
  add_other_settings(&order, LAST_USUAL_ADDRESS + 1, LAST_ADDRESS);
  return order.count;
}
