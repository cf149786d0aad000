#include "tools/instrumentctl/backup/format.h"

#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COMMENT_COLUMN 36
#define COMMENT_SIZE 400
#define PLAIN_CHARACTERS                                                       \
  "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-"

/* A setting's place in its section. Those whose keys start with the same
 * numbered word, as step1_type and step1_time do, share a row. */
struct entry {
  const struct setting *setting;
  const char *key;
  size_t row_length; /* of that word; 0 for a line of its own */
  bool written;
};

struct section {
  const struct profile *profile;
  const char *name;
  struct entry *entries;
  size_t count;
  FILE *stream;
};

static bool has_value(const struct setting *setting) {
  return !isnan(setting->reading.value);
}

static bool section_has(const struct section *section, const char *name) {
  const struct point *point = profile_point(section->profile, name, NULL);
  return point && strcmp(setting_section(point), section->name) == 0;
}

static struct entry make_entry(const struct section *section,
                               const struct setting *setting) {
  struct entry entry = {.setting = setting, .key = setting->point->name};
  if (strcmp(section->name, SETTINGS_SECTION) == 0)
    return entry;
  size_t length = strlen(section->name);
  if (strncmp(entry.key, section->name, length) == 0 &&
      entry.key[length] == '_' && entry.key[length + 1] &&
      !section_has(section, entry.key + length + 1))
    entry.key += length + 1;

  size_t word = strcspn(entry.key, "_");
  if (word == 0 || !entry.key[word] || !entry.key[word + 1] ||
      !strchr("0123456789", entry.key[word - 1]) || !has_value(setting))
    return entry;
  /* The word cannot be a row's key if it is a setting's too. */
  char alone[NAME_SIZE], prefixed[2 * NAME_SIZE];
  text_format(alone, sizeof(alone), "%.*s", (int)word, entry.key);
  text_format(prefixed, sizeof(prefixed), "%s_%s", section->name, alone);
  if (!section_has(section, alone) && !section_has(section, prefixed))
    entry.row_length = word;
  return entry;
}

static int write_value(FILE *stream, const struct setting *setting) {
  char text[VALUE_TEXT_SIZE];
  double value = setting->reading.value, read_back;
  struct error error;
  value_format(text, setting->point, value, setting->scale);
  if (strpbrk(text, "\"\\") ||
      !value_parse(setting->point, text, setting->scale, &read_back, &error) ||
      read_back != value)
    text_from_number(text, value);
  bool plain = !text[strspn(text, PLAIN_CHARACTERS)] && strcmp(text, "-") != 0;
  return fprintf(stream, plain ? "%s" : "\"%s\"", text);
}

/* YAML ends a line, and so a comment, at U+2028 and U+2029 too. */
static void write_comment(FILE *stream, const char *text) {
  char printable[2 * COMMENT_SIZE];
  text_copy_printable(printable, sizeof(printable), text);
  for (char *at = printable; (at = strstr(at, "\xE2\x80")); at++)
    if (at[2] == '\xA8' || at[2] == '\xA9')
      memset(at, ' ', 3);
  fprintf(stream, "# %s\n", printable);
}

static void describe(const struct point *point, bool with_mnemonic, char *out,
                     size_t size) {
  if (point->unit[0])
    text_append(out, size, "%s, ", point->unit);
  text_append(out, size, "%s",
              point->description[0] ? point->description : point->name);
  if (with_mnemonic && point->mnemonic[0])
    text_append(out, size, " [%s]", point->mnemonic);
  for (size_t i = 0; i < point->code_count; i++)
    text_append(out, size, "%s%s",
                i > 0               ? ", "
                : point->codes_only ? ": "
                                    : "; also ",
                point->codes[i].name);
}

static void write_line(FILE *stream, const struct entry *entry) {
  char comment[COMMENT_SIZE] = "";
  if (!has_value(entry->setting)) {
    fprintf(stream, "  # %s could not be read\n", entry->key);
    return;
  }
  int width = fprintf(stream, "  %s: ", entry->key);
  width += write_value(stream, entry->setting);
  fprintf(stream, "%*s", width < COMMENT_COLUMN ? COMMENT_COLUMN - width : 1,
          "");
  describe(entry->setting->point, true, comment, sizeof(comment));
  write_comment(stream, comment);
}

