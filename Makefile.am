# One non-recursive Makefile. Each folder lists its own files in local.mk.

ACLOCAL_AMFLAGS = -I build-aux/m4

# Large files are asked for here, since configure passes on no definitions.
AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DINSTRUMENT_VERSION='"$(VERSION)"' \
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
# debian/ also holds what its build leaves.
EXTRA_DIST = LICENSE README.md docs .ci .clang-format .clang-tidy tools/check \
	tools/demo tools/setup debian/changelog debian/control debian/copyright \
	debian/docs debian/links debian/rules debian/source
TESTS = $(check_PROGRAMS)

# The core: private to the package, and shared so that both plugins see one
# registry of buses.
pkglib_LTLIBRARIES = lib/libinstrument.la
lib_libinstrument_la_SOURCES =
nodist_lib_libinstrument_la_SOURCES =
lib_libinstrument_la_LIBADD = $(MODBUS_LIBS) $(YAML_LIBS) -lm
lib_libinstrument_la_LDFLAGS = $(AM_LDFLAGS) -avoid-version -Wl,-Bsymbolic-functions

# The tests' helpers, from every folder.
check_LTLIBRARIES += tests/libtests.la
tests_libtests_la_SOURCES =

# What a program links unless it says otherwise: that is, a test.
LDADD = tests/libtests.la tools/instrumentsim/libsim.la \
	tools/instrumentctl/libctl.la lib/libinstrument.la $(CMOCKA_LIBS)

include lib/base/local.mk
include lib/model/local.mk
include lib/profiles/local.mk
include lib/modbus/local.mk
include lib/vendors/local.mk
include lib/device/local.mk
include lib/bus/local.mk
include lib/instrument/local.mk
include lib/jobs/local.mk
include lib/route/local.mk
include lib/plant/local.mk
include lib/control/local.mk
include plugins/local.mk
include tools/instrumentsim/local.mk
include tools/instrumentctl/local.mk
include conf.d/local.mk

# The slowest tests come first, so that the others run beside them.
include tests/stack/local.mk
include tests/soak/local.mk
include tests/scenarios/local.mk
include tests/route/local.mk
include tests/jobs/local.mk
include tests/base/local.mk
include tests/bench/local.mk
include tests/bus/local.mk
include tests/ci/local.mk
include tests/control/local.mk
include tests/device/local.mk
include tests/fuzz/local.mk
include tests/instrument/local.mk
include tests/instrumentctl/local.mk
include tests/instrumentsim/local.mk
include tests/modbus/local.mk
include tests/model/local.mk
include tests/modules/local.mk
include tests/plant/local.mk
include tests/profiles/local.mk
include tests/promises/local.mk
include tests/support/local.mk
include tests/vendors/local.mk
