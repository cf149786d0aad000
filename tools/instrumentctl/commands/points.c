#include "model/coding.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"

#include <math.h>

/* The step of an Ht's dEC1 values with a temperature input. */
#define USUAL_VENDOR_SCALE 0.1

static const struct column columns[] = {
    {"name", COLUMN_ALWAYS},
    {"table", COLUMN_ALWAYS},
    {"address", COLUMN_ALWAYS},
    {"class", COLUMN_ALWAYS},
    {"unit", COLUMN_ALWAYS},
    {"type", COLUMN_ALWAYS},
    {"encoding", COLUMN_FOR_PROGRAMS},
    {"scale", COLUMN_FOR_PROGRAMS},
    {"writable", COLUMN_ALWAYS},
    {"optional", COLUMN_FOR_PROGRAMS},
    {"range", COLUMN_ALWAYS},
    {"mnemonic", COLUMN_ALWAYS},
    {"codes", COLUMN_FOR_PROGRAMS},
    {"description", COLUMN_ALWAYS},
    {0},
};

static double to_units(const struct point *point, double wire) {
  return coding_scale(wire,
                      point->vendor_scale ? USUAL_VENDOR_SCALE : point->scale,
                      point->shift);
}

static json_t *make_number(double number) {
  return number == floor(number) && fabs(number) < 1e15
             ? json_integer((json_int_t)number)
             : json_real(number);
}

static json_t *describe_limit(const struct point *point, struct limit limit,
                              char out[NAME_SIZE]) {
  if (limit.point) {
    text_format(out, NAME_SIZE, "%s", limit.point->name);
    return json_string(out);
  }
  out[0] = '\0';
  double number = isfinite(limit.number) ? to_units(point, limit.number) : NAN;
  if (!isfinite(number))
    return json_null();
  text_from_number(out, number);
  return make_number(number);
}

static void add_range(struct output *output, const struct point *point) {
  bool flipped = !point->vendor_scale && point->scale < 0;
  char min[NAME_SIZE], max[NAME_SIZE], text[2 * NAME_SIZE + 8];
  json_t *range = json_pack(
      "[oo]", describe_limit(point, flipped ? point->max : point->min, min),
      describe_limit(point, flipped ? point->min : point->max, max));
  if (point->codes_only || (!min[0] && !max[0])) {
    json_decref(range);
    output_text(output, NULL);
    return;
  }
  text_format(text, sizeof(text), "[%s, %s]", min, max);
  output_json(output, text, range);
}

/* A table has the codes after the description, so that they widen no column. */
static void add_codes_and_description(struct output *output,
                                      const struct point *point) {
  char codes[4096] = "", description[sizeof(codes) + 1024];
  json_t *object = json_object();
  for (size_t i = 0; i < point->code_count; i++) {
    char number[NUMBER_TEXT_SIZE];
    double value = to_units(point, (double)point->codes[i].wire);
    text_append(codes, sizeof(codes), "%s%s=%s", i ? ", " : "",
                point->codes[i].name, text_from_number(number, value));
    json_object_set_new(object, point->codes[i].name, make_number(value));
  }
  output_json(output, codes, object);
  if (output->format != FORMAT_TABLE || !codes[0]) {
    output_text(output, point->description);
    return;
  }
  text_format(description, sizeof(description), "%s%s(%s)", point->description,
              point->description[0] ? " " : "", codes);
  output_text(output, description);
}

static void add_scale_point(struct output *output, const struct point *point) {
  enum need need = point->decimals ? NEED_DECIMALS : NEED_EXPONENT;
  char text[2 * NAME_SIZE];
  text_format(text, sizeof(text), "%s: %s", need_name(need),
              point->needs[need]->name);
  output_text(output, text);
}

static void add_row(struct output *output, const struct point *point) {
  output_text(output, point->name);
  output_text(output, table_names[point->table]);
  output_number(output, point->address);
  output_text(output, class_names[point->class]);
  output_text(output, point->unit);
  output_text(output, point_is_text(point) ? NULL : point->type);
  output_text(output, encoding_names[point->encoding]);
  if (point->vendor_scale)
    output_text(output, "dec1");
  else if (point->decimals || point->exponent)
    add_scale_point(output, point);
  else
    output_number(output, point->scale);
  output_boolean(output, point->writable && point->class != CLASS_COMMAND);
  output_boolean(output, point->optional);
  add_range(output, point);
  output_text(output, point->mnemonic);
  add_codes_and_description(output, point);
}

static bool run(const struct options *options, struct error *error) {
  struct catalog *catalog = settings_catalog(options, error);
  if (!catalog)
    return false;
  const struct profile *profile =
      catalog_get(catalog, options->arguments[0], error);
  struct output output = {.format = options->format, .columns = columns};
  for (size_t i = 0; profile && i < profile->point_count; i++)
    add_row(&output, &profile->points[i]);
  bool done = profile && output_finish(&output, error);
  catalog_free(catalog);
  return done;
}

const struct subcommand subcommand_points = {
    .name = "points",
    .arguments = "MODEL",
    .min_arguments = 1,
    .max_arguments = 1,
    .summary = "List a model's points",
    .description =
        "Lists every point of a model, with its register, unit, "
        "range and codes. Ranges\n"
        "and codes are in engineering units; on an Ht, those of a "
        "temperature input.\n"
        "Where another point gives the scale, they are in wire units.\n",
    .examples = "  instrumentctl points htceramic | grep -i alarm\n"
                "  instrumentctl points ecograph-t --format json\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_PROFILES,
    .run = run,
};
