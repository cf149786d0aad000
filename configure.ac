AC_PREREQ([2.69])
AC_INIT([collectd-instrument], [1.1.0])
AC_CONFIG_SRCDIR([lib/base/error.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-pax -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([MODBUS], [libmodbus >= 3.1.6])
PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.11])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
  [AC_MSG_WARN([cmocka not found: "make check" needs libcmocka-dev])])

# collectd has no pkg-config file.
AC_ARG_WITH([collectd-includedir],
  [AS_HELP_STRING([--with-collectd-includedir=DIR],
    [collectd's headers @<:@/usr/include/collectd@:>@])],
  [collectd_include=$withval], [collectd_include=/usr/include/collectd])
AS_IF([test ! -f "$collectd_include/core/daemon/plugin.h"],
  [AC_MSG_ERROR([no collectd headers in $collectd_include: install collectd-dev, or give --with-collectd-includedir])])
AC_SUBST([COLLECTD_CPPFLAGS],
  ["-DHAVE_CONFIG_H -isystem $collectd_include -isystem $collectd_include/core -isystem $collectd_include/core/daemon"])

AC_ARG_WITH([collectd-plugindir],
  [AS_HELP_STRING([--with-collectd-plugindir=DIR],
    [where the plugins go @<:@/usr/lib/collectd@:>@])],
  [plugindir=$withval], [plugindir=/usr/lib/collectd])
AC_SUBST([plugindir])

WARNING_CFLAGS="-Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes"
AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_WITH([sanitizer],
  [AS_HELP_STRING([--with-sanitizer=LIST],
    [build with -fsanitize=LIST: "address,undefined" or "thread"])],
  [SANITIZER_FLAGS="-fsanitize=$withval -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AC_SUBST([SANITIZER_FLAGS])

# collectd's config.h defines PACKAGE_* too, so ours stay off the command line.
AC_CONFIG_COMMANDS_PRE([DEFS=])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
