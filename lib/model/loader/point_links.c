/* The keys of one point that name other points. */
#include "model/loader/loader.h"

/* A block may hold the very point that its default names. */
bool link_read(struct loader *loader, const struct scope *scope, enum key key,
               const struct node *node, enum link link, struct draft *draft) {
  draft->links[link].node = node;
  if (node && !loader_name(loader, scope, node, &draft->links[link].name))
    return false;
  if (draft->links[link].name == draft->point.name && !scope_owns(scope, key))
    draft->links[link].name = NULL;
  return true;
}

static bool read_origins(struct loader *loader, const struct scope *scope,
                         struct draft *draft) {
  const struct node *node = scope->values[KEY_DERIVED_FROM];
  bool list = node && node->kind == NODE_LIST;
  if (list && node->count > POINT_MAX_ORIGINS)
    return node_refuse(node, scope->error,
                       "\"derived_from\" lists more than %d points",
                       POINT_MAX_ORIGINS);
  for (size_t i = 0; i < (list ? node->count : 1); i++)
    if (!link_read(loader, scope, KEY_DERIVED_FROM,
                   list ? &node->items[i] : node,
                   (enum link)(LINK_NEED + NEED_DERIVED_FROM + i), draft))
      return false;
  return true;
}

bool links_read(struct loader *loader, const struct scope *scope,
                struct draft *draft) {
  static const struct {
    enum key key;
    enum link link;
  } links[] = {
      {KEY_TWIN, LINK_TWIN},
      {KEY_WRITE_AS, LINK_WRITE_AS},
      {KEY_REFRESH, LINK_REFRESH},
      {KEY_DRIVES, LINK_DRIVES},
      {KEY_NEGATIVE_IF, LINK_NEED + NEED_NEGATIVE_IF},
      {KEY_PLUS, LINK_NEED + NEED_PLUS},
      {KEY_VALID_IF, LINK_NEED + NEED_VALID_IF},
      {KEY_INVALID_IF, LINK_NEED + NEED_INVALID_IF},
  };
  for (size_t i = 0; i < ARRAY_SIZE(links); i++)
    if (!link_read(loader, scope, links[i].key, scope->values[links[i].key],
                   links[i].link, draft))
      return false;
  return read_origins(loader, scope, draft);
}
