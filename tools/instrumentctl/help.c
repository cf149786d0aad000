#include "tools/instrumentctl/help.h"

#include "tools/instrumentctl/flags.h"

#define FLAG_COLUMN 28

static void print_overview(void) {
  puts("Usage: instrumentctl COMMAND [TARGET] [ARGUMENT...] [FLAG...]\n"
       "\n"
       "Finds, reads and sets up Modbus instruments by the names of their "
       "values.\n"
       "\n"
       "Commands:");
  for (size_t i = 0; subcommands[i]; i++)
    printf("  %-9s %s\n", subcommands[i]->name, subcommands[i]->summary);
  puts(
      "\n"
      "TARGET is one of:\n"
      "  --instrument NAME [--socket PATH]     through the running collectd\n"
      "  --device PATH [--baudrate N] [--parity P] --address N --model MODEL\n"
      "  --host HOST [--port N] [--framing rtu] --address N --model MODEL\n"
      "\n"
      "Examples:\n"
      "  instrumentctl scan --device /dev/ttyUSB0 --config\n"
      "  instrumentctl read --device /dev/ttyUSB0 --address 12 --model "
      "htceramic\n"
      "  instrumentctl write --instrument kiln1 setpoint1=650\n"
      "\n"
      "\"instrumentctl COMMAND --help\" shows a command's flags; --version the "
      "version.\n"
      "Exit status: 0 done, 1 the instrument failed or refused, 2 wrong usage "
      "or input.");
}

static void print_flag(const struct flag *flag) {
  int width = printf("  --%s%s%s", flag->name, flag->value ? " " : "",
                     flag->value ? flag->value : "");
  if (width > FLAG_COLUMN - 2) {
    putchar('\n');
    width = 0;
  }
  printf("%*s%s\n", FLAG_COLUMN - width, "", flag->help);
}

void help_print(const struct subcommand *subcommand) {
  if (!subcommand) {
    print_overview();
    return;
  }
  printf(
      "Usage: instrumentctl %s%s%s%s [FLAG...]\n\n%s\nExamples:\n%s\nFlags:\n",
      subcommand->name, subcommand->flag_groups & FLAGS_DEVICE ? " TARGET" : "",
      subcommand->arguments[0] ? " " : "", subcommand->arguments,
      subcommand->description, subcommand->examples);
  size_t cursor = 0;
  unsigned group;
  const struct flag *flag;
  while ((flag = flags_next(subcommand, &cursor, &group)))
    print_flag(flag);
  print_flag(&(struct flag){.name = "help", .help = "show this text"});
}
