#include "device/point_sweep.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/point_selection.h"
#include "tools/instrumentctl/target.h"

#include <math.h>

static const struct column columns[] = {
    {"function", COLUMN_ALWAYS}, {"table", COLUMN_ALWAYS},
    {"address", COLUMN_ALWAYS},  {"count", COLUMN_ALWAYS},
    {"bytes", COLUMN_ALWAYS},    {"time_ms", COLUMN_ALWAYS},
    {"total_ms", COLUMN_ALWAYS}, {0},
};

static double to_milliseconds(int64_t duration_us) {
  return round((double)duration_us / 100) / 10;
}

static void print_summary(const struct line *line, size_t points,
                          size_t requests, int64_t total_us) {
  const struct link_settings *link = &line->settings;
  printf("\n%zu point%s in %zu request%s: %.1f ms of bus time per cycle\n",
         points, points == 1 ? "" : "s", requests, requests == 1 ? "" : "s",
         to_milliseconds(total_us));
  if (line->character_us > 0)
    printf("at %d baud %d%c%d", link->baudrate, link->data_bits, link->parity,
           link->stop_bits);
  else
    printf("on Modbus TCP");
  printf(", with %.1f ms of silence and %.1f ms of latency per request\n",
         to_milliseconds(link->gap_us), to_milliseconds(PLAN_LATENCY_US));
}

/* The requests of one cycle, in their order. */
static struct span span_at(const struct sweep *sweep, size_t index) {
  const struct plan *around = sweep_plan_around(sweep),
                    *plan = sweep_plan(sweep);
  if (index < around->block_count)
    return around->blocks[index].span;
  index -= around->block_count;
  return index < plan->block_count
             ? plan->blocks[index].span
             : around->blocks[index - plan->block_count].span;
}

static bool print_plan(const struct sweep *sweep, const struct line *line,
                       size_t points, enum format format, struct error *error) {
  struct output output = {.format = format, .columns = columns};
  int64_t total_us = 0;
  size_t count = sweep_plan(sweep)->block_count +
                 2 * sweep_plan_around(sweep)->block_count;
  for (size_t i = 0; i < count; i++) {
    struct span span = span_at(sweep, i);
    struct request request = request_read(span);
    size_t bytes =
        frame_size(line->settings.framing, request.pdu.length) +
        frame_size(line->settings.framing, request_reply_length(&request));
    int64_t cost_us = plan_cost_us(line, span);
    total_us += cost_us;
    output_number(&output, request.pdu.bytes[0]);
    output_text(&output, table_names[span.table]);
    output_number(&output, span.address);
    output_number(&output, span.count);
    output_number(&output, (double)bytes);
    output_number(&output, to_milliseconds(cost_us));
    output_number(&output, to_milliseconds(total_us));
  }
  if (!output_finish(&output, error))
    return false;
  if (format == FORMAT_TABLE)
    print_summary(line, points, count, total_us);
  return true;
}

static bool plan_points(struct target *target, const char *const *words,
                        size_t word_count, enum format format,
                        struct error *error) {
  struct selection selection;
  struct sweep *sweep = NULL;
  if (selection_make(&selection, target->profile, words, word_count, error))
    sweep = sweep_new(target->device, selection.points, selection.count, error);
  bool done = sweep && print_plan(sweep, target->device->line, selection.count,
                                  format, error);
  sweep_free(sweep);
  selection_finish(&selection);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  const char *model = options_value(options, "model");
  size_t first_point = 0;
  if (!model && !options_has(options, "instrument") &&
      options->argument_count > 0)
    model = options->arguments[first_point++];
  struct target *target = target_open_as(options, model, TARGET_OFFLINE, error);
  bool done = target && plan_points(target, options->arguments + first_point,
                                    options->argument_count - first_point,
                                    options->format, error);
  target_close(target);
  return done;
}

const struct subcommand subcommand_plan = {
    .name = "plan",
    .arguments = "[POINT...]",
    .max_arguments = ANY_NUMBER,
    .summary = "Show the requests and bus time of one cycle",
    .description = "Shows how the live points, or those named, are grouped "
                   "into requests, and how\n"
                   "long one cycle keeps the line busy. Nothing is sent, and a "
                   "model's name is\n"
                   "enough as the TARGET.\n",
    .examples = "  instrumentctl plan htceramic --baudrate 9600\n"
                "  instrumentctl plan --model ecograph-t --baudrate 19200 "
                "'universal*'\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .run = run,
};
