check_PROGRAMS += \
	tests/ci/layers_test
