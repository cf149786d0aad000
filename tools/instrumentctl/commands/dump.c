#include "device/identify.h"
#include "tools/instrumentctl/backup/file_replace.h"
#include "tools/instrumentctl/backup/register_image.h"
#include "tools/instrumentctl/commands/commands.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define WORDS_PER_LINE 12
/* The simulator takes no more on one instrument. */
#define MAX_FAULTS 32
#define NAME_CHARACTERS                                                        \
  "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

struct dump {
  struct image *image;
  const struct target *target;
  const char *model;
  bool is_ht; /* in the simulator: one table, and no address is missing */
  char name[NAME_SIZE];
  size_t faults;
  FILE *stream;
};

/* The simulator knows the built-in models, and no other has a logger. */
static bool choose_model(struct dump *dump, struct error *error) {
  const struct profile *profile = dump->image->profile;
  struct catalog *built_in = catalog_new(error);
  if (!built_in)
    return false;
  dump->model = profile->datalog_records > 0 ? "htceramic" : "plain";
  for (size_t i = 0; i < catalog_count(built_in); i++)
    if (strcasecmp(catalog_name(built_in, i), profile->name) == 0)
      dump->model = profile->name;
  catalog_free(built_in);
  dump->is_ht =
      profile->vendor == VENDOR_HT && strcmp(dump->model, "plain") != 0;

  /* Lines share the names, and the simulator's own is "main". */
  const char *name = dump->target->instrument;
  if (name && !name[strspn(name, NAME_CHARACTERS)] &&
      strcasecmp(name, "main") != 0)
    text_format(dump->name, sizeof(dump->name), "%s", name);
  else
    text_format(dump->name, sizeof(dump->name), "%s@%d", dump->model,
                dump->target->device->settings.address);
  return true;
}

static void blank_withheld(struct image *image) {
  for (size_t i = 0; i < image->profile->point_count; i++) {
    const struct point *point = &image->profile->points[i];
    if (point->class != CLASS_SECRET && point->class != CLASS_COMMAND)
      continue;
    for (unsigned word = 0; word < point_width(point); word++)
      image->cells[point->table][point->address + word] =
          (struct image_cell){.is_read = true};
  }
}

static void write_head(const struct dump *dump) {
  const struct device *device = dump->target->device;
  FILE *stream = dump->stream;
  fprintf(stream,
          "instrumentsim 1\n"
          "# From instrumentctl " INSTRUMENT_VERSION ". Passwords and commands "
          "were not read, and are 0.\n");
  struct error doubt;
  if (!device_check_verdict(device, &doubt))
    fprintf(stream, "# The model check failed: %s\n", doubt.message);
  if (dump->image->withheld > 0)
    fprintf(
        stream,
        "# %zu points are left out, where a password or a command may be.\n",
        dump->image->withheld);
  fprintf(stream, "instrument %s %s %d blank", dump->name, dump->model,
          device->settings.address);
  if (device->vendor->detects_layout &&
      device->traits.layout.order != ORDER_AUTO)
    fprintf(stream, " word-order %s",
            word_order_names[device->traits.layout.order]);
  fputc('\n', stream);
}

static void write_words(const struct dump *dump, enum table table) {
  const struct image_cell *cells = dump->image->cells[table];
  unsigned on_line = 0;
  for (unsigned address = 0; address < IMAGE_ADDRESSES; address++) {
    if (!cells[address].is_read)
      continue;
    if (on_line++ == 0)
      fprintf(dump->stream, "set %s %s %u", dump->name, table_names[table],
              address);
    fprintf(dump->stream, table_has_bits(table) ? " %u" : " 0x%04X",
            (unsigned)cells[address].word);
    if (on_line == WORDS_PER_LINE || address + 1 == IMAGE_ADDRESSES ||
        !cells[address + 1].is_read) {
      fputc('\n', dump->stream);
      on_line = 0;
    }
  }
}

/* The last address with the same exception, before any that was read. */
static unsigned end_of_refusal(const struct image_cell *cells, unsigned first) {
  unsigned last = first;
  for (unsigned at = first; at < IMAGE_ADDRESSES && !cells[at].is_read; at++) {
    if (cells[at].exception == cells[first].exception)
      last = at;
    else if (cells[at].exception)
      break;
  }
  return last;
}

