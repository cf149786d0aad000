/* The state of one load, and its steps. Only for this folder. */
#pragma once

#include "base/dictionary.h"
#include "model/loader/load.h"
#include "model/loader/scope.h"

#define LOADER_MAX_FILES 64 /* includes and parts, besides the profile */
#define LOADER_MAX_DEPTH 8
#define LOADER_MAX_CHAIN 8 /* points that each depend on the next */
#define LOADER_MAX_COMMANDS 1000
#define LOADER_MAX_LIST 1000       /* codes or faults in one list; checks */
#define LOADER_MAX_MEANINGS 100000 /* codes and faults after repeats */
#define RECORD_WORDS 8

struct file {
  struct source *source;
  struct document *document;
  const struct node *root;
  bool finished; /* all that it includes is open too */
  bool included; /* its points count; else it is only a part */
  enum numbering numbering;
  unsigned height;                     /* of the includes and parts below it */
  bool includes[LOADER_MAX_FILES + 1]; /* directly or not, by position */
};

enum link {
  LINK_MIN,
  LINK_MAX,
  LINK_RANGE_IF,
  LINK_TWIN,
  LINK_WRITE_AS,
  LINK_REFRESH,
  LINK_DRIVES,
  LINK_NEED, /* and on, by enum need */
  LINK_COUNT = LINK_NEED + NEED_COUNT,
};

/* Where a point or a command was defined. */
struct origin {
  const struct node *entry;
  const struct file *file; /* for a part's point, the file that uses the part */
};

/* A point that names other points, and may yet be replaced. */
struct draft {
  struct point point;
  struct origin origin;
  struct {
    const char *name; /* or NULL */
    const struct node *node;
  } links[LINK_COUNT];
  struct draft *next;
};

/* The addresses of one block with `together`. */
struct group {
  const struct node *entry;
  enum table table;
  unsigned start, end; /* `end` is 0 until it has a point */
  struct group *next;
};

struct loader {
  struct profile *profile;
  const struct source_search *search;
  struct error *error;
  struct arena *arena; /* the profile's */
  struct arena scratch;

  struct file files[LOADER_MAX_FILES + 1];
  size_t file_count;
  struct file *included[LOADER_MAX_FILES + 1]; /* in the order of reading */
  size_t included_count;
  struct dictionary parts;      /* struct file by loader_identity() of `part` */
  struct dictionary code_lists; /* struct node by name */

  struct dictionary texts;    /* each is stored once */
  struct dictionary meanings; /* lists that points share */
  size_t meaning_count;
  const struct written_fault *faults; /* the profile's */
  size_t fault_count;

  struct draft *drafts, **last_draft;
  struct dictionary drafts_by_name;
  struct group *groups;
  size_t group_count;
  struct dictionary hint_topics;
  size_t points_read; /* with those that were replaced */
};

/* load.c */

/* A top-level key from the last file that has it; or NULL. */
const struct node *loader_key(const struct loader *loader, const char *key);
/* Stores it in the profile, once. */
bool loader_store_text(struct loader *loader, const char *text,
                       const char **stored);
/* Notes what loads but may be a mistake, once for each topic. */
bool loader_hint(struct loader *loader, const char *topic,
                 const struct node *node, const char *format, ...)
    PRINTF_LIKE(4);
/* One line of text, filled in and stored in the profile. NULL gives "". */
bool loader_text(struct loader *loader, const struct scope *scope,
                 const struct node *node, const char **text);
/* The same for the name of a point or a command. Equal texts are stored once,
 * so names compare by their pointers. */
bool loader_name(struct loader *loader, const struct scope *scope,
                 const struct node *node, const char **name);
/* Fails unless `later` may replace `first`, whose name it has. */
bool loader_check_replacement(const struct loader *loader, const char *name,
                              struct origin first, struct origin later);
bool loader_need_vendor(const struct loader *loader, const struct node *node,
                        enum vendor_id vendor);

/* A key for dictionaries that tells this node from all others. */
struct identity {
  char text[48];
};
struct identity loader_identity(const void *node, unsigned variant);
bool loader_remember(struct loader *loader, struct dictionary *dictionary,
                     struct identity identity, void *value);

/* addresses.c */

bool numbering_read(struct file *file, struct error *error);
/* Adds a block's `address` to the scope. */
bool address_enter_block(struct scope *scope);
/* A point's `table` and `address` on the wire, before repeats move it on. */
bool address_read(struct loader *loader, const struct scope *scope,
                  struct point *point, long *address);
/* The same for a map outside `points`, by the numbering of its file. */
bool address_read_map(struct loader *loader, const struct node *map,
                      enum table *table, long *address);

/* together.c */

/* Opens a group in the scope, if its entry has `together: true`. */
bool together_open(struct loader *loader, struct scope *scope);
bool together_add(const struct scope *scope, const struct point *point);
/* Gives each group to the points that lie in it. */
bool together_settle(struct loader *loader);

/* The steps, in their order. */
bool files_open(struct loader *loader, struct source *source);
bool header_read(struct loader *loader);
bool meanings_read_shared(struct loader *loader);
bool repeats_expand(struct loader *loader);
bool links_resolve(struct loader *loader);
bool needs_check(struct loader *loader);
bool commands_read(struct loader *loader);
bool header_read_clock(struct loader *loader);

/* For each point that repeats_expand() finds: `round` counts from 0, and
 * `stride` is negative if none is given. */
bool fields_read(struct loader *loader, struct scope *scope, long round,
                 long stride, struct draft *draft);
bool place_read(struct loader *loader, struct scope *scope, long round,
                long stride, struct point *point);
bool values_read(struct loader *loader, const struct scope *scope,
                 struct draft *draft);
bool links_read(struct loader *loader, const struct scope *scope,
                struct draft *draft);
/* One name, from the key `key`; `node` may be NULL. */
bool link_read(struct loader *loader, const struct scope *scope, enum key key,
               const struct node *node, enum link link, struct draft *draft);
bool meanings_read(struct loader *loader, const struct scope *scope,
                   struct point *point);
