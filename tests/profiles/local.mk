check_PROGRAMS += \
	tests/profiles/apoelmos_test \
	tests/profiles/checks_test \
	tests/profiles/ecograph_test \
	tests/profiles/ht_test \
	tests/profiles/il_rg_test \
	tests/profiles/models_test \
	tests/profiles/pages_test \
	tests/profiles/sensor_faults_test

tests_libtests_la_SOURCES += \
	tests/profiles/expect.c tests/profiles/expect.h \
	tests/profiles/manuals.c tests/profiles/manuals.h \
	tests/profiles/rows.c tests/profiles/rows.h

# Rewrites the tables in docs/instruments from the profiles.
.PHONY: update-docs
update-docs: tests/profiles/pages_test$(EXEEXT)
	tests/profiles/pages_test$(EXEEXT) --update