static bool share_row(const struct entry *first, const struct entry *other) {
  return other->row_length == first->row_length &&
         strncmp(first->key, other->key, first->row_length) == 0;
}

static void write_legend(const struct section *section, size_t first) {
  /* The first row may be a special one. */
  const struct entry *head = &section->entries[section->count - 1];
  while (head->row_length == 0)
    head--;
  for (size_t i = first; i < section->count; i++) {
    const struct entry *entry = &section->entries[i];
    if (!share_row(head, entry))
      continue;
    char comment[COMMENT_SIZE];
    text_format(comment, sizeof(comment),
                "%s: ", entry->key + entry->row_length + 1);
    describe(entry->setting->point, false, comment, sizeof(comment));
    fputs("  ", section->stream);
    write_comment(section->stream, comment);
  }
}

static void write_row(const struct section *section, size_t first) {
  const struct entry *head = &section->entries[first];
  fprintf(section->stream, "  %.*s: {", (int)head->row_length, head->key);
  for (size_t i = first; i < section->count; i++) {
    struct entry *entry = &section->entries[i];
    if (!share_row(head, entry))
      continue;
    fprintf(section->stream, "%s%s: ", i > first ? ", " : "",
            entry->key + entry->row_length + 1);
    write_value(section->stream, entry->setting);
    entry->written = true;
  }
  fputs("}\n", section->stream);
}

static void write_section(struct section *section,
                          const struct inventory *settings, bool *placed) {
  section->count = 0;
  for (size_t i = 0; i < settings->count; i++) {
    const struct setting *setting =
        inventory_of(settings, settings->profile->by_address[i]);
    if (setting->chosen &&
        strcmp(setting_section(setting->point), section->name) == 0) {
      section->entries[section->count++] = make_entry(section, setting);
      placed[setting - settings->items] = true;
    }
  }
  if (section->count > 0)
    fprintf(section->stream, "\n%s:\n", section->name);

  bool has_legend = false;
  for (size_t i = 0; i < section->count; i++) {
    if (section->entries[i].row_length == 0) {
      write_line(section->stream, &section->entries[i]);
    } else if (!section->entries[i].written) {
      if (!has_legend)
        write_legend(section, i);
      has_legend = true;
      write_row(section, i);
    }
  }
}

static void write_headings(const struct inventory *settings, const char *origin,
                           FILE *stream) {
  const char *model = settings->profile->name;
  write_comment(stream, origin);
  fputs("# Whatever is removed from this file is left alone by \"instrumentctl "
        "restore\".\n",
        stream);
  fprintf(stream, "format: %d\n", BACKUP_FORMAT);
  fprintf(stream,
          model[strspn(model, PLAIN_CHARACTERS)] ? "model: \"%s\"\n"
                                                 : "model: %s\n",
          model);
  if (settings->input != INPUT_UNKNOWN)
    fprintf(stream, "input: %s\n", input_kind_names[settings->input]);
}

bool format_write(const struct inventory *settings, const char *origin,
                  FILE *stream, struct error *error) {
  struct section section = {
      .profile = settings->profile,
      .name = SETTINGS_SECTION,
      .entries = calloc(settings->count + 1, sizeof(struct entry)),
      .stream = stream,
  };
  bool *placed = calloc(settings->count + 1, sizeof(bool));
  bool has_memory = section.entries && placed;
  if (has_memory) {
    write_headings(settings, origin, stream);
    write_section(&section, settings, placed);
  }
  for (size_t i = 0; has_memory && i < settings->count; i++) {
    if (settings->items[i].chosen && !placed[i]) {
      section.name = setting_section(settings->items[i].point);
      write_section(&section, settings, placed);
    }
  }
  free(section.entries);
  free(placed);
  return (has_memory && !ferror(stream)) || error_no_memory(error);
}
