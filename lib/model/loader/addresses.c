/* From an address as a manual counts it to a table and an address on the wire.
 */
#include "model/loader/loader.h"

#include <string.h>

#define MODICON_LAST 465536

bool numbering_read(struct file *file, struct error *error) {
  static const char *const names[] = {"wire", "one-based", "modicon", NULL};
  int numbering = NUMBERING_UNSAID;
  bool done =
      node_get_keyword(file->root, "numbering", names, &numbering, error);
  file->numbering = (enum numbering)numbering;
  return done;
}

static bool counts_as_wire(const struct scope *scope) {
  return scope->numbering == NUMBERING_WIRE ||
         scope->numbering == NUMBERING_UNSAID;
}

/* The first of five or six digits is the table, and the rest counts from 1. */
static bool split_modicon(long number, bool has_six_digits, enum table *table,
                          long *address) {
  long unit = has_six_digits || number >= 100000 ? 100000 : 10000;
  long digit = number / unit;
  *table = digit == 0   ? TABLE_COIL
           : digit == 1 ? TABLE_DISCRETE
           : digit == 3 ? TABLE_INPUT
                        : TABLE_HOLDING;
  *address = number % unit - 1;
  return digit != 2 && digit <= 4 && *address >= 0 && *address <= UINT16_MAX;
}

/* Takes a number that is too large for the wire, to say what is amiss. */
static bool add_address(struct scope *scope, bool may_be_negative) {
  const struct node *node = scope->values[KEY_ADDRESS];
  struct filled text;
  if (!node)
    return true;
  if (!scope_fill(scope, node, &text))
    return false;
  long last = scope->numbering == NUMBERING_MODICON
                  ? MODICON_LAST
                  : UINT16_MAX + (scope->numbering == NUMBERING_ONE_BASED);
  long number = 0, address;
  enum table table;
  struct error ignored;
  if (node_to_integer(&text.node, last + 1, MODICON_LAST, &number, &ignored) &&
      split_modicon(number, false, &table, &address))
    return node_refuse(node, scope->error,
                       "address: %ld is past %ld; if the manual counts from "
                       "300001 or 400001, give the file \"numbering: modicon\"",
                       number, last);
  if (!node_to_integer(&text.node, may_be_negative ? -UINT16_MAX : 0, last,
                       &number, scope->error))
    return false;
  /* Only the first address names the place; the others are offsets. */
  if (scope->base_address == 0) {
    scope->has_hexadecimal = strpbrk(text.text, "xX") != NULL;
    scope->has_six_digits = text.text[0] == '0' && strlen(text.text) == 6;
  }
  scope->base_address += number;
  return true;
}

bool address_enter_block(struct scope *scope) {
  long last =
      scope->numbering == NUMBERING_MODICON ? MODICON_LAST : UINT16_MAX + 1;
  return add_address(scope, true) &&
         (scope->base_address + scope->distance <= last ||
          node_refuse(scope->entry, scope->error,
                      "the block runs past address 65535"));
}

static bool read_modicon(const struct scope *scope, enum table *table,
                         long *address) {
  const struct node *node = scope->values[KEY_ADDRESS];
  enum table given = *table;
  if (scope->has_hexadecimal ||
      !split_modicon(scope->base_address, scope->has_six_digits, table,
                     address))
    return node_refuse(
        node, scope->error,
        "with \"numbering: modicon\" an address is decimal, and counts from "
        "00001 (coil), 10001 (discrete), 30001 (input) or 40001 (holding), or "
        "from the same with six digits");
  return !scope->values[KEY_TABLE] || given == *table ||
         node_refuse(node, scope->error,
                     "with \"numbering: modicon\" %05ld is in the table "
                     "\"%s\", but \"table\" says \"%s\"",
                     scope->base_address, table_names[*table],
                     table_names[given]);
}

static bool give_hints(struct loader *loader, const struct scope *scope,
                       struct point *point) {
  const struct node *node = scope->values[KEY_ADDRESS];
  if (scope->numbering != NUMBERING_UNSAID || scope->has_hexadecimal)
    return true;
  enum table table;
  long address;
  point->looks_modicon =
      split_modicon(scope->base_address, false, &table, &address) &&
      (table == TABLE_INPUT || table == TABLE_HOLDING ||
       (table == TABLE_DISCRETE && point->table == table));
  if (point->looks_modicon)
    return loader_hint(
        loader, "numbering", node,
        "address %ld is sent as it stands. If the manual means address %ld of "
        "the table \"%s\", give the file \"numbering: modicon\"; if not, "
        "\"numbering: wire\" ends this hint",
        scope->base_address, address, table_names[table]);
  const char *digits = node->text + strspn(node->text, "0");
  return digits == node->text || strlen(digits) < 2 ||
         digits[strspn(digits, "0123456789")] ||
         loader_hint(loader, "zeros", node,
                     "address %s is read as the decimal %s. If the manual "
                     "counts in hexadecimal, write 0x%s",
                     node->text, digits, node->text);
}

bool address_read(struct loader *loader, const struct scope *outer,
                  struct point *point, long *address) {
  struct scope scope = *outer;
  int table = TABLE_HOLDING;
  if (!scope_keyword(&scope, KEY_TABLE, table_names, &table) ||
      !node_require(scope.entry, "address", scope.error) ||
      !add_address(&scope, false))
    return false;
  point->table = (enum table)table;
  *address = scope.base_address;
  if (counts_as_wire(&scope))
    return give_hints(loader, &scope, point);
  if (scope.numbering == NUMBERING_MODICON)
    return read_modicon(&scope, &point->table, address);
  return --*address >= 0 ||
         node_refuse(scope.values[KEY_ADDRESS], scope.error,
                     "with \"numbering: one-based\" the first address is 1");
}

bool address_read_map(struct loader *loader, const struct node *map,
                      enum table *table, long *address) {
  struct scope scope = {.entry = map, .error = loader->error};
  scope.values[KEY_ADDRESS] = node_get(map, "address");
  scope.values[KEY_TABLE] = node_get(map, "table");
  for (size_t i = 0; i < loader->file_count; i++)
    if (loader->files[i].root->file == map->file)
      scope.numbering = loader->files[i].numbering;
  struct point point = {0};
  bool done = address_read(loader, &scope, &point, address);
  *table = point.table;
  return done;
}
