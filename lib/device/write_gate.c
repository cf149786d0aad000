#include "device/write_gate.h"

#include "device/identify.h"

bool gate_admit(struct device *device, struct error *error) {
  if (!device->settings.writable)
    return error_set(error, ERROR_REFUSED,
                     "the instrument does not have Writable true");
  if (device->settings.address == 0)
    return error_set(error, ERROR_REFUSED, "Address 0 is never written to");
  return device_identify(device, error) && device_check_verdict(device, error);
}

bool gate_admit_lasting(struct device *device, struct error *error) {
  return gate_admit(device, error) && device_confirm_map(device, error);
}

bool gate_probe(struct device *device, struct error *error) {
  return device->probe_count == 0 || device_probe(device, error);
}

enum outcome gate_send(struct device *device, const struct request *request,
                       struct pdu *reply, bool *sent, struct error *error) {
  bool left;
  bool done = device_tell(device, request, reply, &left, error);
  if (sent)
    *sent = left;
  if (done)
    return OUTCOME_DONE;
  /* Other exceptions come from an instrument that had started on it. */
  bool declined = error_is_missing_register(error) ||
                  error->exception == EXCEPTION_FUNCTION ||
                  error->exception == EXCEPTION_BUSY ||
                  error->exception == EXCEPTION_GATEWAY_PATH;
  return !left || declined ? OUTCOME_REFUSED : OUTCOME_UNKNOWN;
}

bool gate_request(const struct profile *profile, const struct point *point,
                  const uint16_t *words, struct request *request,
                  struct error *error) {
  struct span span = {point->table, point->address,
                      (uint16_t)point_width(point)};
  bool single = span.count == 1 && profile->write_single;
  if (!single && (!profile->write_multiple || span.count > profile->max_write))
    return error_set(error, ERROR_REFUSED,
                     "the model cannot take its %u registers in one request",
                     span.count);
  *request = request_write(span, words, single);
  return true;
}
