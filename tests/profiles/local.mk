check_LTLIBRARIES += tests/profiles/libsupport.la
tests_profiles_libsupport_la_SOURCES = \
	tests/profiles/expect.c tests/profiles/expect.h \
	tests/profiles/manuals.c tests/profiles/manuals.h \
	tests/profiles/rows.c tests/profiles/rows.h
profile_tests_ldadd = tests/profiles/libsupport.la $(LDADD)

check_PROGRAMS += \
	tests/profiles/apoelmos_test \
	tests/profiles/checks_test \
	tests/profiles/ecograph_test \
	tests/profiles/ht_test \
	tests/profiles/il_rg_test \
	tests/profiles/models_test \
	tests/profiles/pages_test
tests_profiles_apoelmos_test_LDADD = $(profile_tests_ldadd)
tests_profiles_checks_test_LDADD = $(profile_tests_ldadd)
tests_profiles_ecograph_test_LDADD = $(profile_tests_ldadd)
tests_profiles_ht_test_LDADD = $(profile_tests_ldadd)
tests_profiles_il_rg_test_LDADD = $(profile_tests_ldadd)
tests_profiles_models_test_LDADD = $(profile_tests_ldadd)
tests_profiles_pages_test_LDADD = $(profile_tests_ldadd)

# Rewrites the tables in docs/instruments from the profiles.
.PHONY: update-docs
update-docs: tests/profiles/pages_test$(EXEEXT)
	tests/profiles/pages_test$(EXEEXT) --update
