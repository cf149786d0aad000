EXTRA_DIST += \
	tests/promises/formats/format1.sim \
	tests/promises/formats/format1.state \
	tests/promises/formats/format1.yaml \
	tests/promises/formats/format2.state \
	tests/promises/formats/profiles/_every-limit.yaml \
	tests/promises/formats/profiles/_every-zone.yaml \
	tests/promises/formats/profiles/every-key.yaml \
	tests/promises/offers.py \
	tests/promises/released.conf \
	tests/promises/released.sim \
	tests/promises/released.txt

check_PROGRAMS += \
	tests/promises/promises_test
