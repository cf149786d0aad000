#include "base/yaml_document.h"

#include "base/arena.h"
#include "base/charset.h"
#include "base/dictionary.h"
#include "base/yaml_errors.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct document {
  struct arena arena;
  struct node root;
};

/* An alias shares its anchor's items, but counts as a copy. */
struct anchor {
  struct node node;
  size_t node_count;
  unsigned height;
};

struct reader {
  yaml_parser_t parser;
  yaml_event_t event;
  const char *name, *text;
  struct arena *arena;
  struct dictionary anchors;
  size_t node_count, alias_count;
  unsigned deepest;
  yaml_mark_t digit_end; /* of the last unquoted text that ended in a digit */
  struct error *error;
};

/* A list or a map that is being read. */
struct collection {
  struct node *items;
  size_t count, capacity;
  struct dictionary keys;
  bool flow;
  bool tight_comma, spaced_comma; /* seen: 1,2 and 1, 2 */
};

static bool read_node(struct reader *reader, unsigned depth, struct node *node);

static struct node here(const struct reader *reader) {
  return (struct node){.file = reader->name,
                       .line = (unsigned)reader->event.start_mark.line + 1,
                       .text = ""};
}

static bool refuse(const struct reader *reader, const char *cause) {
  struct node place = here(reader);
  return node_refuse(&place, reader->error, "%s", cause);
}

static bool advance(struct reader *reader) {
  yaml_event_delete(&reader->event);
  if (yaml_parser_parse(&reader->parser, &reader->event))
    return true;
  struct node place = here(reader);
  place.line = syntax_explain(&reader->parser, reader->text, reader->error);
  return node_blame(&place, reader->error);
}

