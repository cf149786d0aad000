#include "device/model_checks.h"

#include "device/raw_fetch.h"

/* No known model has this register, so what it reads as is filler. */
static const struct span nowhere = {TABLE_HOLDING, 0x6000, 1};
/* A firmware may lack one setting. To lack more makes it another map. */
#define MISSING_SETTINGS_TOLERATED 1

struct trial {
  struct device *device;
  const struct profile *profile;
  bool is_own;        /* the profile is the one configured */
  struct span served; /* a read that got data, or a count of 0 */
  struct check_results *results;
};

struct response {
  bool has_data;
  int exception;   /* without data; 0 for silence */
  uint16_t *words; /* room for the span */
};

static bool is_refusal(const struct trial *trial, const struct error *error) {
  const struct device *device = trial->device;
  bool perhaps_noise = trial->profile->vendor == device->profile->vendor &&
                       device->vendor->refuses_damaged_frames;
  return error_is_missing_register(error) ||
         (error->exception == EXCEPTION_FUNCTION && !perhaps_noise);
}

/* Some firmware meets an address that it lacks with silence, or with another
 * exception. One that fills such addresses in has no cause to. */
static bool may_be_refusal(const struct trial *trial,
                           const struct error *error) {
  return !(trial->is_own && trial->profile->has_undefined) &&
         (error->kind == ERROR_SILENT ||
          (error->kind == ERROR_REFUSED && error->exception &&
           error->exception != EXCEPTION_BUSY));
}

static bool serves_other_reads(const struct trial *trial) {
  struct device *device = trial->device;
  struct span span = trial->served.count ? trial->served : device->probes[0];
  uint16_t words[span.count + 1];
  struct error error;
  return span.count > 0 &&
         (device_read(device, span, EXCHANGE_EXPECT_REFUSAL, words, &error) ||
          is_refusal(trial, &error));
}

/* Anything but a plain refusal counts as one only when it has come twice, while
 * other reads were served. */
static bool consult(struct trial *trial, struct span span, bool is_expected,
                    struct response *response, struct error *error) {
  struct device *device = trial->device;
  /* Silence is no answer from a dead instrument, nor for what it had before. */
  bool may_be_lost = device->failing || (is_expected && trial->is_own &&
                                         device->verdict == VERDICT_PASSED);
  /* To pass over another model by mistake does no harm. */
  for (bool again = is_expected && !trial->is_own;; again = true) {
    int64_t answered_us = device->answered_us;
    response->has_data = device_read(device, span, EXCHANGE_EXPECT_REFUSAL,
                                     response->words, error);
    if (response->has_data) {
      trial->served = span;
      return true;
    }
    bool silent = error->kind == ERROR_SILENT;
    response->exception = silent ? 0 : error->exception;
    if (is_refusal(trial, error))
      return true;
    if (!may_be_refusal(trial, error) || (silent && may_be_lost))
      return false;
    /* Its retries count too, if it answered between them. */
    again =
        again || (silent && !is_expected && device->answered_us > answered_us);
    if (!serves_other_reads(trial))
      return false;
    if (again)
      return true;
  }
}

/* Whether the registers look like what firmware puts in place of none. */
static bool looks_blank(const struct model_check *check,
                        const struct response *response) {
  uint16_t word = response->words[0];
  bool blank = !table_has_bits(check->table) &&
               (word == 0 || word == 0xFFFF || word == (uint16_t)-32000);
  for (unsigned i = 1; blank && i < check->count; i++)
    blank = response->words[i] == word;
  return blank;
}

static bool is_undefined(const struct profile *profile, const uint16_t *words,
                         unsigned count) {
  for (unsigned i = 0; profile->has_undefined && i < count; i++)
    if (words[i] == profile->undefined)
      return true;
  return false;
}

enum outcome_of_check { HELD, UNCLEAR, FAILED };

/* A blank register is there, unless the instrument gives the same for any. That
 * is not asked of a user's profile, nor of zeros that the model may well have.
 */
static bool judge_blank(struct trial *trial, uint16_t word,
                        enum outcome_of_check *outcome, struct error *error) {
  uint16_t other;
  struct response filler = {.words = &other};
  *outcome = HELD;
  if (trial->profile->vendor == VENDOR_NONE ||
      (word == 0 && trial->is_own && !trial->profile->has_undefined))
    return true;
  if (!consult(trial, nowhere, false, &filler, error))
    return false;
  if (filler.has_data && other == word)
    *outcome = word == 0 ? UNCLEAR : FAILED;
  return true;
}

static bool judge(struct trial *trial, const struct model_check *check,
                  const struct response *response,
                  enum outcome_of_check *outcome, struct error *error) {
  const uint16_t *words = response->words;
  bool is_there =
      response->has_data && !is_undefined(trial->profile, words, check->count);
  if (check->kind == CHECK_EQUALS)
    *outcome = response->has_data && words[0] == check->value ? HELD : FAILED;
  else if (!is_there)
    *outcome = check->kind == CHECK_ABSENT ? HELD : FAILED;
  else if (!looks_blank(check, response))
    *outcome = check->kind == CHECK_PRESENT ? HELD : FAILED;
  else if (check->kind == CHECK_PRESENT)
    return judge_blank(trial, words[0], outcome, error);
  else
    *outcome = trial->profile->has_undefined ? FAILED : UNCLEAR;
  return true;
}

