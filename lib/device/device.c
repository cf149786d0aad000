#include "device/device.h"

#include "device/read_plan.h"

#define PROBE_MAX_COUNT 16

const struct device_settings device_defaults = {.verify_model = true,
                                                .word_order = ORDER_AUTO};

static bool has_twins(const struct profile *profile) {
  for (size_t i = 0; i < profile->point_count; i++)
    if (profile->points[i].twin)
      return true;
  return false;
}

bool device_check_settings(const struct profile *profile,
                           const struct device_settings *settings,
                           struct error *error) {
  if (settings->address < 0 || settings->address > UINT8_MAX)
    return error_set(error, ERROR_INPUT,
                     "Address must be from 0 to 255, not %d",
                     settings->address);
  if (settings->precision && settings->precision != 32 &&
      settings->precision != 64)
    return error_set(error, ERROR_INPUT, "Precision must be 32 or 64, not %d",
                     settings->precision);
  if (settings->precision && !has_twins(profile))
    return error_set(error, ERROR_INPUT,
                     "Precision does not apply to the model %s", profile->name);
  bool layout_given =
      settings->word_order != ORDER_AUTO || settings->first_byte != BYTE_NONE;
  if (layout_given && !vendor_get(profile->vendor)->detects_layout)
    return error_set(error, ERROR_INPUT,
                     "WordOrder and FirstByte do not apply to the model %s, "
                     "whose profile fixes the order",
                     profile->name);
  return true;
}

static void offer_probe(struct device *device, struct span span) {
  for (size_t i = 0; i < device->probe_count; i++)
    if (device->probes[i].table == span.table &&
        span_bytes(device->probes[i]) == span_bytes(span))
      return;
  if (device->probe_count < DEVICE_PROBES && span.count <= PROBE_MAX_COUNT &&
      span.count <= device->profile->max_read[span.table])
    device->probes[device->probe_count++] = span;
}

/* Ever longer reads from the start of each run of adjacent points. */
static void collect_probes(struct device *device, enum point_class class) {
  const struct profile *profile = device->profile;
  struct span run = {0};
  for (size_t i = 0;
       i < profile->point_count && device->probe_count < DEVICE_PROBES; i++) {
    const struct point *point = profile->by_address[i];
    if (point->class != class || !point_is_readable(point))
      continue;
    struct span span = plan_span(profile, point);
    if (run.count == 0 || span.table != run.table ||
        span.address > run.address + run.count)
      run = span;
    else if (span.address + span.count > run.address + run.count)
      run.count = (uint16_t)(span.address + span.count - run.address);
    offer_probe(device, run);
  }
}

void device_init(struct device *device, struct line *line,
                 const struct profile *profile,
                 const struct device_settings *settings) {
  *device = (struct device){
      .profile = profile,
      .vendor = vendor_get(profile->vendor),
      .settings = *settings,
      .line = line,
      .peer.unit = (uint8_t)settings->address,
      .peer.takes_spares = profile->vendor == VENDOR_NONE,
      .traits.layout.order = ORDER_AUTO,
  };
  collect_probes(device, CLASS_LIVE);
  collect_probes(device, CLASS_SETTING);
  collect_probes(device, CLASS_INPUT);
  line_attach(line, &device->peer);
}

void device_finish(struct device *device) {
  if (device->line)
    line_detach(device->line, &device->peer);
  device->line = NULL;
}

const struct point *device_source(const struct device_settings *settings,
                                  const struct point *point) {
  if (!point->twin || !settings->precision)
    return point;
  enum encoding wanted =
      settings->precision == 32 ? ENCODING_FLOAT32 : ENCODING_FLOAT64;
  return point->twin->encoding == wanted ? point->twin : point;
}

bool error_is_missing_register(const struct error *error) {
  return error->exception == EXCEPTION_ADDRESS ||
         error->exception == EXCEPTION_VALUE;
}

static bool exchange(struct device *device, const struct request *request,
                     unsigned flags, struct pdu *reply, bool *sent,
                     struct error *error) {
  if (device->identified && !device->relay)
    flags |= EXCHANGE_KNOWN_UNIT;
  bool done = device->relay ? device->relay(device->relay_context, request,
                                            flags, reply, error)
                            : line_exchange(device->line, &device->peer,
                                            request, flags, reply, sent, error);
  if (done || error->kind == ERROR_REFUSED) {
    device->answered_us = line_now_us(device->line);
    device->failing = false;
  }
  return done;
}

static void pause_line(const struct device *device) {
  const struct line *line = device->line;
  const struct peer *peer = &device->peer;
  if (line->pause)
    line->pause(line->pause_context, peer,
                device->failing || peer->silent || peer->replies == 0);
}

bool device_probe(struct device *device, struct error *error) {
  pause_line(device);
  struct ledger *ledger = &device->peer.ledger;
  ledger_expire(ledger, line_now_us(device->line));
  if (device->probe_count == 0)
    return error_set(error, ERROR_REFUSED,
                     "the model %s has nothing that can be read to see whether "
                     "it answers",
                     device->profile->name);

  struct request request = request_read(device->probes[0]);
  for (size_t i = 1; i < device->probe_count; i++) {
    struct request other = request_read(device->probes[i]);
    if (ledger_confuses(ledger, &request) && !ledger_confuses(ledger, &other))
      request = other;
  }
  struct pdu reply;
  return exchange(device, &request, EXCHANGE_SETTLE, &reply, NULL, error) ||
         error->kind == ERROR_REFUSED;
}

/* Makes sure that the next reply cannot be to an earlier request. */
static bool settle(struct device *device, struct error *error) {
  ledger_expire(&device->peer.ledger, line_now_us(device->line));
  return device->peer.ledger.count == 0 || device_probe(device, error);
}

static bool is_worth_a_retry(const struct device *device,
                             const struct error *error) {
  if (error->kind != ERROR_REFUSED)
    return !device->failing && error->kind != ERROR_INPUT;
  return error->exception == EXCEPTION_BUSY ||
         (error->exception == EXCEPTION_FUNCTION &&
          device->vendor->refuses_damaged_frames);
}

bool device_ask(struct device *device, const struct request *request,
                unsigned flags, struct pdu *reply, struct error *error) {
  int retries = device->relay ? 0 : device->line->settings.retries;
  do {
    pause_line(device);
    if (settle(device, error) &&
        exchange(device, request, flags, reply, NULL, error))
      return true;
  } while (retries-- > 0 && is_worth_a_retry(device, error));
  device->failing = error->kind == ERROR_SILENT || error->kind == ERROR_LINK ||
                    (error->kind == ERROR_GARBLED && device->peer.silent);
  return false;
}

bool device_read(struct device *device, struct span span, unsigned flags,
                 uint16_t *words, struct error *error) {
  struct request request = request_read(span);
  struct pdu reply;
  if (!device_ask(device, &request, flags, &reply, error))
    return false;
  reply_unpack(&reply, span, words);
  return true;
}

bool device_tell(struct device *device, const struct request *request,
                 struct pdu *reply, bool *sent, struct error *error) {
  *sent = false;
  if (device->relay)
    return error_set(error, ERROR_INPUT, "a relay carries only reads");
  if (device->peer.unit == 0)
    return error_set(error, ERROR_REFUSED, "Address 0 is never written to");
  return settle(device, error) &&
         exchange(device, request, 0, reply, sent, error);
}
