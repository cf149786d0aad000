/* The conditions that stand on one instrument, as data. conditions.h has the
 * rules by which they begin and end. */
#pragma once

#include "base/yaml_document.h"
#include "model/point.h"

#include <stdio.h>

/* The topics that are not counted as faults. */
#define TOPIC_ALARM "alarm"
#define TOPIC_SILENCE "silence"

/* What a condition is about. The first three are the identifier of its
 * notifications, which the topic lets several conditions share. */
struct subject {
  const char *route; /* the route that writes to the instrument, if any */
  const char *type, *name;
  const char *topic; /* one word, such as "unreadable" */
};

struct condition {
  struct subject subject; /* "" in place of NULL */
  enum severity severity;
  const char *label; /* the point that the text is about, or "" */
  const char *text;
  const char *code; /* the vendor's, or "" */
  int64_t since_us; /* wall time */

  /* Kept by conditions.c, and not stored. */
  uint64_t cause;
  int64_t changed_us;
  char *relief;     /* once it has ended: the all-clear */
  uint64_t receipt; /* of its all-clear, while that waits for the handlers */
  bool untold;      /* has changed since its last notification */
  bool uncounted;   /* has not been in a sample of count-alarms */
  bool restored;    /* from the state file, and not seen again since */
  bool orphan;      /* restored, and nothing has claimed it */
  unsigned rounds;  /* of polls since it was restored */
  struct condition *next;
};

/* Each takes the list by its first link. Oldest first. */
struct condition *condition_list_find(struct condition *list,
                                      struct subject subject);
/* Adds a copy of `model` and its texts, in the place of the one with its
 * subject if there is one. NULL if memory is short. */
struct condition *condition_list_put(struct condition **list,
                                     const struct condition *model);
/* Frees the condition that `link` points to, and closes the gap. */
void condition_list_remove(struct condition **link);
void condition_list_finish(struct condition **list);

bool subject_shares_identifier(struct subject a, struct subject b);
bool condition_has_topic(const struct condition *condition, const char *topic);

/* The key `conditions` of the state file. A condition is printed until its end
 * has been told. */
bool condition_list_read(struct condition **list, const struct node *node,
                         struct error *error);
void condition_list_print(const struct condition *list, FILE *file);
