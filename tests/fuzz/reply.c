/* The receive path, on a link that plays the input back. Beyond not crashing or
 * hanging, a reply that is accepted must stand in the input as a whole, sound
 * frame from the right unit, and must fit the request.
 *
 * The input: flags; the size of the pieces; after which of them a pause
 * outlasts the time-out; the length of the request's PDU; the unit; the PDU;
 * and then what comes back. The request is sent until that is used up. */
#include "modbus/line.h"

#include <stdlib.h>
#include <string.h>

#define HEADER 5
#define EXCHANGES 4
#define STREAM_MAX 4096

enum {
  OVER_TCP = 1,
  LOCAL_ECHO = 2,
  ADD_CRC = 4, /* so that a mutated frame can be sound */
  HANG_UP = 8,
  SETTLE = 16,
};

struct script {
  struct link link;
  uint8_t bytes[STREAM_MAX + 2];
  size_t length, position, piece, pieces_to_pause;
  unsigned flags;
  int64_t now_us;
  uint8_t sent[FRAME_MAX];
  size_t sent_length;
  bool is_asked; /* nothing comes before the first request */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
  if (!condition)
    abort();
}

static bool script_open(struct link *link, struct error *error) {
  (void)link;
  (void)error;
  return true;
}

static void script_close(struct link *link) { (void)link; }

static bool script_send(struct link *link, const uint8_t *frame, size_t length,
                        struct error *error) {
  (void)error;
  struct script *script = (struct script *)link;
  require(length <= FRAME_MAX);
  memcpy(script->sent, frame, length);
  script->sent_length = length;
  script->is_asked = true;
  return true;
}

static ssize_t script_receive(struct link *link, uint8_t *bytes, size_t size,
                              int64_t deadline_us, struct error *error) {
  struct script *script = (struct script *)link;
  require(size > 0);
  size_t count = script->length - script->position;
  if (count == 0 && script->is_asked && (script->flags & HANG_UP)) {
    error_set(error, ERROR_LINK, "hung up");
    return -1;
  }
  if (count == 0 || !script->is_asked ||
      (script->pieces_to_pause > 0 && --script->pieces_to_pause == 0)) {
    script->now_us =
        deadline_us > script->now_us ? deadline_us : script->now_us;
    script->is_asked = false;
    return 0;
  }
  count = count < script->piece ? count : script->piece;
  count = count < size ? count : size;
  memcpy(bytes, script->bytes + script->position, count);
  script->position += count;
  script->now_us += 4 * MILLISECOND_US;
  return (ssize_t)count;
}

static int64_t script_now(struct link *link) {
  return ((struct script *)link)->now_us;
}

/* Not the product's, which is under test. */
static size_t append_crc(uint8_t *bytes, size_t length) {
  uint16_t crc = 0xFFFF;
  for (size_t bit = 0; bit < 8 * length; bit++) {
    bool carry = (crc & 1) != (((unsigned)bytes[bit / 8] >> bit % 8) & 1);
    crc = (uint16_t)((crc >> 1) ^ (carry ? 0xA001 : 0));
  }
  bytes[length] = (uint8_t)crc;
  bytes[length + 1] = (uint8_t)(crc >> 8);
  return length + 2;
}

static enum reply_form form_of(uint8_t function) {
  if (function >= 0x01 && function <= 0x04)
    return FORM_READ;
  if (function == 0x0F || function == 0x10)
    return FORM_HEAD;
  if (function >= 0x43 && function <= 0x45)
    return FORM_COUNTED;
  if (function == 0x41)
    return FORM_HEAD_DATA;
  return function == 0x2B ? FORM_IDENTITY : FORM_ECHO;
}

static void require_fit(const uint8_t *asked, size_t asked_length,
                        const struct pdu *reply) {
  const uint8_t *got = reply->bytes;
  require(reply->length >= 1 && reply->length <= PDU_MAX);
  if (got[0] & 0x80) {
    require(got[0] == (asked[0] | 0x80) && reply->length == 2);
    return;
  }
  require(got[0] == asked[0]);
  enum reply_form form =
      asked[0] == 0x11 && asked_length == 1 ? FORM_COUNTED : form_of(asked[0]);
  size_t count = word_at(asked + 3);
  if (form == FORM_READ)
    require(got[1] == (asked[0] <= 2 ? (count + 7) / 8 : 2 * count));
  if (form == FORM_READ || form == FORM_COUNTED)
    require(reply->length == 2U + got[1]);
  if (form == FORM_ECHO)
    require(reply->length == asked_length && !memcmp(got, asked, asked_length));
  if (form == FORM_HEAD || form == FORM_HEAD_DATA)
    require(reply->length >= 5 && !memcmp(got, asked, 5));
}

