check_PROGRAMS += \
	tests/soak/alarm_soak_test \
	tests/soak/faults_test \
	tests/soak/gateway_faults_test \
	tests/soak/soak_test

tests_libtests_la_SOURCES += \
	tests/soak/fault_scene.c tests/soak/fault_scene.h \
	tests/soak/links.c tests/soak/links.h \
	tests/soak/oracle.c tests/soak/oracle.h

EXTRA_DIST += \
	tests/soak/profiles/scattered.yaml \
	tests/soak/profiles/single.yaml

# heap.c replaces malloc, so only this program links it.
tests_soak_soak_test_SOURCES = tests/soak/soak_test.c tests/soak/heap.c \
	tests/soak/heap.h

SOAK_EXCHANGES = 1200000
SOAK_SEED = 1

.PHONY: soak
soak: tests/soak/soak_test$(EXEEXT) tests/soak/alarm_soak_test$(EXEEXT)
	SOAK_EXCHANGES=$(SOAK_EXCHANGES) SOAK_SEED=$(SOAK_SEED) tests/soak/soak_test
	SOAK_EXCHANGES=$(SOAK_EXCHANGES) SOAK_SEED=$(SOAK_SEED) tests/soak/alarm_soak_test
