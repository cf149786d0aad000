check_PROGRAMS += \
	tests/instrument/state_file_test
