#include "control/request_filter.h"

#include "control/protocol_words.h"
#include "model/catalog.h"
#include "tests/support/test.h"

#include <string.h>

static void release_catalog(void *catalog) { catalog_free(catalog); }

static struct catalog *new_catalog(void) {
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  assert_non_null(catalog);
  test_defer(NULL, release_catalog, catalog);
  return catalog;
}

/* "" if it passes. */
static const char *judge(const struct profile *profile, bool writable,
                         const char *hex) {
  struct request request;
  struct words words = {.rest = test_format("%s", hex)};
  words_pdu(&words, &request.pdu);
  assert_false(words.broken);
  assert_non_null(profile);
  struct error error;
  if (filter_request(profile, writable, &request, &error))
    return "";
  assert_int_equal(error.kind, ERROR_REFUSED);
  return test_format("%s", error.message);
}

static void judges_each_request(void **state) {
  (void)state;
  static const struct {
    const char *model;
    bool writable;
    const char *pdu, *refusal;
  } rows[] = {
      {"htceramic", false, "0300140020", NULL},
      {"htceramic", false, "0327100008", NULL},
      {"htceramic", false, "0300140021", "1 to 32"},
      {"htceramic", false, "0300140000", "1 to 32"},
      {"htceramic", false, "03FFFF0002", "up to 65535"},
      {"htceramic", false, "0301210001", NULL},
      {"htceramic", false, "0301210002", "password_program"},
      {"htceramic", false, "0401250001", "password_service"},
      {"htceramic", false, "0301260001", NULL},
      {"htceramic", true, "0301220004", NULL},
      {"htceramic", true, "03003C0001", "command start"},
      {"htceramic", true, "04003D0001", "command stop"},
      {"htceramic", true, "0600640001", "function 0x06"},
      {"htceramic", true, "1000640001020001", "function 0x10"},
      {"htceramic", true, "170000000100640001020001", "function 0x17"},
      {"htceramic", true, "030014000100", "function 0x03"},
      {"htceramic", true, "%", "function 0x00"},
      {"htceramic", false, "080A141E28", NULL},
      {"il-rg-1", true, "0100000002", NULL},
      {"il-rg-1", true, "0100000003", "command save"},
      {"il-rg-1", true, "0200030001", "command factory_reset"},
      {"il-rg-1", true, "039C420007", "command reset_alarm1"},
      {"il-rg-1", true, "049C4F0001", "command reset_alarm2"},
      {"il-rg-1", true, "050003FF00", "function 0x05"},
      {"apoelmos-counter", false, "0800001234", NULL},
      {"apoelmos-counter", true, "0800010000", "function 0x08"},
      {"apoelmos-counter", true, "0800040000", "function 0x08"},
      {"apoelmos-counter", false, "2B0E0100", NULL},
      {"apoelmos-counter", true, "2B0D0100", "function 0x2B"},
      {"apoelmos-counter", false, "4302", NULL},
      {"apoelmos-counter", false, "44", NULL},
      {"apoelmos-counter", true, "4400", "function 0x44"},
      {"apoelmos-counter", true, "39", "function 0x39"},
      {"apoelmos-counter", true, "4205", "function 0x42"},
      {"apoelmos-panelmeter", false, "0300000079", "password"},
      {"ecograph-t", false, "44", "function 0x44"},
  };
  struct catalog *catalog = new_catalog();
  struct error error;
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    const char *verdict = judge(catalog_get(catalog, rows[i].model, &error),
                                rows[i].writable, rows[i].pdu);
    if (rows[i].refusal ? !strstr(verdict, rows[i].refusal) : verdict[0] != 0)
      test_fail("%s %s: \"%s\"", rows[i].model, rows[i].pdu, verdict);
  }
}

static void a_table_with_its_own_points_is_no_alias(void **state) {
  (void)state;
  static const char text[] =
      "format: 1\npoints:\n"
      "  - {name: room, table: input, address: 0}\n"
      "  - {name: pin, class: secret, address: 0}\n"
      "  - {name: key, class: secret, address: 9, encoding: uint32}\n";
  struct error error;
  const struct profile *profile =
      catalog_load_text(new_catalog(), "own", text, strlen(text), &error);
  assert_string_equal(judge(profile, false, "0400000001"), "");
  assert_contains(judge(profile, false, "0300000001"), "pin");
  assert_contains(judge(profile, false, "04000A0001"), "key");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(judges_each_request),
      TEST(a_table_with_its_own_points_is_no_alias),
  };
  return RUN_TESTS(tests);
}
