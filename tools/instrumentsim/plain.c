/* An instrument with no rules beyond those of Modbus. */
#include "exchange.h"

static int serve(struct device *device, struct exchange *exchange) {
  switch (exchange->request->function) {
  case 1:
    return sim_exchange_read(device, exchange, SIM_COIL, 2000);
  case 2:
    return sim_exchange_read(device, exchange, SIM_DISCRETE, 2000);
  case 3:
    return sim_exchange_read(device, exchange, SIM_HOLDING, 125);
  case 4:
    return sim_exchange_read(device, exchange, SIM_INPUT, 125);
  case 5:
  case 15:
    return sim_exchange_write(device, exchange, SIM_COIL, 1968);
  case 6:
  case 16:
    return sim_exchange_write(device, exchange, SIM_HOLDING, 123);
  default:
    return ILLEGAL_FUNCTION;
  }
}

const struct vendor sim_plain = {.serve = serve, .takes_broadcasts = true};
