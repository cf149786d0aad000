# One non-recursive Makefile. Each folder lists its own files in local.mk.

ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -D_GNU_SOURCE -DINSTRUMENT_VERSION='"$(VERSION)"' \
	-I$(srcdir)/lib -I$(srcdir) $(MODBUS_CFLAGS) $(YAML_CFLAGS) \
	$(JANSSON_CFLAGS) $(CMOCKA_CFLAGS) \
	-DTEST_SOURCE_DIR='"$(abs_top_srcdir)"' \
	-DTEST_BUILD_DIR='"$(abs_top_builddir)"'
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS) $(SANITIZER_FLAGS)
AM_LDFLAGS = -pthread $(SANITIZER_FLAGS)
AM_DISTCHECK_CONFIGURE_FLAGS = --with-collectd-plugindir='$${libdir}/collectd'

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
check_PROGRAMS =
EXTRA_PROGRAMS =
dist_man_MANS = docs/collectd-instrument.5
CLEANFILES =
EXTRA_DIST = LICENSE docs .clang-format .clang-tidy
TESTS = $(check_PROGRAMS)

# The core: private to the package, and shared so that both plugins see one
# registry of buses.
pkglib_LTLIBRARIES = lib/libinstrument.la
lib_libinstrument_la_SOURCES =
nodist_lib_libinstrument_la_SOURCES =
lib_libinstrument_la_LIBADD = $(MODBUS_LIBS) $(YAML_LIBS) -lm
lib_libinstrument_la_LDFLAGS = $(AM_LDFLAGS) -avoid-version -Wl,-Bsymbolic-functions

# What a program links unless it says otherwise: that is, a test.
LDADD = lib/libinstrument.la $(CMOCKA_LIBS) -lm

include lib/model/local.mk
include lib/profiles/local.mk
include lib/modbus/local.mk
include lib/vendors/local.mk
include lib/bus/local.mk
include lib/bus/chores/local.mk
include lib/bus/control/local.mk
include plugins/local.mk
include tools/instrumentsim/local.mk
include tools/instrumentctl/local.mk
include tools/instrumentctl/backup/local.mk
include conf.d/local.mk
include tests/support/local.mk
include tests/model/local.mk
include tests/profiles/local.mk
include tests/modbus/local.mk
include tests/vendors/local.mk
include tests/bus/local.mk
include tests/chores/local.mk
include tests/control/local.mk
include tests/instrumentsim/local.mk
include tests/instrumentctl/local.mk
include tests/backup/local.mk
include tests/scenarios/local.mk
include tests/writing/local.mk
include tests/soak/local.mk
include tests/stack/local.mk
include tests/fuzz/local.mk
include tests/bench/local.mk
