check_PROGRAMS += \
	tests/vendors/reading_test
