#include "tools/instrumentctl/firing/program_curve.h"

#include "tools/instrumentctl/quantity.h"

#include <math.h>
#include <string.h>

#define ROWS 9
#define MARGIN 7 /* a temperature and the axis */
#define LEAST_COLUMNS 20
#define MOST_COLUMNS 120
#define TICK_COLUMNS 8

struct curve {
  const struct program *program;
  size_t columns;
  double bottom, top;
  double heights[MOST_COLUMNS]; /* in rows */
  bool current[MOST_COLUMNS];
};

static size_t column_at(const struct curve *curve, double minutes) {
  return (size_t)lround(minutes / curve->program->minutes *
                        (double)(curve->columns - 1));
}

/* Every step gets a column, and a column its highest value, so that no short
 * peak is lost. */
static void plot_step(struct curve *curve, const struct program_step *step,
                      bool current) {
  size_t first = column_at(curve, step->end_minutes -
                                      fmin(step->minutes, step->end_minutes)),
         last = column_at(curve, step->end_minutes);
  for (size_t i = first; i <= last; i++) {
    double share =
        last > first ? (double)(i - first) / (double)(last - first) : 1;
    double value = step->from + share * (step->to - step->from);
    curve->heights[i] =
        fmax(curve->heights[i],
             ROWS * (value - curve->bottom) / (curve->top - curve->bottom));
    curve->current[i] = curve->current[i] || current;
  }
}

static const char *cell(const struct curve *curve, size_t column, int row) {
  static const char *const eighths[] = {" ", "▁", "▂", "▃", "▄",
                                        "▅", "▆", "▇", "█"};
  long filled = lround(8 * (curve->heights[column] - row));
  if (filled <= 8)
    return eighths[filled > 0 ? filled : row == 0];
  return curve->current[column] ? "█" : "░";
}

static void draw_row(const struct curve *curve, int row) {
  if ((row + 1) % 3 == 0)
    printf("%*.0f ┤", MARGIN - 2,
           curve->bottom + (curve->top - curve->bottom) * (row + 1) / ROWS);
  else
    printf("%*s│", MARGIN - 1, "");
  size_t end = curve->columns;
  while (end > 0 && strcmp(cell(curve, end - 1, row), " ") == 0)
    end--;
  for (size_t i = 0; i < end; i++)
    fputs(cell(curve, i, row), stdout);
  putchar('\n');
}

static double choose_tick_minutes(const struct curve *curve) {
  static const double usual[] = {1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720};
  double least =
      curve->program->minutes * TICK_COLUMNS / (double)(curve->columns - 1);
  for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
    if (usual[i] >= least)
      return usual[i];
  return 1440 * ceil(least / 1440);
}

static void draw_axis(const struct curve *curve) {
  double tick = choose_tick_minutes(curve);
  char labels[MOST_COLUMNS + 1] = "";
  printf("%*.0f └", MARGIN - 2, curve->bottom);
  for (size_t i = 0, ticks = 0; i < curve->columns; i++) {
    double minutes = (double)ticks * tick;
    bool marked = i == column_at(curve, minutes);
    fputs(marked ? "┬" : "─", stdout);
    char label[QUANTITY_SIZE];
    text_format(label, sizeof(label), "%.0f:%02.0f", floor(minutes / 60),
                fmod(minutes, 60));
    if (marked && i >= strlen(labels) && i + strlen(label) <= curve->columns)
      text_append(labels, sizeof(labels), "%*s%s", (int)(i - strlen(labels)),
                  "", label);
    ticks += marked;
  }
  printf("\n%*s%s\n", MARGIN, "", labels);
}

static void draw_now(const struct curve *curve) {
  const struct program *program = curve->program;
  const struct program_step *step = &program->steps[program->current - 1];
  double left = isnan(program->remaining_minutes)
                    ? step->minutes / 2
                    : fmin(fmax(program->remaining_minutes, 0), step->minutes);
  size_t column = column_at(curve, fmax(step->end_minutes - left, 0));
  char label[32];
  text_format(label, sizeof(label), "%sstep %zu",
              isnan(program->remaining_minutes) ? "" : "now, ",
              program->current);
  if (column < curve->columns / 2)
    printf("%*s▲ %s\n", (int)(MARGIN + column), "", label);
  else
    printf("%*s ▲\n", (int)(MARGIN + column - 1), label);
}

void program_draw(const struct program *program, size_t width) {
  if (width < MARGIN + LEAST_COLUMNS + 1 || !(program->minutes > 0))
    return;
  struct curve curve = {.program = program,
                        .columns = width - MARGIN - 1,
                        .top = fmax(program->peak, PROGRAM_START_TEMPERATURE)};
  curve.columns = curve.columns < MOST_COLUMNS ? curve.columns : MOST_COLUMNS;
  for (size_t i = 0; i < program->count; i++)
    curve.bottom = fmin(curve.bottom, program->steps[i].to);
  for (size_t i = 0; i < program->count; i++)
    plot_step(&curve, &program->steps[i], i + 1 == program->current);
  putchar('\n');
  for (int row = ROWS - 1; row >= 0; row--)
    draw_row(&curve, row);
  draw_axis(&curve);
  if (program->current)
    draw_now(&curve);
}
