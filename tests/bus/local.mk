check_PROGRAMS += \
	tests/bus/schedule_test
