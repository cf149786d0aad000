check_PROGRAMS += \
	tests/writing/examples_test \
	tests/writing/refusals_test \
	tests/writing/routes_test
tests_writing_examples_test_LDADD = $(SUPPORT_LIBS)
tests_writing_refusals_test_LDADD = $(SUPPORT_LIBS)
tests_writing_routes_test_LDADD = $(SUPPORT_LIBS)