static bool is_plain(const yaml_event_t *event) {
  return event->type == YAML_SCALAR_EVENT &&
         event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

/* Whether the event is the 5 of 0,5. */
static bool follows_tight_comma(const struct reader *reader) {
  const yaml_event_t *event = &reader->event;
  return is_plain(event) && isdigit(event->data.scalar.value[0]) &&
         event->start_mark.line == reader->digit_end.line &&
         event->start_mark.column == reader->digit_end.column + 1;
}

static bool read_text(struct reader *reader, struct node *node) {
  const char *text = (const char *)reader->event.data.scalar.value;
  size_t length = reader->event.data.scalar.length;
  if (strlen(text) != length)
    return refuse(reader, "the text holds a NUL character");
  if (is_plain(&reader->event) && length > 0) {
    const char *advice = charset_odd_space(text, length);
    if (advice || (advice = charset_curly_quote(text, 1)))
      return refuse(reader, advice);
    if (isdigit((unsigned char)text[length - 1]))
      reader->digit_end = reader->event.end_mark;
  }
  for (; length > 0 && strchr(" \t\n", text[0]); length--)
    text++;
  while (length > 0 && strchr(" \t\n", text[length - 1]))
    length--;
  node->text = arena_copy(reader->arena, text, length, reader->error);
  return node->text != NULL;
}

static bool check_key(struct reader *reader, struct collection *map,
                      const struct node *key) {
  if (key->kind != NODE_TEXT)
    return node_refuse(key, reader->error,
                       "a key must be a word, not a list or a map");
  if (strcmp(key->text, "<<") == 0)
    return node_refuse(key, reader->error,
                       "merge keys (<<) are not supported; write the keys out");
  const unsigned *first = dictionary_get(&map->keys, key->text);
  if (first)
    return node_refuse(key, reader->error,
                       "the key \"%.64s\" is given twice, first on line %u",
                       key->text, *first);
  unsigned *line =
      arena_copy(reader->arena, &key->line, sizeof(key->line), reader->error);
  return line && dictionary_put(&map->keys, key->text, line, reader->error);
}

static bool refuse_decimal_comma(const struct node *node, const char *whole,
                                 struct error *error) {
  return node_refuse(node, error,
                     "inside { } or [ ] a comma separates, so %.32s,%.32s is "
                     "two things: write a decimal point, or a space after the "
                     "comma",
                     whole, node->text);
}

static bool read_pair(struct reader *reader, unsigned depth,
                      struct collection *map, struct node *value) {
  bool tight = map->count > 0 && follows_tight_comma(reader);
  struct node key;
  if (!read_node(reader, depth, &key) || !advance(reader))
    return false;
  if (map->flow && key.kind == NODE_TEXT && is_plain(&reader->event) &&
      reader->event.data.scalar.length == 0) {
    if (tight)
      return refuse_decimal_comma(&key, map->items[map->count - 1].text,
                                  reader->error);
    return node_refuse(&key, reader->error,
                       "\"%.64s\" has no value: a colon needs a space after "
                       "it, and a text with a comma or { } needs quotes",
                       key.text);
  }
  if (!check_key(reader, map, &key) || !read_node(reader, depth, value))
    return false;
  value->key = key.text;
  value->line = key.line;
  return true;
}

/* [1,2,3] and [1, 2, 3] are clear; [0,5, 600] is not. */
static bool read_item(struct reader *reader, unsigned depth,
                      struct collection *list, struct node *item) {
  bool tight = follows_tight_comma(reader);
  if (!read_node(reader, depth, item))
    return false;
  if (!list->flow || list->count == 0)
    return true;
  list->tight_comma |= tight;
  list->spaced_comma |= !tight && item->line == item[-1].line &&
                        strpbrk(item->text, "0123456789");
  if (list->tight_comma && list->spaced_comma)
    return node_refuse(item, reader->error,
                       "inside [ ] a comma separates, even between digits: "
                       "write a decimal point, or a space after every comma");
  return true;
}

static bool make_room(struct collection *collection, struct error *error) {
  if (collection->count < collection->capacity)
    return true;
  size_t capacity = 2 * collection->capacity + 16;
  struct node *items = realloc(collection->items, capacity * sizeof(*items));
  if (!items) {
    error_no_memory(error);
    return false;
  }
  collection->items = items;
  collection->capacity = capacity;
  return true;
}

static bool read_items(struct reader *reader, unsigned depth,
                       struct collection *collection, struct node *node) {
  while (advance(reader)) {
    if (reader->event.type == YAML_MAPPING_END_EVENT ||
        reader->event.type == YAML_SEQUENCE_END_EVENT) {
      node->count = collection->count;
      node->items = arena_copy(reader->arena, collection->items,
                               node->count * sizeof(*node), reader->error);
      return node->items != NULL;
    }
    if (!make_room(collection, reader->error))
      return false;
    struct node *item = &collection->items[collection->count];
    if (!(node->kind == NODE_MAP ? read_pair : read_item)(reader, depth,
                                                          collection, item))
      return false;
    collection->count++;
  }
  return false;
}

static bool account(struct reader *reader, size_t node_count, unsigned depth) {
  struct node place = here(reader);
  reader->node_count += node_count;
  if (depth > reader->deepest)
    reader->deepest = depth;
  if (depth > DOCUMENT_MAX_DEPTH)
    return node_refuse(&place, reader->error, "nested more than %d levels deep",
                       DOCUMENT_MAX_DEPTH);
  if (reader->node_count > DOCUMENT_MAX_NODES)
    return node_refuse(&place, reader->error,
                       "more than %d nodes, with aliases expanded",
                       DOCUMENT_MAX_NODES);
  return true;
}

static bool read_collection(struct reader *reader, unsigned depth,
                            struct node *node) {
  const yaml_event_t *event = &reader->event;
  struct collection collection = {.keys.any_case = true};
  node->kind = event->type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
  collection.flow =
      node->kind == NODE_MAP
          ? event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
          : event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
  bool done = account(reader, 1, depth + 1) &&
              read_items(reader, depth + 1, &collection, node);
  free(collection.items);
  dictionary_free(&collection.keys);
  return done;
}

static bool read_alias(struct reader *reader, unsigned depth,
                       struct node *node) {
  const char *name = (const char *)reader->event.data.alias.anchor;
  const struct anchor *anchor = dictionary_get(&reader->anchors, name);
  if (!anchor)
    return node_refuse(node, reader->error,
                       "the alias *%.64s has no finished anchor before it",
                       name);
  if (++reader->alias_count > DOCUMENT_MAX_ALIASES)
    return node_refuse(node, reader->error, "more than %d aliases",
                       DOCUMENT_MAX_ALIASES);
  unsigned line = node->line;
  *node = anchor->node;
  node->line = line;
  return account(reader, anchor->node_count, depth + anchor->height);
}

static bool read_content(struct reader *reader, unsigned depth,
                         struct node *node) {
  if (reader->event.type != YAML_SCALAR_EVENT)
    return read_collection(reader, depth, node);
  return account(reader, 1, depth) && read_text(reader, node);
}

static bool read_anchored(struct reader *reader, unsigned depth,
                          const char *label, struct node *node) {
  const char *name =
      arena_copy(reader->arena, label, strlen(label), reader->error);
  struct anchor *anchor =
      arena_take(reader->arena, sizeof(*anchor), reader->error);
  size_t count_before = reader->node_count;
  unsigned deepest_before = reader->deepest;
  reader->deepest = depth;
  if (!name || !anchor || !read_content(reader, depth, node))
    return false;
  *anchor = (struct anchor){*node, reader->node_count - count_before,
                            reader->deepest - depth};
  if (deepest_before > reader->deepest)
    reader->deepest = deepest_before;
  return dictionary_put(&reader->anchors, name, anchor, reader->error);
}

/* Reads the node that starts at the current event, up to its last event. */
static bool read_node(struct reader *reader, unsigned depth,
                      struct node *node) {
  const yaml_event_t *event = &reader->event;
  *node = here(reader);
  if (event->type == YAML_ALIAS_EVENT)
    return read_alias(reader, depth, node);
  /* The events of scalars, lists and maps all start with these two members. */
  const char *anchor = (const char *)event->data.scalar.anchor;
  if (event->data.scalar.tag)
    return refuse(reader, "tags are not supported; a text that starts with ! "
                          "needs quotes");
  return anchor ? read_anchored(reader, depth, anchor, node)
                : read_content(reader, depth, node);
}

static bool advance_twice(struct reader *reader) {
  if (!advance(reader))
    return false;
  return advance(reader);
}

static bool read_stream(struct reader *reader, struct node *root) {
  /* libyaml takes quadratic time over these, before its first event. */
  const char *directive = strstr(reader->text, "\n%TAG");
  if (directive) {
    struct node place = here(reader);
    place.line =
        syntax_line_at(reader->text, (size_t)(directive - reader->text) + 1);
    return node_refuse(&place, reader->error, "tags are not supported");
  }
  if (!advance_twice(reader))
    return false;
  if (reader->event.type == YAML_STREAM_END_EVENT)
    return refuse(reader, "the file is empty");
  if (!advance(reader) || !read_node(reader, 0, root) || !advance_twice(reader))
    return false;
  return reader->event.type == YAML_STREAM_END_EVENT ||
         refuse(reader, "a second document starts here; a file holds one");
}

static bool parse_text(struct document *document, const char *name,
                       const char *text, struct error *error) {
  struct reader reader = {.text = text,
                          .arena = &document->arena,
                          .digit_end.line = SIZE_MAX,
                          .error = error};
  reader.name = arena_copy(reader.arena, name, strlen(name), error);
  if (!reader.name || !yaml_parser_initialize(&reader.parser))
    return error_no_memory(error);
  yaml_parser_set_encoding(&reader.parser, YAML_UTF8_ENCODING);
  yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text,
                               strlen(text));
  bool done = read_stream(&reader, &document->root);
  yaml_event_delete(&reader.event);
  yaml_parser_delete(&reader.parser);
  dictionary_free(&reader.anchors);
  return done;
}

