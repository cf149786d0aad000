# Everything but main().
noinst_LTLIBRARIES += tools/instrumentctl/libctl.la
tools_instrumentctl_libctl_la_SOURCES = \
	tools/instrumentctl/assignments.c tools/instrumentctl/assignments.h \
	tools/instrumentctl/autostart.c tools/instrumentctl/autostart.h \
	tools/instrumentctl/backup/comparison.c \
	tools/instrumentctl/backup/comparison.h \
	tools/instrumentctl/backup/file_replace.c \
	tools/instrumentctl/backup/file_replace.h \
	tools/instrumentctl/backup/format.h \
	tools/instrumentctl/backup/format_read.c \
	tools/instrumentctl/backup/format_write.c \
	tools/instrumentctl/backup/inventory.c \
	tools/instrumentctl/backup/inventory.h \
	tools/instrumentctl/backup/register_image.c \
	tools/instrumentctl/backup/register_image.h \
	tools/instrumentctl/backup/scope.c tools/instrumentctl/backup/scope.h \
	tools/instrumentctl/backup/write_order.c \
	tools/instrumentctl/backup/write_order.h \
	tools/instrumentctl/cell.h \
	tools/instrumentctl/check_result.c tools/instrumentctl/check_result.h \
	tools/instrumentctl/commands/backup.c \
	tools/instrumentctl/commands/check.c \
	tools/instrumentctl/commands/clock.c \
	tools/instrumentctl/commands/commands.h \
	tools/instrumentctl/commands/dashboard.c \
	tools/instrumentctl/commands/datalog.c \
	tools/instrumentctl/commands/diff.c \
	tools/instrumentctl/commands/dump.c \
	tools/instrumentctl/commands/firings.c \
	tools/instrumentctl/commands/identify.c \
	tools/instrumentctl/commands/models.c \
	tools/instrumentctl/commands/plan.c \
	tools/instrumentctl/commands/points.c \
	tools/instrumentctl/commands/program.c \
	tools/instrumentctl/commands/raw.c \
	tools/instrumentctl/commands/read.c \
	tools/instrumentctl/commands/restore.c \
	tools/instrumentctl/commands/run.c \
	tools/instrumentctl/commands/scan.c \
	tools/instrumentctl/commands/status.c \
	tools/instrumentctl/commands/write.c \
	tools/instrumentctl/dashboard/backend.h \
	tools/instrumentctl/dashboard/graphite.c \
	tools/instrumentctl/dashboard/influxdb.c \
	tools/instrumentctl/dashboard/instrument_section.c \
	tools/instrumentctl/dashboard/instrument_section.h \
	tools/instrumentctl/dashboard/looks.c \
	tools/instrumentctl/dashboard/looks.h \
	tools/instrumentctl/dashboard/page.c \
	tools/instrumentctl/dashboard/page.h \
	tools/instrumentctl/dashboard/panels.c \
	tools/instrumentctl/dashboard/panels.h \
	tools/instrumentctl/dashboard/plant_page.c \
	tools/instrumentctl/dashboard/plant_page.h \
	tools/instrumentctl/dashboard/prometheus.c \
	tools/instrumentctl/dashboard/shipped/bus_health.c \
	tools/instrumentctl/dashboard/shipped/common_panels.c \
	tools/instrumentctl/dashboard/shipped/common_panels.h \
	tools/instrumentctl/dashboard/shipped/contents.h \
	tools/instrumentctl/dashboard/shipped/family.c \
	tools/instrumentctl/dashboard/shipped/family.h \
	tools/instrumentctl/dashboard/shipped/kiln.c \
	tools/instrumentctl/dashboard/shipped/overview.c \
	tools/instrumentctl/dashboard/shipped/pages.c \
	tools/instrumentctl/dashboard/shipped/pages.h \
	tools/instrumentctl/dashboard/shipped/panel_meters.c \
	tools/instrumentctl/dashboard/shipped/recorder.c \
	tools/instrumentctl/dashboard/shipped/refrigerant.c \
	tools/instrumentctl/dashboard/sources.c \
	tools/instrumentctl/dashboard/sources.h \
	tools/instrumentctl/dashboard/top_row.c \
	tools/instrumentctl/dashboard/top_row.h \
	tools/instrumentctl/device_identity.c \
	tools/instrumentctl/device_identity.h \
	tools/instrumentctl/firing/program_curve.c \
	tools/instrumentctl/firing/program_curve.h \
	tools/instrumentctl/firing/program_steps.c \
	tools/instrumentctl/firing/program_steps.h \
	tools/instrumentctl/firing/running_program.c \
	tools/instrumentctl/firing/running_program.h \
	tools/instrumentctl/flags.c tools/instrumentctl/flags.h \
	tools/instrumentctl/help.c tools/instrumentctl/help.h \
	tools/instrumentctl/link_flags.c tools/instrumentctl/link_flags.h \
	tools/instrumentctl/logger_records.c \
	tools/instrumentctl/logger_records.h \
	tools/instrumentctl/model_guess.c tools/instrumentctl/model_guess.h \
	tools/instrumentctl/options.c tools/instrumentctl/options.h \
	tools/instrumentctl/output.c tools/instrumentctl/output.h \
	tools/instrumentctl/point_selection.c \
	tools/instrumentctl/point_selection.h \
	tools/instrumentctl/quantity.c tools/instrumentctl/quantity.h \
	tools/instrumentctl/raw_read.c tools/instrumentctl/raw_read.h \
	tools/instrumentctl/scan_config.c tools/instrumentctl/scan_config.h \
	tools/instrumentctl/scan_order.c tools/instrumentctl/scan_order.h \
	tools/instrumentctl/scan_report.c tools/instrumentctl/scan_report.h \
	tools/instrumentctl/scanner.c tools/instrumentctl/scanner.h \
	tools/instrumentctl/screen.c tools/instrumentctl/screen.h \
	tools/instrumentctl/subcommand.c tools/instrumentctl/subcommand.h \
	tools/instrumentctl/table.c \
	tools/instrumentctl/target.c tools/instrumentctl/target.h \
	tools/instrumentctl/terminal.c tools/instrumentctl/terminal.h \
	tools/instrumentctl/text_layout.c tools/instrumentctl/text_layout.h \
	tools/instrumentctl/time_argument.c \
	tools/instrumentctl/time_argument.h \
	tools/instrumentctl/trace.c tools/instrumentctl/trace.h \
	tools/instrumentctl/value_text.c tools/instrumentctl/value_text.h
tools_instrumentctl_libctl_la_LIBADD = $(JANSSON_LIBS) -lm

bin_PROGRAMS += tools/instrumentctl/instrumentctl
tools_instrumentctl_instrumentctl_SOURCES = tools/instrumentctl/main.c
tools_instrumentctl_instrumentctl_LDADD = tools/instrumentctl/libctl.la \
	lib/libinstrument.la

dist_man_MANS += tools/instrumentctl/instrumentctl.1
bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = tools/instrumentctl/completion/instrumentctl
