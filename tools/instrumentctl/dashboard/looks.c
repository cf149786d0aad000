#include "tools/instrumentctl/dashboard/looks.h"

#include "base/text.h"

#include <math.h>

/* Green says that a fresh, good value shows all to be well. What may also be
 * shown without one is grey. */
#define GREEN "dark-green"
#define GREY "#5a5e66"
#define RED "dark-red"
#define ORANGE "dark-orange"

/* The first that fits counts. Ranges serve a database that has averaged. */
struct meaning {
  double low, high;
  const char *text, *colour; /* no text leaves the number */
};
#define IS(value) value, value
#define ANY -INFINITY, INFINITY
#define END                                                                    \
  { .colour = NULL }

static const struct meaning in_place_of_number[] = {
    {IS(CODE_QUALITY + QUALITY_UNCERTAIN), "uncertain", "orange"},
    {IS(CODE_QUALITY + QUALITY_BAD), "failed", "red"},
    {IS(CODE_QUALITY + QUALITY_ABSENT), "absent", "gray"},
    {IS(CODE_NO_VALUE), "no value", "orange"},
    {IS(CODE_IDLE), "idle", "gray"},
    END};
static const struct meaning setpoint[] = {
    {IS(CODE_QUALITY + QUALITY_ABSENT), "off", "gray"}, END};
static const struct meaning load[] = {
    {0, 75, NULL, GREEN}, {0, 90, NULL, "orange"}, {0, 100, NULL, "red"}, END};
static const struct meaning states[] = {
    {IS(CODE_QUALITY + QUALITY_UNCERTAIN), "uncertain", ORANGE},
    {IS(CODE_QUALITY + QUALITY_BAD), "failed", RED},
    {IS(CODE_QUALITY + QUALITY_ABSENT), "absent", ORANGE},
    {IS(CODE_SILENT), "silent", RED},
    {IS(CODE_DOWN), "down", RED},
    {IS(CODE_ALARM), "alarm", RED},
    {IS(CODE_FAULT), "fault", RED},
    {IS(CODE_FINE), "fine", GREEN},
    {IS(CODE_ANSWERS), "up", GREY},
    END};
static const struct meaning troubles[] = {
    {IS(0), "none", GREEN}, {0, INFINITY, NULL, RED}, END};
static const struct meaning link_troubles[] = {{IS(0), "up", GREEN}, END};
static const struct meaning up[] = {
    {IS(1), "up", GREEN}, {ANY, "down", RED}, END};
static const struct meaning alarm[] = {
    {IS(0), "clear", GREY}, {ANY, "alarm", RED}, END};
static const struct meaning quality[] = {{IS(QUALITY_GOOD), "good", GREEN},
                                         {IS(QUALITY_ABSENT), "absent", GREY},
                                         {0, 1, "uncertain", ORANGE},
                                         {ANY, "failed", RED},
                                         END};
static const struct meaning on_off[] = {
    {IS(0), "off", GREY}, {ANY, "on", "blue"}, END};

static const struct {
  const struct meaning *own, *shared;
  const char *colour; /* of any other value */
  /* For a tile without any value. A timeline has a gap there. */
  const char *nothing, *nothing_colour;
} looks[] = {
    [LOOK_NUMBER] = {NULL, in_place_of_number, "text", "no value", "orange"},
    [LOOK_SETPOINT] = {setpoint, in_place_of_number, "text", "no value",
                       "orange"},
    [LOOK_OPTIONAL] = {NULL, in_place_of_number, "text", "no value", "gray"},
    [LOOK_LOAD] = {load, in_place_of_number, "text", "no value", "orange"},
    [LOOK_STATE] = {NULL, states, GREY, "silent", RED},
    [LOOK_TROUBLES] = {troubles, states, GREY, "none known", GREY},
    [LOOK_LINK_TROUBLES] = {link_troubles, states, RED, "silent", RED},
    [LOOK_UP] = {up, NULL, GREY, NULL, NULL},
    [LOOK_ALARM] = {alarm, NULL, GREY, NULL, NULL},
    [LOOK_QUALITY] = {quality, NULL, GREY, NULL, NULL},
    [LOOK_SWITCH] = {on_off, NULL, GREY, NULL, NULL},
    [LOOK_CODED] = {NULL, NULL, GREY, NULL, NULL},
};

static json_t *limit(double value) {
  return isinf(value) ? json_real(copysign(1e30, value)) : json_real(value);
}

static json_t *mapping(const struct meaning *meaning) {
  json_t *result =
      json_pack("{ss* ss*}", "text", meaning->text, "color", meaning->colour);
  char value[NUMBER_TEXT_SIZE];
  if (meaning->low == meaning->high)
    return json_pack("{ss s{so}}", "type", "value", "options",
                     text_from_number(value, meaning->low), result);
  return json_pack("{ss s{so so so}}", "type", "range", "options", "from",
                   limit(meaning->low), "to", limit(meaning->high), "result",
                   result);
}

static void add_meanings(struct page *page, json_t *mappings,
                         const struct meaning *meanings) {
  for (; meanings && meanings->colour; meanings++)
    page_add(page, mappings, mapping(meanings));
}

void look_apply(struct page *page, json_t *defaults, enum look look) {
  page_set(
      page, defaults, "color",
      json_pack("{ss ss}", "mode", "fixed", "fixedColor", looks[look].colour));
  json_t *mappings = json_array();
  add_meanings(page, mappings, looks[look].own);
  add_meanings(page, mappings, looks[look].shared);
  if (looks[look].nothing) {
    page_set(page, defaults, "noValue", json_string(looks[look].nothing));
    page_add(page, mappings,
             json_pack("{ss s{ss s{ss ss}}}", "type", "special", "options",
                       "match", "null+nan", "result", "text",
                       looks[look].nothing, "color",
                       looks[look].nothing_colour));
  }
  page_set(page, defaults, "mappings", mappings);
}

bool look_fills_tile(enum look look) { return looks[look].shared == states; }

void look_add_codes(struct page *page, json_t *mappings,
                    const struct described_code *codes, bool coloured) {
  static const char *const colours[] = {GREY, "blue", "purple", "dark-blue",
                                        "dark-purple"};
  for (size_t i = 0; codes; codes = codes->next, i++) {
    struct meaning meaning = {IS(codes->value), page_label(page, codes->name),
                              coloured ? colours[i % ARRAY_SIZE(colours)]
                                       : NULL};
    page_add(page, mappings, mapping(&meaning));
  }
}
