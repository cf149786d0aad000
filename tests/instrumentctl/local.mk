check_PROGRAMS += \
	tests/instrumentctl/backup/backup_test \
	tests/instrumentctl/backup/dump_test \
	tests/instrumentctl/backup/file_replace_test \
	tests/instrumentctl/backup/format_test \
	tests/instrumentctl/backup/restore_test \
	tests/instrumentctl/backup/socket_test \
	tests/instrumentctl/backup/write_order_test \
	tests/instrumentctl/firing_test \
	tests/instrumentctl/firmware_test \
	tests/instrumentctl/listing_test \
	tests/instrumentctl/raw_test \
	tests/instrumentctl/read_test \
	tests/instrumentctl/scan_order_test \
	tests/instrumentctl/scan_test \
	tests/instrumentctl/search_test \
	tests/instrumentctl/slips_test \
	tests/instrumentctl/socket_test \
	tests/instrumentctl/status_test \
	tests/instrumentctl/time_test \
	tests/instrumentctl/usage_test \
	tests/instrumentctl/write_test

tests_libtests_la_SOURCES += \
	tests/instrumentctl/backup/bench.c tests/instrumentctl/backup/bench.h \
	tests/instrumentctl/backup/models.h \
	tests/instrumentctl/backup/scramble.c \
	tests/instrumentctl/backup/scramble.h \
	tests/instrumentctl/tool.c tests/instrumentctl/tool.h
