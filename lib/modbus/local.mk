lib_libinstrument_la_SOURCES += \
	lib/modbus/baudrate.c lib/modbus/baudrate.h \
	lib/modbus/exchange.c \
	lib/modbus/frame.c lib/modbus/frame.h \
	lib/modbus/line.c lib/modbus/line.h \
	lib/modbus/link.c lib/modbus/link.h \
	lib/modbus/link_compare.c lib/modbus/link_compare.h \
	lib/modbus/pdu.c lib/modbus/pdu.h \
	lib/modbus/receive.c lib/modbus/receive.h \
	lib/modbus/reply_ledger.c lib/modbus/reply_ledger.h \
	lib/modbus/serial.c lib/modbus/serial.h \
	lib/modbus/tcp.c lib/modbus/tcp.h \
	lib/modbus/wait.c lib/modbus/wait.h
