#include "device/identify.h"

#include "device/model_checks.h"
#include "device/raw_fetch.h"
#include "model/catalog.h"

#include <string.h>

/* Long enough for an instrument to be swapped for another unnoticed; and how
 * often a doubt is looked into again. */
#define REVIEW_US (60 * SECOND_US)
/* So many other checks outvote one that fails. */
#define CHECKS_TO_OUTVOTE 3
/* So many absurd settings, and one for every few sound ones, show another map.
 */
#define MISFITS_OF_ANOTHER_MAP 3
#define SOUND_PER_MISFIT 4

static bool try_models(struct device *device, struct catalog *catalog,
                       bool own_vendor, const struct profile **likely,
                       struct error *error) {
  for (size_t i = 0; !*likely && i < catalog_count(catalog); i++) {
    const struct profile *profile =
        catalog_get(catalog, catalog_name(catalog, i), error);
    if (!profile)
      return false;
    if (own_vendor != (profile->vendor == device->profile->vendor) ||
        strcmp(profile->name, device->profile->name) == 0)
      continue;
    struct check_results results;
    if (!checks_try_model(device, profile, &results, error)) {
      if (error->kind != ERROR_REFUSED)
        return false;
    } else if (checks_all_held(&results)) {
      *likely = profile;
    }
  }
  return true;
}

/* This is rare, so it loads the built-in profiles for itself and shares nothing
 * with other threads. The model's siblings go first: another vendor's checks
 * may fall on its passwords. */
static bool find_likely_model(struct device *device, enum vendor_id *vendor,
                              struct error *error) {
  struct catalog *catalog = catalog_new(error);
  if (!catalog)
    return false;
  const struct profile *likely = NULL;
  bool ok = try_models(device, catalog, true, &likely, error) &&
            try_models(device, catalog, false, &likely, error);
  text_format(device->likely_model, NAME_SIZE, "%s",
              likely ? likely->name : "");
  *vendor = likely ? likely->vendor : VENDOR_NONE;
  catalog_free(catalog);
  return ok;
}

/* Without another model that fits. */
static enum verdict weigh_checks(const struct check_results *results) {
  if (results->wrong_value)
    return VERDICT_FOREIGN;
  return results->failed * CHECKS_TO_OUTVOTE <=
                     results->held + results->unclear &&
                 results->held > 0
             ? VERDICT_UNCONFIRMED
             : VERDICT_DOUBTFUL;
}

static bool check_model(struct device *device, bool same_instrument,
                        struct error *error) {
  struct check_results results;
  if (!checks_run(device, &results, error))
    return false;
  if (checks_all_held(&results)) {
    device->verdict = VERDICT_PASSED;
    device->likely_model[0] = device->mismatch[0] = '\0';
    return true;
  }
  if (same_instrument && device->verdict > VERDICT_PASSED)
    return true;

  enum vendor_id vendor = VENDOR_NONE;
  if (!find_likely_model(device, &vendor, error))
    return false;
  memcpy(device->mismatch, results.mismatch, sizeof(device->mismatch));
  if (!device->likely_model[0])
    device->verdict = weigh_checks(&results);
  else if (vendor == device->profile->vendor &&
           device->vendor->shares_live_points)
    device->verdict = VERDICT_SIBLING;
  else
    device->verdict = VERDICT_FOREIGN;
  return true;
}

static bool gather_evidence(struct device *device, struct traits *traits,
                            struct error *error) {
  const struct vendor *vendor = device->vendor;
  size_t count = 0, cursor = 0;
  while (vendor->next_evidence(device->profile, &cursor))
    count++;
  struct fetch fetch;
  if (!fetch_init(&fetch, device, count, error))
    return false;
  cursor = 0;
  for (size_t i = 0; i < count; i++)
    fetch.slots[i].point = vendor->next_evidence(device->profile, &cursor);
  fetch_plan(&fetch);

  /* A part that the instrument ignores does not spoil the rest. */
  bool enough = fetch_run(&fetch, error);
  for (size_t i = 0; i < count && !device->failing; i++) {
    const struct slot *slot = &fetch.slots[i];
    if (slot->state != SLOT_READ)
      continue;
    enough = true;
    if (point_is_packed(slot->point))
      vendor->weigh_halves(traits, device->profile, slot->point,
                           slot->words[0]);
    else
      vendor->weigh_evidence(traits, slot->point, slot->words);
  }
  fetch_finish(&fetch);
  return enough;
}

static bool needs_evidence(const struct device *device) {
  const struct device_settings *settings = &device->settings;
  if (!device->vendor->next_evidence || device->verdict == VERDICT_FOREIGN)
    return false;
  return settings->word_order == ORDER_AUTO ||
         device->verdict > VERDICT_PASSED ||
         (settings->word_order != ORDER_LOW_FIRST &&
          settings->first_byte == BYTE_NONE);
}

