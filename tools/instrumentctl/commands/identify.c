#include "device/identify.h"
#include "device/point_sweep.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/device_identity.h"
#include "tools/instrumentctl/target.h"

#include <math.h>

static const struct column columns[] = {
    {"address", COLUMN_ALWAYS},      {"model", COLUMN_ALWAYS},
    {"description", COLUMN_ALWAYS},  {"model_check", COLUMN_ALWAYS},
    {"likely_model", COLUMN_ALWAYS}, {"firmware", COLUMN_ALWAYS},
    {"word_order", COLUMN_ALWAYS},   {"first_byte", COLUMN_ALWAYS},
    {"vendor_name", COLUMN_ALWAYS},  {"product_code", COLUMN_ALWAYS},
    {"revision", COLUMN_ALWAYS},     {0},
};

static bool has_failed(const struct device *device) {
  return device->verdict > VERDICT_PASSED ||
         (device->verdict == VERDICT_PASSED && !device->map_confirmed);
}

static const char *describe_check(const struct device *device) {
  if (device->verdict == VERDICT_UNCHECKED)
    return "skipped";
  if (has_failed(device))
    return "failed";
  return device->profile->check_count > 0 ? "passed" : "none";
}

static void add_layout(struct output *output, const struct device *device) {
  struct layout layout = device->traits.layout;
  const char *order = NULL, *first_byte = NULL;
  if (device->vendor->detects_layout && device->verdict != VERDICT_FOREIGN) {
    order = layout.order == ORDER_AUTO ? "undecided"
                                       : word_order_names[layout.order];
    first_byte = layout.first_byte == BYTE_NONE  ? "undecided"
                 : layout.first_byte == BYTE_LOW ? "low"
                                                 : "high";
  }
  output_text(output, order);
  output_text(output, first_byte);
}

static bool read_firmware(struct device *device, double *firmware,
                          struct error *error) {
  const struct point *point = profile_point(device->profile, "firmware", NULL);
  struct reading reading = {.value = NAN};
  bool whole = !point || !point_is_readable(point) ||
               point->class == CLASS_SECRET ||
               device_read_points(device, &point, 1, &reading, error);
  *firmware = reading.value;
  return whole;
}

static bool print_identity(const struct device *device, enum format format,
                           double firmware, const struct identity *identity,
                           struct error *error) {
  struct output output = {
      .format = format, .columns = columns, .vertical = true};
  output_number(&output, device->settings.address);
  output_text(&output, device->profile->name);
  output_text(&output, device->profile->description);
  output_text(&output, describe_check(device));
  output_text(&output, device->likely_model[0] ? device->likely_model : NULL);
  output_number(&output, firmware);
  add_layout(&output, device);
  for (size_t i = 0; i < IDENTITY_OBJECTS; i++)
    output_text(&output, identity->objects[i][0] ? identity->objects[i] : NULL);
  return output_finish(&output, error);
}

/* A map that is not whole is said, and is no error yet. */
static bool check_map(struct target *target, struct error *error) {
  if (target->device->verdict != VERDICT_PASSED ||
      device_confirm_map(target->device, error))
    return true;
  if (error->kind != ERROR_REFUSED)
    return false;
  target_blame(target, error);
  terminal_say("warning: %s", error->message);
  return true;
}

static bool identify(struct target *target, const struct options *options,
                     struct error *error) {
  struct device *device = target->device;
  double firmware;
  /* A model with no checks may have been asked nothing so far. */
  if (!target_identify(target, error) ||
      !read_firmware(device, &firmware, error) || !check_map(target, error) ||
      (device->answered_us == 0 && !device_probe(device, error)))
    return target_blame(target, error);

  struct identity identity = {0};
  enum vendor_id vendor = device->profile->vendor;
  struct error refusal;
  if ((vendor == VENDOR_APOELMOS || vendor == VENDOR_NONE ||
       device->verdict > VERDICT_PASSED) &&
      !identity_read(device, &identity, &refusal) && vendor == VENDOR_APOELMOS)
    terminal_say("warning: it gives no identity (function 0x2B): %s",
                 refusal.message);

  /* What is wrong has been said. */
  return print_identity(device, options->format, firmware, &identity, error) &&
         (!has_failed(device) || error_set(error, ERROR_REFUSED, "%s", ""));
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_READ_ONLY, identify, error);
}

const struct subcommand subcommand_identify = {
    .name = "identify",
    .arguments = "",
    .summary = "Show an instrument's identity and firmware",
    .description = "Checks that the instrument is the model named, and shows "
                   "what it tells of\n"
                   "itself. If it is another, the likely model is shown, and "
                   "the exit status is 1.\n",
    .examples = "  instrumentctl identify --instrument kiln1\n"
                "  instrumentctl identify --host 192.0.2.10 --address 1 "
                "--model ecograph-t\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .run = run,
};
