check_PROGRAMS += \
	tests/instrumentsim/apoelmos_test \
	tests/instrumentsim/ecograph_test \
	tests/instrumentsim/fault_test \
	tests/instrumentsim/ht_test \
	tests/instrumentsim/line_test \
	tests/instrumentsim/manuals_test \
	tests/instrumentsim/protronix_test \
	tests/instrumentsim/server_test \
	tests/instrumentsim/statement_test

tests_libtests_la_SOURCES += \
	tests/instrumentsim/rig.c tests/instrumentsim/rig.h
