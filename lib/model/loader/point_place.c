/* Where a point's value lies, and how it is encoded. */
#include "model/loader/loader.h"

static bool read_encoding(struct scope *scope, struct point *point) {
  const struct node *const *values = scope->values;
  int table = TABLE_HOLDING, encoding = ENCODING_UINT16;
  if (!scope_keyword(scope, KEY_TABLE, table_names, &table) ||
      !scope_keyword(scope, KEY_ENCODING, encoding_names, &encoding))
    return false;
  point->table = (enum table)table;
  bool bit_is_nearer =
      values[KEY_BIT] && (!values[KEY_ENCODING] ||
                          scope->levels[KEY_BIT] > scope->levels[KEY_ENCODING]);
  point->encoding = !point_is_in_register(point) || bit_is_nearer
                        ? ENCODING_BIT
                        : (enum encoding)encoding;
  return scope_restrict(scope, KEY_ENCODING, (int)point->encoding == encoding,
                        "registers; a coil or a discrete input is a bit");
}

static bool read_order(const struct loader *loader, struct scope *scope,
                       struct point *point) {
  int order = ORDER_HIGH_FIRST;
  if (!scope_keyword(scope, KEY_ORDER, word_order_names, &order) ||
      (order == ORDER_AUTO &&
       !loader_need_vendor(loader, scope->values[KEY_ORDER], VENDOR_APOELMOS)))
    return false;
  if (point_has_order(point))
    point->order = (enum word_order)order;
  return scope_restrict(scope, KEY_ORDER, point_has_order(point),
                        "32 and 64-bit encodings");
}

static bool read_byte(const struct loader *loader, struct scope *scope,
                      struct point *point) {
  static const char *const names[] = {"low", "high", "first", "second", NULL};
  int index = -1;
  if (!scope_keyword(scope, KEY_BYTE, names, &index))
    return false;
  enum byte_place byte = (enum byte_place)(BYTE_LOW + index);
  if (byte >= BYTE_FIRST &&
      !loader_need_vendor(loader, scope->values[KEY_BYTE], VENDOR_APOELMOS))
    return false;
  if (!point_is_packed(point))
    return scope_restrict(scope, KEY_BYTE, false,
                          "uint8, int8 and a bit of a register");
  point->byte = byte;
  if (byte == BYTE_NONE && point->encoding != ENCODING_BIT)
    return node_refuse(scope->entry, scope->error,
                       "%s needs \"byte\": low or high",
                       encoding_names[point->encoding]);
  return true;
}

/* `step` is how many bits a repeat has moved on. */
static bool read_bit(struct scope *scope, long step, struct point *point) {
  long bit = 0, last = point->byte == BYTE_NONE ? 15 : 7;
  if (!point_is_packed(point) || point->encoding != ENCODING_BIT)
    return scope_integer(scope, KEY_BIT, 0, 15, &bit) &&
           scope_restrict(scope, KEY_BIT, false,
                          "the encoding \"bit\", in a register");
  if (!scope->values[KEY_BIT])
    return node_refuse(scope->entry, scope->error,
                       "a bit of a register needs \"bit\": 0 to %ld", last);
  if (!scope_integer(scope, KEY_BIT, 0, last, &bit))
    return false;
  if (bit + step > last)
    return node_refuse(scope->entry, scope->error,
                       "the repeat runs past bit %ld", last);
  point->bit = (uint8_t)(bit + step);
  return true;
}

static bool read_status_word(const struct loader *loader, struct scope *scope,
                             struct point *point) {
  bool wanted = false;
  if (!scope_boolean(scope, KEY_STATUS_WORD, &wanted) ||
      (wanted && !loader_need_vendor(loader, scope->values[KEY_STATUS_WORD],
                                     VENDOR_ENDRESS)))
    return false;
  point->status_word = wanted && point_is_in_register(point);
  return scope_restrict(scope, KEY_STATUS_WORD, point->status_word == wanted,
                        "registers");
}

static bool read_record_word(const struct loader *loader, struct scope *scope,
                             struct point *point) {
  long word = -1;
  if (!scope_integer(scope, KEY_RECORD_WORD, 0,
                     RECORD_WORDS - (long)point_width(point), &word))
    return false;
  point->record_word = (int)word;
  if (word < 0)
    return true;
  const struct node *node = scope->values[KEY_RECORD_WORD];
  if (loader->profile->datalog_records == 0)
    return node_refuse(node, scope->error, "\"record_word\" needs \"datalog\"");
  if (!point_is_in_register(point) || point->class != CLASS_LIVE)
    return node_refuse(node, scope->error,
                       "a field of a logger record is a live register");
  return true;
}

/* How far a repeat without `stride` has moved on; may change the byte. */
static long step_on(struct point *point, long round) {
  static const enum byte_place other[] = {[BYTE_LOW] = BYTE_HIGH,
                                          [BYTE_HIGH] = BYTE_LOW,
                                          [BYTE_FIRST] = BYTE_SECOND,
                                          [BYTE_SECOND] = BYTE_FIRST};
  if (!point_is_packed(point))
    return round * (long)point_width(point);
  if (point->encoding == ENCODING_BIT)
    return 0;
  long halves = round + (point->byte == BYTE_SECOND);
  if (round % 2 == 1)
    point->byte = other[point->byte];
  return halves / 2 * (long)point_width(point);
}

static bool read_address(const struct loader *loader, const struct scope *scope,
                         long distance, struct point *point) {
  long address = 0;
  if (!node_require(scope->entry, "address", scope->error) ||
      !scope_integer(scope, KEY_ADDRESS, 0, UINT16_MAX, &address))
    return false;
  address += scope->base_address + distance;
  unsigned width = point_width(point);
  if (address < 0 || address + width > UINT16_MAX + 1)
    return node_refuse(
        scope->entry, scope->error,
        "at address %ld the value does not lie within 0 to 65535", address);
  point->address = (uint16_t)address;
  unsigned limit = loader->profile->max_read[point->table];
  if (width > limit)
    return node_refuse(scope->entry, scope->error,
                       "its %u registers are more than the read limit of %u",
                       width, limit);
  return true;
}

bool place_read(struct loader *loader, struct scope *scope, long round,
                long stride, struct point *point) {
  if (!read_encoding(scope, point) || !read_status_word(loader, scope, point) ||
      !read_order(loader, scope, point) || !read_byte(loader, scope, point) ||
      !read_bit(scope, stride < 0 ? round : 0, point) ||
      !read_record_word(loader, scope, point))
    return false;
  if (stride >= 0 && stride < (long)point_width(point))
    return node_refuse(scope->values[KEY_STRIDE], scope->error,
                       "a stride of %ld makes values of %u registers overlap",
                       stride, point_width(point));
  return read_address(loader, scope,
                      stride < 0 ? step_on(point, round) : round * stride,
                      point);
}
