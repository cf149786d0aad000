check_LTLIBRARIES += tests/instrumentctl/librunner.la
tests_instrumentctl_librunner_la_SOURCES = \
	tests/instrumentctl/tool.c tests/instrumentctl/tool.h
TOOL_TEST_LIBS = tests/instrumentctl/librunner.la $(SUPPORT_LIBS) $(JANSSON_LIBS)

check_PROGRAMS += tests/instrumentctl/listing_test
tests_instrumentctl_listing_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/read_test
tests_instrumentctl_read_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/scan_test
tests_instrumentctl_scan_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/search_test
tests_instrumentctl_search_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/socket_test
tests_instrumentctl_socket_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/time_test
tests_instrumentctl_time_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/usage_test
tests_instrumentctl_usage_test_LDADD = $(TOOL_TEST_LIBS)

check_PROGRAMS += tests/instrumentctl/write_test
tests_instrumentctl_write_test_LDADD = $(TOOL_TEST_LIBS)
