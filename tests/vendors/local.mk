check_PROGRAMS += tests/vendors/reading_test
tests_vendors_reading_test_LDADD = $(RIG_LIBS)