/* `from` is where the input stood when the request went out. */
static void require_genuine(const struct script *script, size_t from,
                            const struct pdu *reply) {
  bool tcp = script->flags & OVER_TCP;
  size_t header = tcp ? 7 : 1;
  require_fit(script->sent + header, script->sent_length - (tcp ? 7 : 3),
              reply);

  uint8_t frame[FRAME_MAX];
  memcpy(frame, script->sent, header);
  memcpy(frame + header, reply->bytes, reply->length);
  size_t length = header + reply->length;
  if (tcp)
    frame[5] = (uint8_t)(reply->length + 1);
  else
    length = append_crc(frame, length);
  require(memmem(script->bytes + from, script->position - from, frame, length));
}

static void play_exchanges(struct script *script, uint8_t unit,
                           const struct request *request) {
  struct link_settings settings = link_defaults;
  settings.framing = script->flags & OVER_TCP ? FRAMING_TCP : FRAMING_RTU;
  settings.local_echo = script->flags & LOCAL_ECHO;
  struct line line;
  struct peer peer = {.unit = unit}, other = {.unit = unit ^ 1};
  line_init(&line, &settings, NULL, 0);
  line.link = &script->link;
  line_attach(&line, &peer);
  line_attach(&line, &other);

  for (int i = 0; i < EXCHANGES; i++) {
    struct pdu reply;
    struct error error;
    size_t from = script->position;
    script->is_asked = false;
    if (line_exchange(&line, &peer, request,
                      script->flags & SETTLE ? EXCHANGE_SETTLE : 0, &reply,
                      NULL, &error) ||
        error.kind == ERROR_REFUSED)
      require_genuine(script, from, &reply);
  }
}

static void search_alone(const uint8_t *bytes, size_t length,
                         const struct envelope *awaited) {
  struct frame frame;
  if (frame_find(awaited, bytes, length, &frame) == FRAME_NONE)
    return;
  require(frame.start < frame.end && frame.end <= length);
  require(frame.end - frame.start ==
          frame.pdu_length + frame_overhead(awaited->framing));
  require(frame.pdu > bytes + frame.start &&
          frame.pdu + frame.pdu_length <= bytes + frame.end);
  frame_answers(&frame, awaited);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const struct link_operations operations = {
      script_open, script_close, script_send, script_receive,
      script_now,  script_now,   script_close};
  if (size <= HEADER || size > STREAM_MAX || data[3] == 0 ||
      data[3] > PDU_MAX || size < (size_t)HEADER + data[3] ||
      data[HEADER] & 0x80)
    return 0;
  const uint8_t *pdu = data + HEADER, *stream = pdu + data[3];
  enum reply_form form =
      pdu[0] == 0x11 && data[3] == 1 ? FORM_COUNTED : form_of(pdu[0]);
  if (data[3] < 5 && form != FORM_ECHO && form != FORM_COUNTED &&
      !(form == FORM_IDENTITY && data[3] == 4))
    return 0;
  struct request request = request_raw(pdu, data[3], form);
  struct script script = {.link = {&operations},
                          .length = (size_t)(data + size - stream),
                          .flags = data[0],
                          .piece = data[1] ? data[1] : STREAM_MAX,
                          .pieces_to_pause = data[2],
                          .now_us = SECOND_US};
  struct envelope awaited = {data[0] & OVER_TCP ? FRAMING_TCP : FRAMING_RTU,
                             data[4], 1, &request};
  search_alone(stream, script.length, &awaited);

  memcpy(script.bytes, stream, script.length);
  if (script.flags & ADD_CRC)
    script.length = append_crc(script.bytes, script.length);
  play_exchanges(&script, data[4], &request);
  return 0;
}
