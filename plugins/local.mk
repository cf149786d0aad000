plugin_LTLIBRARIES = plugins/instrument.la plugins/write_instrument.la

PLUGIN_COMMON = \
	plugins/options.c plugins/options.h \
	plugins/startup.c plugins/startup.h
PLUGIN_LINK = $(AM_LDFLAGS) -module -avoid-version \
	-export-symbols-regex '^module_register$$'

plugins_instrument_la_SOURCES = $(PLUGIN_COMMON) \
	plugins/dispatch.c plugins/dispatch.h \
	plugins/instrument.c \
	plugins/instrument_config.c plugins/instrument_config.h \
	plugins/known_writers.c plugins/known_writers.h \
	plugins/link_config.c plugins/link_config.h \
	plugins/record_path.c plugins/record_path.h \
	plugins/record_sender.c plugins/record_sender.h \
	plugins/series_types.c plugins/series_types.h \
	plugins/stock_config.c plugins/stock_config.h \
	plugins/stock_options.c plugins/stock_options.h \
	plugins/thresholds.c plugins/thresholds.h \
	plugins/trial.c plugins/trial.h
plugins_instrument_la_CPPFLAGS = $(AM_CPPFLAGS) $(COLLECTD_CPPFLAGS)
plugins_instrument_la_LDFLAGS = $(PLUGIN_LINK)
plugins_instrument_la_LIBADD = lib/libinstrument.la -lm

plugins_write_instrument_la_SOURCES = $(PLUGIN_COMMON) \
	plugins/write_config.c plugins/write_config.h \
	plugins/write_instrument.c
plugins_write_instrument_la_CPPFLAGS = $(AM_CPPFLAGS) $(COLLECTD_CPPFLAGS)
plugins_write_instrument_la_LDFLAGS = $(PLUGIN_LINK)
plugins_write_instrument_la_LIBADD = lib/libinstrument.la -lm

# libtool relinks the plugins against the installed core, so that goes first.
# (A variable, or automake would take this for a rule that replaces its own.)
INSTALL_PLUGINS = install-pluginLTLIBRARIES
$(INSTALL_PLUGINS): install-pkglibLTLIBRARIES

# Nothing links against these, so libtool's own files are not kept.
install-data-hook:
	cd '$(DESTDIR)$(plugindir)' && rm -f instrument.la write_instrument.la
	rm -f '$(DESTDIR)$(pkglibdir)/libinstrument.la'
uninstall-hook:
	rm -f '$(DESTDIR)$(plugindir)/instrument.so' \
		'$(DESTDIR)$(plugindir)/write_instrument.so' \
		'$(DESTDIR)$(pkglibdir)/libinstrument.so'
