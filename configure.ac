AC_INIT([Coppice], [0.1.0], [], [coppice])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

# Libtool's CURRENT:REVISION:AGE. A release that breaks the programs built on the last one raises CURRENT and
# zeroes the others, which changes the soname.
AC_SUBST([LIBRARY_VERSION], [0:0:0])

: "${CFLAGS=-O2 -g}" "${CXXFLAGS=-O2 -g}"
AC_PROG_CC
AC_PROG_CXX
AC_LANG_PUSH([C++])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([#include <vector>])], [],
                  [AC_MSG_ERROR([no C++ compiler works; install g++ (Debian) or gcc-c++ (Fedora), or set CXX])])
AC_LANG_POP([C++])
AM_PROG_AR
LT_INIT([disable-static])

m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config's macros are missing; install pkgconf])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is missing; install pkgconf])])

dnl COPPICE_REQUIRE(PREFIX, MODULES, DEBIAN PACKAGES, FEDORA PACKAGES). All that are missing are named at once.
missing=
AC_DEFUN([COPPICE_REQUIRE], [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing
  $2: $3 (Debian), $4 (Fedora)"])])

COPPICE_REQUIRE([CLP], [clp coinutils], [coinor-libclp-dev], [coin-or-Clp-devel])
COPPICE_REQUIRE([ZLIB], [zlib], [zlib1g-dev], [zlib-devel])
COPPICE_REQUIRE([JANSSON], [jansson], [libjansson-dev], [jansson-devel])

# MPI is the first of: MPI_CFLAGS and MPI_LIBS; MPICC; one on PKG_CONFIG_PATH; the mpicc on PATH, which goes with
# the mpirun there; any that pkg-config knows. A wrapper is only asked for its flags, so CC stays the compiler.
AC_ARG_VAR([MPICC], [the compiler wrapper of the MPI to use])
AC_ARG_VAR([MPI_CFLAGS], [C compiler flags for MPI, overriding MPICC])
AC_ARG_VAR([MPI_LIBS], [linker flags for MPI, overriding MPICC])
mpi_module= mpi_wrapper=$MPICC
for module in mpich ompi-c; do
    folder=$($PKG_CONFIG --variable=pcfiledir $module 2>/dev/null) && test -n "$folder" || continue
    AS_CASE([:$PKG_CONFIG_PATH:], [*:"$folder":* | *:"$folder"/:*], [mpi_module=$module mpi_is_on_path=yes],
            [test "$mpi_is_on_path" = yes || mpi_module=$module])
done
AS_IF([test -z "$mpi_wrapper$mpi_is_on_path" && mpicc -show >/dev/null 2>&1], [mpi_wrapper=mpicc])
AC_MSG_CHECKING([for MPI])
AS_IF([test -n "$MPI_CFLAGS$MPI_LIBS"], [mpi_source="MPI_CFLAGS and MPI_LIBS"],
      [test -n "$mpi_wrapper"], [
    mpi_source=$mpi_wrapper previous=
    for word in $($mpi_wrapper -show 2>&AS_MESSAGE_LOG_FD); do
        AS_CASE([$previous:$word],
                [-Xlinker:*], [MPI_LIBS="$MPI_LIBS -Wl,$word"],
                [*:-I* | *:-D*], [MPI_CFLAGS="$MPI_CFLAGS $word"],
                [*:-L* | *:-l* | *:-Wl,*], [MPI_LIBS="$MPI_LIBS $word"])
        previous=$word
    done],
      [test -n "$mpi_module"], [
    mpi_source="$mpi_module.pc"
    MPI_CFLAGS=$($PKG_CONFIG --cflags-only-I $mpi_module) MPI_LIBS=$($PKG_CONFIG --libs $mpi_module)],
      [mpi_source="the compiler itself"])
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS CPPFLAGS="$CPPFLAGS $MPI_CFLAGS" LIBS="$MPI_LIBS $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <mpi.h>], [return MPI_Init(0, 0);])], [AC_MSG_RESULT([from $mpi_source])],
               [AC_MSG_RESULT([no])
                missing="$missing
  MPI (tried $mpi_source): libopenmpi-dev (Debian), openmpi-devel (Fedora), or set MPICC"])
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS

AS_IF([test -n "$missing"], [AC_MSG_ERROR([some libraries are missing. Install these packages:$missing
For a library in another place, add the folder of its .pc file to PKG_CONFIG_PATH.])])

AC_SEARCH_LIBS([dlopen], [dl])
# Libtool drops these from a library that holds C++, but programs are linked as C and need them named.
LIBS="$LIBS -lstdc++ -lm"

dnl COPPICE_OPTIONAL(NAME, PREFIX, MODULE, WHAT IT GIVES, DEBIAN PACKAGE, INCLUDES, CODE THAT MUST COMPILE)
left_out=
AC_DEFUN([COPPICE_OPTIONAL], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $4])])
found=no
AS_IF([test "$with_$1" != no], [PKG_CHECK_MODULES([$2], [$3], [
    saved_CPPFLAGS=$CPPFLAGS CPPFLAGS="$CPPFLAGS $$2_CFLAGS"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM([$6], [$7])], [found=yes])
    CPPFLAGS=$saved_CPPFLAGS], [:])])
