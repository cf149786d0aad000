/* The control socket's request parser and its guard. Beyond not crashing,
 * nothing that changes an instrument or shows a secret may come through for one
 * that is not Writable. The addresses here are the manuals'. */
#include "control/protocol_words.h"
#include "control/query.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
  if (!condition)
    abort();
}

static struct plant *make_plant(void) {
  static const struct {
    const char *name, *model;
    bool writable;
  } instruments[] = {{"k", "htceramic", false},
                     {"w", "htceramic", true},
                     {"g", "il-rg-1", true},
                     {"c", "apoelmos-counter", false}};
  struct error error;
  struct link_settings link = link_defaults;
  text_format(link.host, sizeof(link.host), "127.0.0.1"); /* never opened */
  struct plant *plant = plant_new(&error);
  struct bus *bus = plant ? plant_add_bus(plant, "bus", &link, &error) : NULL;
  require(bus != NULL);
  for (size_t i = 0; i < ARRAY_SIZE(instruments); i++) {
    struct instrument_settings settings = {.name = instruments[i].name,
                                           .model = instruments[i].model,
                                           .device = device_defaults,
                                           .interval_us = SECOND_US};
    settings.device.address = (int)i + 1;
    settings.device.writable = instruments[i].writable;
    require(plant_add_instrument(plant, bus, &settings, &error) != NULL);
  }
  return plant;
}

static bool covers(const uint8_t *pdu, unsigned first, unsigned last) {
  unsigned address = word_at(pdu + 1);
  return address <= last && address + word_at(pdu + 3) > first;
}

static void check_relayed(char instrument, const struct pdu *pdu) {
  const uint8_t *bytes = pdu->bytes;
  bool is_ht = instrument == 'k' || instrument == 'w';
  if (bytes[0] == 3 || bytes[0] == 4) {
    require(!is_ht || (word_at(bytes + 3) <= 32 && !covers(bytes, 60, 61) &&
                       !covers(bytes, 80, 80) && !covers(bytes, 720, 720)));
    require(instrument != 'k' || !covers(bytes, 290, 293));
    require(instrument != 'g' ||
            !(covers(bytes, 0x9C48, 0x9C48) || covers(bytes, 0x9C4F, 0x9C4F)));
  } else if (bytes[0] == 1 || bytes[0] == 2) {
    require(instrument != 'g' || !covers(bytes, 2, 3));
  } else if (bytes[0] == 8) {
    require(word_at(bytes + 1) == 0 || (is_ht && word_at(bytes + 1) == 0x0A14));
  } else if (bytes[0] == 0x2B) {
    require(bytes[1] == 0x0E);
  } else {
    require(instrument == 'c' && bytes[0] >= 0x43 && bytes[0] <= 0x45);
  }
}

static void check_line(const struct plant *plant, const uint8_t *data,
                       size_t size) {
  char *line = malloc(size + 1);
  require(line != NULL);
  memcpy(line, data, size);
  struct query query;
  struct error error;
  bool parsed = query_parse(&query, plant, line, size, &error);
  free(line);
  if (!parsed) {
    require(error.message[0] && !strchr(error.message, '\n'));
  } else if (query.verb == VERB_ASK) {
    check_relayed(query.instrument->name[0], &query.request.pdu);
  } else if (query.verb > VERB_ASK && query.verb != VERB_RESEND) {
    require(query.instrument->settings.writable ||
            (query.verb == VERB_RUN && query.command->harmless));
  }
}

/* The same bytes as a PDU, which a fuzzer would seldom spell in hexadecimal. */
static void check_as_pdu(const struct plant *plant, const uint8_t *data,
                         size_t size) {
  if (size < 2 || size > PDU_MAX)
    return;
  struct message message = {0};
  struct request request = request_raw(data + 1, size - 1, FORM_ECHO);
  message_text(&message, "ask");
  message_text(&message,
               plant->instruments.at[data[0] % plant->instruments.count]->name);
  message_pdu(&message, &request.pdu);
  message_integer(&message, 0);
  check_line(plant, (const uint8_t *)message.text, message.length);
  message_finish(&message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static struct plant *plant;
  if (!plant)
    plant = make_plant();
  if (size > 0 && size < CONTROL_MAX_REQUEST)
    check_line(plant, data, size);
  check_as_pdu(plant, data, size);
  return 0;
}
