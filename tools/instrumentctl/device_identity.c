#include "tools/instrumentctl/device_identity.h"

#define READ_IDENTITY 0x0E
#define BASIC_OBJECTS 0x01
/* Positions in a reply. */
enum { MORE_FOLLOWS_AT = 4, NEXT_OBJECT_AT, OBJECT_COUNT_AT, OBJECTS_AT };

bool identity_read_part(struct device *device, uint8_t first,
                        struct identity *identity, uint8_t *next,
                        struct error *error) {
  const uint8_t bytes[] = {FUNCTION_IDENTITY, READ_IDENTITY, BASIC_OBJECTS,
                           first};
  struct request request = request_raw(bytes, sizeof(bytes), FORM_IDENTITY);
  struct pdu reply;
  if (!device_ask(device, &request, EXCHANGE_EXPECT_REFUSAL, &reply, error))
    return false;
  for (size_t at = OBJECTS_AT;
       at + 2 <= reply.length && at + 2 + reply.bytes[at + 1] <= reply.length;
       at += 2U + reply.bytes[at + 1]) {
    uint8_t object = reply.bytes[at];
    if (object < IDENTITY_OBJECTS)
      text_copy_printable_bytes(identity->objects[object],
                                sizeof(identity->objects[object]),
                                reply.bytes + at + 2, reply.bytes[at + 1]);
  }
  *next = reply.bytes[MORE_FOLLOWS_AT] ? reply.bytes[NEXT_OBJECT_AT] : 0;
  return true;
}

/* An APOELMOS sets "more follows" whether or not more does. So the chain is
 * followed only while it moves on, and may end in a refusal or in silence. */
bool identity_read(struct device *device, struct identity *identity,
                   struct error *error) {
  *identity = (struct identity){0};
  uint8_t asked = 0, next;
  if (!identity_read_part(device, asked, identity, &next, error))
    return false;
  while (next > asked && next < IDENTITY_OBJECTS) {
    asked = next;
    struct error ignored;
    if (!identity_read_part(device, asked, identity, &next, &ignored))
      break;
  }
  return true;
}
