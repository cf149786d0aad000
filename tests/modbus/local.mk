check_PROGRAMS += tests/modbus/gateway_test
tests_modbus_gateway_test_LDADD = $(SUPPORT_LIBS)
