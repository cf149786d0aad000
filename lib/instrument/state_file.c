#include "instrument/state_file.h"

#include "base/yaml_document.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Seconds that still fit in 64 bits as microseconds, with room to subtract. */
#define MAX_TIME_S 1e12
#define MAX_COUNT 0x1p64

void state_finish(struct state *state) {
  condition_list_finish(&state->conditions);
  free(state->totals);
  *state = (struct state){0};
}

bool state_is_empty(const struct state *state) {
  return !state->conditions && !state->position.known &&
         state->total_count == 0 && state->time.trusted_s == 0;
}

struct total *state_total(const struct state *state, const char *point) {
  for (size_t i = 0; i < state->total_count; i++)
    if (strcmp(state->totals[i].point, point) == 0)
      return &state->totals[i];
  return NULL;
}

struct total *state_add_total(struct state *state, const char *point,
                              struct error *error) {
  struct total *totals =
      reallocarray(state->totals, state->total_count + 1, sizeof(*totals));
  if (!totals) {
    error_no_memory(error);
    return NULL;
  }
  state->totals = totals;
  struct total *total = &totals[state->total_count++];
  *total = (struct total){0};
  text_format(total->point, sizeof(total->point), "%s", point);
  return total;
}

static const struct node *require(const struct node *map, const char *key,
                                  enum node_kind kind, struct error *error) {
  if (!node_expect(map, NODE_MAP, error))
    return NULL;
  const struct node *node = node_get(map, key);
  if (!node)
    node_refuse(map, error, "\"%s\" is missing", key);
  return node && node_expect(node, kind, error) ? node : NULL;
}

static bool read_number(const struct node *map, const char *key, double max,
                        double *number, struct error *error) {
  const struct node *node = require(map, key, NODE_TEXT, error);
  return node && node_to_number(node, number, error) &&
         ((*number >= 0 && *number <= max) ||
          node_refuse(node, error, "%s is out of range", key));
}

static bool read_seconds(const struct node *map, const char *key,
                         int64_t *seconds, struct error *error) {
  double number = 0;
  if (!read_number(map, key, MAX_TIME_S, &number, error))
    return false;
  *seconds = llround(number);
  return true;
}

static bool read_time(const struct node *map, struct time_memory *time,
                      struct error *error) {
  if (!read_seconds(map, "trusted", &time->trusted_s, error) ||
      !node_get_boolean(map, "service", &time->has_service, error))
    return false;
  const struct node *node = node_get(map, "offset");
  double offset_s = 0;
  if (node && !node_to_number(node, &offset_s, error))
    return false;
  if (!(fabs(offset_s) <= MAX_TIME_S))
    return node_refuse(node, error, "offset is out of range");
  time->knows_offset = node != NULL;
  time->offset_s = llround(offset_s);
  return true;
}

static bool read_position(const struct node *map, struct position *position,
                          struct error *error) {
  const struct node *words = require(map, "record", NODE_LIST, error);
  if (!words)
    return false;
  if (words->count != DATALOG_WORDS)
    return node_refuse(words, error, "a record has %d words", DATALOG_WORDS);
  for (size_t i = 0; i < DATALOG_WORDS; i++) {
    long word;
    if (!node_to_integer(&words->items[i], 0, UINT16_MAX, &word, error))
      return false;
    position->mark.words[i] = (uint16_t)word;
  }
  position->known = true;
  return read_seconds(map, "time", &position->mark.utc_s, error) &&
         read_seconds(map, "latest", &position->latest_s, error) &&
         read_seconds(map, "interval", &position->interval_s, error) &&
         read_number(map, "scale", 1, &position->scale, error) &&
         (!node_get(map, "rescaled") ||
          read_seconds(map, "rescaled", &position->rescaled_s, error));
}

static bool read_jump(const struct node *map, struct jump *jump,
                      struct error *error) {
  int64_t since_s = 0;
  bool sound = read_number(map, "from", MAX_COUNT, &jump->from, error) &&
               read_number(map, "to", MAX_COUNT, &jump->to, error) &&
               read_seconds(map, "since", &since_s, error);
  jump->since_us = since_s * SECOND_US;
  return sound;
}

static bool read_held(const struct node *list, struct total *total,
                      struct error *error) {
  if (!node_expect(list, NODE_LIST, error))
    return false;
  if (list->count > TOTAL_MAX_HELD)
    return node_refuse(list, error, "more than %d jumps", TOTAL_MAX_HELD);
  for (; total->held_count < list->count; total->held_count++)
    if (!read_jump(&list->items[total->held_count],
                   &total->held[total->held_count], error))
      return false;
  return true;
}

static bool read_total(const struct node *map, struct total *total,
                       struct error *error) {
  if (!read_number(map, "reading", MAX_COUNT, &total->reading, error) ||
      !read_number(map, "total", MAX_COUNT, &total->total, error) ||
      !read_seconds(map, "time", &total->utc_s, error))
    return false;
  const struct node *jump = node_get(map, "jump"),
                    *held = node_get(map, "held");
  total->has_jumped = jump != NULL;
  return (!node_get(map, "ceiling") ||
          read_number(map, "ceiling", MAX_COUNT, &total->ceiling, error)) &&
         (!node_get(map, "pace") ||
          read_number(map, "pace", DBL_MAX, &total->pace, error)) &&
         (!jump || read_jump(jump, &total->jump, error)) &&
         (!held || read_held(held, total, error));
}

