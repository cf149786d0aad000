/* The keys that speak of the model as a whole. */
#include "model/loader/loader.h"

#include <math.h>
#include <strings.h>

#define MAX_GAP_MS 10000

static bool read_limits(struct loader *loader) {
  static const char *const keys[] = {"read", "read_input", "read_bits", "write",
                                     NULL};
  const struct node *map = loader_key(loader, "limits");
  struct error *error = loader->error;
  long read = PROFILE_MAX_READ, input = 0, bits = PROFILE_MAX_READ_BITS;
  long write = PROFILE_MAX_WRITE;
  if (map &&
      !(node_check_keys(map, keys, error) &&
        node_get_integer(map, "read", 1, PROFILE_MAX_READ, &read, error) &&
        node_get_integer(map, "read_input", 1, PROFILE_MAX_READ, &input,
                         error) &&
        node_get_integer(map, "read_bits", 1, PROFILE_MAX_READ_BITS, &bits,
                         error) &&
        node_get_integer(map, "write", 1, PROFILE_MAX_WRITE, &write, error)))
    return false;
  struct profile *profile = loader->profile;
  profile->max_read[TABLE_HOLDING] = (unsigned)read;
  profile->max_read[TABLE_INPUT] = (unsigned)(input ? input : read);
  profile->max_read[TABLE_COIL] = (unsigned)bits;
  profile->max_read[TABLE_DISCRETE] = (unsigned)bits;
  profile->max_write = (unsigned)write;
  return true;
}

static bool read_keyword(const struct loader *loader, const char *key,
                         const char *const *keywords, int *index) {
  const struct node *node = loader_key(loader, key);
  return !node || node_to_keyword(node, keywords, index, loader->error);
}

/* A register's content, signed or not. */
static bool read_word(const struct node *node, uint16_t *word,
                      struct error *error) {
  long number = 0;
  if (!node_to_integer(node, INT16_MIN, UINT16_MAX, &number, error))
    return false;
  *word = (uint16_t)number;
  return true;
}

static bool read_protocol(struct loader *loader) {
  enum { SINGLE, MULTIPLE, BOTH };
  static const char *const functions[] = {"single", "multiple", "both", NULL};
  struct profile *profile = loader->profile;
  const struct node *holes = loader_key(loader, "read_holes");
  const struct node *undefined = loader_key(loader, "undefined");
  int vendor = VENDOR_NONE, function = BOTH;
  if (!read_keyword(loader, "vendor", vendor_names, &vendor) ||
      !read_keyword(loader, "write_functions", functions, &function) ||
      (holes && !node_to_boolean(holes, &profile->read_holes, loader->error)) ||
      (undefined && !read_word(undefined, &profile->undefined, loader->error)))
    return false;
  profile->vendor = (enum vendor_id)vendor;
  profile->has_undefined = undefined != NULL;
  profile->write_single = function != MULTIPLE;
  profile->write_multiple = function != SINGLE;
  return true;
}

static bool read_line(struct loader *loader) {
  static const char *const parities[] = {"none", "even", "odd", NULL};
  const struct node *gap = loader_key(loader, "gap_ms");
  const struct node *speed = loader_key(loader, "baudrate");
  double gap_ms = 0;
  long baudrate = 0;
  int parity = -1;
  if ((gap && !node_to_number(gap, &gap_ms, loader->error)) ||
      (speed &&
       !node_to_integer(speed, 50, 4000000, &baudrate, loader->error)) ||
      !read_keyword(loader, "parity", parities, &parity))
    return false;
  if (gap && (gap_ms < 0 || gap_ms > MAX_GAP_MS))
    return node_refuse(gap, loader->error, "gap_ms: %s is not from 0 to %d",
                       gap->text, MAX_GAP_MS);
  loader->profile->gap_us = llround(gap_ms * 1000);
  loader->profile->baudrate = (unsigned)baudrate;
  if (parity >= 0)
    loader->profile->parity = "NEO"[parity];
  return true;
}

static bool read_expectation(const struct node *map, struct model_check *check,
                             struct error *error) {
  static const char *const kinds[] = {"present", "absent", "settings", NULL};
  const struct node *expect = node_get(map, "expect");
  const struct node *equals = node_get(map, "equals");
  if (!expect == !equals)
    return node_refuse(map, error,
                       "a check needs either \"expect\" or \"equals\"");
  int kind = CHECK_EQUALS;
  if (expect ? !node_to_keyword(expect, kinds, &kind, error)
             : !read_word(equals, &check->value, error))
    return false;
  check->kind = (enum check_kind)kind;
  if (equals && check->value > 1 &&
      (check->table == TABLE_COIL || check->table == TABLE_DISCRETE))
    return node_refuse(equals, error, "a coil or a discrete input is 0 or 1");
  return true;
}

