#include "control/request_filter.h"

#include <string.h>

#define READ_LENGTH 5
#define IDENTITY_LENGTH 4
/* Function 0x2B's other kind, 0x0D, can write. */
#define MEI_IDENTITY 0x0E

/* Many instruments answer 03 and 04, or 01 and 02, from one memory. A table is
 * known to be a separate one only where the profile has points in it. */
static bool has_own_map(const struct profile *profile, enum table table,
                        unsigned address) {
  bool below = false, above = false;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (point->table == table) {
      below = below || point->address <= address;
      above = above || point->address + point_width(point) > address;
    }
  }
  return below && above && profile->vendor != VENDOR_HT;
}

static bool reaches(const struct profile *profile, struct span span,
                    const struct point *point) {
  if (table_has_bits(span.table) != table_has_bits(point->table) ||
      point->address >= span.address + span.count ||
      point->address + point_width(point) <= span.address)
    return false;
  return span.table == point->table ||
         !has_own_map(profile, span.table, point->address);
}

const struct point *filter_obstacle(const struct profile *profile,
                                    struct span span, bool secrets) {
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if ((point->class == CLASS_COMMAND ||
         (point->class == CLASS_SECRET && !secrets)) &&
        reaches(profile, span, point))
      return point;
  }
  return NULL;
}

bool filter_read_span(const struct pdu *pdu, struct span *span) {
  static const enum table tables[] = {TABLE_COIL, TABLE_DISCRETE, TABLE_HOLDING,
                                      TABLE_INPUT};
  if (pdu->length != READ_LENGTH || pdu->bytes[0] < FUNCTION_READ_COILS ||
      pdu->bytes[0] > FUNCTION_READ_INPUT)
    return false;
  *span = (struct span){tables[pdu->bytes[0] - FUNCTION_READ_COILS],
                        word_at(pdu->bytes + 1), word_at(pdu->bytes + 3)};
  return true;
}

static bool check_read(const struct profile *profile, bool writable,
                       struct span span, struct error *error) {
  unsigned limit = profile->max_read[span.table];
  if (span.count == 0 || span.count > limit ||
      span.address + span.count > UINT16_MAX + 1) {
    error_set(error, ERROR_REFUSED,
              "a read of this %s takes 1 to %u addresses, up to 65535",
              profile->name, limit);
    error->exception = EXCEPTION_VALUE;
    return false;
  }
  const struct point *obstacle = filter_obstacle(profile, span, writable);
  if (!obstacle)
    return true;
  if (obstacle->class == CLASS_COMMAND)
    return error_set(error, ERROR_REFUSED,
                     "the read would cover the command %s, and no command is "
                     "ever read",
                     obstacle->name);
  return error_set(error, ERROR_REFUSED,
                   "%s is a secret, which the socket gives only with Writable "
                   "true in the Instrument block",
                   obstacle->name);
}

static bool is_command(const struct command *command, const struct pdu *pdu) {
  bool has_argument = command->argument != ARGUMENT_NONE;
  if (command->point || pdu->length != command->request_length + has_argument ||
      memcmp(pdu->bytes, command->request, command->request_length) != 0)
    return false;
  uint8_t last = pdu->bytes[pdu->length - 1];
  return !has_argument || (last >= command->min && last <= command->max);
}

static bool is_harmless(const struct profile *profile,
                        struct request *request) {
  const struct pdu *pdu = &request->pdu;
  request->form = FORM_ECHO;
  if (pdu->length >= 3 && pdu->bytes[0] == FUNCTION_DIAGNOSTICS &&
      word_at(pdu->bytes + 1) == 0)
    return true;
  if (pdu->length == IDENTITY_LENGTH && pdu->bytes[0] == FUNCTION_IDENTITY &&
      pdu->bytes[1] == MEI_IDENTITY) {
    request->form = FORM_IDENTITY;
    return true;
  }
  for (size_t i = 0; i < profile->command_count; i++) {
    const struct command *command = &profile->commands[i];
    if (command->harmless && is_command(command, pdu)) {
      request->form = command->reply == REPLY_ECHO ? FORM_ECHO : FORM_COUNTED;
      return true;
    }
  }
  return false;
}

bool filter_request(const struct profile *profile, bool writable,
                    struct request *request, struct error *error) {
  struct span span;
  if (filter_read_span(&request->pdu, &span)) {
    request->form = FORM_READ;
    return check_read(profile, writable, span, error);
  }
  return (request->pdu.length > 0 && is_harmless(profile, request)) ||
         error_set(error, ERROR_REFUSED,
                   "the socket passes on only requests that change nothing, "
                   "and this one with function 0x%02X is not known as such",
                   request->pdu.bytes[0]);
}
