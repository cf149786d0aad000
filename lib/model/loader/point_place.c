/* Where a point's value lies, and how it is encoded. */
#include "model/loader/loader.h"

#include "base/text.h"

static bool is_integer(enum encoding encoding) {
  return encoding != ENCODING_BIT && encoding_family(encoding) <= FAMILY_SIGNED;
}

static bool is_nearer(const struct scope *scope, enum key key, enum key other) {
  return scope->values[key] &&
         (!scope->values[other] || scope->levels[key] > scope->levels[other]);
}

/* A `bit` counts within an integer only if the point itself gives both. Under
 * an encoding from further out, it is a bit of one register. */
static bool read_encoding(struct scope *scope, struct point *point) {
  int index = ENCODING_UINT16;
  if (!scope_keyword(scope, KEY_ENCODING, encoding_names, &index))
    return false;
  enum encoding given = point->encoding = (enum encoding)index;
  if (!point_is_in_register(point)) {
    point->encoding = ENCODING_BIT;
    return scope_restrict(scope, KEY_ENCODING, given == ENCODING_BIT,
                          "registers; a coil or a discrete input is a bit");
  }
  if (scope_owns(scope, KEY_BIT) && scope_owns(scope, KEY_BITS))
    return node_refuse(scope->entry, scope->error,
                       "give either \"bit\" or \"bits\", not both");
  if (is_nearer(scope, KEY_BITS, KEY_BIT))
    scope->values[KEY_BIT] = NULL;
  if (is_nearer(scope, KEY_BIT, KEY_ENCODING)) {
    point->encoding = ENCODING_BIT;
  } else if (scope_owns(scope, KEY_BIT) && is_integer(given)) {
    point->encoding = ENCODING_BIT;
    point->length = (uint8_t)(encoding_bit_count(given) / 16);
    if (point->length == 0 && !scope->values[KEY_BYTE])
      return node_refuse(scope->entry, scope->error,
                         "%s needs \"byte\": low or high",
                         encoding_names[given]);
  }
  return true;
}

static bool read_length(struct scope *scope, struct point *point) {
  if (!point_is_text(point))
    return scope_restrict(scope, KEY_LENGTH, false, "the encoding \"text\"");
  long length = 0;
  if (!scope->values[KEY_LENGTH])
    return node_refuse(
        scope->entry, scope->error,
        "a text needs \"length\", in registers of two characters");
  if (!scope_integer(scope, KEY_LENGTH, 1, POINT_MAX_LENGTH, &length))
    return false;
  point->length = (uint8_t)length;
  return point->class == CLASS_LIVE || point->class == CLASS_SETTING ||
         node_refuse(scope->entry, scope->error,
                     "a text is only read, so its class is live or setting");
}

static bool read_order(const struct loader *loader, struct scope *scope,
                       struct point *point) {
  int order = ORDER_HIGH_FIRST;
  if (!scope_keyword(scope, KEY_ORDER, word_order_names, &order) ||
      (order == ORDER_AUTO &&
       !loader_need_vendor(loader, scope->values[KEY_ORDER], VENDOR_APOELMOS)))
    return false;
  bool applies = point_has_order(point) ||
                 (point_is_text(point) && (order == ORDER_HIGH_FIRST ||
                                           order == ORDER_HIGH_FIRST_SWAPPED ||
                                           order == ORDER_LOW_FIRST_SWAPPED));
  if (applies)
    point->order = (enum word_order)order;
  return scope_restrict(
      scope, KEY_ORDER, applies,
      "numbers of 32 bits and more, and a text with swapped bytes");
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
  /* A 16-bit encoding that is given beside the bits outranks a default. */
  bool is_field =
      scope->values[KEY_BITS] && encoding_bit_count(point->encoding) == 16;
  bool applies =
      is_field || point->length == 1
          ? !point_is_text(point) && !is_nearer(scope, KEY_ENCODING, KEY_BYTE)
          : point_is_packed(point) && point->length == 0;
  if (!applies)
    return scope_restrict(scope, KEY_BYTE, false,
                          "uint8, int8 and bits of one register");
  point->byte = byte;
  if (byte == BYTE_NONE && encoding_bit_count(point->encoding) == 8)
    return node_refuse(scope->entry, scope->error,
                       "%s needs \"byte\": low or high",
                       encoding_names[point->encoding]);
  return true;
}

static long last_bit(const struct point *point) {
  return point->byte != BYTE_NONE
             ? 7
             : 16 * (long)(point_width(point) - point->status_word) - 1;
}

