#include "tools/instrumentctl/backup/format.h"

#include "tools/instrumentctl/value_text.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* Longer than any point's name, so that a cut one names none. */
#define KEY_SIZE (4 * NAME_SIZE)

static const char *const headings[] = {"format", "model", "input"};

bool format_is_heading(const char *key) {
  for (size_t i = 0; i < ARRAY_SIZE(headings); i++)
    if (strcasecmp(key, headings[i]) == 0)
      return true;
  return false;
}

static bool read_headings(const struct profile *profile,
                          const struct node *root, enum input_kind *input,
                          struct error *error) {
  const struct node *format =
      root->kind == NODE_MAP ? node_get(root, "format") : NULL;
  const struct node *model = format ? node_get(root, "model") : NULL;
  if (!format)
    return node_refuse(root, error,
                       "this is not a backup, which starts with the lines "
                       "\"format: %d\" and \"model: %s\"",
                       BACKUP_FORMAT, profile->name);
  long version;
  if (!node_to_integer(format, 1, INT_MAX, &version, error))
    return false;
  if (version > BACKUP_FORMAT)
    return node_refuse(format, error,
                       "the backup has format %ld, and this instrumentctl "
                       "reads up to %d; use a newer one",
                       version, BACKUP_FORMAT);
  if (!model)
    return node_refuse(root, error,
                       "the line \"model:\" is missing, so this could be any "
                       "instrument's file");
  if (!node_expect(model, NODE_TEXT, error))
    return false;
  if (strcasecmp(model->text, profile->name) != 0)
    return node_refuse(model, error,
                       "the backup is of the model \"%s\", and the instrument "
                       "is %s",
                       model->text, profile->name);

  const struct node *kind = node_get(root, "input");
  int index = INPUT_UNKNOWN;
  if (kind && !node_to_keyword(kind, input_kind_names, &index, error))
    return false;
  *input = (enum input_kind)index;
  return true;
}

static bool is_in_section(const struct point *point, const char *section) {
  return point && (strcmp(section, SETTINGS_SECTION) == 0 ||
                   strcmp(section, setting_section(point)) == 0);
}

static const struct point *find_point(const struct profile *profile,
                                      const char *section, const char *key) {
  const struct point *point = profile_point(profile, key, NULL);
  if (is_in_section(point, section))
    return point;
  char name[KEY_SIZE];
  text_format(name, sizeof(name), "%s_%s", section, key);
  point = profile_point(profile, name, NULL);
  return is_in_section(point, section) ? point : NULL;
}

static bool refuse_key(const struct profile *profile, const char *section,
                       const char *key, const struct node *node,
                       struct error *error) {
  if (node->key[0] >= '0' && node->key[0] <= '9' && !node->text[0])
    return node_refuse(node, error,
                       "between braces a comma ends the value; write a "
                       "decimal point before the %s",
                       node->key);
  struct nearest nearest = {.word = key};
  size_t length = strlen(section);
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    bool prefixed = strncmp(point->name, section, length) == 0 &&
                    point->name[length] == '_';
    if (setting_is_kept(point) && is_in_section(point, section))
      nearest_offer(&nearest, point->name + (prefixed ? length + 1 : 0));
  }
  nearest_refuse(&nearest, "setting", error);
  return node_blame(node, error);
}

static const char *why_not_kept(const struct point *point) {
  if (point->class == CLASS_COMMAND)
    return "is a command, and a backup runs none";
  if (point->class == CLASS_LIVE || point->class == CLASS_INPUT)
    return "is not a setting";
  return point->drifts ? "changes by itself, and is never restored"
                       : "is read-only";
}

static bool read_setting(struct inventory *settings, const char *section,
                         const char *key, const struct node *node,
                         struct error *error) {
  struct setting *setting =
      inventory_of(settings, find_point(settings->profile, section, key));
  if (!setting)
    return refuse_key(settings->profile, section, key, node, error);
  const char *name = setting->point->name;
  if (!setting_is_kept(setting->point))
    return node_refuse(node, error, "%s %s; remove it", name,
                       why_not_kept(setting->point));
  if (setting->node)
    return node_refuse(node, error, "%s is given on line %u too", name,
                       setting->node->line);
  if (!node->text[0])
    return node_refuse(node, error,
                       "%s has no value; give one, or remove the name", name);
  setting->node = node;
  return true;
}

static bool read_map(struct inventory *settings, const char *section,
                     const char *prefix, const struct node *map,
                     struct error *error) {
  for (size_t i = 0; i < map->count; i++) {
    const struct node *node = &map->items[i];
    char key[KEY_SIZE];
    text_format(key, sizeof(key), "%s%s%s", prefix, prefix[0] ? "_" : "",
                node->key);
    if (node->kind == NODE_LIST)
      return node_refuse(node, error, "%s takes no list", key);
    if (node->kind == NODE_MAP
            ? !read_map(settings, section, key, node, error)
            : !read_setting(settings, section, key, node, error))
      return false;
  }
  return true;
}

static const char *find_section(const struct profile *profile,
                                const struct node *node, struct error *error) {
  if (strcasecmp(node->key, SETTINGS_SECTION) == 0)
    return SETTINGS_SECTION;
  for (size_t i = 0; i < profile->point_count; i++)
    if (strcasecmp(node->key, setting_section(&profile->points[i])) == 0)
      return setting_section(&profile->points[i]);

  if (profile_point(profile, node->key, NULL)) {
    node_refuse(node, error, "%s belongs under \"%s:\", indented", node->key,
                SETTINGS_SECTION);
    return NULL;
  }
  struct nearest nearest = {.word = node->key};
  nearest_offer(&nearest, SETTINGS_SECTION);
  for (size_t i = 0; i < ARRAY_SIZE(headings); i++)
    nearest_offer(&nearest, headings[i]);
  for (size_t i = 0; i < profile->point_count; i++)
    nearest_offer(&nearest, setting_section(&profile->points[i]));
  nearest_refuse(&nearest, "section", error);
  node_blame(node, error);
  return NULL;
}

bool format_read(struct inventory *settings, const struct document *document,
                 enum input_kind *input, struct error *error) {
  const struct node *root = document_root(document);
  if (!read_headings(settings->profile, root, input, error))
    return false;
  for (size_t i = 0; i < root->count; i++) {
    const struct node *node = &root->items[i];
    if (format_is_heading(node->key))
      continue;
    const char *section = find_section(settings->profile, node, error);
    if (!section)
      return false;
    bool is_empty = node->kind == NODE_TEXT && !node->text[0];
    if (!is_empty && (!node_expect(node, NODE_MAP, error) ||
                      !read_map(settings, section, "", node, error)))
      return false;
  }
  return true;
}

/* A program that follows YAML 1.1 reads on and off, and saves true and false.
 */
static const char *undo_truth(const struct point *point, const char *text) {
  const char *code = strcasecmp(text, "true") == 0    ? "on"
                     : strcasecmp(text, "false") == 0 ? "off"
                                                      : NULL;
  return code && !point_code_by_name(point, text) &&
                 point_code_by_name(point, code)
             ? code
             : text;
}

bool format_read_value(const struct setting *setting, double scale,
                       double *wire, struct error *error) {
  const struct point *point = setting->point;
  double value;
  const char *text = setting->node->text;
  if (value_parse(point, undo_truth(point, text), scale, &value, error)) {
    *wire = setting_to_wire(point, value, scale);
    /* What lies between two steps is refused as such later. */
    if (*wire != floor(*wire) ||
        value_check_unambiguous(point, text, scale, error))
      return true;
  }
  error_prefix(error, "%s", point->name);
  node_blame(setting->node, error);
  return false;
}