/* The options come first. Settings that have lost their evidence do not undo
 * what was found. */
static struct layout choose_layout(const struct device *device,
                                   const struct traits *found) {
  struct layout layout = found->layout, before = device->traits.layout;
  if (device->settings.word_order != ORDER_AUTO)
    layout.order = device->settings.word_order;
  else if (found->votes[0] + found->votes[1] == 0)
    layout.order = before.order;

  if (device->settings.first_byte != BYTE_NONE)
    layout.first_byte = device->settings.first_byte;
  else if (layout.order == ORDER_LOW_FIRST)
    layout.first_byte = BYTE_LOW;
  else if (layout.order == ORDER_AUTO)
    layout.first_byte = BYTE_NONE;
  else if (layout.order == before.order &&
           found->half_votes[0] + found->half_votes[1] == 0)
    layout.first_byte = before.first_byte;
  return layout;
}

/* Floats that are read across their borders speak for the wrong order. */
static void weigh_misfits(struct device *device) {
  const struct traits *traits = &device->traits;
  bool majority = traits->votes[1] > traits->votes[0];
  unsigned misfits = traits->absurd_settings + traits->votes[!majority];
  if (misfits < MISFITS_OF_ANOTHER_MAP ||
      misfits * SOUND_PER_MISFIT < traits->votes[majority])
    return;
  device->verdict = VERDICT_FOREIGN;
  text_append(device->mismatch, sizeof(device->mismatch),
              ", and %u of its settings make no sense", misfits);
}

static bool learn_traits(struct device *device, struct error *error) {
  struct traits traits = {.layout.order = ORDER_AUTO};
  if (needs_evidence(device) && !gather_evidence(device, &traits, error))
    return false;
  traits.layout = choose_layout(device, &traits);
  device->traits = traits;

  if (device->verdict > VERDICT_PASSED)
    weigh_misfits(device);
  return true;
}

static bool lacks_layout(const struct device *device) {
  return device->vendor->detects_layout && device->verdict != VERDICT_FOREIGN &&
         (device->traits.layout.order == ORDER_AUTO ||
          device->traits.layout.first_byte == BYTE_NONE);
}

static bool is_in_doubt(const struct device *device) {
  const struct traits *traits = &device->traits;
  return device->verdict > VERDICT_PASSED || lacks_layout(device) ||
         (device->vendor->scale_for && traits->scale == 0 &&
          !traits->scale_point);
}

bool device_identify(struct device *device, struct error *error) {
  int64_t now_us = line_now_us(device->line);
  bool same_instrument = device->identified && !device->peer.port_was_lost &&
                         now_us - device->answered_us < REVIEW_US;
  if (same_instrument &&
      (!is_in_doubt(device) || now_us - device->identified_us < REVIEW_US))
    return true;

  device->identified = device->map_confirmed = false;
  device->peer.port_was_lost = false;
  if ((device->settings.verify_model &&
       !check_model(device, same_instrument, error)) ||
      !learn_traits(device, error))
    return false;
  device->identified = true;
  device->identified_us = line_now_us(device->line);
  return true;
}

static bool refuse_model(const struct device *device, const char *mismatch,
                         struct error *error) {
  return error_set(error, ERROR_REFUSED,
                   "it does not answer like the model %s (%s); check Model and "
                   "Address, or set VerifyModel false",
                   device->profile->name, mismatch);
}

bool device_confirm_map(struct device *device, struct error *error) {
  if (device->map_confirmed || !device->settings.verify_model)
    return true;
  struct check_results results;
  if (!checks_run_map(device, &results, error))
    return false;
  device->map_confirmed = checks_all_held(&results);
  if (device->map_confirmed)
    return true;
  return refuse_model(device, results.mismatch, error);
}

bool device_check_verdict(const struct device *device, struct error *error) {
  if (device->verdict <= VERDICT_PASSED)
    return true;
  if (device->likely_model[0])
    return error_set(
        error, ERROR_REFUSED,
        "it answers like the model %s, not %s (%s); correct Model, or "
        "set VerifyModel false",
        device->likely_model, device->profile->name, device->mismatch);
  if (device->verdict != VERDICT_UNCONFIRMED)
    return refuse_model(device, device->mismatch, error);
  return error_set(error, ERROR_REFUSED,
                   "it is not confirmed as the model %s (%s); if Model is "
                   "right, set VerifyModel false",
                   device->profile->name, device->mismatch);
}

bool device_check_layout(const struct device *device, struct error *error) {
  if (!lacks_layout(device))
    return true;
  if (device->traits.layout.order != ORDER_AUTO)
    return error_set(error, ERROR_REFUSED,
                     "its settings do not show which half of a register is "
                     "Byte 0; set FirstByte to \"low\" or \"high\"");
  return error_set(error, ERROR_REFUSED,
                   "its settings do not show the word order; set WordOrder to "
                   "\"high-first\" or \"low-first\"");
}
