check_LTLIBRARIES += tests/instrumentsim/librig.la
tests_instrumentsim_librig_la_SOURCES = \
	tests/instrumentsim/rig.c tests/instrumentsim/rig.h

SIM_TEST_LIBS = tests/instrumentsim/librig.la tools/instrumentsim/libsim.la \
	tools/instrumentsim/libsimtext.la $(CMOCKA_LIBS)

check_PROGRAMS += tests/instrumentsim/apoelmos_test
tests_instrumentsim_apoelmos_test_SOURCES = tests/instrumentsim/apoelmos_test.c
tests_instrumentsim_apoelmos_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/ecograph_test
tests_instrumentsim_ecograph_test_SOURCES = tests/instrumentsim/ecograph_test.c
tests_instrumentsim_ecograph_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/fault_test
tests_instrumentsim_fault_test_SOURCES = tests/instrumentsim/fault_test.c
tests_instrumentsim_fault_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/ht_test
tests_instrumentsim_ht_test_SOURCES = tests/instrumentsim/ht_test.c
tests_instrumentsim_ht_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/line_test
tests_instrumentsim_line_test_SOURCES = tests/instrumentsim/line_test.c
tests_instrumentsim_line_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/manuals_test
tests_instrumentsim_manuals_test_SOURCES = tests/instrumentsim/manuals_test.c
tests_instrumentsim_manuals_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/protronix_test
tests_instrumentsim_protronix_test_SOURCES = tests/instrumentsim/protronix_test.c
tests_instrumentsim_protronix_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/server_test
tests_instrumentsim_server_test_SOURCES = tests/instrumentsim/server_test.c
tests_instrumentsim_server_test_LDADD = $(SIM_TEST_LIBS)

check_PROGRAMS += tests/instrumentsim/statement_test
tests_instrumentsim_statement_test_SOURCES = tests/instrumentsim/statement_test.c
tests_instrumentsim_statement_test_LDADD = $(SIM_TEST_LIBS)
