/* The example exchanges of the five manuals, byte for byte. */
#include "rig.h"

#include "base/text.h"

static const struct {
  const char *instrument, *request, *reply;
} exchanges[] = {
    {"apoelmos-ap21 9; set it 0x31 float32 200.09999084472656 "
     "200.29998779296875",
     "09 03 00 31 00 04 14 8E", "09 03 08 19 99 43 48 4C CC 43 48 7E 8C"},
    {"apoelmos-ap21 9; set it input 0x31 float32 200.09999084472656 "
     "200.29998779296875",
     "09 04 00 31 00 04 A1 4E", "09 04 08 19 99 43 48 4C CC 43 48 CF 56"},
    {"apoelmos-panelmeter 8", "08 06 00 17 16 01 F6 F7",
     "08 06 00 17 16 01 F6 F7"},
    {"apoelmos-panelmeter 8 ranges off",
     "08 10 00 77 00 02 04 41 42 43 00 1E E9", "08 10 00 77 00 02 F1 4B"},
    {"apoelmos-counter 0x15", "15 08 00 00 12 34 EE 68",
     "15 08 00 00 12 34 EE 68"},
    {"apoelmos-ap21 5", "05 2B 0E 01 00 81 B7",
     "05 2B 0E 01 01 01 01 01 00 08 41 50 4F 45 4C 4D 4F 53 72 89"},
    {"apoelmos-integrator 8", "08 42 04 C1 61", "08 42 04 C1 61"},
    {"apoelmos-panelmeter 1; set it 0x1017 4660", "01 03 10 17 00 01 30 CE",
     "01 03 02 12 34 B5 33"},
    {"apoelmos-ap21 1 word-order high-first; set it 0x35 float32 550",
     "01 03 00 35 00 02 D4 05", "01 03 04 44 09 80 00 5F 01"},
    {"htceramic 12; set it 100 456", "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83"},
    {"htceramic 12", "0C 06 00 64 01 C8 C9 0E", "0C 06 00 64 01 C8 C9 0E"},
    {"htceramic 12", "0C 01 00 64 04 20 7F D0", "0C 81 01 10 53"},
    {"htceramic 12", "0C 06 00 69 04 20 5B D3", "0C 86 02 52 62"},
    {"htceramic 12", "0C 06 00 64 4E 20 FD 70", "0C 86 03 93 A2"},
    {"htceramic 12", "0C 08 0A 14 1E 28 AB 74", "0C 08 0A 14 1E 28 AB 74"},
    {"ht40b 12; set it 100 456", "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83"},
    {"ht40b 12", "0C 06 00 64 01 C8 C9 0E", "0C 06 00 64 01 C8 C9 0E"},
    {"ht40b 12", "0C 01 00 64 04 20 7F D0", "0C 81 01 10 53"},
    {"ht40b 12", "0C 06 00 69 04 20 5B D3", "0C 86 02 52 62"},
    {"ht40b 12", "0C 06 00 64 4E 20 FD 70", "0C 86 03 93 A2"},
    {"ht40b 12", "0C 08 0A 14 1E 28 AB 74", "0C 08 0A 14 1E 28 AB 74"},
    {"ecograph-t 1", "01 10 00 D7 00 03 06 00 80 42 F6 E9 79 28 15",
     "01 10 00 D7 00 03 30 30"},
    {"ecograph-t 1", "01 10 14 69 00 05 0A 00 80 40 5E DD 2F 1A 9F BE 77 67 56",
     "01 10 14 69 00 05 D5 E6"},
    {"ecograph-t 1", "01 10 04 D8 00 01 02 00 08 F0 8E",
     "01 10 04 D8 00 01 80 C2"},
    {"ecograph-t 1", "01 10 04 B3 00 01 02 00 01 38 53",
     "01 10 04 B3 00 01 F1 1E"},
    {"ecograph-t 1; set it 200 channel 82.47239685058594",
     "01 03 00 C8 00 03 84 35", "01 03 06 00 80 42 A4 F1 DE B0 F8"},
    {"ecograph-t 1; set it 200 channel 82.47239685058594",
     "01 03 14 50 00 05 80 28", "01 03 0A 00 80 40 54 9E 3B C0 00 00 00 91 3E"},
    {"ecograph-t 1; set it 1500 channel 12345.6789", "01 03 05 DC 00 03 C4 FD",
     "01 03 06 00 80 46 40 E6 B7 3E 21"},
    {"ecograph-t 1; set it 1500 channel 12345.6789", "01 03 19 64 00 05 C3 4A",
     "01 03 0A 00 80 40 C8 1C D6 E6 31 F8 A1 A7 FD"},
    {"ecograph-t 1", "01 03 07 08 00 01 04 BC", "01 03 02 00 03 F8 45"},
    {"ecograph-t 1", "01 03 04 D8 00 01 05 01", "01 03 02 00 24 B8 5F"},
    {"ecograph-t 1", "01 03 04 B5 00 01 94 DC", "01 03 02 00 01 79 84"},
    {"ecograph-t 1; set it 1315 channel 6.3", "01 03 05 23 00 03 F4 CD",
     "01 03 06 00 80 40 C9 99 9A 0F 6E"},
    {"ecograph-t 1; set it 1315 channel 6.3000000938773155",
     "01 03 18 B5 00 05 92 8F", "01 03 0A 00 80 40 19 33 33 39 80 00 00 C5 32"},
    {"ecograph-t 1; set it 800 channel 26557.44921875",
     "01 03 03 20 00 03 04 45", "01 03 06 00 80 46 CF 7A E6 A7 36"},
    {"ecograph-t 1; set it 800 channel 33174.367295074575",
     "01 03 16 A8 00 05 00 61", "01 03 0A 00 80 40 E0 32 CB C0 E1 99 A9 C7 54"},
    {"ecograph-t 1; set it 1700 channel 11109876", "01 03 06 A4 00 03 44 A0",
     "01 03 06 00 80 4B 29 85 F4 85 90"},
    {"ecograph-t 1; set it 1700 channel 12777777.66149735",
     "01 03 1A 2C 00 05 43 18", "01 03 0A 00 80 41 68 5F 26 35 2A FC 7E 83 06"},
    {"ecograph-t 1", "01 03 0C 50 00 01 87 4B", "01 03 02 00 10 B9 88"},
    {"il-rg-1 1; set it coil 0 1", "01 01 00 00 00 01 FD CA",
     "01 01 01 01 90 48"},
    {"il-rg-1 1", "01 05 00 02 FF 00 2D FA", "01 05 00 02 FF 00 2D FA"},
    {"il-rg-1 1", "01 0F 00 00 00 04 01 04 3F 55", "01 0F 00 00 00 04 54 08"},
    {"il-rg-1 1; set it 0x7531 980 335", "01 04 75 31 00 02 3A 08",
     "01 04 04 03 D4 01 4F FB 9C"},
    {"il-rg-1 1", "01 03 9C 42 00 02 4A 4F", "01 03 04 00 02 00 00 5B F3"},
    {"il-rg-1 1", "01 06 9C 40 00 0A 26 49", "01 06 9C 40 00 0A 26 49"},
    {"il-rg-1 1", "01 10 9C 42 00 02 04 00 01 00 01 1F 40",
     "01 10 9C 42 00 02 CF 8C"},
};

static void every_example_gets_its_reply(void **state) {
  assert_int_equal(ARRAY_SIZE(exchanges), 46);
  for (size_t i = 0; i < ARRAY_SIZE(exchanges); i++) {
    char statements[256];
    text_format(statements, sizeof(statements),
                "line bus pty; instrument it %s", exchanges[i].instrument);
    assert_frame(rig_start(state, statements), exchanges[i].request,
                 exchanges[i].reply);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(every_example_gets_its_reply),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