static bool read_totals(const struct node *map, struct state *state,
                        struct error *error) {
  if (!node_expect(map, NODE_MAP, error))
    return false;
  for (size_t i = 0; i < map->count; i++) {
    const struct node *node = &map->items[i];
    if (node->key[strspn(node->key, "abcdefghijklmnopqrstuvwxyz0123456789_")])
      return node_refuse(node, error, "not the name of a point");
    struct total *total = state_add_total(state, node->key, error);
    if (!total || !read_total(node, total, error))
      return false;
  }
  return true;
}

static bool read_root(const struct node *root, struct state *state,
                      struct error *error) {
  static const char *const keys[] = {"format",     "time", "logger", "totals",
                                     "conditions", "end",  NULL};
  const struct node *node = require(root, "format", NODE_TEXT, error);
  long format;
  if (!node || !node_to_integer(node, 1, INT_MAX, &format, error))
    return false;
  if (format > STATE_FORMAT)
    return node_refuse(node, error, "format %ld is from a newer version",
                       format);
  const struct node *time = node_get(root, "time");
  const struct node *logger = node_get(root, "logger");
  const struct node *totals = node_get(root, "totals");
  const struct node *conditions = node_get(root, "conditions");
  return node_check_keys(root, keys, error) &&
         require(root, "end", NODE_TEXT, error) &&
         (!time || read_time(time, &state->time, error)) &&
         (!logger || read_position(logger, &state->position, error)) &&
         (!totals || read_totals(totals, state, error)) &&
         (!conditions ||
          condition_list_read(&state->conditions, conditions, error));
}

bool state_read(struct state *state, const char *path, struct error *error) {
  *state = (struct state){0};
  if (access(path, F_OK) != 0 && errno == ENOENT)
    return true;
  struct document *document = document_read(path, error);
  bool sound = document && read_root(document_root(document), state, error);
  document_free(document);
  if (!sound)
    state_finish(state);
  return sound;
}

/* What is before 1970 could not be read back. */
static int64_t storable_s(int64_t utc_s) { return utc_s > 0 ? utc_s : 0; }

static void print_time(FILE *file, const struct time_memory *time) {
  fprintf(file, "time:\n  trusted: %" PRId64 "\n  service: %s\n",
          storable_s(time->trusted_s), time->has_service ? "true" : "false");
  if (time->knows_offset)
    fprintf(file, "  offset: %" PRId64 "\n", time->offset_s);
}

static void print_position(FILE *file, const struct position *position) {
  fputs("logger:\n  record: [", file);
  for (size_t i = 0; i < DATALOG_WORDS; i++)
    fprintf(file, "%s%u", i ? ", " : "", position->mark.words[i]);
  char scale[NUMBER_TEXT_SIZE];
  fprintf(file,
          "]\n  time: %" PRId64 "\n  latest: %" PRId64 "\n  interval: %" PRId64
          "\n  scale: %s\n",
          position->mark.utc_s, position->latest_s, position->interval_s,
          text_from_number(scale, position->scale));
  if (position->rescaled_s > 0)
    fprintf(file, "  rescaled: %" PRId64 "\n", position->rescaled_s);
}

static void print_number(FILE *file, const char *lead, double number) {
  char text[NUMBER_TEXT_SIZE];
  fprintf(file, "%s%s", lead, text_from_number(text, number));
}

static void print_jump(FILE *file, const char *lead, const struct jump *jump) {
  fputs(lead, file);
  print_number(file, "{from: ", jump->from);
  print_number(file, ", to: ", jump->to);
  fprintf(file, ", since: %" PRId64 "}",
          storable_s(jump->since_us / SECOND_US));
}

static void print_total(FILE *file, const struct total *total) {
  fprintf(file, "  %s: {", total->point);
  print_number(file, "reading: ", total->reading);
  print_number(file, ", total: ", total->total);
  fprintf(file, ", time: %" PRId64, storable_s(total->utc_s));
  if (total->ceiling > total->total)
    print_number(file, ", ceiling: ", total->ceiling);
  if (total->pace > 0)
    print_number(file, ", pace: ", total->pace);
  if (total->has_jumped)
    print_jump(file, ", jump: ", &total->jump);
  for (size_t i = 0; i < total->held_count; i++)
    print_jump(file, i ? ", " : ", held: [", &total->held[i]);
  fputs(total->held_count ? "]}\n" : "}\n", file);
}

static void print_state(FILE *file, const struct state *state) {
  fprintf(file, "format: %d\n", STATE_FORMAT);
  if (state->time.trusted_s != 0)
    print_time(file, &state->time);
  if (state->position.known)
    print_position(file, &state->position);
  if (state->total_count > 0)
    fputs("totals:\n", file);
  for (size_t i = 0; i < state->total_count; i++)
    print_total(file, &state->totals[i]);
  condition_list_print(state->conditions, file);
  fputs("end: true\n", file);
}

/* Returns 0 or errno. */
static int write_draft(const struct state *state, const char *path) {
  unlink(path);
  FILE *file = fopen(path, "wxe");
  if (!file)
    return errno;
  print_state(file, state);
  int failure =
      fflush(file) != 0 || ferror(file) || fsync(fileno(file)) != 0 ? errno : 0;
  return fclose(file) != 0 && !failure ? errno : failure;
}

/* Not every file system can; the old file is sound too. */
static void sync_folder_of(char *path) {
  int fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0)
    return;
  fsync(fd);
  close(fd);
}

bool state_write(const struct state *state, const char *path,
                 struct error *error) {
  char draft[PATH_MAX];
  text_format(draft, sizeof(draft), "%s.new", path);
  int failure = write_draft(state, draft);
  if (!failure && rename(draft, path) != 0)
    failure = errno;
  if (failure) {
    unlink(draft);
    return error_from_errno(error, ERROR_SYSTEM, failure, "cannot write %s",
                            path);
  }
  sync_folder_of(draft);
  return true;
}
