# Everything but main(). backup/local.mk adds to the sources.
noinst_LTLIBRARIES += tools/instrumentctl/libctl.la
tools_instrumentctl_libctl_la_SOURCES = \
	tools/instrumentctl/autostart.c \
	tools/instrumentctl/autostart.h \
	tools/instrumentctl/cell.h \
	tools/instrumentctl/command_check.c \
	tools/instrumentctl/command_clock.c \
	tools/instrumentctl/command_datalog.c \
	tools/instrumentctl/command_identify.c \
	tools/instrumentctl/command_models.c \
	tools/instrumentctl/command_plan.c \
	tools/instrumentctl/command_points.c \
	tools/instrumentctl/command_read.c \
	tools/instrumentctl/command_run.c \
	tools/instrumentctl/command_scan.c \
	tools/instrumentctl/command_status.c \
	tools/instrumentctl/command_write.c \
	tools/instrumentctl/commands.h \
	tools/instrumentctl/flags.c \
	tools/instrumentctl/flags.h \
	tools/instrumentctl/help.c \
	tools/instrumentctl/help.h \
	tools/instrumentctl/identity.c \
	tools/instrumentctl/identity.h \
	tools/instrumentctl/moment.c \
	tools/instrumentctl/moment.h \
	tools/instrumentctl/options.c \
	tools/instrumentctl/options.h \
	tools/instrumentctl/output.c \
	tools/instrumentctl/output.h \
	tools/instrumentctl/recognize.c \
	tools/instrumentctl/recognize.h \
	tools/instrumentctl/scan_config.c \
	tools/instrumentctl/scan_config.h \
	tools/instrumentctl/scanner.c \
	tools/instrumentctl/scanner.h \
	tools/instrumentctl/screen.c \
	tools/instrumentctl/screen.h \
	tools/instrumentctl/selection.c \
	tools/instrumentctl/selection.h \
	tools/instrumentctl/settings.c \
	tools/instrumentctl/settings.h \
	tools/instrumentctl/subcommand.c \
	tools/instrumentctl/subcommand.h \
	tools/instrumentctl/table.c \
	tools/instrumentctl/target.c \
	tools/instrumentctl/target.h \
	tools/instrumentctl/terminal.c \
	tools/instrumentctl/terminal.h \
	tools/instrumentctl/trace.c \
	tools/instrumentctl/trace.h \
	tools/instrumentctl/value.c \
	tools/instrumentctl/value.h
tools_instrumentctl_libctl_la_LIBADD = $(JANSSON_LIBS) -lm

bin_PROGRAMS += tools/instrumentctl/instrumentctl
tools_instrumentctl_instrumentctl_SOURCES = tools/instrumentctl/main.c
tools_instrumentctl_instrumentctl_LDADD = tools/instrumentctl/libctl.la \
	lib/libinstrument.la

dist_man_MANS += tools/instrumentctl/instrumentctl.1
bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = tools/instrumentctl/completion/instrumentctl
