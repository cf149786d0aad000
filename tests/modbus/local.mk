check_PROGRAMS += \
	tests/modbus/gateway_test
