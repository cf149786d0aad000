ORACLE_SOURCES_LIST = tests/soak/oracle.c tests/soak/oracle.h

check_PROGRAMS += tests/soak/faults_test tests/soak/soak_test
tests_soak_faults_test_SOURCES = tests/soak/faults_test.c $(ORACLE_SOURCES_LIST)
tests_soak_faults_test_LDADD = $(RIG_LIBS)
tests_soak_soak_test_SOURCES = tests/soak/soak_test.c $(ORACLE_SOURCES_LIST) \
	tests/soak/heap.c tests/soak/heap.h
tests_soak_soak_test_LDADD = $(RIG_LIBS)

EXTRA_DIST += tests/soak/profiles/scattered.yaml tests/soak/profiles/single.yaml

SOAK_EXCHANGES = 1200000
SOAK_SEED = 1

.PHONY: soak
soak: tests/soak/soak_test$(EXEEXT)
	SOAK_EXCHANGES=$(SOAK_EXCHANGES) SOAK_SEED=$(SOAK_SEED) tests/soak/soak_test
