EXTRA_DIST += \
	tests/promises/formats/format1.sim \
	tests/promises/formats/format1.state \
	tests/promises/formats/format1.yaml
