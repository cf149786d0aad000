#include "tests/profiles/manuals.h"

#include <stdlib.h>

const struct manual manuals[MANUAL_COUNT] = {
    {"ht40a",
     VENDOR_HT,
     {[TABLE_HOLDING] = "0-4 10 20-25 40 60 61 1110 100-104 110-116 121 131 "
                        "200-204 220-227 230 250-256 260-263"},
     "261-263",
     "60 61"},
    {"ht40b",
     VENDOR_HT,
     {[TABLE_HOLDING] = "0-4 10 20-25 80 1100 1102 1110 100-104 110-116 "
                        "120-127 130-133 200-205 220-227 230-234 240-244 "
                        "250-256 260-267 270-272"},
     "270-272",
     "80"},
    {"ht40t",
     VENDOR_HT,
     {[TABLE_HOLDING] = "0-4 10 20-25 1100 100 101 110-116 120-123 131 200-204 "
                        "220-227 230 231 250-255 260-265 500-505 600-619 "
                        "640-659 680-699"},
     "261-265",
     NULL},
    {"htceramic",
     VENDOR_HT,
     {[TABLE_HOLDING] = "0-4 10 20-25 40-45 50-52 60 61 70-74 80 100 110-116 "
                        "120-123 130-133 180 181 200-204 230-236 240-244 "
                        "250-254 260-267 270-281 290-293 500-504 720 "
                        "2000-2004*300+10 10000"},
     "290-293",
     "60 61 80 720"},
    {"ecograph-t",
     VENDOR_ENDRESS,
     {[TABLE_HOLDING] = "200-235 800-835 1200-1205 1240 1300-1317 1500-1511 "
                        "1700-1711 1800 3152 5200-5259 5800-5859 6300-6329 "
                        "6500-6519 6700-6719"},
     NULL,
     NULL},
    {"il-rg-1",
     VENDOR_PROTRONIX,
     {[TABLE_COIL] = "0-3",
      [TABLE_INPUT] = "0x7530-0x7533 0x7538",
      [TABLE_HOLDING] = "0x9C40-0x9C4F"},
     NULL,
     "0x9C48 0x9C4F"},
    {"apoelmos-panelmeter",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x119", [TABLE_HOLDING] = "0x00-0x78"},
     "0x3F",
     NULL},
    {"apoelmos-counter",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x108", [TABLE_HOLDING] = "0x00-0x49"},
     "0x2F",
     NULL},
    {"apoelmos-integrator",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x104", [TABLE_HOLDING] = "0x00-0x38 0x3A-0x40"},
     "0x32",
     NULL},
    {"apoelmos-ap21",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x10E", [TABLE_HOLDING] = "0x00-0x4F"},
     "0x49",
     NULL},
    {"apoelmos-ap21-program",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x112", [TABLE_HOLDING] = "0x00-0xB0"},
     "0x49",
     NULL},
    {"apoelmos-ap21-equitherm",
     VENDOR_APOELMOS,
     {[TABLE_INPUT] = "0x100-0x113", [TABLE_HOLDING] = "0x00-0x71"},
     "0x45",
     NULL},
};

/* The number after `sign`, if that comes next. */
static unsigned long number_after(char **text, char sign,
                                  unsigned long otherwise) {
  return **text == sign ? strtoul(*text + 1, text, 0) : otherwise;
}

bool manual_lists(const char *addresses, unsigned address) {
  while (addresses && *addresses) {
    char *rest;
    unsigned long first = strtoul(addresses, &rest, 0);
    unsigned long last = number_after(&rest, '-', first);
    unsigned long times = number_after(&rest, '*', 1);
    unsigned long stride = number_after(&rest, '+', 0x10000);
    if (address >= first && (address - first) / stride < times &&
        (address - first) % stride <= last - first)
      return true;
    addresses = rest;
  }
  return false;
}
