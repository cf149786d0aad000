check_PROGRAMS += \
	tests/device/block_read_test \
	tests/device/clock_test \
	tests/device/datalog_test \
	tests/device/firmware_test \
	tests/device/identify_test \
	tests/device/manual_test \
	tests/device/needs_test \
	tests/device/read_plan_test \
	tests/device/record_times_test \
	tests/device/write_keys_test \
	tests/device/write_test

tests_libtests_la_SOURCES += \
	tests/device/own_profile.h
