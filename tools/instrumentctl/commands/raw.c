#include "base/decimal.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/raw_read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* 00E0 and 1E3 are a manual's hexadecimal, and no powers of ten. */
static bool parse_whole(const char *what, const char *text, int min, int max,
                        int *number, struct error *error) {
  size_t length = strlen(text);
  if (strspn(text, DIGITS) < length &&
      strspn(text, DIGITS "abcdefABCDEF") == length)
    return error_set(error, ERROR_INPUT, "%s: if %s is hexadecimal, write 0x%s",
                     what, text, text);
  return options_parse_integer(text, min, max, number, error) ||
         error_prefix(error, "%s", what);
}

static bool parse_span(const struct options *options, struct span *span,
                       struct error *error) {
  int table = 0, address = 0, count = 1;
  if (!text_to_keyword(options->arguments[0], table_names, "table", &table,
                       error) ||
      !parse_whole("ADDRESS", options->arguments[1], 0, UINT16_MAX, &address,
                   error) ||
      (options->argument_count > 2 &&
       !parse_whole("COUNT", options->arguments[2], 1,
                    UINT16_MAX + (address > 0) - address, &count, error)))
    return false;
  *span = (struct span){(enum table)table, (uint16_t)address, (uint16_t)count};
  return true;
}

static double float_of(const struct raw_word *high,
                       const struct raw_word *low) {
  if (!high || !low || !high->read || !low->read)
    return NAN;
  uint32_t bits = (uint32_t)high->value << 16 | low->value;
  float number;
  memcpy(&number, &bits, sizeof(number));
  return decimal_widen_float(number);
}

static void add_hexadecimal(struct output *output, unsigned number,
                            bool shown) {
  char text[16];
  text_format(text, sizeof(text), "0x%04X", number);
  output_text(output, shown ? text : NULL);
}

static void add_note(struct output *output, const struct raw_word *word) {
  char note[2 * NAME_SIZE + 64] = "";
  if (word->kept_off)
    text_format(note, sizeof(note), "not read: the %s %s",
                class_names[word->kept_off->class], word->kept_off->name);
  else if (word->exception)
    text_format(note, sizeof(note), "refused: exception 0x%02X",
                word->exception);
  output_text(output, word->read ? NULL : note[0] ? note : "not read");
}

static bool print_words(struct span span, const struct raw_word *words,
                        enum format format, struct error *error) {
  static const struct column columns[] = {{"address", COLUMN_ALWAYS},
                                          {"hex_address", COLUMN_FOR_PROGRAMS},
                                          {"hex", COLUMN_ALWAYS},
                                          {"uint16", COLUMN_ALWAYS},
                                          {"int16", COLUMN_ALWAYS},
                                          {"float_high_first", COLUMN_ALWAYS},
                                          {"float_low_first", COLUMN_ALWAYS},
                                          {"note", COLUMN_ALWAYS},
                                          {0}};
  struct output output = {.format = format, .columns = columns};
  bool registers = !table_has_bits(span.table);
  for (unsigned i = 0; i < span.count; i++) {
    const struct raw_word *word = &words[i];
    const struct raw_word *next =
        registers && i + 1 < span.count ? word + 1 : NULL;
    output_number(&output, span.address + i);
    add_hexadecimal(&output, span.address + i, true);
    add_hexadecimal(&output, word->value, word->read && registers);
    output_number(&output, word->read ? (double)word->value : NAN);
    output_number(&output,
                  word->read && registers ? (double)(int16_t)word->value : NAN);
    output_number(&output, float_of(word, next));
    output_number(&output, float_of(next, word));
    add_note(&output, word);
  }
  return output_finish(&output, error);
}

static bool explain_emptiness(struct span span, const struct raw_word *words,
                              struct error *error) {
  if (words[0].kept_off)
    return error_set(
        error, ERROR_REFUSED, "nothing was read, since raw keeps off the %s %s",
        class_names[words[0].kept_off->class], words[0].kept_off->name);
  error_set(error, ERROR_REFUSED,
            "it refuses every address asked for, with exception 0x%02X (%s)",
            words[0].exception, exception_meaning(words[0].exception));
  unsigned first = span.address / 10000 * 10000U + 1;
  if ((first == 30001 || first == 40001) && span.address >= first)
    text_append(error->message, sizeof(error->message),
                "; in many manuals, %u means %s %u", span.address,
                first == 30001 ? "input" : "holding", span.address - first);
  return false;
}

static bool show(struct target *target, const struct options *options,
                 struct span span, struct raw_word *words,
                 struct error *error) {
  bool whole =
      raw_read(target, span, !options_has(options, "trace"), words, error);
  bool any = false;
  for (unsigned i = 0; i < span.count; i++)
    any = any || words[i].read;
  if (whole && !any)
    whole = explain_emptiness(span, words, error);
  else if (!whole && error->exception == EXCEPTION_FUNCTION)
    text_append(error->message, sizeof(error->message),
                "; try another TABLE than %s", table_names[span.table]);
  if (!whole)
    target_blame(target, error);
  struct error later;
  return any &&
         print_words(span, words, options->format, whole ? error : &later) &&
         whole;
}

static bool run(const struct options *options, struct error *error) {
  struct span span;
  if (!parse_span(options, &span, error))
    return false;
  struct raw_word *words = calloc(span.count, sizeof(*words));
  if (!words)
    return error_no_memory(error);
  struct target *target = target_open_any(options, span, error);
  bool done = target && show(target, options, span, words, error);
  target_close(target);
  free(words);
  return done;
}

const struct subcommand subcommand_raw = {
    .name = "raw",
    .arguments = "TABLE ADDRESS [COUNT]",
    .min_arguments = 2,
    .max_arguments = 3,
    .summary = "Read registers without a model",
    .description = "TABLE is holding, input, coil or discrete. ADDRESS is that "
                   "on the wire, from 0,\n"
                   "in decimal or as 0x00E0. Each register is shown as "
                   "hexadecimal, unsigned and\n"
                   "signed, and with the next as a float in both word orders. "
                   "It only reads, and\n"
                   "needs no --model. Through collectd it keeps off passwords "
                   "and commands.\n",
    .examples =
        "  instrumentctl raw --device /dev/ttyUSB0 --address 1 holding 0 20\n"
        "  instrumentctl raw --instrument meter input 0x100 8 --format json\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .run = run,
};