struct document *document_parse(const char *name, const void *bytes,
                                size_t length, struct error *error) {
  struct node place = {.file = name, .line = 1};
  if (length > DOCUMENT_MAX_BYTES) {
    node_refuse(&place, error, "the file is larger than the limit of 1 MiB");
    return NULL;
  }
  char *text = charset_normalise(bytes, length, &place.line, error);
  if (!text) {
    node_blame(&place, error);
    return NULL;
  }
  struct document *document = calloc(1, sizeof(*document));
  if (!document) {
    error_no_memory(error);
  } else if (!parse_text(document, name, text, error)) {
    document_free(document);
    document = NULL;
  }
  free(text);
  return document;
}

/* Reads at most one byte past the limit. Returns the cause of a failure. */
static const char *read_file(const char *path, char *bytes, size_t *length) {
  /* Looks first: merely opening a serial port can disturb its line. */
  struct stat status;
  if (stat(path, &status) != 0)
    return strerror(errno);
  if (!S_ISREG(status.st_mode))
    return S_ISDIR(status.st_mode) ? "it is a folder"
                                   : "it is not a regular file";
  int file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (file < 0)
    return strerror(errno);
  ssize_t got;
  do {
    got = read(file, bytes + *length, DOCUMENT_MAX_BYTES + 1 - *length);
    *length += got > 0 ? (size_t)got : 0;
  } while (got > 0 || (got < 0 && errno == EINTR));
  const char *cause = got < 0 ? strerror(errno) : NULL;
  close(file);
  return cause;
}

struct document *document_read(const char *path, struct error *error) {
  char *bytes = malloc(DOCUMENT_MAX_BYTES + 1);
  if (!bytes) {
    error_no_memory(error);
    return NULL;
  }
  size_t length = 0;
  const char *cause = read_file(path, bytes, &length);
  if (cause)
    error_set(error, ERROR_INPUT, "cannot read %.300s: %s", path, cause);
  struct document *document =
      cause ? NULL : document_parse(path, bytes, length, error);
  free(bytes);
  return document;
}

void document_free(struct document *document) {
  if (!document)
    return;
  arena_free(&document->arena);
  free(document);
}

const struct node *document_root(const struct document *document) {
  return &document->root;
}
