check_PROGRAMS += \
	tests/instrument/conditions_test \
	tests/instrument/state_file_test
