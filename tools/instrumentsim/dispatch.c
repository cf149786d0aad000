#include "dispatch.h"

#include "reply.h"
#include "state.h"

#include <string.h>

#define DEVICE_BUSY 6

static void count(struct line *line, struct device *device,
                  enum sim_counter counter) {
  if (device)
    sim_device_count(device, counter);
  else
    line->counts[counter]++;
}

static bool owes_reply(const struct line *line) {
  for (const struct sim_peer *peer = line->peers; peer; peer = peer->next)
    if (sim_outbox_owed_until_us(&peer->outbox, NULL) >= 0)
      return true;
  return false;
}

/* Returns whether the instruments hear the request. */
static bool check_silence(struct sim_peer *peer, struct device *device) {
  struct line *line = peer->line;
  if (owes_reply(line))
    count(line, device, SIM_OVERLAPS);
  int64_t since_us = line->silent_since_us;
  line->silent_since_us = -1;
  int64_t gap_us = sim_line_gap_us(line);
  if (since_us < 0 || gap_us == 0 || peer->first_byte_us - since_us >= gap_us)
    return true;
  count(line, device, SIM_GAP_VIOLATIONS);
  return !line->ignores_in_gap;
}

static int forced_exception(const struct effects *effects) {
  const struct fault *fault = sim_effect(effects, FAULT_EXCEPTION);
  if (fault)
    return (int)fault->number;
  return sim_effect(effects, FAULT_REFUSED) ? ILLEGAL_ADDRESS : 0;
}

/* Acknowledges the write, and leaves it to a later `set`. */
static int put_off(struct sim *sim, const struct device *device,
                   struct exchange *exchange, int64_t delay_us) {
  struct sim_request *request = exchange->request;
  bool coils = request->function == 5 || request->function == 15;
  char text[1024];
  text_format(text, sizeof(text), "set \"%s\" %s %u", device->name,
              coils ? "coil" : "holding", request->address);
  for (size_t i = 0; i < request->count && i < ARRAY_SIZE(request->data); i++)
    text_append(text, sizeof(text), " %u", request->data[i]);
  struct appointment when = {.due_us = sim->now_us + delay_us};
  struct error error;
  if (sim_agenda_add(&sim->agenda, when, text, strlen(text), &error))
    request->outcome = SIM_APPLIED;
  return sim_exchange_acknowledge(exchange);
}

static int serve(struct sim *sim, struct device *device,
                 struct exchange *exchange, const struct effects *effects,
                 bool sound) {
  int exception = forced_exception(effects);
  if (sound && (exception == 0x0A || exception == 0x0B))
    return exception;
  if (!device || sim_effect(effects, FAULT_DEAD) ||
      sim_effect(effects, FAULT_DOZES))
    return SERVE_SILENT;
  if (!sound || sim_effect(effects, FAULT_GARBLED_REQUEST))
    return device->vendor->answers_bad_crc ? ILLEGAL_FUNCTION : SERVE_SILENT;
  if (exception)
    return exception;
  if (sim_effect(effects, FAULT_IGNORE_WRITE))
    return sim_exchange_acknowledge(exchange);
  const struct fault *lag = sim_effect(effects, FAULT_LAGGING_WRITE);
  if (lag && exchange->well_formed)
    return put_off(sim, device, exchange, lag->delay_us);
  exchange->request->outcome = SIM_APPLIED;
  sim_device_tick(device, exchange->request->time_us);
  return device->vendor->serve(device, exchange);
}

static void broadcast(struct line *line, struct exchange *exchange) {
  for (struct device *device = line->devices; device; device = device->next) {
    if (!device->vendor->takes_broadcasts)
      continue;
    struct effects effects;
    effects.kinds = 0;
    sim_faults_meet(&device->faults, exchange->request, &effects);
    device->counts[SIM_REQUESTS]++;
    device->counts[SIM_WRITES]++;
    serve(line->sim, device, exchange, &effects, true);
  }
}

static int64_t later(int64_t a, int64_t b) { return a > b ? a : b; }

/* Takes the wire for the request, and returns when it starts. */
static int64_t carry_request(const struct sim_peer *peer, size_t pdu_length) {
  struct line *line = peer->line;
  int64_t start_us = later(peer->first_byte_us, line->wire_free_us);
  int64_t wire_us =
      (int64_t)sim_wire_bytes(line->framing, pdu_length) * line->byte_ns / 1000;
  line->wire_free_us = later(start_us + wire_us, line->sim->now_us);
  return start_us;
}

static void put_exception(struct exchange *exchange, unsigned code) {
  exchange->reply_length = 0;
  sim_exchange_put_byte(exchange, exchange->pdu[0] | 0x80U);
  sim_exchange_put_byte(exchange, code);
}

/* Returns what it has queued. */
static struct output queue_frame(struct sim_peer *peer, const void *sender,
                                 struct exchange *exchange,
                                 const struct effects *effects,
                                 int64_t delay_us) {
  struct line *line = peer->line;
  int64_t start_us = later(line->wire_free_us + exchange->work_us + delay_us,
                           sim_outbox_owed_until_us(&peer->outbox, sender));
  struct output output;
  sim_line_prepare(line, &output, start_us + line->latency_us);
  output.device = sender;
  output.request_number = line->request_number;
  sim_reply_build(line, peer->transaction, exchange, effects, &output);
  output.faultless = output.faultless && peer->outbox.count == 0;
  if (output.faultless)
    line->wire_free_us = sim_output_end_us(&output);
  line->reply_end_us = sim_output_end_us(&output);
  sim_outbox_add(&peer->outbox, &output);
  return output;
}

