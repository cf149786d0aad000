check_LTLIBRARIES += tests/backup/libbench.la
tests_backup_libbench_la_SOURCES = \
	tests/backup/bench.c tests/backup/bench.h \
	tests/backup/models.h \
	tests/backup/scramble.c tests/backup/scramble.h
BACKUP_LIBS = tests/backup/libbench.la $(SUPPORT_LIBS)

check_PROGRAMS += \
	tests/backup/backup_test \
	tests/backup/dump_test \
	tests/backup/format_test \
	tests/backup/order_test \
	tests/backup/replace_test \
	tests/backup/restore_test \
	tests/backup/socket_test
tests_backup_backup_test_LDADD = $(BACKUP_LIBS)
tests_backup_dump_test_LDADD = $(BACKUP_LIBS)
tests_backup_format_test_LDADD = $(BACKUP_LIBS)
tests_backup_order_test_LDADD = tools/instrumentctl/libctl.la $(SUPPORT_LIBS)
tests_backup_replace_test_LDADD = tools/instrumentctl/libctl.la $(SUPPORT_LIBS)
tests_backup_restore_test_LDADD = $(BACKUP_LIBS)
tests_backup_socket_test_LDADD = $(BACKUP_LIBS)

EXTRA_DIST += tests/backup/fixtures
