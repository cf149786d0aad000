# Every YAML file here is built into the library, and installed to copy from.
profile_files = $(sort $(wildcard $(srcdir)/lib/profiles/*.yaml))

builtinprofiledir = $(pkgdatadir)/profiles
dist_builtinprofile_DATA = $(profile_files)

nodist_lib_libinstrument_la_SOURCES += lib/built_in_sources.c
CLEANFILES += lib/built_in_sources.c
EXTRA_DIST += lib/profiles/embed

# The folder changes when a file is removed or renamed.
lib/built_in_sources.c: $(srcdir)/lib/profiles/embed $(srcdir)/lib/profiles $(profile_files)
	$(AM_V_GEN)$(MKDIR_P) lib && \
	$(SHELL) $(srcdir)/lib/profiles/embed $(profile_files) >$@.new && mv $@.new $@
