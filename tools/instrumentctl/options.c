#include "tools/instrumentctl/options.h"

#include "base/text.h"
#include "tools/instrumentctl/flags.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* "-" and "-5" are arguments. */
static bool is_flag(const char *word) {
  return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

static const char *long_form(const char *word) {
  if (strcmp(word, "-h") == 0)
    return "--help";
  return strcmp(word, "-y") == 0 ? "--yes" : word;
}

static const struct flag *find_flag(const struct subcommand *subcommand,
                                    const char *word, unsigned *group) {
  if (strncmp(word, "--", 2) != 0)
    return NULL;
  return flags_find(subcommand, word + 2, strcspn(word + 2, "="), group);
}

static const struct flag *find_any_flag(const char *word) {
  const struct flag *flag = NULL;
  unsigned group;
  for (size_t i = 0; !flag && subcommands[i]; i++)
    flag = find_flag(subcommands[i], word, &group);
  return flag;
}

static void offer_flags(struct nearest *nearest,
                        const struct subcommand *subcommand) {
  size_t cursor = 0;
  unsigned group;
  const struct flag *flag;
  while ((flag = flags_next(subcommand, &cursor, &group)))
    nearest_offer(nearest, flag->name);
}

/* With no command yet, the flags of every command are candidates. */
static bool refuse_flag(const struct subcommand *subcommand, const char *word,
                        struct error *error) {
  char name[80];
  text_format(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
  struct nearest nearest = {.word = name + strspn(name, "-")};
  for (size_t i = 0; subcommands[i]; i++)
    if (!subcommand || subcommand == subcommands[i])
      offer_flags(&nearest, subcommands[i]);
  nearest_offer(&nearest, "help");
  nearest_offer(&nearest, "version");
  char hint[NEAREST_LIST_SIZE];
  if (nearest_guess(&nearest))
    text_format(hint, sizeof(hint), "did you mean --%s?",
                nearest_guess(&nearest));
  else
    nearest_list(&nearest, "--", hint);
  if (subcommand && find_any_flag(word))
    return error_set(error, ERROR_INPUT, "%s does not take %s; %s",
                     subcommand->name, name, hint);
  return error_set(error, ERROR_INPUT, "unknown flag %s; %s", name, hint);
}

static bool choose_subcommand(struct options *options, const char *word,
                              struct error *error) {
  struct nearest nearest = {.word = word};
  for (size_t i = 0; subcommands[i]; i++) {
    if (strcasecmp(word, subcommands[i]->name) == 0) {
      options->subcommand = subcommands[i];
      return true;
    }
    nearest_offer(&nearest, subcommands[i]->name);
  }
  nearest_offer(&nearest, "help");
  return nearest_refuse(&nearest, "command", error);
}

static bool take_general_flag(struct options *options, const char *word) {
  bool help = strcmp(word, "--help") == 0;
  bool version = strcmp(word, "--version") == 0;
  options->help |= help;
  options->version |= version;
  return help || version;
}

/* The command is the first word that is neither a flag nor a flag's value. */
static bool find_subcommand(struct options *options, int argc,
                            char *const *argv, int *position,
                            struct error *error) {
  for (int i = 1; i < argc; i++) {
    const char *word = long_form(argv[i]);
    if (strcasecmp(word, "help") == 0) {
      options->help = true;
    } else if (!is_flag(word)) {
      *position = i;
      return choose_subcommand(options, word, error);
    } else if (!take_general_flag(options, word)) {
      const struct flag *flag = find_any_flag(word);
      if (!flag)
        return refuse_flag(NULL, word, error);
      i += flag->value && !strchr(word, '=');
    }
  }
  return options->help || options->version ||
         error_set(error, ERROR_INPUT,
                   "no command; \"instrumentctl --help\" lists them");
}

/* Moves `*at` past the flag's value, if that is a word of its own. */
static bool take_flag(struct options *options, char *const *argv, int *at,
                      struct error *error) {
  const char *word = long_form(argv[*at]);
  if (take_general_flag(options, word))
    return true;
  struct given_flag given = {.value = ""};
  given.flag = find_flag(options->subcommand, word, &given.group);
  if (!given.flag)
    return refuse_flag(options->subcommand, word, error);

  const char *name = given.flag->name, *equals = strchr(word, '=');
  if (equals && !given.flag->value)
    return error_set(error, ERROR_INPUT, "--%s takes no value", name);
  if (equals)
    given.value = equals + 1;
  else if (given.flag->value && argv[*at + 1] &&
           strncmp(argv[*at + 1], "--", 2) != 0)
    given.value = argv[++*at];
  if (given.flag->value && !given.value[0])
    return error_set(error, ERROR_INPUT, "--%s needs a value: %s", name,
                     given.flag->value);
  if (given.flag->value && !given.flag->repeats && options_has(options, name))
    return error_set(error, ERROR_INPUT, "--%s is given twice", name);
  options->given[options->given_count++] = given;
  return true;
}

static bool check_arguments(const struct options *options,
                            struct error *error) {
  const struct subcommand *subcommand = options->subcommand;
  if (options->argument_count < subcommand->min_arguments)
    return error_set(error, ERROR_INPUT,
                     "%s needs %s; see \"instrumentctl %s --help\"",
                     subcommand->name, subcommand->arguments, subcommand->name);
  if (options->argument_count > subcommand->max_arguments)
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is one argument too many; see \"instrumentctl %s "
                     "--help\"",
                     options->arguments[subcommand->max_arguments],
                     subcommand->name);
  return true;
}

static bool parse_format(struct options *options, struct error *error) {
  static const char *const formats[] = {"table", "csv", "json", NULL};
  int format = FORMAT_TABLE;
  bool known = options_keyword(options, "format", formats, &format, error);
  options->format = (enum format)format;
  return known;
}

bool options_parse(struct options *options, int argc, char *const *argv,
                   struct error *error) {
  *options = (struct options){
      .arguments = calloc((size_t)argc + 1, sizeof(*options->arguments)),
      .given = calloc((size_t)argc + 1, sizeof(*options->given)),
  };
  if (!options->arguments || !options->given)
    return error_no_memory(error);
  int position = 0;
  if (!find_subcommand(options, argc, argv, &position, error))
    return false;
  if (!options->subcommand)
    return true;

  bool flags_ended = false;
  for (int i = 1; i < argc; i++) {
    if (i == position)
      continue;
    if (flags_ended || !is_flag(argv[i]))
      options->arguments[options->argument_count++] = argv[i];
    else if (strcmp(argv[i], "--") == 0)
      flags_ended = true;
    else if (!take_flag(options, argv, &i, error))
      return false;
  }
  return options->help || options->version ||
         (check_arguments(options, error) && parse_format(options, error));
}

void options_finish(struct options *options) {
  free(options->arguments);
  free(options->given);
  *options = (struct options){0};
}

const char *options_value_at(const struct options *options, const char *name,
                             size_t index) {
  for (size_t i = 0; i < options->given_count; i++)
    if (strcmp(options->given[i].flag->name, name) == 0 && index-- == 0)
      return options->given[i].value;
  return NULL;
}

const char *options_value(const struct options *options, const char *name) {
  return options_value_at(options, name, 0);
}

bool options_has(const struct options *options, const char *name) {
  return options_value(options, name) != NULL;
}

bool options_parse_integer(const char *text, int min, int max, int *number,
                           struct error *error) {
  double value;
  if (!text_to_number(text, &value, error))
    return false;
  if (value != floor(value) || value < min || value > max)
    return error_set(error, ERROR_INPUT,
                     "%s is not a whole number from %d to %d", text, min, max);
  *number = (int)value;
  return true;
}

bool options_integer(const struct options *options, const char *name, int min,
                     int max, int *number, struct error *error) {
  const char *text = options_value(options, name);
  return !text || options_parse_integer(text, min, max, number, error) ||
         error_prefix(error, "--%s", name);
}

bool options_duration(const struct options *options, const char *name,
                      double min_s, double max_s, int64_t *duration_us,
                      struct error *error) {
  const char *text = options_value(options, name);
  if (!text)
    return true;
  double seconds;
  if (!text_to_number(text, &seconds, error))
    return error_prefix(error, "--%s", name);
  if (seconds < min_s || seconds > max_s)
    return error_set(error, ERROR_INPUT,
                     "--%s: %s is not from %g to %g seconds", name, text, min_s,
                     max_s);
  *duration_us = llround(seconds * 1e6);
  return true;
}

bool options_keyword(const struct options *options, const char *name,
                     const char *const *keywords, int *index,
                     struct error *error) {
  const char *text = options_value(options, name);
  return !text || text_to_keyword(text, keywords, "value", index, error) ||
         error_prefix(error, "--%s", name);
}
