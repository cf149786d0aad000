check_PROGRAMS += \
	tests/scenarios/alarms_test \
	tests/scenarios/daemon_test \
	tests/scenarios/energy_meter_test \
	tests/scenarios/gateways_test \
	tests/scenarios/mistakes_test \
	tests/scenarios/models_test \
	tests/scenarios/options_test \
	tests/scenarios/peers_test \
	tests/scenarios/quality_test \
	tests/scenarios/record_delivery_test \
	tests/scenarios/serial_faults_test \
	tests/scenarios/startup_test \
	tests/scenarios/tcp_faults_test \
	tests/scenarios/tour_test

tests_libtests_la_SOURCES += \
	tests/scenarios/scene.c tests/scenarios/scene.h

EXTRA_DIST += \
	tests/scenarios/pymodbus_server.py
