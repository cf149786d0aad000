/* The receive path, on a link that plays the input back. Beyond not crashing or
 * hanging, a reply that is accepted must stand in the input as a whole, sound
 * frame from the right unit, and must fit the request.
 *
 * The input: flags; the size of the pieces; after which of them a pause
 * outlasts the time-out; the length of the request's PDU; the unit; the PDU;
 * and then what comes back. The request is sent until that is used up. */
#include "modbus/line.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEADER 5
#define EXCHANGES 6
#define STREAM_MAX 4096

enum {
  OVER_TCP = 1,
  LOCAL_ECHO = 2,
  ADD_CRC =
      4, /* or make an ASCII frame of it, so that a mutated one can be sound */
  HANG_UP = 8,
  PROBE = 16,
  OTHER_FRAMING = 32, /* UDP in place of TCP, and ASCII of RTU */
  LAX_HEADER = 64,    /* any unit and any transaction */
  PADDING = 128,
};

struct script {
  struct link link;
  uint8_t bytes[2 * STREAM_MAX + 6];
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

static size_t make_ascii(const uint8_t *bytes, size_t length, uint8_t *out) {
  char *text = (char *)out;
  uint8_t sum = 0;
  *text++ = ':';
  for (size_t i = 0; i < length; i++) {
    text += snprintf(text, 3, "%02X", bytes[i]);
    sum = (uint8_t)(sum + bytes[i]);
  }
  text += snprintf(text, 5, "%02X\r\n", (uint8_t)(256 - sum));
  return (size_t)(text - (char *)out);
}

static struct link_settings settings_of(unsigned flags) {
  struct link_settings settings = link_defaults;
  if (flags & OVER_TCP)
    settings.framing = flags & OTHER_FRAMING ? FRAMING_UDP : FRAMING_TCP;
  else
    settings.framing = flags & OTHER_FRAMING ? FRAMING_ASCII : FRAMING_RTU;
  settings.local_echo = flags & LOCAL_ECHO;
  settings.quirks =
      (flags & LAX_HEADER ? QUIRK_ANY_UNIT | QUIRK_ANY_TRANSACTION : 0U) |
      (flags & PADDING ? QUIRK_PADDING : 0U);
  return settings;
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

static bool has_ascii(const uint8_t *heard, size_t length,
                      const uint8_t *message, size_t message_length) {
  uint8_t frame[FRAME_MAX + 1];
  size_t size = make_ascii(message, message_length, frame);
  for (size_t at = 0; at + size <= length; at++) {
    size_t same = 0;
    while (same < size && toupper(heard[at + same]) == frame[same])
      same++;
    if (same == size)
      return true;
  }
  return false;
}

/* The length in the header of an exception does not count. */
static bool has_tcp(const struct script *script, const uint8_t *heard,
                    size_t length, const uint8_t *message,
                    size_t message_length) {
  for (size_t at = 0; at + 6 + message_length <= length; at++) {
    const uint8_t *header = heard + at;
    if ((script->flags & LAX_HEADER || memcmp(header, script->sent, 2) == 0) &&
        word_at(header + 2) == 0 &&
        (word_at(header + 4) == message_length || message[1] & 0x80) &&
        memcmp(header + 6, message, message_length) == 0)
      return true;
  }
  return false;
}

static bool has_frame(const struct script *script, size_t from, uint8_t unit,
                      const struct pdu *reply) {
  const uint8_t *heard = script->bytes + from;
  size_t length = script->position - from;
  uint8_t message[PDU_MAX + 3] = {unit};
  memcpy(message + 1, reply->bytes, reply->length);
  if (script->flags & OVER_TCP)
    return has_tcp(script, heard, length, message, 1 + reply->length);
  if (script->flags & OTHER_FRAMING)
    return has_ascii(heard, length, message, 1 + reply->length);
  return memmem(heard, length, message, append_crc(message, 1 + reply->length));
}

/* `from` is where the input stood when the request went out. A padded frame is
 * not looked for. */
static void require_genuine(const struct script *script, size_t from,
                            uint8_t unit, const struct request *request,
                            const struct pdu *reply) {
  require_fit(request->pdu.bytes, request->pdu.length, reply);
  bool found = script->flags & PADDING || has_frame(script, from, unit, reply);
  for (unsigned any = 0;
       !found && script->flags & LAX_HEADER && any <= UINT8_MAX; any++)
    found = has_frame(script, from, (uint8_t)any, reply);
  require(found);
}

static void play_exchanges(struct script *script, uint8_t unit,
                           const struct request *request) {
  struct link_settings settings = settings_of(script->flags);
  struct line line;
  struct peer peer = {.unit = unit}, other = {.unit = unit ^ 1};
  line_init(&line, &settings, NULL, 0);
  line.link = &script->link;
  line_attach(&line, &peer);
  line_attach(&line, &other);
  /* Otherwise a first reply is never believed, and few inputs would reach the
   * checks. */
  peer.guard->in_step = script->piece % 4 != 1;

  struct inquiry inquiry = {0};
  for (int i = 0; i < EXCHANGES; i++) {
    struct pdu reply;
    struct error error;
    size_t from = script->position;
    script->is_asked = false;
    if (!inquiry.again)
      inquiry =
          (struct inquiry){.request = request,
                           .flags = script->flags & PROBE ? EXCHANGE_PROBE : 0};
    if (line_exchange(&line, &peer, &inquiry, &reply, &error) ||
        (error.kind == ERROR_REFUSED &&
         error.exception != EXCEPTION_ACKNOWLEDGE))
      require_genuine(script, from, unit, request, &reply);
  }
}

static void search_alone(const uint8_t *bytes, size_t length,
                         const struct envelope *awaited) {
  struct frame frame;
  if (frame_find(awaited, bytes, length, &frame) == FRAME_NONE)
    return;
  require(frame.start < frame.end && frame.end <= length);
  size_t size = frame_size(awaited->framing, frame.pdu.length);
  require(frame.pdu.length >= 1 && frame.pdu.length <= PDU_MAX);
  require(awaited->quirks & QUIRK_PADDING ? frame.end - frame.start >= size
                                          : frame.end - frame.start == size);
  frame_answers(&frame, awaited);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const struct link_operations operations = {
      script_open, script_close, script_send,  script_receive,
      script_now,  script_now,   script_close, NULL};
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
  struct link_settings settings = settings_of(data[0]);
  struct envelope awaited = {settings.framing, data[4], 1, &request,
                             settings.quirks};
  search_alone(stream, script.length, &awaited);

  memcpy(script.bytes, stream, script.length);
  if (script.flags & ADD_CRC && settings.framing == FRAMING_ASCII)
    script.length = make_ascii(stream, script.length, script.bytes);
  else if (script.flags & ADD_CRC)
    script.length = append_crc(script.bytes, script.length);
  play_exchanges(&script, data[4], &request);
  return 0;
}
