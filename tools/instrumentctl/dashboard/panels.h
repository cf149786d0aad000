/* How each kind of panel looks, on every page and for every database. Each
 * function places a panel on the page and returns it, for panel_ask(). */
#pragma once

#include "control/description.h"
#include "tools/instrumentctl/dashboard/backend.h"

/* A tile's value when it has words to show in place of a number. Not NaN, which
 * VictoriaMetrics leaves out. */
enum tile_code {
  CODE_QUALITY = -1000000000, /* plus an enum quality */
  CODE_NO_VALUE = CODE_QUALITY + 10,
  CODE_IDLE,
  CODE_SILENT, /* nothing arrives from collectd */
  CODE_DOWN,   /* the instrument does not answer collectd */
  CODE_ALARM,
  CODE_FAULT,
  CODE_FINE,
  CODE_ANSWERS, /* and no more is known */
};

enum look {
  LOOK_NUMBER,
  LOOK_SETPOINT, /* a number that may be off */
  LOOK_OPTIONAL, /* a number that not every model has */
  LOOK_LOAD,
  LOOK_STATE, /* codes alone, on a coloured ground */
  /* The top row: 0 is the all-clear, and any other number a count. */
  LOOK_TROUBLES,
  LOOK_LINK_TROUBLES,
  /* Timelines. */
  LOOK_UP,
  LOOK_ALARM,
  LOOK_QUALITY,
  LOOK_SWITCH,
  LOOK_CODED, /* see panel_name_codes() */
};

struct design {
  const char *title, *description;
  int width, height;
  enum look look;
  const char *unit; /* Grafana's name for it; NULL shows every digit */
  int decimals;     /* of a tile with a unit */
  bool named;       /* tiles show their names */
  bool of_range;    /* a tile is about the time range, and not about now */
  bool from_zero;   /* a graph's axis */
  int fresh_s;      /* a shorter gap is no gap */
  int step_s;       /* the least, or 0 for the data source's */
};

/* A tile for each series, with its value now. */
json_t *panel_tiles(struct page *page, struct design design);
json_t *panel_graph(struct page *page, struct design design);
json_t *panel_timeline(struct page *page, struct design design);
void panel_ask(struct page *page, json_t *panel, struct query_text query);
/* Words for the values of the series with that label, or of all if NULL. */
void panel_name_codes(struct page *page, json_t *panel, const char *label,
                      const struct described_code *codes);

/* Only for Prometheus. Each has one query, whose series become rows. */

enum tile_names { TILES_OF_POINTS, TILES_OF_INSTRUMENTS };
/* In the order of their names, with universal10 after universal9. */
void panel_sorted_tiles(struct page *page, struct design design,
                        const char *expression, enum tile_names names);
void panel_table(struct page *page, struct design design,
                 const char *expression);