static void write_refusals(struct dump *dump, enum table table) {
  const struct image_cell *cells = dump->image->cells[table];
  unsigned function = request_read((struct span){.table = table}).pdu.bytes[0];
  for (unsigned first = 0; first < IMAGE_ADDRESSES; first++) {
    unsigned exception = cells[first].exception;
    if (exception == 0 || (exception == EXCEPTION_ADDRESS && !dump->is_ht))
      continue;
    unsigned last = end_of_refusal(cells, first);
    fprintf(dump->stream, "%sfault %s exception %u reads address %u-%u",
            dump->faults++ < MAX_FAULTS ? "" : "# ", dump->name, exception,
            first, last);
    if (!dump->is_ht)
      fprintf(dump->stream, " function %u", function);
    fputc('\n', dump->stream);
    first = last;
  }
}

static void write_records(const struct dump *dump) {
  static const uint16_t empty[IMAGE_RECORD_WORDS];
  for (size_t i = 0; i < dump->image->record_count; i++) {
    const uint16_t *words = dump->image->records[i];
    if (memcmp(words, empty, sizeof(empty)) == 0)
      continue;
    fprintf(dump->stream, "logger %s record %zu", dump->name, i);
    for (size_t word = 0; word < IMAGE_RECORD_WORDS; word++)
      fprintf(dump->stream, " %d", (int16_t)words[word]);
    fputc('\n', dump->stream);
  }
}

static void tell_of_doubts(const struct dump *dump) {
  const struct target *target = dump->target;
  if (dump->image->profile != target->profile)
    terminal_say("%s answers like the model %s, and is dumped as such",
                 target->name, dump->image->profile->name);
  else if (dump->image->suspect_count > 1)
    terminal_say("%s does not pass the model check, and is dumped all the same",
                 target->name);
  if (dump->faults > MAX_FAULTS)
    terminal_say("the simulator replays %d of the %zu refusals; the rest are "
                 "comments",
                 MAX_FAULTS, dump->faults);
}

static bool save(struct dump *dump, const char *path, struct error *error) {
  char *text = NULL;
  size_t length = 0;
  dump->stream = open_memstream(&text, &length);
  if (!dump->stream)
    return error_no_memory(error);
  blank_withheld(dump->image);
  write_head(dump);
  for (int table = 0; table < IMAGE_TABLES; table++) {
    write_words(dump, (enum table)table);
    write_refusals(dump, (enum table)table);
  }
  write_records(dump);
  tell_of_doubts(dump);
  bool whole = !ferror(dump->stream);
  bool done =
      ((fclose(dump->stream) == 0 && whole) || error_no_memory(error)) &&
      replace_file(path, text, length, false, error);
  free(text);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  const char *path = options->argument_count > 0 ? options->arguments[0]
                                                 : REPLACE_STANDARD_OUTPUT;
  struct target *target = replace_ask(options, path, "a dump", error)
                              ? target_open(options, TARGET_READ_ONLY, error)
                              : NULL;
  if (!target)
    return false;
  struct dump dump = {
      .image = image_read(target, !options_has(options, "no-logger"), error),
      .target = target,
  };
  bool done = dump.image
                  ? choose_model(&dump, error) && save(&dump, path, error)
                  : target_blame(target, error);
  image_free(dump.image);
  target_close(target);
  return done;
}

static const struct flag flags[] = {
    {"no-logger", NULL, "leave out the logger's records", false},
    {0},
};

const struct subcommand subcommand_dump = {
    .name = "dump",
    .arguments = "[FILE]",
    .max_arguments = 1,
    .summary = "Write a raw image that instrumentsim replays",
    .description =
        "Reads every register that the model has, and its logger, but no "
        "password and\nnothing that reading clears. Works even when the model "
        "check fails or\naddresses are refused, so attach it to a bug report. "
        "Without FILE it goes to\nstandard output.\n",
    .examples = "  instrumentctl dump --instrument kiln1 kiln1.sim\n"
                "  instrumentsim --pty /tmp/replay kiln1.sim\n",
    .flag_groups = FLAGS_TARGET | FLAGS_CONSENT,
    .flags = flags,
    .run = run,
};
