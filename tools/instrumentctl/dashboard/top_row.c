#include "tools/instrumentctl/dashboard/top_row.h"

#define MOST 1000000

static const struct sieve any_count = {1, MOST, 1, 0};

static json_t *begin(struct page *page, const char *title, enum look look,
                     int width, int height, const char *description) {
  return panel_tiles(page, (struct design){.title = title,
                                           .description = description,
                                           .width = width,
                                           .height = height,
                                           .look = look,
                                           .named = true});
}

void top_row_begin(struct top_row *row, struct page *page, int height) {
  *row = (struct top_row){.page = page};
  row->alarms.panel =
      begin(page, "Alarms", LOOK_TROUBLES, 8, height,
            "The instruments' own alarms. One stays until a good reading ends "
            "it. \"None known\": a fault or silence may hide one.");
  row->faults.panel =
      begin(page, "Faults", LOOK_TROUBLES, 10, height,
            "Failed sensors, failed checks and doubtful values. "
            "`instrumentctl status` explains each.");
  row->link.panel =
      begin(page, "Link", LOOK_LINK_TROUBLES, 6, height,
            "Down: the instrument does not answer collectd. Silent: nothing "
            "arrives from collectd.");
}

static const char *sift(struct page *page, const struct source *source,
                        enum view view, struct sieve sieve) {
  return page->backend->sift(page, page->backend->view(page, source, view),
                             sieve);
}

static void show(struct page *page, struct top_panel *top,
                 const char *expression, const char *label) {
  panel_ask(page, top->panel,
            (struct query_text){
                .expression = expression, .label = label, .instant = true});
}

/* Whatever is wrong with the link may hide a fault, and a fault may hide an
 * alarm. So each all-clear rests on those after it. */
static void rest_on(struct top_row *row, const struct top_panel *from,
                    const char *needed, const char *trouble) {
  struct top_panel *const panels[] = {&row->link, &row->faults, &row->alarms};
  bool reached = false;
  for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
    reached = reached || panels[i] == from;
    if (reached && needed)
      page_append(row->page, &panels[i]->needed, needed);
    if (reached && trouble)
      page_append(row->page, &panels[i]->troubles, trouble);
  }
}

/* With a selector, one instrument's good value says nothing of the others. */
static void show_trouble(struct top_row *row, struct top_panel *top,
                         const struct source *source, const char *expression,
                         const char *label) {
  show(row->page, top, expression, label);
  if (source->selector)
    rest_on(row, top, NULL, expression);
}

static void watch_count(struct top_row *row, struct top_panel *top,
                        const struct source *count, const char *label) {
  if (!count) {
    top->blind = row->alarms.blind = true;
    return;
  }
  show_trouble(row, top, count,
               sift(row->page, count, VIEW_LAST_KNOWN, any_count), label);
  rest_on(row, top,
          sift(row->page, count, VIEW_BESIDE_NOW, (struct sieve){0, 0, 1, 0}),
          NULL);
}

void top_row_watch(struct top_row *row, const struct watch *watch) {
  struct page *page = row->page;
  const struct source *up = &watch->up;
  show_trouble(row, &row->link, up,
               sift(page, up, VIEW_NOW, (struct sieve){0, 0, 0, CODE_DOWN}),
               watch->label);
  show_trouble(row, &row->link, up,
               watch->silent ? watch->silent
                             : page->backend->missing(page, up, CODE_SILENT),
               watch->label);
  rest_on(row, &row->link, sift(page, up, VIEW_NOW, (struct sieve){1, 1, 1, 0}),
          NULL);

  watch_count(row, &row->faults, watch->fault_count, watch->label);
  watch_count(row, &row->alarms, watch->alarm_count, watch->label);
}

const char *top_row_doubts(struct page *page, const struct source *qualities,
                           enum quality best, enum quality worst) {
  return sift(page, qualities, VIEW_NOW,
              (struct sieve){(int)best, (int)worst, 1, CODE_QUALITY});
}

void top_row_name_alarm(struct top_row *row, const struct source *flag,
                        const char *label) {
  struct sieve on = {1, MOST, 0, CODE_ALARM};
  show_trouble(row, &row->alarms, flag, sift(row->page, flag, VIEW_NOW, on),
               label);
}

void top_row_add_fault(struct top_row *row, struct query_text query) {
  query.instant = true;
  panel_ask(row->page, row->faults.panel, query);
  rest_on(row, &row->faults, NULL, query.expression);
}

void top_row_name_fault(struct top_row *row, const struct source *flag,
                        int value, const char *label) {
  struct sieve wrong = {value, value, 0, CODE_FAULT};
  top_row_add_fault(
      row,
      (struct query_text){.expression = sift(row->page, flag, VIEW_NOW, wrong),
                          .label = label});
}

static void finish(struct page *page, struct top_panel *top) {
  if (top->needed && !top->blind)
    show(page, top, page->backend->all_clear(page, top->needed, top->troubles),
         " "); /* An empty name would show the query. */
}

void top_row_finish(struct top_row *row) {
  finish(row->page, &row->alarms);
  finish(row->page, &row->faults);
  finish(row->page, &row->link);
}
