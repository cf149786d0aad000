check_PROGRAMS += \
	tests/model/catalog_test \
	tests/model/coding_test \
	tests/model/loader_test \
	tests/model/profile_test \
	tests/model/register_maps_test

tests_libtests_la_SOURCES += \
	tests/model/loading.h
