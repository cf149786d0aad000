/* Commands: first the points of that class, then the list `commands`. */
#include "model/loader/loader.h"

#include <math.h>

#define MAX_PDU_BYTES 253

struct command_list {
  struct command *commands;
  struct origin *origins;
  size_t count;
};

/* What may be written: the range, or else the codes, or else 1. */
static void span_of(const struct point *point, double *min, double *max) {
  *min = point->min.number;
  *max = point->max.number;
  if (isfinite(*min))
    return;
  *min = *max = point->code_count > 0 ? (double)point->codes[0].wire : 1;
  for (size_t i = 0; i < point->code_count; i++) {
    *min = fmin(*min, (double)point->codes[i].wire);
    *max = fmax(*max, (double)point->codes[i].wire);
  }
}

static bool convert_point(const struct point *point, const struct node *entry,
                          struct command *command, struct error *error) {
  if (point_width(point) > 1 || point_is_packed(point))
    return node_refuse(entry, error,
                       "a command is one whole register, or a coil");
  double min, max;
  span_of(point, &min, &max);
  *command =
      (struct command){.name = point->name,
                       .description = point->description,
                       .point = point,
                       .value = (uint16_t)(int)min,
                       .argument = max > min ? ARGUMENT_NUMBER : ARGUMENT_NONE,
                       .min = (int)min,
                       .max = (int)max};
  return true;
}

static bool read_request(struct loader *loader, const struct node *map,
                         struct command *command) {
  const struct node *list = node_require(map, "request", loader->error);
  if (!list || !node_expect(list, NODE_LIST, loader->error))
    return false;
  size_t room = MAX_PDU_BYTES - (command->argument != ARGUMENT_NONE);
  if (list->count == 0 || list->count > room)
    return node_refuse(list, loader->error, "a request has 1 to %zu bytes",
                       room);
  uint8_t *bytes = arena_take(loader->arena, list->count, loader->error);
  if (!bytes)
    return false;
  for (size_t i = 0; i < list->count; i++) {
    struct node item = list->items[i];
    item.key = i == 0 ? "function code" : "request";
    long byte = 0;
    if (!node_to_integer(&item, i == 0 ? 1 : 0, i == 0 ? 127 : 255, &byte,
                         loader->error))
      return false;
    bytes[i] = (uint8_t)byte;
  }
  command->request = bytes;
  command->request_length = list->count;
  return true;
}

static bool read_argument(const struct node *map, struct command *command,
                          struct error *error) {
  const struct node *range = node_get(map, "argument");
  bool moves = false;
  if (!node_get_boolean(map, "moves", &moves, error))
    return false;
  if (!range)
    return !moves || node_refuse(node_get(map, "moves"), error,
                                 "\"moves\" needs \"argument\"");
  if (range->kind != NODE_LIST || range->count != 2)
    return node_refuse(range, error, "an argument is [MIN, MAX]");
  long min = 0, max = 0;
  if (!node_to_integer(&range->items[0], moves ? 1 : 0, 255, &min, error) ||
      !node_to_integer(&range->items[1], min, 255, &max, error))
    return false;
  command->argument = moves ? ARGUMENT_ADDRESS : ARGUMENT_NUMBER;
  command->min = (int)min;
  command->max = (int)max;
  return true;
}

static bool changes_something(const struct command *command) {
  static const uint8_t writes[] = {0x05, 0x06, 0x0F, 0x10, 0x15, 0x16, 0x17};
  for (size_t i = 0; i < ARRAY_SIZE(writes); i++)
    if (command->request[0] == writes[i])
      return true;
  return command->argument == ARGUMENT_ADDRESS;
}

static bool read_details(struct loader *loader, const struct node *map,
                         struct command *command) {
  static const char *const replies[] = {"echo", "counted", NULL};
  struct scope scope = {.error = loader->error};
  int reply = REPLY_ECHO;
  if (!loader_text(loader, &scope, node_get(map, "description"),
                   &command->description) ||
      !read_argument(map, command, loader->error) ||
      !read_request(loader, map, command) ||
      !node_get_keyword(map, "reply", replies, &reply, loader->error) ||
      !node_get_boolean(map, "harmless", &command->harmless, loader->error))
    return false;
  command->reply = (enum command_reply)reply;
  if (command->harmless && changes_something(command))
    return node_refuse(node_get(map, "harmless"), loader->error,
                       "a request that writes or moves is not harmless");
  return true;
}

static bool add(const struct loader *loader, struct command_list *list,
                const struct command *command, struct origin origin) {
  size_t at = 0;
  while (at < list->count && list->commands[at].name != command->name)
    at++;
  if (at < list->count && !loader_check_replacement(loader, command->name,
                                                    list->origins[at], origin))
    return false;
  if (at == LOADER_MAX_COMMANDS)
    return node_refuse(origin.entry, loader->error, "more than %d commands",
                       LOADER_MAX_COMMANDS);
  list->commands[at] = *command;
  list->origins[at] = origin;
  list->count += at == list->count;
  return true;
}

static bool read_command(struct loader *loader, struct command_list *list,
                         struct origin origin) {
  static const char *const keys[] = {"name",     "description", "request",
                                     "argument", "moves",       "reply",
                                     "harmless", NULL};
  struct scope scope = {.error = loader->error};
  struct command command = {0};
  if (!node_check_keys(origin.entry, keys, loader->error))
    return false;
  const struct node *name = node_require(origin.entry, "name", loader->error);
  if (!name || !loader_name(loader, &scope, name, &command.name))
    return false;
  const struct draft *point =
      dictionary_get(&loader->drafts_by_name, command.name);
  if (point)
    return node_refuse(
        name, loader->error, "the name \"%s\" is also a point's, at %s:%u",
        command.name, point->origin.entry->file, point->origin.entry->line);
  if (!read_details(loader, origin.entry, &command))
    return node_name_subject("command", command.name, loader->error);
  return add(loader, list, &command, origin);
}

static bool add_points(struct loader *loader, struct command_list *list) {
  const struct point *point = loader->profile->points;
  for (const struct draft *draft = loader->drafts; draft;
       draft = draft->next, point++) {
    struct command command = {0};
    if (point->class != CLASS_COMMAND)
      continue;
    if (!convert_point(point, draft->origin.entry, &command, loader->error))
      return node_name_subject("point", point->name, loader->error);
    if (!add(loader, list, &command, draft->origin))
      return false;
  }
  return true;
}

static bool add_file(struct loader *loader, struct command_list *list,
                     const struct file *file) {
  const struct node *entries = node_get(file->root, "commands");
  if (entries && !node_expect(entries, NODE_LIST, loader->error))
    return false;
  for (size_t i = 0; entries && i < entries->count; i++)
    if (!read_command(loader, list, (struct origin){&entries->items[i], file}))
      return false;
  return true;
}

bool commands_read(struct loader *loader) {
  struct command_list list = {
      .commands = arena_take(&loader->scratch,
                             LOADER_MAX_COMMANDS * sizeof(struct command),
                             loader->error),
      .origins = arena_take(&loader->scratch,
                            LOADER_MAX_COMMANDS * sizeof(struct origin),
                            loader->error)};
  if (!list.commands || !list.origins || !add_points(loader, &list))
    return false;
  for (size_t i = 0; i < loader->included_count; i++)
    if (!add_file(loader, &list, loader->included[i]))
      return false;
  loader->profile->command_count = list.count;
  loader->profile->commands =
      arena_copy(loader->arena, list.commands,
                 list.count * sizeof(struct command), loader->error);
  return loader->profile->commands != NULL;
}
