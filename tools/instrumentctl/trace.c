#include "tools/instrumentctl/trace.h"

#include "base/text.h"
#include "tools/instrumentctl/target.h"

#include <stdio.h>

static bool span_of(const uint8_t *pdu, size_t length, struct span *span) {
  if (length < 5)
    return false;
  *span = (struct span){TABLE_HOLDING, word_at(pdu + 1), word_at(pdu + 3)};
  switch (pdu[0]) {
  case FUNCTION_WRITE_REGISTER:
    span->count = 1;
    return true;
  case FUNCTION_READ_HOLDING:
  case FUNCTION_READ_INPUT:
  case FUNCTION_WRITE_REGISTERS:
    return true;
  case FUNCTION_WRITE_COIL:
    span->count = 1;
    span->table = TABLE_COIL;
    return true;
  case FUNCTION_READ_COILS:
  case FUNCTION_READ_DISCRETES:
  case FUNCTION_WRITE_COILS:
    span->table = TABLE_COIL;
    return true;
  default:
    return false;
  }
}

/* Input and holding registers count as one table, since on an Ht they are. */
static bool covers_secret(const struct profile *profile, struct span span) {
  for (size_t i = 0; profile && i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (point->class == CLASS_SECRET &&
        table_has_bits(point->table) == table_has_bits(span.table) &&
        point->address < span.address + span.count &&
        span.address < point->address + point_width(point))
      return true;
  }
  return false;
}

static bool touches_secret(const struct trace *trace, const uint8_t *pdu,
                           size_t length) {
  const struct device *device = trace->device;
  struct span span;
  if (!span_of(pdu, length, &span))
    return false;
  if (device && device->identified && device->verdict <= VERDICT_PASSED)
    return !(*trace->access & TARGET_SHOWS_SECRETS) &&
           covers_secret(device->profile, span);
  for (size_t i = 0; i < catalog_count(trace->catalog); i++) {
    struct error ignored;
    const char *model = catalog_name(trace->catalog, i);
    if (covers_secret(catalog_get(trace->catalog, model, &ignored), span))
      return true;
  }
  return false;
}

static void print_frame(char direction, const uint8_t *bytes, size_t length,
                        bool hidden) {
  char text[3 * 2 * FRAME_MAX + 1] = "";
  if (hidden)
    text_format(text, sizeof(text),
                " (%zu bytes not shown: they may hold a password)", length);
  for (size_t i = 0; !hidden && i < length; i++)
    text_append(text, sizeof(text), " %02X", bytes[i]);
  fprintf(stderr, "%c%s\n", direction, text);
}

void trace_flush(struct trace *trace) {
  if (trace->received_length > 0)
    print_frame('<', trace->received, trace->received_length, trace->hiding);
  trace->received_length = 0;
}

static bool frame_is_whole(const struct trace *trace) {
  const struct request any = request_read((struct span){TABLE_HOLDING, 0, 1});
  const struct envelope awaited = {.framing = trace->line->settings.framing,
                                   .request = &any,
                                   .quirks = QUIRK_ANY_UNIT};
  size_t length = trace->received_length;
  if (awaited.framing == FRAMING_RTU)
    return length >= 4 && frame_crc(trace->received, length) == 0;
  struct frame frame;
  return frame_find(&awaited, trace->received, length, &frame) != FRAME_NONE &&
         frame.end == length;
}

static bool secret_reply_is_owed(const struct trace *trace) {
  for (const struct peer *peer = trace->line->peers; peer; peer = peer->next)
    if (trace->hiding && peer->unit == trace->hidden_unit && peer->silent)
      return true;
  return false;
}

static void trace_sent(struct trace *trace, const uint8_t *bytes,
                       size_t length) {
  const struct envelope *sent = trace->line->sending;
  const struct pdu *pdu = &sent->request->pdu;
  bool secret = touches_secret(trace, pdu->bytes, pdu->length);
  trace_flush(trace);
  trace->hiding = secret || secret_reply_is_owed(trace);
  if (secret)
    trace->hidden_unit = sent->unit;
  print_frame('>', bytes, length,
              secret && pdu->bytes[0] > FUNCTION_READ_INPUT);
}

static void trace_bytes(void *context, bool sent, const uint8_t *bytes,
                        size_t length) {
  struct trace *trace = context;
  if (sent) {
    trace_sent(trace, bytes, length);
    return;
  }
  for (size_t i = 0; i < length; i++) {
    if (trace->received_length == sizeof(trace->received))
      trace_flush(trace);
    trace->received[trace->received_length++] = bytes[i];
  }
  if (frame_is_whole(trace))
    trace_flush(trace);
}

void trace_attach(struct trace *trace, struct line *line) {
  trace->line = line;
  line->trace = trace_bytes;
  line->trace_context = trace;
}

void trace_relayed(const struct trace *trace, const struct pdu *request,
                   const struct pdu *reply) {
  bool secret = touches_secret(trace, request->bytes, request->length);
  print_frame('>', request->bytes, request->length, false);
  if (reply)
    print_frame('<', reply->bytes, reply->length, secret);
}
