#include "instrument/condition_list.h"

#include "base/text.h"
#include "modbus/link.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Seconds that still fit in 64 bits as microseconds. */
#define MAX_TIME_S 1e12
#define TEXT_COUNT 7

static const char *const text_keys[TEXT_COUNT] = {
    "route", "type", "name", "topic", "label", "text", "code"};

static void list_texts(struct condition *condition,
                       const char **texts[TEXT_COUNT]) {
  struct subject *subject = &condition->subject;
  const char **all[TEXT_COUNT] = {
      &subject->route,   &subject->type,   &subject->name,  &subject->topic,
      &condition->label, &condition->text, &condition->code};
  memcpy(texts, all, sizeof(all));
}

static const char *or_empty(const char *text) { return text ? text : ""; }

static bool same(const char *a, const char *b) {
  return strcmp(or_empty(a), or_empty(b)) == 0;
}

bool subject_shares_identifier(struct subject a, struct subject b) {
  return same(a.name, b.name) && same(a.type, b.type) && same(a.route, b.route);
}

bool condition_has_topic(const struct condition *condition, const char *topic) {
  return same(condition->subject.topic, topic);
}

static struct condition **find_link(struct condition **link,
                                    struct subject subject) {
  while (*link && !(subject_shares_identifier((*link)->subject, subject) &&
                    condition_has_topic(*link, subject.topic)))
    link = &(*link)->next;
  return link;
}

struct condition *condition_list_find(struct condition *list,
                                      struct subject subject) {
  return *find_link(&list, subject);
}

/* The texts follow the condition in one allocation. */
struct condition *condition_list_put(struct condition **list,
                                     const struct condition *model) {
  struct condition draft = *model;
  const char **texts[TEXT_COUNT];
  list_texts(&draft, texts);
  size_t size = sizeof(draft);
  for (size_t i = 0; i < TEXT_COUNT; i++)
    size += strlen(or_empty(*texts[i])) + 1;
  struct condition *copy = malloc(size);
  if (!copy)
    return NULL;
  char *room = (char *)(copy + 1);
  for (size_t i = 0; i < TEXT_COUNT; i++) {
    const char *text = or_empty(*texts[i]);
    *texts[i] = room;
    room = stpcpy(room, text) + 1;
  }

  struct condition **link = find_link(list, draft.subject);
  if (*link)
    condition_list_remove(link);
  draft.next = *link;
  *copy = draft;
  return *link = copy;
}

void condition_list_remove(struct condition **link) {
  struct condition *condition = *link;
  *link = condition->next;
  free(condition->relief);
  free(condition);
}

void condition_list_finish(struct condition **list) {
  while (*list)
    condition_list_remove(list);
}

/* The texts stand between bars, since the reader trims what it reads and a
 * name may begin or end with a space. */
static bool read_text(const struct node *map, const char *key, char *out,
                      size_t size, struct error *error) {
  const struct node *node = node_get(map, key);
  out[0] = '\0';
  if (!node)
    return true;
  if (!node_expect(node, NODE_TEXT, error))
    return false;
  size_t length = strlen(node->text);
  if (length < 2 || node->text[0] != '|' || node->text[length - 1] != '|')
    return node_refuse(node, error, "%s is not between bars", key);
  text_format(out, size, "%.*s", (int)length - 2, node->text + 1);
  return true;
}

static bool read_condition(struct condition **list, const struct node *map,
                           struct error *error) {
  struct condition condition = {.restored = true, .orphan = true};
  const struct node *since = node_expect(map, NODE_MAP, error)
                                 ? node_require(map, "since", error)
                                 : NULL;
  double since_s;
  int severity = SEVERITY_NONE;
  if (!since || !node_to_number(since, &since_s, error) ||
      !node_get_keyword(map, "severity", severity_names, &severity, error))
    return false;
  if (since_s < 0 || since_s > MAX_TIME_S || severity == SEVERITY_NONE)
    return node_refuse(map, error, "not a condition");
  condition.severity = (enum severity)severity;
  condition.since_us = (int64_t)since_s * SECOND_US;

  char rooms[TEXT_COUNT][sizeof(error->message)];
  const char **texts[TEXT_COUNT];
  list_texts(&condition, texts);
  for (size_t i = 0; i < TEXT_COUNT; i++) {
    *texts[i] = rooms[i];
    if (!read_text(map, text_keys[i], rooms[i], sizeof(rooms[i]), error))
      return false;
  }
  return condition_list_put(list, &condition) || error_no_memory(error);
}

bool condition_list_read(struct condition **list, const struct node *node,
                         struct error *error) {
  bool sound = node_expect(node, NODE_LIST, error);
  for (size_t i = 0; sound && i < node->count; i++)
    sound = read_condition(list, &node->items[i], error);
  return sound;
}

/* YAML takes U+2028 and U+2029 for line breaks, and refuses U+FFFE, U+FFFF and
 * controls, so those are escaped. */
static void print_text(FILE *file, const char *key, const char *text) {
  char clean[sizeof(((struct error *)NULL)->message)];
  text_copy_printable(clean, sizeof(clean), text);
  fprintf(file, "    %s: \"|", key);
  for (const unsigned char *at = (const unsigned char *)clean; *at; at++) {
    if (*at >> 4 == 0xE) {
      fprintf(file, "\\u%04X",
              (at[0] & 0xFU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU));
      at += 2;
      continue;
    }
    if (*at == '"' || *at == '\\')
      fputc('\\', file);
    fputc(*at, file);
  }
  fputs("|\"\n", file);
}

void condition_list_print(const struct condition *list, FILE *file) {
  const char *heading = "conditions:\n";
  for (; list; list = list->next) {
    if (list->relief && !list->untold && !list->receipt)
      continue;
    fprintf(file, "%s  - severity: %s\n    since: %" PRId64 "\n", heading,
            severity_names[list->severity],
            list->since_us > 0 ? list->since_us / SECOND_US : 0);
    heading = "";
    struct condition condition = *list;
    const char **texts[TEXT_COUNT];
    list_texts(&condition, texts);
    for (size_t i = 0; i < TEXT_COUNT; i++)
      if (**texts[i])
        print_text(file, text_keys[i], *texts[i]);
  }
}
