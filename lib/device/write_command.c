/* Commands and vendor functions. They cannot be read back, so one whose reply
 * is lost stays unknown. */
#include "device/write_gate.h"

bool device_order(struct device *device, const struct request *request,
                  struct pdu *reply, enum outcome *outcome,
                  struct error *error) {
  *outcome = OUTCOME_REFUSED;
  if (!gate_admit_lasting(device, error) || !gate_probe(device, error))
    return false;
  *outcome = gate_send(device, request, reply, NULL, error);
  if (*outcome == OUTCOME_UNKNOWN)
    error_prefix(error, "sent once, and it may or may not have taken effect");
  return *outcome == OUTCOME_DONE;
}

static bool build_request(const struct device *device,
                          const struct command *command, int argument,
                          struct request *request, struct error *error) {
  bool has_argument = command->argument != ARGUMENT_NONE;
  if (has_argument && (argument < command->min || argument > command->max))
    return error_set(error, ERROR_INPUT,
                     "%s takes a number from %d to %d, not %d", command->name,
                     command->min, command->max, argument);
  const struct point *point = command->point;
  if (!point) {
    *request =
        request_raw(command->request, command->request_length,
                    command->reply == REPLY_ECHO ? FORM_ECHO : FORM_COUNTED);
    if (has_argument)
      request->pdu.bytes[request->pdu.length++] = (uint8_t)argument;
    return true;
  }

  if (has_argument && point->codes_only && !point_code_by_wire(point, argument))
    return error_set(error, ERROR_INPUT, "%d is none of the codes of %s",
                     argument, command->name);
  uint16_t words[POINT_MAX_WIDTH] = {0};
  if (point_is_packed(point) || point->order == ORDER_AUTO)
    return error_set(error, ERROR_INPUT,
                     "a command must have whole registers in a fixed order");
  int value = command->min < 0 ? (int16_t)command->value : command->value;
  return coding_encode(point, device->traits.layout,
                       has_argument ? argument : value, words, error) &&
         gate_request(device->profile, point, words, request, error);
}

bool device_run(struct device *device, const struct command *command,
                int argument, struct pdu *reply, enum outcome *outcome,
                struct error *error) {
  *outcome = OUTCOME_REFUSED;
  struct request request;
  if (!build_request(device, command, argument, &request, error))
    return false;
  if (!command->harmless) {
    bool done = device_order(device, &request, reply, outcome, error);
    if (command->argument == ARGUMENT_ADDRESS)
      device->identified = false;
    return done;
  }

  if (!gate_probe(device, error) ||
      !device_ask(device, &request, 0, reply, error))
    return false;
  *outcome = OUTCOME_DONE;
  return true;
}
