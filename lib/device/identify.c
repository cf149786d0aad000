#include "device/identify.h"

#include "device/raw_fetch.h"
#include "model/catalog.h"

#include <string.h>

/* Long enough for an instrument to be swapped for another unnoticed; and how
 * often a doubt is looked into again. */
#define REVIEW_US (60 * SECOND_US)
#define CHECK_MAX_COUNT 2000

static bool check_holds(const struct profile *profile,
                        const struct model_check *check, bool refused,
                        const uint16_t *words) {
  bool present = !refused;
  for (unsigned i = 0; present && i < check->count; i++)
    present = !profile->has_undefined || words[i] != profile->undefined;
  if (check->kind == CHECK_EQUALS)
    return !refused && words[0] == check->value;
  return present == (check->kind == CHECK_PRESENT);
}

/* Gives the first check that does not hold, or NULL. */
static bool run_checks(struct device *device, const struct profile *profile,
                       const struct model_check **failed, struct error *error) {
  *failed = NULL;
  for (size_t i = 0; i < profile->check_count && !*failed; i++) {
    const struct model_check *check = &profile->checks[i];
    uint16_t words[CHECK_MAX_COUNT];
    struct span span = {check->table, check->address, check->count};
    bool refused =
        !device_read(device, span, EXCHANGE_EXPECT_REFUSAL, words, error);
    if (refused && !error_is_missing_register(error)) {
      bool perhaps_noise = profile->vendor == device->profile->vendor &&
                           device->vendor->refuses_damaged_frames;
      if (error->exception != EXCEPTION_FUNCTION || perhaps_noise)
        return false;
    }
    if (!check_holds(profile, check, refused, words))
      *failed = check;
  }
  return true;
}

bool device_matches(struct device *device, const struct profile *profile,
                    bool *matches, struct error *error) {
  const struct model_check *failed;
  if (!run_checks(device, profile, &failed, error))
    return false;
  *matches = !failed;
  return true;
}

static bool try_models(struct device *device, struct catalog *catalog,
                       bool own_vendor, const struct profile **likely,
                       struct error *error) {
  for (size_t i = 0; !*likely && i < catalog_count(catalog); i++) {
    const struct profile *profile =
        catalog_get(catalog, catalog_name(catalog, i), error);
    bool matches = false;
    if (!profile)
      return false;
    if (own_vendor != (profile->vendor == device->profile->vendor) ||
        strcmp(profile->name, device->profile->name) == 0)
      continue;
    if (!device_matches(device, profile, &matches, error))
      return false;
    if (matches)
      *likely = profile;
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

static bool check_model(struct device *device, bool same_instrument,
                        struct error *error) {
  const struct model_check *failed;
  if (!run_checks(device, device->profile, &failed, error))
    return false;
  if (!failed) {
    device->verdict = VERDICT_PASSED;
    device->likely_model[0] = '\0';
    return true;
  }
  if (same_instrument && device->verdict > VERDICT_PASSED)
    return true;

  enum vendor_id vendor = VENDOR_NONE;
  if (!find_likely_model(device, &vendor, error))
    return false;
  if (!device->likely_model[0])
    device->verdict =
        failed->kind == CHECK_EQUALS ? VERDICT_FOREIGN : VERDICT_DOUBTFUL;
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

  bool whole = fetch_run(&fetch, error);
  for (size_t i = 0; whole && i < count; i++)
    if (fetch.slots[i].state == SLOT_READ)
      vendor->weigh_evidence(traits, fetch.slots[i].point,
                             fetch.slots[i].words);
  fetch_finish(&fetch);
  return whole;
}

static bool learn_traits(struct device *device, struct error *error) {
  const struct device_settings *settings = &device->settings;
  struct traits traits = {.layout.order = settings->word_order};
  if (device->vendor->next_evidence && settings->word_order == ORDER_AUTO &&
      device->verdict != VERDICT_FOREIGN &&
      !gather_evidence(device, &traits, error))
    return false;

  /* Settings that have lost their evidence do not undo what was found. */
  if (traits.layout.order == ORDER_AUTO &&
      traits.votes[0] + traits.votes[1] == 0)
    traits.layout.order = device->traits.layout.order;
  traits.layout.first_byte = settings->first_byte;
  if (settings->first_byte == BYTE_NONE && traits.layout.order != ORDER_AUTO)
    traits.layout.first_byte =
        traits.layout.order == ORDER_LOW_FIRST ? BYTE_LOW : BYTE_HIGH;
  device->traits = traits;
  return true;
}

static bool is_in_doubt(const struct device *device) {
  const struct traits *traits = &device->traits;
  return device->verdict > VERDICT_PASSED ||
         (device->vendor->detects_layout &&
          traits->layout.order == ORDER_AUTO) ||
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

  device->identified = device->peer.port_was_lost = false;
  if ((device->settings.verify_model &&
       !check_model(device, same_instrument, error)) ||
      !learn_traits(device, error))
    return false;
  device->identified = true;
  device->identified_us = line_now_us(device->line);
  return true;
}

bool device_check_verdict(const struct device *device, struct error *error) {
  if (device->verdict <= VERDICT_PASSED)
    return true;
  if (device->likely_model[0])
    return error_set(error, ERROR_REFUSED,
                     "it answers like the model %s, not %s; correct Model, or "
                     "set VerifyModel false",
                     device->likely_model, device->profile->name);
  return error_set(error, ERROR_REFUSED,
                   "it does not answer like the model %s; check Model and "
                   "Address, or set VerifyModel false",
                   device->profile->name);
}

bool device_check_layout(const struct device *device, struct error *error) {
  if (!device->vendor->detects_layout || device->verdict == VERDICT_FOREIGN ||
      device->traits.layout.order != ORDER_AUTO)
    return true;
  return error_set(error, ERROR_REFUSED,
                   "its settings do not show the word order; set WordOrder to "
                   "\"high-first\" or \"low-first\"");
}