static void queue_reply(struct sim_peer *peer, struct device *device,
                        struct exchange *exchange,
                        const struct effects *effects) {
  struct line *line = peer->line;
  const void *sender = device ? (const void *)device : (const void *)line;
  int64_t delay_us = sim_reply_delay_us(effects, &line->sim->random);
  const struct fault *fault = sim_effect(effects, FAULT_EXCEPTION_FIRST);
  if (fault) {
    struct exchange interim = *exchange;
    put_exception(&interim, fault->number);
    queue_frame(peer, sender, &interim, effects, delay_us);
    delay_us += fault->delay_us;
  }
  struct output output = queue_frame(peer, sender, exchange, effects, delay_us);

  /* The copy is the line's doing, so it holds up no later reply. */
  fault = sim_effect(effects, FAULT_TWICE);
  if (fault) {
    output.start_us = line->reply_end_us + fault->delay_us;
    output.device = fault->delay_us > 0 ? NULL : sender;
    sim_outbox_add(&peer->outbox, &output);
  }
  fault = sim_effect(effects, FAULT_CLOSES);
  if (fault)
    sim_line_close_at(peer, line->reply_end_us + fault->delay_us);
}

static void settle(struct line *line, struct device *device,
                   struct exchange *exchange, int result) {
  if (result == SERVE_SILENT) {
    exchange->request->outcome = SIM_IGNORED;
  } else if (result != SERVE_DONE) {
    exchange->request->outcome = SIM_REFUSED;
    exchange->request->exception = (uint8_t)result;
    put_exception(exchange, (unsigned)result);
    count(line, device, SIM_EXCEPTIONS);
  }
}

static struct device *record(struct line *line, const struct message *message,
                             struct exchange *exchange) {
  const uint8_t *unit = message->bytes;
  struct device *device = sim_line_device(line, *unit);
  struct sim_request *request = sim_journal_append(line->sim);
  *request = (struct sim_request){.time_us = line->sim->now_us,
                                  .line = line->name,
                                  .instrument = device ? device->name : NULL,
                                  .unit = *unit,
                                  .outcome = SIM_IGNORED};
  sim_exchange_begin(exchange, request, unit + 1, message->length - 1);
  line->request_number++;
  count(line, device, SIM_REQUESTS);
  if (request->write)
    count(line, device, SIM_WRITES);

  return device;
}

/* Returns whether the connection carries this request. */
static bool note_request(struct sim_peer *peer, const uint8_t *frame,
                         const struct effects *effects) {
  struct line *line = peer->line;
  int64_t now_us = line->sim->now_us;
  const struct fault *idle = sim_effect(effects, FAULT_IDLE_DROP);
  if (peer->requests > 0 &&
      (sim_effect(effects, FAULT_FIRST_ONLY) ||
       (idle && now_us - peer->request_us > idle->delay_us)))
    peer->deaf_until_us = SIM_NEVER;
  peer->requests++;
  peer->request_us = now_us;
  memcpy(peer->transaction, frame, sizeof(peer->transaction));
  return peer->deaf_until_us != SIM_NEVER;
}

static bool is_busy(const struct line *line, const struct effects *effects) {
  const struct fault *busy = sim_effect(effects, FAULT_BUSY);
  return busy && line->reply_end_us > 0 &&
         line->sim->now_us < line->reply_end_us + busy->delay_us;
}

void sim_dispatch_foreign(struct line *line, struct device *device,
                          const uint8_t *pdu, size_t length) {
  static const uint8_t transaction[2] = {0x40, 0};
  struct sim_request request = {.time_us = line->sim->now_us,
                                .unit = device->unit};
  struct exchange exchange;
  struct effects effects;
  effects.kinds = 0;
  sim_exchange_begin(&exchange, &request, pdu, length);
  int result = serve(line->sim, device, &exchange, &effects, true);
  if (result == SERVE_SILENT)
    return;
  if (result != SERVE_DONE)
    put_exception(&exchange, (unsigned)result);
  struct output output;
  sim_line_prepare(line, &output, request.time_us);
  sim_reply_build(line, transaction, &exchange, &effects, &output);
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next)
    sim_line_inject(peer, output.bytes, output.length, request.time_us);
}

void sim_dispatch(struct sim_peer *peer, const uint8_t *frame, size_t length,
                  const struct message *message) {
  struct line *line = peer->line;
  bool sound = message->sound;
  struct exchange exchange;
  struct device *device = record(line, message, &exchange);
  sim_trace(line->sim, line->name, '>', frame, length);
  bool heard = check_silence(peer, device);

  struct effects effects;
  effects.kinds = 0;
  sim_faults_meet(&line->faults, exchange.request, &effects);
  if (device)
    sim_faults_meet(&device->faults, exchange.request, &effects);
  int64_t start_us = carry_request(peer, exchange.length);
  if (sim_effect(&effects, FAULT_ECHO))
    sim_line_inject(peer, frame, length, start_us);
  if (!note_request(peer, frame, &effects) || !heard)
    return;
  if (!device && exchange.request->unit == 0) {
    if (sound && exchange.request->write && !sim_effect(&effects, FAULT_DEAD))
      broadcast(line, &exchange);
    return;
  }

  int result = device && is_busy(line, &effects)
                   ? DEVICE_BUSY
                   : serve(line->sim, device, &exchange, &effects, sound);
  if (result == ILLEGAL_FUNCTION &&
      sim_effect(&effects, FAULT_IGNORES_FUNCTIONS))
    result = SERVE_SILENT;
  settle(line, device, &exchange, result);
  if (result != SERVE_SILENT && !sim_effect(&effects, FAULT_DROP))
    queue_reply(peer, device, &exchange, &effects);
}
