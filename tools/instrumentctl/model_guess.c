#include "tools/instrumentctl/model_guess.h"

#include "device/model_checks.h"
#include "tools/instrumentctl/device_identity.h"

#include <string.h>

struct shortlist {
  const struct profile *profiles[RECOGNIZE_MAX_CANDIDATES];
  size_t count;
};

static void shortlist_add(struct shortlist *list,
                          const struct profile *profile) {
  if (list->count < RECOGNIZE_MAX_CANDIDATES)
    list->profiles[list->count++] = profile;
}

static size_t count_vendor(const struct shortlist *list,
                           enum vendor_id vendor) {
  size_t count = 0;
  for (size_t i = 0; i < list->count; i++)
    count += list->profiles[i]->vendor == vendor;
  return count;
}

/* Drops the models that the instrument's own word rules out. */
static void filter_by_vendor(struct shortlist *list, bool is_apoelmos) {
  size_t kept = 0;
  for (size_t i = 0; i < list->count; i++) {
    enum vendor_id vendor = list->profiles[i]->vendor;
    if (vendor == VENDOR_NONE || (vendor == VENDOR_APOELMOS) == is_apoelmos)
      list->profiles[kept++] = list->profiles[i];
  }
  list->count = kept;
}

/* Returns false if the APOELMOS models on the list stay unconfirmed. */
static bool ask_vendor(struct device *device, struct shortlist *matches,
                       struct shortlist *unclear,
                       struct recognition *recognition) {
  struct identity identity = {0};
  const char *vendor = identity.objects[IDENTITY_VENDOR];
  uint8_t next;
  struct error ignored;
  if (identity_read_part(device, 0, &identity, &next, &ignored) && vendor[0])
    text_format(recognition->note, sizeof(recognition->note),
                "its vendor name is %s", vendor);
  bool is_apoelmos = strcasestr(vendor, "APOELMOS") != NULL;
  if (!vendor[0] && count_vendor(matches, VENDOR_APOELMOS) == matches->count)
    return matches->count == 0;
  filter_by_vendor(matches, is_apoelmos);
  if (vendor[0])
    filter_by_vendor(unclear, is_apoelmos);
  return true;
}

static void list_candidates(struct recognition *recognition,
                            const struct shortlist *list, const char *note) {
  for (size_t i = 0; i < list->count; i++)
    recognition->candidates[i] = list->profiles[i]->name;
  recognition->candidate_count = list->count;
  text_append(recognition->note, sizeof(recognition->note), "%s%s",
              recognition->note[0] ? "; " : "", note);
}

struct trial {
  struct device *device;
  struct shortlist matches, unclear;
};

static bool try_profile(struct trial *trial, const struct profile *profile,
                        struct error *error) {
  struct check_results results;
  if (profile->check_count == 0)
    return true;
  bool answered = checks_try_model(trial->device, profile, &results, error);
  if (!answered || (results.failed == 0 && results.unclear > 0))
    shortlist_add(&trial->unclear, profile);
  else if (results.failed == 0)
    shortlist_add(&trial->matches, profile);
  return answered || error->kind != ERROR_LINK;
}

/* An Ht keeps its passwords where an APOELMOS has its status table, so the
 * checks of those come last, and an Ht is spared them. */
static bool try_profiles(struct trial *trial,
                         const struct profile *const *profiles, size_t count,
                         struct error *error) {
  for (size_t i = 0; i < count; i++)
    if (profiles[i]->vendor != VENDOR_APOELMOS &&
        !try_profile(trial, profiles[i], error))
      return false;
  if (count_vendor(&trial->matches, VENDOR_HT) > 0)
    return true;
  for (size_t i = 0; i < count; i++)
    if (profiles[i]->vendor == VENDOR_APOELMOS &&
        !try_profile(trial, profiles[i], error))
      return false;
  return true;
}

bool recognize(struct device *device, const struct profile *const *profiles,
               size_t profile_count, struct recognition *recognition,
               struct error *error) {
  *recognition = (struct recognition){0};
  struct trial trial = {.device = device};
  if (!try_profiles(&trial, profiles, profile_count, error))
    return false;
  struct shortlist matches = trial.matches, unclear = trial.unclear;
  if ((matches.count == 0 || count_vendor(&matches, VENDOR_APOELMOS) > 0) &&
      !ask_vendor(device, &matches, &unclear, recognition))
    list_candidates(recognition, &matches,
                    "it does not confirm that it is an APOELMOS");
  else if (matches.count == 1)
    *recognition = (struct recognition){.model = matches.profiles[0]};
  else if (matches.count > 1)
    list_candidates(recognition, &matches, "it fits more than one model");
  else
    list_candidates(recognition, &unclear,
                    unclear.count ? "some checks got no clear answer"
                                  : "it fits no model");
  return true;
}
