#include "tools/instrumentctl/dashboard/panels.h"

#include "tools/instrumentctl/dashboard/looks.h"

#include <string.h>

/* Short, so that Graphite reads its finest archive. */
#define TILE_RANGE "10m"
#define MOST_TILES 500
#define NAME_PIXELS 14
#define LETTERS 26

static json_t *field_config(json_t *panel, const char *part) {
  return json_object_get(json_object_get(panel, "fieldConfig"), part);
}

static json_t *begin(struct page *page, const char *type, struct design design,
                     json_t *options) {
  json_t *panel =
      page_place(page, type, design.title, design.width, design.height);
  if (design.description)
    page_set(page, panel, "description", json_string(design.description));
  page_set(page, panel, "datasource", page_data_source(page));
  page_set(page, panel, "targets", json_array());
  page_set(page, panel, "options", options);
  page_set(page, panel, "fieldConfig",
           json_pack("{s{} s[]}", "defaults", "overrides"));
  if (design.step_s)
    page_set(page, panel, "interval",
             json_string(page_format(page, "%ds", design.step_s)));
  return panel;
}

static void set_default(struct page *page, json_t *panel, const char *key,
                        json_t *value) {
  page_set(page, field_config(panel, "defaults"), key, value);
}

static void override(struct page *page, json_t *panel, const char *matcher,
                     const char *match, const char *key, json_t *value) {
  page_add(page, field_config(panel, "overrides"),
           json_pack("{s{ss ss} s[{ss so}]}", "matcher", "id", matcher,
                     "options", match, "properties", "id", key, "value",
                     value));
}

json_t *panel_tiles(struct page *page, struct design design) {
  json_t *panel = begin(
      page, "stat", design,
      json_pack("{ss ss ss sb ss s{si} s{s[s]}}", "graphMode", "none",
                "colorMode",
                look_fills_tile(design.look) ? "background_solid" : "value",
                "textMode", design.named ? "value_and_name" : "value",
                "wideLayout", false, "justifyMode", "center", "text",
                "titleSize", NAME_PIXELS, "reduceOptions", "calcs", "last"));
  if (!design.of_range) {
    page_set(page, panel, "timeFrom", json_string(TILE_RANGE));
    page_set(page, panel, "hideTimeOverride", json_true());
  }
  page_set(page, panel, "maxDataPoints", json_integer(1));
  /* Left to itself, Grafana rounds 101.5 to 102. */
  set_default(page, panel, "unit",
              json_string(design.unit ? design.unit : "string"));
  if (design.unit)
    set_default(page, panel, "decimals", json_integer(design.decimals));
  look_apply(page, field_config(panel, "defaults"), design.look);
  return panel;
}

static json_t *gaps(struct design design) {
  return json_pack("{si}", "spanNulls", 1000 * design.fresh_s);
}

json_t *panel_graph(struct page *page, struct design design) {
  json_t *panel = begin(
      page, "timeseries", design,
      json_pack("{s{ss ss}}", "tooltip", "mode", "multi", "sort", "none"));
  set_default(page, panel, "unit",
              json_string(design.unit ? design.unit : "none"));
  if (design.from_zero)
    set_default(page, panel, "min", json_integer(0));
  /* A line shows its points where they are far apart. They are no records. */
  json_t *custom = gaps(design);
  page_set(page, custom, "pointSize", json_integer(2));
  set_default(page, panel, "custom", custom);
  override(page, panel, "byRegexp", "/^logged_/", "custom.pointSize",
           json_integer(6));
  override(page, panel, "byRegexp", "/setpoint/", "custom.lineStyle",
           json_pack("{ss s[ii]}", "fill", "dash", "dash", 10, 10));
  override(page, panel, "byRegexp", "/^logged_/", "custom.drawStyle",
           json_string("points"));
  return panel;
}

json_t *panel_timeline(struct page *page, struct design design) {
  json_t *panel = begin(page, "state-timeline", design,
                        json_pack("{sb ss s{sb ss s[]}}", "mergeValues", true,
                                  "showValue", "auto", "legend", "showLegend",
                                  false, "placement", "bottom", "calcs"));
  set_default(page, panel, "custom", gaps(design));
  look_apply(page, field_config(panel, "defaults"), design.look);
  return panel;
}

