/* The settings of one instrument, beside those of a backup. Values are in wire
 * units, since a scale can itself be among the settings. */
#pragma once

#include "base/yaml_document.h"
#include "tools/instrumentctl/target.h"

/* The section for the points that have no group of their own. */
#define SETTINGS_SECTION "settings"

/* What an Ht's measuring input is, which decides what its values mean. */
enum input_kind { INPUT_TEMPERATURE, INPUT_PROCESS, INPUT_UNKNOWN };
extern const char *const input_kind_names[];

struct setting {
  const struct point *point;
  bool chosen;             /* to be saved, compared or restored */
  bool gives_scale;        /* or a sign, to another */
  bool is_condition;       /* of another's `range_if` */
  const struct node *node; /* its value in the file, or NULL */

  struct reading reading; /* from the instrument */
  double scale;           /* that holds now */

  double wanted; /* the file's value if chosen, else the instrument's */
  double wanted_scale;
};

struct inventory {
  const struct profile *profile;
  struct setting *items; /* one for each point, in the profile's order */
  size_t count;
  enum input_kind input;       /* the instrument's */
  struct setting *scale_giver; /* sets the vendor's scale; or NULL */
};

bool inventory_init(struct inventory *settings, const struct profile *profile,
                    struct error *error);
void inventory_finish(struct inventory *settings);

/* NULL for NULL. */
struct setting *inventory_of(const struct inventory *settings,
                             const struct point *point);
size_t inventory_count_chosen(const struct inventory *settings);

/* Reads the chosen ones, and their limits and scales. Refuses an instrument
 * that is another model, or whose word order is undecided. A point that the
 * instrument lacks is no failure: see its reading. */
bool inventory_read(struct inventory *settings, struct target *target,
                    struct error *error);

/* Whether a backup can hold the point: a setting or a secret that can be
 * written and does not change by itself. */
bool setting_is_kept(const struct point *point);
/* Its group, or SETTINGS_SECTION if it has none that can be a section. */
const char *setting_section(const struct point *point);

bool setting_differs(const struct setting *setting);
/* Whether the value of `giver` sets the scale or the sign of `setting`. */
bool setting_is_scaled_by(const struct inventory *settings,
                          const struct setting *setting,
                          const struct setting *giver);
/* The wire value that stands for `value`. What lies between two steps, or does
 * not fit, is not rounded. */
double setting_to_wire(const struct point *point, double value, double scale);
