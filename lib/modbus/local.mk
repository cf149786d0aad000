lib_libinstrument_la_SOURCES += \
	lib/modbus/baudrate.c lib/modbus/baudrate.h \
	lib/modbus/connection_reuse.c lib/modbus/connection_reuse.h \
	lib/modbus/diagnosis.c lib/modbus/diagnosis.h \
	lib/modbus/exchange.c lib/modbus/exchange.h \
	lib/modbus/frame.c lib/modbus/frame.h \
	lib/modbus/frame_ascii.c \
	lib/modbus/frame_format.h \
	lib/modbus/frame_rtu.c \
	lib/modbus/frame_tcp.c \
	lib/modbus/line.c lib/modbus/line.h \
	lib/modbus/link.c lib/modbus/link.h \
	lib/modbus/link_compare.c lib/modbus/link_compare.h \
	lib/modbus/pdu.c lib/modbus/pdu.h \
	lib/modbus/peer.h \
	lib/modbus/port_openers.c lib/modbus/port_openers.h \
	lib/modbus/receive.c lib/modbus/receive.h \
	lib/modbus/reply_guard.c lib/modbus/reply_guard.h \
	lib/modbus/reply_ledger.c lib/modbus/reply_ledger.h \
	lib/modbus/second_master.c lib/modbus/second_master.h \
	lib/modbus/serial.c lib/modbus/serial.h \
	lib/modbus/tcp.c lib/modbus/tcp.h \
	lib/modbus/wait.c lib/modbus/wait.h
