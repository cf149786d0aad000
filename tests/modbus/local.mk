check_PROGRAMS += \
	tests/modbus/frame_test \
	tests/modbus/gateway_test \
	tests/modbus/opening_test \
	tests/modbus/serial_test
