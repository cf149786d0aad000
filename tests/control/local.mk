check_PROGRAMS += \
	tests/control/client_test \
	tests/control/connection_test \
	tests/control/guard_test \
	tests/control/listener_test \
	tests/control/server_test \
	tests/control/words_test
tests_control_client_test_LDADD = $(SUPPORT_LIBS)
tests_control_connection_test_LDADD = $(SUPPORT_LIBS)
tests_control_guard_test_LDADD = $(SUPPORT_LIBS)
tests_control_listener_test_LDADD = $(SUPPORT_LIBS)
tests_control_server_test_LDADD = $(SUPPORT_LIBS)
tests_control_words_test_LDADD = $(SUPPORT_LIBS)

CONTROL_SITE = tests/control/site.c tests/control/site.h
tests_control_client_test_SOURCES = tests/control/client_test.c $(CONTROL_SITE)
tests_control_server_test_SOURCES = tests/control/server_test.c $(CONTROL_SITE)
