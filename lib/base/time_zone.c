#include "base/time_zone.h"

#include "base/text.h"
#include "base/time_zone_rule.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HOST_ZONE_FILE "/etc/localtime"
#define FILE_MAX_BYTES (64 * 1024)

/* The layout of a TZif file is that of RFC 8536. */
enum { HEADER_BYTES = 44, COUNTS_AT = 20, TYPE_BYTES = 6 };
enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, TIMES, TYPES, CHARACTERS, COUNTS };

struct zone {
  char name[NAME_SIZE];
  int64_t first_offset_s;
  struct transition {
    int64_t utc_s, offset_s;
  } * transitions;
  size_t count;
  bool has_rule; /* from the last transition on */
  struct zone_rule rule;
};

struct block {
  size_t counts[COUNTS], time_bytes;
  const uint8_t *data, *end;
};

static int64_t signed_at(const uint8_t *bytes, size_t size) {
  uint64_t value = bytes[0] & 0x80 ? UINT64_MAX : 0;
  for (size_t i = 0; i < size; i++)
    value = value << 8 | bytes[i];
  return (int64_t)value;
}

static bool find_block(const uint8_t *start, const uint8_t *end,
                       size_t time_bytes, struct block *block) {
  if (end - start < HEADER_BYTES || memcmp(start, "TZif", 4) != 0)
    return false;
  const size_t sizes[COUNTS] = {1,          1, time_bytes + 4, time_bytes + 1,
                                TYPE_BYTES, 1};
  size_t length = HEADER_BYTES;
  for (size_t i = 0; i < COUNTS; i++) {
    int64_t count = signed_at(start + COUNTS_AT + 4 * i, 4);
    if (count < 0 || count > FILE_MAX_BYTES)
      return false;
    block->counts[i] = (size_t)count;
    length += block->counts[i] * sizes[i];
  }
  if (length > (size_t)(end - start))
    return false;
  block->time_bytes = time_bytes;
  block->data = start + HEADER_BYTES;
  block->end = start + length;
  return block->counts[TYPES] > 0;
}

static bool read_transitions(struct zone *zone, const struct block *block) {
  const uint8_t *indices =
      block->data + block->counts[TIMES] * block->time_bytes;
  const uint8_t *types = indices + block->counts[TIMES];
  for (size_t i = 0; i < block->counts[TYPES]; i++)
    if (llabs(signed_at(types + i * TYPE_BYTES, 4)) >= DAY_S)
      return false;
  zone->first_offset_s = signed_at(types, 4);
  for (size_t i = 0; i < block->counts[TIMES]; i++) {
    int64_t utc_s =
        signed_at(block->data + i * block->time_bytes, block->time_bytes);
    if (indices[i] >= block->counts[TYPES] ||
        (i > 0 && utc_s <= zone->transitions[i - 1].utc_s))
      return false;
    zone->transitions[zone->count++] = (struct transition){
        utc_s, signed_at(types + (size_t)indices[i] * TYPE_BYTES, 4)};
  }
  return true;
}

static bool read_footer(struct zone *zone, const uint8_t *start,
                        const uint8_t *end) {
  char text[128] = "";
  if (end - start < 2 || (size_t)(end - start) > sizeof(text) ||
      start[0] != '\n' || end[-1] != '\n')
    return false;
  memcpy(text, start + 1, (size_t)(end - start) - 2);
  zone->has_rule = text[0] != '\0';
  return !zone->has_rule || zone_rule_parse(text, &zone->rule);
}

static bool parse(struct zone *zone, const uint8_t *bytes, const uint8_t *end,
                  struct error *error) {
  struct block block;
  bool sound = find_block(bytes, end, 4, &block);
  if (sound && bytes[4] != 0)
    sound = find_block(block.end, end, 8, &block) &&
            read_footer(zone, block.end, end);
  if (sound && block.counts[LEAPS] > 0)
    return error_set(error, ERROR_INPUT,
                     "the zone counts leap seconds, which no instrument does");
  if (sound) {
    zone->transitions =
        calloc(block.counts[TIMES] + 1, sizeof(*zone->transitions));
    if (!zone->transitions)
      return error_no_memory(error);
  }
  return (sound && read_transitions(zone, &block)) ||
         error_set(error, ERROR_INPUT, "not a sound time zone file");
}

static bool load_file(struct zone *zone, const char *path,
                      struct error *error) {
  FILE *file = fopen(path, "rbe");
  if (!file)
    return error_from_errno(error, ERROR_INPUT, errno, "cannot read %s", path);
  uint8_t *bytes = malloc(FILE_MAX_BYTES);
  bool loaded =
      bytes ? parse(zone, bytes, bytes + fread(bytes, 1, FILE_MAX_BYTES, file),
                    error)
            : error_no_memory(error);
  free(bytes);
  fclose(file);
  return loaded || error_prefix(error, "%s", path);
}

static const char *zone_folder(void) {
  const char *folder = getenv("TZDIR");
  return folder && *folder ? folder : "/usr/share/zoneinfo";
}

/* Every part of a zone's name starts with a capital, which leaves out the
 * tables, the "right" and "posix" copies, and any way out of the folder. */
static bool is_zone_name(const char *name) {
  for (const char *part = name; part; part = strchr(part, '/')) {
    part += part != name;
    if (*part < 'A' || *part > 'Z')
      return false;
  }
  return true;
}

/* A city alone is nearest to its zone. */
static void offer_zone(struct nearest *nearest, const char *name) {
  const char *city = strrchr(name, '/');
  if (city && strcasecmp(city + 1, nearest->word) == 0)
    *nearest = (struct nearest){.word = nearest->word, .best = name};
  else
    nearest_offer(nearest, name);
}

