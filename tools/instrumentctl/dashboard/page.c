#include "tools/instrumentctl/dashboard/page.h"

#include "base/text.h"
#include "tools/instrumentctl/dashboard/backend.h"

#include <stdio.h>
#include <string.h>

#define TAG "collectd-instrument"
#define SCHEMA_VERSION 39
#define REFRESH "20s"
#define WORD_JOINER "\xE2\x81\xA0" /* U+2060, which has no width */
#define ESCAPE_BYTES 4

static void note_no_memory(struct page *page) {
  if (!page->failed)
    error_no_memory(&page->error);
  page->failed = true;
}

void page_fail(struct page *page, const char *format, ...) {
  char message[sizeof(page->error.message)];
  va_list arguments;
  va_start(arguments, format);
  text_vformat(message, sizeof(message), format, arguments);
  va_end(arguments);
  if (!page->failed)
    error_set(&page->error, ERROR_INPUT, "%s", message);
  page->failed = true;
}

static void *take(struct page *page, size_t size) {
  struct error error;
  void *memory = arena_take(&page->arena, size, &error);
  if (!memory)
    note_no_memory(page);
  return memory;
}

const char *page_format(struct page *page, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = take(page, size);
  if (!text)
    return "";
  va_start(arguments, format);
  text_vformat(text, size, format, arguments);
  va_end(arguments);
  return text;
}

/* $name, [[name]], Prometheus's {{label}}, and Graphite's #A and '5m'. */
static bool opens_template(const char *at) {
  return at[1] &&
         (strchr("$#'", at[0]) || (strchr("[{", at[0]) && at[1] == at[0]));
}

const char *page_label(struct page *page, const char *text) {
  size_t size = ESCAPE_BYTES * strlen(text) + 1;
  char *printable = take(page, size);
  if (!printable)
    return "";
  text_copy_printable(printable, size, text);
  char *label = take(page, sizeof("$" WORD_JOINER) * strlen(printable) + 1);
  if (!label)
    return "";
  char *end = label;
  for (const char *at = printable; *at; at++) {
    if (*at == '"' || *at == '\\')
      end = stpcpy(end, *at == '"' ? "”" : "∖");
    else
      *end++ = *at;
    if (opens_template(at))
      end = stpcpy(end, WORD_JOINER);
  }
  return label;
}

static bool is_alphanumeric(char c) {
  return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') ||
         (c >= 'a' && c <= 'z');
}

const char *page_escape(struct page *page, const char *text,
                        const char *plain) {
  char *escaped = take(page, ESCAPE_BYTES * strlen(text) + 1);
  if (!escaped)
    return "";
  for (char *end = escaped; *text; text++) {
    if ((unsigned char)*text >= 0x80 || is_alphanumeric(*text) ||
        strchr(plain, *text)) {
      *end++ = *text;
    } else {
      text_format(end, ESCAPE_BYTES + 1, "\\x%02x", *text);
      end += ESCAPE_BYTES;
    }
  }
  return escaped;
}

void page_append(struct page *page, struct text_list **list, const char *text) {
  while (*list)
    list = &(*list)->next;
  *list = take(page, sizeof(**list));
  if (*list)
    (*list)->text = text;
}

const char *page_join(struct page *page, const struct text_list *list,
                      const char *between) {
  size_t size = 1;
  for (const struct text_list *each = list; each; each = each->next)
    size += strlen(each->text) + strlen(between);
  char *joined = take(page, size);
  if (!joined)
    return "";
  for (char *end = joined; list; list = list->next)
    end = stpcpy(stpcpy(end, list->text), list->next ? between : "");
  return joined;
}

int text_list_length(const struct text_list *list) {
  int length = 0;
  for (; list; list = list->next)
    length++;
  return length;
}

void page_add(struct page *page, json_t *array, json_t *value) {
  if (json_array_append_new(array, value) != 0)
    note_no_memory(page);
}

void page_set(struct page *page, json_t *object, const char *key,
              json_t *value) {
  if (json_object_set_new(object, key, value) != 0)
    note_no_memory(page);
}

void page_init(struct page *page, const struct backend *backend,
               struct writer writer) {
  *page = (struct page){.backend = backend,
                        .writer = writer,
                        .variables = json_array(),
                        .panels = json_array()};
  page->section = page->panels;
  page_add(page, page->variables,
           json_pack("{ss ss ss ss}", "name", "datasource", "label",
                     "Data source", "type", "datasource", "query",
                     backend->name));
}

json_t *page_data_source(const struct page *page) {
  return json_pack("{ss ss}", "type", page->backend->name, "uid",
                   "${datasource}");
}

void page_end_line(struct page *page) {
  page->y += page->line_height;
  page->x = page->line_height = 0;
}

json_t *page_place(struct page *page, const char *type, const char *title,
                   int width, int height) {
  if (page->x + width > PAGE_WIDTH)
    page_end_line(page);
  page_add(page, page->section,
           json_pack("{si ss ss s{si si si si}}", "id", ++page->panel_count,
                     "type", type, "title", title, "gridPos", "x", page->x, "y",
                     page->y, "w", width, "h", height));
  page->x += width;
  if (height > page->line_height)
    page->line_height = height;
  return json_array_get(page->section, json_array_size(page->section) - 1);
}

void page_begin_section(struct page *page, const char *title, bool collapsed) {
  page->section = page->panels;
  json_t *row = page_place(page, "row", title, PAGE_WIDTH, 1);
  page_set(page, row, "collapsed", json_boolean(collapsed));
  page_set(page, row, "panels", json_array());
  if (collapsed)
    page->section = json_object_get(row, "panels");
}

static json_t *link_to_other_pages(void) {
  return json_pack("{ss ss s[s] sb sb sb sb ss ss}", "type", "dashboards",
                   "title", "Instruments", "tags", TAG, "asDropdown", true,
                   "keepTime", true, "includeVars", false, "targetBlank", false,
                   "icon", "dashboard", "tooltip", "");
}

char *page_finish(struct page *page, struct page_heading heading,
                  struct error *error) {
  json_t *dashboard = json_pack(
      "{ss ss ss s[s] si si ss s{s[sss]} s{ss+ ss} s[o] s{so} so}", "uid",
      heading.uid, "title", heading.title, "description", heading.description,
      "tags", TAG, "schemaVersion", SCHEMA_VERSION, "graphTooltip", 1,
      "refresh", REFRESH, "timepicker", "refresh_intervals", REFRESH, "1m",
      "5m", "time", "from", "now-", heading.range, "to", "now", "links",
      link_to_other_pages(), "templating", "list", page->variables, "panels",
      page->panels);
  char *text = NULL;
  if (!page->failed)
    text = json_dumps(dashboard, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
  if (!text) {
    note_no_memory(page);
    *error = page->error;
  }
  json_decref(dashboard);
  arena_free(&page->arena);
  return text;
}
