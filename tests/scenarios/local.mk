check_LTLIBRARIES += tests/scenarios/libscene.la tests/scenarios/stuck_lookup.la
tests_scenarios_libscene_la_SOURCES = tests/scenarios/scene.c tests/scenarios/scene.h
SCENE_LIBS = tests/scenarios/libscene.la $(SUPPORT_LIBS)

tests_scenarios_stuck_lookup_la_SOURCES = tests/scenarios/stuck_lookup.c
tests_scenarios_stuck_lookup_la_LDFLAGS = $(TEST_MODULE_LDFLAGS)

EXTRA_DIST += tests/scenarios/pymodbus_server.py

check_PROGRAMS += tests/scenarios/daemon_test
tests_scenarios_daemon_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/mistakes_test
tests_scenarios_mistakes_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/models_test
tests_scenarios_models_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/options_test
tests_scenarios_options_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/peers_test
tests_scenarios_peers_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/quality_test
tests_scenarios_quality_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/serial_faults_test
tests_scenarios_serial_faults_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/startup_test
tests_scenarios_startup_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/tcp_faults_test
tests_scenarios_tcp_faults_test_LDADD = $(SCENE_LIBS)

check_PROGRAMS += tests/scenarios/tour_test
tests_scenarios_tour_test_LDADD = $(SCENE_LIBS)
