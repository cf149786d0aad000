tools_instrumentctl_libctl_la_SOURCES += \
	tools/instrumentctl/backup/backup.c \
	tools/instrumentctl/backup/commands.h \
	tools/instrumentctl/backup/comparison.c \
	tools/instrumentctl/backup/comparison.h \
	tools/instrumentctl/backup/diff.c \
	tools/instrumentctl/backup/dump.c \
	tools/instrumentctl/backup/format.h \
	tools/instrumentctl/backup/format_read.c \
	tools/instrumentctl/backup/format_write.c \
	tools/instrumentctl/backup/image.c \
	tools/instrumentctl/backup/image.h \
	tools/instrumentctl/backup/inventory.c \
	tools/instrumentctl/backup/inventory.h \
	tools/instrumentctl/backup/order.c \
	tools/instrumentctl/backup/order.h \
	tools/instrumentctl/backup/replace.c \
	tools/instrumentctl/backup/replace.h \
	tools/instrumentctl/backup/restore.c \
	tools/instrumentctl/backup/scope.c \
	tools/instrumentctl/backup/scope.h
