check_PROGRAMS += \
	tests/bus/alarm_poll_test \
	tests/bus/message_queue_test \
	tests/bus/schedule_test \
	tests/bus/stack_test