static bool is_one_read(const struct node *map) {
  const struct node *expect = node_get(map, "expect");
  return !expect || expect->kind != NODE_TEXT ||
         strcasecmp(expect->text, "settings") != 0;
}

static bool read_check(struct loader *loader, const struct node *map,
                       struct model_check *check) {
  static const char *const keys[] = {"table",  "address", "count",
                                     "expect", "equals",  NULL};
  struct error *error = loader->error;
  enum table table = TABLE_HOLDING;
  long address = 0, count = 1;
  if (!node_check_keys(map, keys, error) ||
      !address_read_map(loader, map, &table, &address) ||
      !node_get_integer(map, "count", 1,
                        is_one_read(map)
                            ? (long)loader->profile->max_read[table]
                            : UINT16_MAX,
                        &count, error))
    return false;
  if (address + count > UINT16_MAX + 1)
    return node_refuse(map, error, "the check runs past address 65535");
  *check = (struct model_check){
      .table = table, .address = (uint16_t)address, .count = (uint16_t)count};
  return read_expectation(map, check, error);
}

static bool read_checks(struct loader *loader) {
  const struct node *list = loader_key(loader, "checks");
  if (!list)
    return true;
  if (!node_expect(list, NODE_LIST, loader->error))
    return false;
  if (list->count > LOADER_MAX_LIST)
    return node_refuse(list, loader->error, "more than %d checks",
                       LOADER_MAX_LIST);
  struct model_check *checks =
      arena_take(loader->arena, list->count * sizeof(*checks), loader->error);
  if (!checks)
    return false;
  for (size_t i = 0; i < list->count; i++)
    if (!read_check(loader, &list->items[i], &checks[i]))
      return false;
  loader->profile->checks = checks;
  loader->profile->check_count = list->count;
  return true;
}

static bool read_datalog(struct loader *loader) {
  static const char *const keys[] = {"address", "records", NULL};
  const struct node *map = loader_key(loader, "datalog");
  struct error *error = loader->error;
  long address = 0, records = 0;
  enum table table;
  if (map && !(loader_need_vendor(loader, map, VENDOR_HT) &&
               node_check_keys(map, keys, error) &&
               node_require(map, "records", error) &&
               address_read_map(loader, map, &table, &address) &&
               node_get_integer(map, "records", 1, UINT16_MAX + 1 - address,
                                &records, error)))
    return false;
  loader->profile->datalog_address = (uint16_t)address;
  loader->profile->datalog_records = (unsigned)records;
  return true;
}

bool header_read(struct loader *loader) {
  struct scope scope = {.error = loader->error};
  return loader_text(loader, &scope, loader_key(loader, "description"),
                     &loader->profile->description) &&
         read_protocol(loader) && read_limits(loader) && read_line(loader) &&
         read_checks(loader) && read_datalog(loader);
}

static bool read_clock_field(struct loader *loader, const struct node *name,
                             int field) {
  struct profile *profile = loader->profile;
  if (!node_expect(name, NODE_TEXT, loader->error))
    return false;
  const struct point *point = profile_point(profile, name->text, loader->error);
  if (!point)
    return node_blame(name, loader->error);
  if (!point_is_readable(point) || point->class == CLASS_SECRET ||
      point_is_text(point))
    return node_refuse(name, loader->error,
                       "the clock cannot be read from \"%s\"", point->name);
  for (int earlier = 0; earlier < field; earlier++)
    if (profile->clock[earlier] == point)
      return node_refuse(name, loader->error, "the clock names \"%s\" twice",
                         point->name);
  profile->clock[field] = point;
  return true;
}

bool header_read_clock(struct loader *loader) {
  static const char *const keys[CLOCK_FIELD_COUNT + 1] = {
      "year", "month", "day", "hour", "minute", "second", "weekday"};
  const struct node *map = loader_key(loader, "clock");
  if (!map)
    return true;
  if (!node_check_keys(map, keys, loader->error))
    return false;
  for (int field = 0; field < CLOCK_FIELD_COUNT; field++) {
    const struct node *name = node_require(map, keys[field], loader->error);
    if (name ? !read_clock_field(loader, name, field)
             : field < CLOCK_FIELD_SECOND)
      return false;
  }
  return true;
}
