check_PROGRAMS += \
	tests/bus/alarm_poll_test \
	tests/bus/schedule_test
