EXTRA_DIST += \
	tools/instrumentctl/options.h \
	tools/instrumentctl/output.h \
	tools/instrumentctl/subcommand.h \
	tools/instrumentctl/target.h \
	tools/instrumentctl/terminal.h \
	tools/instrumentctl/value.h

# Everything but main(). backup/local.mk adds to the sources.
tools_instrumentctl_libctl_la_SOURCES =
noinst_LTLIBRARIES += tools/instrumentctl/libctl.la