/* `step` is how many times a repeat has moved on. */
static bool place_bits(const struct scope *scope, long low, long count,
                       long step, struct point *point) {
  if (low + (step + 1) * count - 1 > last_bit(point))
    return node_refuse(scope->entry, scope->error,
                       "the repeat runs past bit %ld", last_bit(point));
  point->bit = (uint8_t)(low + step * count);
  return true;
}

static bool read_bit(struct scope *scope, long step, struct point *point) {
  long bit = 0, last = last_bit(point);
  if (!point_is_packed(point) || point->encoding != ENCODING_BIT)
    return scope_integer(scope, KEY_BIT, 0, 63, &bit) &&
           scope_restrict(scope, KEY_BIT, false, "integers, in registers");
  if (!scope->values[KEY_BIT])
    return node_refuse(scope->entry, scope->error,
                       "a bit of a register needs \"bit\": 0 to %ld", last);
  if (scope_integer(scope, KEY_BIT, 0, last, &bit))
    return place_bits(scope, bit, 1, step, point);
  if (last == 15)
    text_append(scope->error->message, sizeof(scope->error->message),
                "; for a wider word, give the point itself an \"encoding\" "
                "such as uint32");
  return false;
}

static bool read_end(const struct scope *scope, size_t index, long min,
                     long max, long *bit) {
  struct filled end;
  if (!scope_fill(scope, &scope->values[KEY_BITS]->items[index], &end))
    return false;
  end.node.key = "bits";
  return node_to_integer(&end.node, min, max, bit, scope->error);
}

/* A field has no sign, whatever the integer around it has. */
static bool read_bits(struct scope *scope, long step, struct point *point) {
  if (!scope_restrict(scope, KEY_BITS, is_integer(point->encoding),
                      "integers, in registers"))
    return false;
  const struct node *node = scope->values[KEY_BITS];
  long low = 0, high = 0;
  if (!node)
    return true;
  if (node->kind != NODE_LIST || node->count != 2)
    return node_refuse(node, scope->error, "\"bits\" is [LOW, HIGH]");
  if (!read_end(scope, 0, 0, last_bit(point), &low) ||
      !read_end(scope, 1, 0, last_bit(point), &high))
    return false;
  if (low > high)
    return node_refuse(node, scope->error,
                       "\"bits\" has the lower one first: [%ld, %ld]", high,
                       low);
  point->encoding = encoding_without_sign(point->encoding);
  point->bit_count = (uint8_t)(high - low + 1);
  return place_bits(scope, low, point->bit_count, step, point);
}

static bool read_status_word(const struct loader *loader, struct scope *scope,
                             struct point *point) {
  bool wanted = false;
  if (!scope_boolean(scope, KEY_STATUS_WORD, &wanted) ||
      (wanted && !loader_need_vendor(loader, scope->values[KEY_STATUS_WORD],
                                     VENDOR_ENDRESS)))
    return false;
  point->status_word =
      wanted && point_is_in_register(point) && !point_is_text(point);
  return scope_restrict(scope, KEY_STATUS_WORD, point->status_word == wanted,
                        "numbers in registers");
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
  if (!point_is_in_register(point) || point->class != CLASS_LIVE ||
      point_is_text(point))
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
  if (point->encoding == ENCODING_BIT || point->bit_count > 0)
    return 0;
  long halves = round + (point->byte == BYTE_SECOND);
  if (round % 2 == 1)
    point->byte = other[point->byte];
  return halves / 2 * (long)point_width(point);
}

static bool set_address(const struct loader *loader, const struct scope *scope,
                        long address, struct point *point) {
  unsigned width = point_width(point);
  if (address < 0 || address + (long)width > UINT16_MAX + 1)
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
  long address = 0, step = stride < 0 ? round : 0;
  if (!address_read(loader, scope, point, &address) ||
      !read_encoding(scope, point) || !read_length(scope, point) ||
      !read_status_word(loader, scope, point) ||
      !read_order(loader, scope, point) || !read_byte(loader, scope, point) ||
      !read_bit(scope, step, point) || !read_bits(scope, step, point) ||
      !read_record_word(loader, scope, point))
    return false;
  if (stride >= 0 && stride < (long)point_width(point))
    return node_refuse(scope->values[KEY_STRIDE], scope->error,
                       "a stride of %ld makes values of %u registers overlap",
                       stride, point_width(point));
  address +=
      scope->distance + (stride < 0 ? step_on(point, round) : round * stride);
  return set_address(loader, scope, address, point);
}
