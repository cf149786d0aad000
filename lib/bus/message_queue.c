#include "bus/message_queue.h"

#include <stdlib.h>
#include <string.h>

#define TEXT_COUNT 7

static uint64_t hash_identifier(const struct identifier *identifier) {
  const char *parts[] = {identifier->instance, identifier->name};
  uint64_t hash = 0;
  for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
    for (const char *at = parts[i]; *at; at++)
      hash = 31 * hash + (unsigned char)*at;
  return hash;
}

/* The texts follow the message in one allocation. */
static struct queued_message *copy_message(const struct queued_message *model) {
  struct queued_message draft = *model;
  struct identifier *identifier = &draft.notice.identifier;
  const char **texts[TEXT_COUNT] = {
      &identifier->host, &identifier->plugin, &identifier->instance,
      &identifier->type, &identifier->name,   &draft.notice.message,
      &draft.notice.code};
  size_t size = sizeof(draft);
  for (size_t i = 0; i < TEXT_COUNT; i++) {
    if (!*texts[i])
      *texts[i] = "";
    size += strlen(*texts[i]) + 1;
  }
  struct queued_message *copy = malloc(size);
  if (!copy)
    return NULL;
  char *room = (char *)(copy + 1);
  for (size_t i = 0; i < TEXT_COUNT; i++) {
    const char *text = *texts[i];
    *texts[i] = room;
    room = stpcpy(room, text) + 1;
  }
  *copy = draft;
  copy->hash = hash_identifier(identifier);
  return copy;
}

static void append(struct message_queue *queue,
                   struct queued_message *message) {
  message->serial = ++queue->serials;
  message->next = NULL;
  *(queue->first ? &queue->last->next : &queue->first) = message;
  queue->last = message;
  queue->count++;
}

struct queued_message *message_queue_take(struct message_queue *queue) {
  struct queued_message *message = queue->first;
  if (message) {
    queue->first = message->next;
    queue->count--;
  }
  return message;
}

void message_queue_finish(struct message_queue *queue) {
  while (queue->first)
    free(message_queue_take(queue));
}

bool message_queue_add_line(struct message_queue *queue,
                            const struct queued_message *model) {
  struct queued_message *line = copy_message(model);
  if (!line)
    return false;
  if (queue->count >= QUEUE_LINE_LIMIT) {
    free(message_queue_take(queue));
    queue->left_out++;
  }
  append(queue, line);
  return true;
}

static bool shares_identifier(const struct queued_message *a,
                              const struct queued_message *b) {
  return a->hash == b->hash &&
         identifier_compare(&a->notice.identifier, &b->notice.identifier) == 0;
}

static void keep_only_worst(struct message_queue *queue,
                            const struct queued_message *like) {
  const struct queued_message *worst = NULL;
  for (struct queued_message *each = queue->first; each; each = each->next)
    if (shares_identifier(each, like) &&
        (!worst || each->notice.severity > worst->notice.severity))
      worst = each;
  struct queued_message **link = &queue->first;
  while (*link) {
    struct queued_message *each = *link;
    if (each == worst || !shares_identifier(each, like)) {
      queue->last = each;
      link = &each->next;
      continue;
    }
    *link = each->next;
    free(each);
    queue->count--;
    queue->left_out++;
  }
}

bool message_queue_add_notice(struct message_queue *queue,
                              const struct queued_message *model) {
  struct queued_message *notice = copy_message(model);
  if (!notice)
    return false;
  if (queue->count >= QUEUE_LIMIT ||
      (queue->first &&
       notice->queued_us - queue->first->queued_us >= QUEUE_LAG_US))
    keep_only_worst(queue, notice);
  append(queue, notice);
  return true;
}
