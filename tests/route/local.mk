check_PROGRAMS += \
	tests/route/examples_test \
	tests/route/furnace_test \
	tests/route/other_plugins_test \
	tests/route/recorder_test \
	tests/route/refusals_test \
	tests/route/route_test \
	tests/route/write_plugin_test