/* Addresses and values are spelled as the vendor's manual does. */
static void append_word(const struct profile *profile, int number,
                        char text[DEVICE_MISMATCH_SIZE]) {
  if (profile->vendor == VENDOR_APOELMOS || profile->vendor == VENDOR_PROTRONIX)
    text_append(text, DEVICE_MISMATCH_SIZE, "0x%04X", (uint16_t)number);
  else
    text_append(text, DEVICE_MISMATCH_SIZE, "%d", number);
}

static void describe(const struct profile *profile,
                     const struct model_check *check,
                     const struct response *response,
                     char text[DEVICE_MISMATCH_SIZE]) {
  const size_t size = DEVICE_MISMATCH_SIZE;
  text_format(text, size, "%s %s", table_names[check->table],
              table_has_bits(check->table) ? "" : "register ");
  append_word(profile, check->address, text);
  /* On another model, a register that should not exist may be a password. */
  if (response->has_data && check->kind == CHECK_ABSENT &&
      !looks_blank(check, response)) {
    text_append(text, size, " holds a value");
  } else if (response->has_data) {
    text_append(text, size, " reads ");
    append_word(profile, (int16_t)response->words[0], text);
  } else if (response->exception) {
    text_append(text, size, " gets exception 0x%02X", response->exception);
  } else {
    text_append(text, size, " gets no reply");
  }
  text_append(text, size, ", where ");
  if (check->kind == CHECK_EQUALS)
    append_word(profile, (int16_t)check->value, text);
  else
    text_append(text, size, "%s",
                check->kind == CHECK_ABSENT ? "no such register" : "a value");
  text_append(text, size, " is expected");
}

static bool run_check(struct trial *trial, const struct model_check *check,
                      struct error *error) {
  struct check_results *results = trial->results;
  struct span span = {check->table, check->address, check->count};
  uint16_t words[span.count];
  struct response response = {.words = words};
  enum outcome_of_check outcome;
  if (!consult(trial, span, check->kind != CHECK_ABSENT, &response, error) ||
      !judge(trial, check, &response, &outcome, error))
    return false;
  bool wrong_value =
      outcome == FAILED && check->kind == CHECK_EQUALS && response.has_data;
  if ((wrong_value && !results->wrong_value) ||
      (outcome == FAILED && results->failed == 0) ||
      (outcome == UNCLEAR && checks_all_held(results)))
    describe(trial->profile, check, &response, results->mismatch);
  results->wrong_value = results->wrong_value || wrong_value;
  results->held += outcome == HELD;
  results->unclear += outcome == UNCLEAR;
  results->failed += outcome == FAILED;
  return true;
}

static bool run_checks(struct trial *trial, struct error *error) {
  const struct profile *profile = trial->profile;
  *trial->results = (struct check_results){0};
  for (size_t i = 0; i < profile->check_count; i++) {
    if (profile->checks[i].kind != CHECK_SETTINGS &&
        (trial->is_own || trial->results->failed == 0) &&
        !run_check(trial, &profile->checks[i], error))
      return false;
  }
  return true;
}

static bool is_checked_setting(const struct profile *profile,
                               const struct point *point) {
  if (point->class != CLASS_SETTING || !point->writable)
    return false;
  for (size_t i = 0; i < profile->check_count; i++) {
    const struct model_check *check = &profile->checks[i];
    if (check->kind == CHECK_SETTINGS && check->table == point->table &&
        point->address >= check->address &&
        point->address - check->address < check->count)
      return true;
  }
  return false;
}

static void judge_settings(const struct fetch *fetch,
                           struct check_results *results) {
  const struct slot *first = NULL;
  size_t missing = 0;
  for (size_t i = 0; i < fetch->count; i++) {
    const struct slot *slot = &fetch->slots[i];
    if (slot->state == SLOT_READ &&
        !is_undefined(fetch->profile, slot->words, point_width(slot->point)))
      continue;
    if (missing++ == 0)
      first = slot;
  }
  if (missing <= MISSING_SETTINGS_TOLERATED)
    return;
  results->failed++;
  text_format(results->mismatch, sizeof(results->mismatch),
              "%zu of the %zu settings that were checked are not there, the "
              "first being %s at %u",
              missing, fetch->count, first->point->name, first->point->address);
}

static bool run_map(struct trial *trial, struct error *error) {
  const struct profile *profile = trial->profile;
  size_t count = 0;
  for (size_t i = 0; i < profile->point_count; i++)
    count += is_checked_setting(profile, &profile->points[i]);
  struct fetch fetch;
  if (!fetch_init(&fetch, trial->device, count, error))
    return false;
  fetch.profile = profile;
  for (size_t i = 0, slot = 0; slot < count; i++)
    if (is_checked_setting(profile, profile->by_address[i]))
      fetch.slots[slot++].point = profile->by_address[i];
  fetch_plan(&fetch);
  bool whole = fetch_run(&fetch, error);
  if (whole)
    judge_settings(&fetch, trial->results);
  fetch_finish(&fetch);
  return whole;
}

bool checks_run(struct device *device, struct check_results *results,
                struct error *error) {
  struct trial trial = {device, device->profile, true, .results = results};
  return run_checks(&trial, error);
}

bool checks_run_map(struct device *device, struct check_results *results,
                    struct error *error) {
  struct trial trial = {device, device->profile, true, .results = results};
  *results = (struct check_results){0};
  return run_map(&trial, error);
}

bool checks_try_model(struct device *device, const struct profile *profile,
                      struct check_results *results, struct error *error) {
  struct trial trial = {device, profile, false, .results = results};
  /* A relay keeps off what its own profile calls a secret. */
  return run_checks(&trial, error) &&
         (!checks_all_held(results) || device->relay || run_map(&trial, error));
}
