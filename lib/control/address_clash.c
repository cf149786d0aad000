#include "control/address_clash.h"

#include <math.h>
#include <string.h>

static int address_in(const struct point *point, double value) {
  double address = round(value);
  bool moves = point->communication && strcmp(point->name, "address") == 0;
  return moves && address >= 1 && address <= UINT8_MAX ? (int)address : 0;
}

int address_needed_by_write(const struct write_order *order) {
  int address = address_in(order->point, order->value);
  for (size_t i = 0; address == 0 && i < order->other_count; i++)
    address = address_in(order->others[i].point, order->others[i].value);
  return address;
}

int address_needed_by_command(const struct command *command, int argument) {
  bool moves = command->argument == ARGUMENT_ADDRESS;
  return moves && argument >= command->min && argument <= command->max
             ? argument
             : 0;
}

static bool stranger_answers(const struct device *mover, int address,
                             struct error *error) {
  struct device_settings settings = device_defaults;
  settings.address = address;
  struct device stranger;
  device_init(&stranger, mover->line, mover->profile, &settings);
  bool answers = device_probe(&stranger, error);
  device_finish(&stranger);
  return answers;
}

bool address_check_free(const struct device *mover, int address,
                        struct device *resident, struct error *error) {
  if (address == 0 || address == mover->settings.address)
    return true;
  /* A resident must ask for itself, or it could take a late reply to this
   * request for one of its values. */
  if (resident ? device_probe(resident, error)
               : stranger_answers(mover, address, error))
    return error_set(error, ERROR_REFUSED,
                     "another instrument answers at address %d already",
                     address);
  return error->kind == ERROR_SILENT ||
         error_prefix(error, "cannot tell whether address %d is vacant",
                      address);
}
