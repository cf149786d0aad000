#include "device/device.h"

#include "device/read_plan.h"
#include "modbus/reply_guard.h"

#define PROBE_MAX_COUNT 16
/* A probe that the instrument ignores is left out for this long. */
#define PROBE_BAN_US (600 * SECOND_US)
/* One in so many calls to a silent plain device has its retry, since it may
 * need one request to wake it. */
#define WAKE_EVERY 3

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

/* Nothing is known of what it does with a request beyond its profile. */
static bool is_plain(const struct device *device) {
  return device->profile->vendor == VENDOR_NONE;
}

static bool exchange(struct device *device, struct inquiry *inquiry,
                     struct pdu *reply, struct error *error) {
  if (device->identified && !device->relay)
    inquiry->flags |= EXCHANGE_KNOWN_UNIT;
  if (is_plain(device))
    inquiry->flags |= EXCHANGE_MAY_DOZE;
  bool done =
      device->relay
          ? device->relay(device->relay_context, inquiry->request,
                          inquiry->flags, reply, error)
          : line_exchange(device->line, &device->peer, inquiry, reply, error);
  if (done || error->kind == ERROR_REFUSED) {
    device->answered_us = line_now_us(device->line);
    device->failing = false;
    device->misses = 0;
  }
  return done;
}

/* The profile's short reads; then, for a plain device, requests for its
 * identity, which most refuse. */
static bool get_probe(const struct device *device, size_t index,
                      struct request *request) {
  static const struct request spares[] = {
      {{4, {FUNCTION_IDENTITY, 0x0E, 0x01, 0x00}}, FORM_IDENTITY},
      {{1, {FUNCTION_SERVER_ID}}, FORM_COUNTED}};
  if (index < device->probe_count)
    *request = request_read(device->probes[index]);
  else if (is_plain(device) && index - device->probe_count < ARRAY_SIZE(spares))
    *request = spares[index - device->probe_count];
  else
    return false;
  return index < device->first_banned_probe ||
         line_now_us(device->line) >= device->probe_ban_until_us;
}

/* One whose reply would look like none that is owed. */
static bool find_distinct_probe(struct device *device, size_t *index,
                                struct request *request) {
  const struct ledger *ledger = guard_ledger(device->line, &device->peer);
  for (*index = 0; get_probe(device, *index, request); ++*index)
    if (!ledger_confuses(ledger, request))
      return true;
  return false;
}

/* A plain device may ignore every probe, so one is tried only while it is known
 * to be awake, and for what other inquiries have left. */
static bool needs_probe(struct device *device, const struct inquiry *inquiry) {
  const struct ledger *ledger = guard_ledger(device->line, &device->peer);
  if (ledger->count == 0 || !is_plain(device))
    return ledger->count > 0;
  return !device->peer.silent &&
         !(inquiry->sent && ledger->debts[0].inquiry == inquiry->number);
}

/* Empties the ledger with a probe, where there is one. That saves the inquiry
 * from being repeated for each debt. `probed` is set once the unit has answered
 * one. */
static bool settle(struct device *device, struct inquiry *inquiry, bool *probed,
                   struct error *error) {
  size_t index;
  struct request request;
  if (*probed || !needs_probe(device, inquiry) ||
      !find_distinct_probe(device, &index, &request))
    return true;
  struct inquiry probe = {
      .request = &request,
      .flags = EXCHANGE_PROBE |
               (index < device->probe_count ? 0 : EXCHANGE_EXPECT_REFUSAL)};
  struct pdu reply;
  *probed = exchange(device, &probe, &reply, error) ||
            error->kind == ERROR_REFUSED || probe.repeats > 0;
  bool ignored =
      !*probed && is_plain(device) && probe.sent && device->peer.silent;
  if (ignored) {
    device->first_banned_probe = index;
    device->probe_ban_until_us = line_now_us(device->line) + PROBE_BAN_US;
  }
  inquiry->again = ignored || (probe.again && inquiry->repeats++ < LEDGER_SIZE);
  return *probed;
}

static bool may_need_waking(const struct device *device) {
  return is_plain(device) && device->misses % WAKE_EVERY == WAKE_EVERY - 1;
}

static bool is_worth_a_retry(const struct device *device,
                             const struct error *error) {
  if (error->kind != ERROR_REFUSED)
    return error->kind != ERROR_INPUT &&
           (!device->failing || may_need_waking(device));
  return error->exception == EXCEPTION_BUSY ||
         (error->exception == EXCEPTION_FUNCTION &&
          device->vendor->refuses_damaged_frames);
}

static void pause_line(const struct device *device) {
  const struct line *line = device->line;
  const struct peer *peer = &device->peer;
  if (line->pause)
    line->pause(line->pause_context, peer,
                device->failing || peer->silent || peer->replies == 0);
}

/* Asks until the line has an answer that it is sure of, or a failure. */
static bool ask(struct device *device, struct inquiry *inquiry, bool may_pause,
                struct pdu *reply, struct error *error) {
  bool probed = inquiry->flags & EXCHANGE_PROBE;
  do {
    if (may_pause)
      pause_line(device);
    if (settle(device, inquiry, &probed, error) &&
        exchange(device, inquiry, reply, error))
      return true;
  } while (inquiry->again);
  return false;
}

static bool probe(struct device *device, bool may_pause, struct error *error) {
  if (device->probe_count == 0)
    return error_set(error, ERROR_REFUSED,
                     "the model %s has nothing that can be read to see whether "
                     "it answers",
                     device->profile->name);
  size_t index;
  struct request request;
  if (is_plain(device) || !find_distinct_probe(device, &index, &request))
    request = request_read(device->probes[0]);
  struct inquiry inquiry = {.request = &request, .flags = EXCHANGE_PROBE};
  bool twice = may_need_waking(device) && device->line->settings.retries > 0;
  for (int tries = twice ? 2 : 1; tries > 0; tries--) {
    struct pdu reply;
    if (ask(device, &inquiry, may_pause, &reply, error) ||
        error->kind == ERROR_REFUSED)
      return true;
  }
  device->misses++;
  return false;
}

bool device_probe(struct device *device, struct error *error) {
  return probe(device, true, error);
}

bool device_ask(struct device *device, const struct request *request,
                unsigned flags, struct pdu *reply, struct error *error) {
  struct inquiry inquiry = {.request = request, .flags = flags};
  int retries = device->relay ? 0 : device->line->settings.retries;
  do {
    if (ask(device, &inquiry, true, reply, error))
      return true;
  } while (retries-- > 0 && is_worth_a_retry(device, error));
  device->failing = error->kind == ERROR_SILENT || error->kind == ERROR_LINK ||
                    (error->kind == ERROR_GARBLED && device->peer.silent);
  device->misses += device->failing;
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
  if (guard_ledger(device->line, &device->peer)->count > 0 &&
      !probe(device, false, error))
    return false;
  struct inquiry inquiry = {.request = request, .flags = EXCHANGE_ONCE};
  bool done = exchange(device, &inquiry, reply, error);
  *sent = inquiry.sent;
  return done;
}