/* A to Z, then AA. */
static const char *reference(struct page *page, size_t index) {
  const char *letters = "";
  for (index++; index > 0; index = (index - 1) / LETTERS)
    letters =
        page_format(page, "%c%s", (int)('A' + (index - 1) % LETTERS), letters);
  return letters;
}

void panel_ask(struct page *page, json_t *panel, struct query_text query) {
  json_t *targets = json_object_get(panel, "targets");
  json_t *target = page->backend->target(page, &query);
  page_set(page, target, "refId",
           json_string(reference(page, json_array_size(targets))));
  page_add(page, targets, target);
}

void panel_name_codes(struct page *page, json_t *panel, const char *label,
                      const struct described_code *codes) {
  json_t *common = json_object_get(field_config(panel, "defaults"), "mappings");
  json_t *mappings = label ? json_array() : common;
  const char *type = json_string_value(json_object_get(panel, "type"));
  look_add_codes(page, mappings, codes, type && strcmp(type, "stat") != 0);
  if (label)
    override(page, panel, "byName", label, "mappings", mappings);
}

static void ask_for_rows(struct page *page, json_t *panel,
                         const char *expression, const char *order,
                         json_t *columns) {
  panel_ask(page, panel,
            (struct query_text){
                .expression = expression, .label = "", .instant = true});
  page_set(page, json_array_get(json_object_get(panel, "targets"), 0), "format",
           json_string("table"));
  page_set(page, panel, "transformations",
           json_pack("[{ss s{s[{ss}]}} {ss so}]", "id", "sortBy", "options",
                     "sort", "field", order, "id", "organize", "options",
                     columns));
}

/* Adds the labels `name` and `order`, where a lone digit has a 0 in front. */
static const char *name_and_order(struct page *page, const char *expression,
                                  enum tile_names names) {
  const char *key = names == TILES_OF_POINTS ? "type" : "instrument";
  const char *named =
      names == TILES_OF_POINTS
          ? page_format(page, "label_join(%s,\n\"name\", \"\", \"type\")",
                        expression)
          : page_format(page,
                        "label_replace(label_join(%s,\n\"name\", \" (\", "
                        "\"instrument\", "
                        "\"instance\"), \"name\", \"$1)\", \"name\", \"(.*)\")",
                        expression);
  return page_format(
      page,
      "max by (name, order, type) (label_replace(label_join(%s, "
      "\"order\", \"\", \"%s\"),\n\"order\", \"${1}0$2\", \"%s\", "
      "\"(.*[^0-9])([0-9])\"))",
      named, key, key);
}

void panel_sorted_tiles(struct page *page, struct design design,
                        const char *expression, enum tile_names names) {
  json_t *panel = panel_tiles(page, design);
  page_set(
      page, json_object_get(panel, "options"), "reduceOptions",
      json_pack("{sb si s[]}", "values", true, "limit", MOST_TILES, "calcs"));
  ask_for_rows(page, panel, name_and_order(page, expression, names), "order",
               json_pack("{s{sb sb sb}}", "excludeByName", "Time", true,
                         "order", true, "type", true));
}

void panel_table(struct page *page, struct design design,
                 const char *expression) {
  json_t *panel =
      begin(page, "table", design, json_pack("{sb}", "showHeader", true));
  json_t *look = json_object();
  look_apply(page, look, design.look);
  override(page, panel, "byName", "State", "mappings",
           json_incref(json_object_get(look, "mappings")));
  json_decref(look);
  override(page, panel, "byName", "State", "custom.cellOptions",
           json_pack("{ss}", "type", "color-background"));
  set_default(page, panel, "noValue", json_string("none known"));
  ask_for_rows(
      page, panel,
      page_format(page, "max by (instance, instrument, type) (%s)", expression),
      "instrument",
      json_pack("{s{sb} s{ss ss ss ss}}", "excludeByName", "Time", true,
                "renameByName", "instance", "Host", "instrument", "Instrument",
                "type", "Point", "Value", "State"));
}
