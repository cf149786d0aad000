check_PROGRAMS += \
	tests/control/client_connection_test \
	tests/control/client_test \
	tests/control/protocol_words_test \
	tests/control/request_filter_test \
	tests/control/server_test \
	tests/control/socket_file_test

tests_libtests_la_SOURCES += \
	tests/control/site.c tests/control/site.h