AS_IF([test $found = yes], [AC_DEFINE([HAVE_$2], [1], [Built with $4.])],
      [test "$with_$1" = yes], [AC_MSG_ERROR([$3 is missing or unsuitable; install $5 (Debian)])],
      [$2_CFLAGS= $2_LIBS= left_out="$left_out
  $4, which needs $3: $5 (Debian)"])
AM_CONDITIONAL([HAVE_$2], [test $found = yes])])

# Only a nauty with thread-local state is taken, since two solves can share a process.
COPPICE_OPTIONAL([nauty], [NAUTY], [nauty], [symmetry detection], [libnauty2-dev], [#include <nausparse.h>],
                 [_Static_assert(HAVE_TLS, "");])
COPPICE_OPTIONAL([microhttpd], [MICROHTTPD], [libmicrohttpd], [the live view], [libmicrohttpd-dev],
                 [#include <microhttpd.h>], [enum MHD_Result result = MHD_YES; return result;])
COPPICE_OPTIONAL([cmocka], [CMOCKA], [cmocka], [the test suite], [libcmocka-dev], [], [])

# The report embeds D3, to draw its charts offline.
AC_ARG_WITH([d3], [AS_HELP_STRING([--with-d3=FILE], [embed this d3.min.js, of version 5, in reports])])
AS_CASE([$with_d3], [no], [D3_JS=], [yes | ""], [D3_JS=/usr/share/nodejs/d3/dist/d3.min.js],
        [/*], [D3_JS=$with_d3], [D3_JS=$PWD/$with_d3])
AS_IF([test -f "$D3_JS"], [],
      [test "${with_d3:-no}" != no], [AC_MSG_ERROR([$D3_JS is missing; install node-d3 (Debian)])],
      [D3_JS= left_out="$left_out
  the report's charts, which need D3: node-d3 (Debian)"])
AC_SUBST([D3_JS])

AC_SUBST([SAMPLE_DIR], [$($PKG_CONFIG --variable=datadir coindatasample 2>/dev/null)])

# As system headers, the libraries' own warnings do not stop the build.
m4_foreach_w([PREFIX], [MPI CLP NAUTY], [PREFIX[]_CFLAGS=$(echo " $PREFIX[]_CFLAGS" | sed 's/ -I/ -isystem /g')
])
# A library in a home folder is found at run time too, with no LD_LIBRARY_PATH.
for word in $MPI_LIBS $CLP_LIBS $ZLIB_LIBS $JANSSON_LIBS $NAUTY_LIBS $MICROHTTPD_LIBS; do
    AS_CASE([$word], [-L/usr/lib* | -L/lib*], [], [-L/*], [LDFLAGS="$LDFLAGS -Wl,-rpath,${word@%:@-L}"])
done

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_HEADERS([config.h])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AS_IF([test -n "$left_out"], [AC_MSG_NOTICE([this build leaves out:$left_out])])