static bool load_nearest(struct zone *zone, const char *name,
                         struct error *error) {
  char pattern[PATH_MAX];
  static const char *const depths[] = {"*", "*/*", "*/*/*"};
  glob_t found = {0};
  for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
    text_format(pattern, sizeof(pattern), "%s/%s", zone_folder(), depths[i]);
    glob(pattern, GLOB_MARK | (i ? GLOB_APPEND : 0), NULL, &found);
  }
  struct nearest nearest = {.word = name};
  const char *path = NULL;
  for (size_t i = 0; i < found.gl_pathc && !path; i++) {
    const char *candidate = found.gl_pathv[i] + strlen(zone_folder()) + 1;
    if (!is_zone_name(candidate))
      continue;
    offer_zone(&nearest, candidate);
    if (strcasecmp(candidate, name) == 0) {
      path = found.gl_pathv[i];
      text_format(zone->name, sizeof(zone->name), "%s", candidate);
    }
  }
  bool loaded =
      path ? load_file(zone, path, error)
      : nearest.best
          ? nearest_refuse(&nearest, "time zone", error)
          : error_set(error, ERROR_INPUT, "no time zones in %s; install tzdata",
                      zone_folder());
  globfree(&found);
  return loaded;
}

static bool load_named(struct zone *zone, const char *name,
                       struct error *error) {
  if (strcasecmp(name, "UTC") == 0) {
    text_format(zone->name, sizeof(zone->name), "UTC");
    return true;
  }
  text_format(zone->name, sizeof(zone->name), "%s", name);
  char path[PATH_MAX];
  text_format(path, sizeof(path), "%s/%s", zone_folder(), name);
  struct stat status;
  if (is_zone_name(name) && stat(path, &status) == 0 && S_ISREG(status.st_mode))
    return load_file(zone, path, error);
  return load_nearest(zone, name, error);
}

static void name_after_link(struct zone *zone) {
  char target[PATH_MAX] = "";
  const char *name = NULL;
  if (readlink(HOST_ZONE_FILE, target, sizeof(target) - 1) > 0)
    name = strstr(target, "zoneinfo/");
  text_format(zone->name, sizeof(zone->name), "%s",
              name ? strchr(name, '/') + 1 : "the host's zone");
}

static bool load_host(struct zone *zone, struct error *error) {
  const char *name = getenv("TZ");
  if (!name && access(HOST_ZONE_FILE, F_OK) == 0) {
    name_after_link(zone);
    return load_file(zone, HOST_ZONE_FILE, error);
  }
  name = name ? name + (*name == ':') : "";
  text_format(zone->name, sizeof(zone->name), "%s", name);
  if (*name == '/')
    return load_file(zone, name, error);
  zone->has_rule = zone_rule_parse(name, &zone->rule);
  return zone->has_rule || load_named(zone, *name ? name : "UTC", error) ||
         error_prefix(error, "the environment's TZ");
}

struct zone *zone_new(const char *name, struct error *error) {
  struct zone *zone = calloc(1, sizeof(*zone));
  if (!zone) {
    error_no_memory(error);
    return NULL;
  }
  if (name ? load_named(zone, name, error) : load_host(zone, error))
    return zone;
  zone_free(zone);
  return NULL;
}

void zone_free(struct zone *zone) {
  if (zone)
    free(zone->transitions);
  free(zone);
}

const char *zone_name(const struct zone *zone) { return zone->name; }

int64_t zone_offset_s(const struct zone *zone, int64_t utc_s) {
  size_t passed = 0;
  for (size_t end = zone->count; passed < end;) {
    size_t middle = (passed + end) / 2;
    if (zone->transitions[middle].utc_s <= utc_s)
      passed = middle + 1;
    else
      end = middle;
  }
  if (passed == zone->count && zone->has_rule)
    return zone_rule_offset_s(&zone->rule, utc_s);
  return passed ? zone->transitions[passed - 1].offset_s : zone->first_offset_s;
}

struct civil zone_to_local(const struct zone *zone, int64_t utc_s) {
  return civil_from_seconds(utc_s + zone_offset_s(zone, utc_s));
}

struct local_moment zone_to_utc(const struct zone *zone, struct civil time) {
  int64_t local_s = civil_to_seconds(time);
  int64_t before_s = local_s - zone_offset_s(zone, local_s - DAY_S);
  int64_t after_s = local_s - zone_offset_s(zone, local_s + DAY_S);
  bool before_fits = before_s + zone_offset_s(zone, before_s) == local_s;
  bool after_fits = after_s + zone_offset_s(zone, after_s) == local_s;
  if (before_s != after_s && before_fits == after_fits)
    return (struct local_moment){before_fits ? LOCAL_REPEATED : LOCAL_SKIPPED,
                                 before_s, after_s};
  int64_t utc_s = before_fits ? before_s : after_s;
  return (struct local_moment){LOCAL_UNIQUE, utc_s, utc_s};
}

bool zone_last_change(const struct zone *zone, int64_t utc_s,
                      int64_t *change_s) {
  int64_t offset_s = zone_offset_s(zone, utc_s), before_s = utc_s;
  do {
    *change_s = before_s;
    before_s -= DAY_S;
    if (utc_s - before_s > 366 * DAY_S)
      return false;
  } while (zone_offset_s(zone, before_s) == offset_s);
  while (*change_s - before_s > 1) {
    int64_t middle_s = before_s + (*change_s - before_s) / 2;
    *(zone_offset_s(zone, middle_s) == offset_s ? change_s : &before_s) =
        middle_s;
  }
  return true;
}
